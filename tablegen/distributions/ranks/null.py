"""The distribution of U at one pair of sizes."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, sqrt
from statistics import NormalDist

import numpy as np

from tablegen.core.null import Bounds, NullDistribution, Side
from tablegen.distributions.arithmetic import DOUBLES, Arithmetic, precise
from tablegen.distributions.ladders import LONGEST_COUNT, complement, exactly, secant_guess
from tablegen.distributions.ranks.counting import RankCounts
from tablegen.distributions.ranks.inversion import Series, product_tail

# Each arithmetic, by its bits, is tried only where counting would take more seconds than this.
_RUNGS = {53: 0.02, 96: 0.5, 240: 4}
_MOST_FACTORS = 20_000
_TIGHT = 1 - Fraction(1, 10**9)
_BELOW_ANY_DOUBLE = 40  # standard deviations: exp(−40²/2) < 2^-1150


class RankDistribution(NullDistribution):
    """Inversion in doubles, then in mpmath, then integers."""

    def __init__(self, m: int, n: int) -> None:
        super().__init__(0, m * n)
        self._m, self._n, self._counts = m, n, RankCounts(m, n)
        self._deviation = sqrt(m * n * (m + n + 1) / 12)
        self._series: dict[int, Series] = {}
        self._inverted: dict[tuple[int, int], Bounds | None] = {}

    def guess(self, side: Side, level: float) -> int:
        smaller = max(min(level, 1 - level), 1e-300)
        z = -NormalDist().inv_cdf(smaller)
        if self._m > 50 and self._series_in(DOUBLES).is_good_for(z, 20)[0]:
            index = int(self._series_in(DOUBLES).quantiles(np.array([z]))[0, 0])
        else:
            start = max(int(self.highest / 2 - z * self._deviation), self.highest // 50)
            index = secant_guess(self, Side.LOWER, smaller, start, int(self._deviation / 8))
        if level > 0.5:
            index = self.highest - index - 2
        return index if side is Side.LOWER else self.highest - index

    def counts(self) -> list[int]:
        return self._counts.all()

    def counting_seconds(self) -> float:
        return self._counts.seconds_to(self.highest // 2)

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if side is Side.UPPER:
            index = self.highest - index
        mirrored = self.highest - index - 1  # P(≤ index) + P(≤ mirrored) = 1
        if index == mirrored:
            return iter([exactly(1, 2)])
        return self._lower(index) if index < mirrored else map(complement, self._lower(mirrored))

    def _lower(self, index: int) -> Iterator[Bounds]:
        z = (self.highest - 2 * index - 1) / 2 / self._deviation
        seconds = self._counts.seconds(index)
        if z > _BELOW_ANY_DOUBLE:  # U is sub-Gaussian.
            yield Fraction(0), Fraction(1, 2**1150)
        else:
            width = Fraction(1)
            for bits in (bits for bits, worth in _RUNGS.items() if seconds > worth):
                if (bits, index) not in self._inverted:
                    self._inverted[bits, index] = self._invert(bits, index, z)
                if (bounds := self._inverted[bits, index]) and bounds[1] - bounds[0] < width:
                    width = Fraction(bounds[1] - bounds[0])
                    yield bounds
            if width == 1 and seconds > LONGEST_COUNT:
                yield 0.0, 0.5
        if seconds <= LONGEST_COUNT:
            yield exactly(self._counts.at_most(index), comb(self._m + self._n, self._m))

    def _invert(self, bits: int, index: int, z: float) -> Bounds | None:
        arithmetic = DOUBLES if bits == DOUBLES.bits else precise(bits)
        series = self._series_in(arithmetic)
        with np.errstate(all="ignore"):
            if self._m > _MOST_FACTORS or series.is_good_for(z, min(arithmetic.depth, 90))[0]:
                bounds = series.lower_tails(np.array([0]), np.array([index])).bounds()
                if self._m > _MOST_FACTORS or (bounds and bounds[0] > bounds[1] * _TIGHT):
                    return bounds
            return product_tail(self._m, self._n, index, arithmetic)

    def _series_in(self, arithmetic: Arithmetic) -> Series:
        if arithmetic.bits not in self._series:
            sizes = np.array([self._m]), np.array([self._n])
            self._series[arithmetic.bits] = Series(*sizes, arithmetic)
        return self._series[arithmetic.bits]
