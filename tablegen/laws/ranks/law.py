"""The law of U at one pair of sizes."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, sqrt
from statistics import NormalDist

import numpy as np

from tablegen.laws.arithmetic import DOUBLES, Arithmetic, precise
from tablegen.laws.law import LONGEST_COUNT, Bounds, Law, Side, complement, exactly, secant_guess
from tablegen.laws.ranks.counting import RankCounts
from tablegen.laws.ranks.inversion import Series, product_tail

# Each arithmetic, by its bits, is tried only where counting would take more seconds than this.
_RUNGS = {53: 0.02, 96: 0.5, 240: 4}
_MOST_FACTORS = 20_000
_TIGHT = 1 - Fraction(1, 10**9)
_BELOW_ANY_DOUBLE = 40  # standard deviations: exp(−40²/2) < 2^-1150


class RankLaw(Law):
    """Inversion in doubles, then in mpmath, then integers."""

    def __init__(self, m: int, n: int) -> None:
        super().__init__(0, m * n)
        self._m, self._n, self._counts = m, n, RankCounts(m, n)
        self._deviation = sqrt(m * n * (m + n + 1) / 12)
        self._series: dict[int, Series] = {}
        self._inverted: dict[tuple[int, int], Bounds | None] = {}

    def guess(self, side: Side, share: float) -> int:
        smaller = max(min(share, 1 - share), 1e-300)
        z = -NormalDist().inv_cdf(smaller)
        if self._m > 50 and self._series_in(DOUBLES).is_good_for(z, 20)[0]:
            score = int(self._series_in(DOUBLES).quantiles(np.array([z]))[0, 0])
        else:
            start = max(int(self.highest / 2 - z * self._deviation), self.highest // 50)
            score = secant_guess(self, Side.LOWER, smaller, start, int(self._deviation / 8))
        if share > 0.5:
            score = self.highest - score - 2
        return score if side is Side.LOWER else self.highest - score

    def counts(self) -> list[int]:
        return self._counts.all()

    def counting_seconds(self) -> float:
        return self._counts.seconds_to(self.highest // 2)

    def _proper_tail(self, side: Side, score: int) -> Iterator[Bounds]:
        if side is Side.UPPER:
            score = self.highest - score
        mirrored = self.highest - score - 1  # P(≤ score) + P(≤ mirrored) = 1
        if score == mirrored:
            return iter([exactly(1, 2)])
        return self._lower(score) if score < mirrored else map(complement, self._lower(mirrored))

    def _lower(self, score: int) -> Iterator[Bounds]:
        z, seconds = (
            (self.highest - 2 * score - 1) / 2 / self._deviation,
            self._counts.seconds(score),
        )
        if z > _BELOW_ANY_DOUBLE:  # U is sub-Gaussian.
            yield Fraction(0), Fraction(1, 2**1150)
        else:
            width = Fraction(1)
            for bits in (bits for bits, worth in _RUNGS.items() if seconds > worth):
                if (bits, score) not in self._inverted:
                    self._inverted[bits, score] = self._invert(bits, score, z)
                if (bounds := self._inverted[bits, score]) and bounds[1] - bounds[0] < width:
                    width = Fraction(bounds[1] - bounds[0])
                    yield bounds
            if width == 1 and seconds > LONGEST_COUNT:
                yield 0.0, 0.5
        if seconds <= LONGEST_COUNT:
            yield exactly(self._counts.at_most(score), comb(self._m + self._n, self._m))

    def _invert(self, bits: int, score: int, z: float) -> Bounds | None:
        arithmetic = DOUBLES if bits == DOUBLES.bits else precise(bits)
        series = self._series_in(arithmetic)
        with np.errstate(all="ignore"):
            if self._m > _MOST_FACTORS or series.is_good_for(z, min(arithmetic.depth, 90))[0]:
                bounds = series.lower_tails(np.array([0]), np.array([score])).bounds()
                if self._m > _MOST_FACTORS or (bounds and bounds[0] > bounds[1] * _TIGHT):
                    return bounds
            return product_tail(self._m, self._n, score, arithmetic)

    def _series_in(self, arithmetic: Arithmetic) -> Series:
        if arithmetic.bits not in self._series:
            sizes = np.array([self._m]), np.array([self._n])
            self._series[arithmetic.bits] = Series(*sizes, arithmetic)
        return self._series[arithmetic.bits]
