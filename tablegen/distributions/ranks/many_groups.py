"""The distribution of a sum of tied scores in large samples, for any number of distinct values."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, cached_property
from math import comb

import numpy as np

from tablegen.core.null import Bounds, NullDistribution, Side
from tablegen.core.work import current_progress
from tablegen.distributions.arithmetic import DOUBLES, precise
from tablegen.distributions.ladders import LONGEST_COUNT, complement, exactly, secant_guess
from tablegen.distributions.ranks.tilting import Groups, Spectrum, Tilt

_PRECISE_BITS = 96
_PRECISE_SECONDS = 1e-5  # for one multiplication
_COUNTING_SECONDS = 1e-6  # for one product of counts
_LONGEST_LIST = 5  # seconds. A longer list of counts would take too much memory.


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
        self._summed = summed and cache(summed)
        mean = Fraction(groups.m * int(groups.sizes.dot(groups.values)), int(groups.sizes.sum()))
        self._mean = mean - groups.least
        self._spectra: dict[Side, list[Spectrum]] = {side: [] for side in Side}

    def guess(self, side: Side, level: float) -> int:
        start = min(max(self._estimate(side, level), 1), self.highest - 1)
        return secant_guess(self, side, level, start, int(self._spread / 16))

    def counts(self) -> list[int]:
        return [self._counts[index] for index in range(self.highest + 1)]

    def counting_seconds(self) -> float:
        states, products = 1, 0
        for size in sorted(self._groups.sizes.tolist())[:-1]:
            ways = states * (min(size, self._groups.m) + 1)
            states, products = min(ways, (self._groups.m + 1) * (self.highest + 1)), products + ways
        return (products + states) * _COUNTING_SECONDS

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
            return
        if self.counting_seconds() <= _LONGEST_LIST:
            count = sum(count for at, count in self._counts.items() if side * at >= side * index)
            yield exactly(count, groups.draws)
            return
        with np.errstate(under="ignore"):
            spectrum = Spectrum(spectrum.tilt, precise(_PRECISE_BITS))
        if spectrum.multiplications * _PRECISE_SECONDS <= LONGEST_COUNT:
            yield (bounds := spectrum.at_most(end))
        for low, high in self._summed().tail(side, index) if self._summed else ():
            if high - low < bounds[1] - bounds[0]:
                yield (bounds := (Fraction(low), Fraction(high)))

    def _is_half(self, side: Side, index: int) -> bool:
        """Whether the distribution is symmetric, and this tail meets its mirror image."""
        ours, theirs = self._groups, self._groups.mirrored
        is_even = (ours.sizes == theirs.sizes).all() and (ours.values == theirs.values).all()
        if not is_even and 2 * ours.m != ours.sizes.sum():
            return False
        inner = self._next_attained(side.opposite, index - side)
        return inner + self._next_attained(side, index) == self.highest

    def _next_attained(self, side: Side, index: int) -> int:
        if next(self.tail(side, index))[0] > next(self.tail(side, index + side))[1]:
            return index
        if side is Side.LOWER:
            return (self._attained & ((2 << index) - 1)).bit_length() - 1
        above = self._attained >> index
        return index + (above & -above).bit_length() - 1

    @cached_property
    def _attained(self) -> int:
        """A bit for each index that some draw has."""
        sizes, m = self._groups.sizes.tolist(), self._groups.m
        rises, n = [*np.diff(self._groups.values).tolist(), 0], sum(sizes) - m
        (progress := current_progress()).add(len(sizes), "computing")
        rows, fewest, seen = [1] + [0] * m, 0, 0  # The partial sums, by the number drawn so far.
        for size, rise in zip(sizes, rises, strict=True):
            joined = 0
            while joined < size:  # Parts of 1, 2, 4, … members can make up any number.
                joined += (part := min(joined + 1, size - joined))
                for drawn in range(min(seen + joined, m), fewest + part - 1, -1):
                    rows[drawn] |= rows[drawn - part]
            seen += size
            most, before, fewest = min(seen, m), fewest, max(seen - n, 0)
            # Each member that could have been drawn by now, and has not, gains the next rise.
            for drawn in range(before, most):
                rows[drawn] = rows[drawn] << rise * (most - drawn) if drawn >= fewest else 0
            progress.advance(1)
        return rows[m]

    @cached_property
    def _counts(self) -> Counter[int]:
        groups = self._groups
        *others, (largest, its_value) = sorted(
            zip(groups.sizes.tolist(), groups.values.tolist(), strict=True)
        )
        states = Counter({(groups.m, -groups.least): 1})  # by the number left to draw, and the sum
        for size, value in others:
            before, states = states, Counter()
            for drawn in range(min(size, groups.m) + 1):
                ways = comb(size, drawn)
                for (left, total), count in before.items():
                    if drawn <= left:
                        states[left - drawn, total + drawn * value] += count * ways
        counts, last = Counter[int](), [comb(largest, left) for left in range(groups.m + 1)]
        for (left, total), count in states.items():
            counts[total + left * its_value] += count * last[left]
        return counts
