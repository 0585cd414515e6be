"""The distribution of a sum of tied scores in large samples, for any number of distinct values."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache

import numpy as np

from tablegen.core.null import Bounds, NullDistribution, Side
from tablegen.distributions.arithmetic import DOUBLES, precise
from tablegen.distributions.ladders import LONGEST_COUNT, complement, exactly, secant_guess
from tablegen.distributions.ranks.groups import Groups
from tablegen.distributions.ranks.tilting import Spectrum, Tilt

_PRECISE_BITS = 72
_PRECISE_SECONDS = 1e-5  # for one multiplication
_MOST_PRODUCTS = 1_000_000  # of counts: about two seconds, and at most half a gigabyte


class ManyGroupsDistribution(NullDistribution):
    """An inversion in doubles; then integers if they are quick, and else the same in mpmath.

    ``summed`` gives the same distribution by a slower route, if there is one, to be asked last.
    """

    def __init__(
        self,
        groups: Groups,
        estimate: Callable[[Side, float], int],
        spread: float,
        summed: Callable[[], NullDistribution] | None = None,
    ) -> None:
        super().__init__(0, groups.highest)
        self._groups, self._estimate, self._spread = groups, estimate, spread
        self._summed = cache(summed) if summed else None
        mean = Fraction(groups.m * int(groups.sizes.dot(groups.values)), int(groups.sizes.sum()))
        self._mean = mean - groups.least
        self._spectra: dict[Side, list[Spectrum]] = {side: [] for side in Side}

    def guess(self, side: Side, level: float) -> int:
        start = min(max(self._estimate(side, level), 1), self.highest - 1)
        return secant_guess(self, side, level, start, int(self._spread / 16))

    def counts(self) -> list[int]:
        counts = self._groups.counts_to(self.highest)
        assert counts is not None
        return [counts[index] for index in range(self.highest + 1)]

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if side * index < side * self._mean:
            return map(complement, self._outer_tail(side.opposite, index - side))
        return self._outer_tail(side, index)

    def _outer_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        # An upper tail is a lower one with the values turned round.
        groups = self._groups if side is Side.LOWER else self._groups.mirrored
        end, known = index if side is Side.LOWER else self.highest - index, self._spectra[side]
        if near := [spectrum for spectrum in known if end in spectrum.tilt.serves]:
            spectrum = min(near, key=lambda spectrum: abs(spectrum.tilt.index - end))
            yield (bounds := spectrum.at_most(end))
        if not near or spectrum.tilt.index != end:
            with np.errstate(under="ignore"):
                known.append(spectrum := Spectrum(Tilt(groups, end, self._spread), DOUBLES))
            yield (bounds := spectrum.at_most(end))
        if bounds[0] <= 0.5 <= bounds[1] and self._is_half(side, index):
            yield exactly(1, 2)
        elif (counts := groups.counts_to(end, _MOST_PRODUCTS)) is not None:
            yield exactly(counts.total(), groups.draws)
        else:
            with np.errstate(under="ignore"):
                spectrum = Spectrum(spectrum.tilt, precise(_PRECISE_BITS))
            if spectrum.multiplications * _PRECISE_SECONDS <= LONGEST_COUNT:
                yield (bounds := spectrum.at_most(end))
            for other in self._summed().tail(side, index) if self._summed else ():
                if other[1] - other[0] < bounds[1] - bounds[0]:
                    yield (bounds := other)

    def _is_half(self, side: Side, index: int) -> bool:
        """Whether the rest of the distribution is this tail's mirror image."""
        ends = (side, index), (side.opposite, index - side)
        is_symmetric = self._groups.is_symmetric
        return is_symmetric and sum(self._next_attained(*end) for end in ends) == self.highest

    def _next_attained(self, side: Side, index: int) -> int:
        if next(self.tail(side, index))[0] > next(self.tail(side, index + side))[1]:
            return index
        if side is Side.LOWER:
            return (self._groups.attained & ((2 << index) - 1)).bit_length() - 1
        above = self._groups.attained >> index
        return index + (above & -above).bit_length() - 1
