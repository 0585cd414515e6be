"""Statistics whose tails come from the inversion: at one choice of sizes, and at many."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from tablegen.core.model import Schedule
from tablegen.core.null import Bounds, Doubles, Integers, Proposals, Side, Sizes
from tablegen.distributions.arithmetic import DOUBLES, Arithmetic, precise
from tablegen.distributions.inversion import Product, Series, product_tail
from tablegen.distributions.ladders import LONGEST_COUNT, secant_guess
from tablegen.distributions.quantiles import lower_quantiles, normal_depths
from tablegen.distributions.symmetric import HalfCounts, SymmetricDistribution

# Each arithmetic, by its bits, is tried only where counting would take more seconds than this.
_RUNGS = {53: 0.02, 96: 0.5, 240: 4}
_MOST_FACTORS = 20_000
_TIGHT = 1 - Fraction(1, 10**9)
_BELOW_ANY_DOUBLE = 40  # standard deviations: exp(−40²/2) < 2^-1150
_SERIES_DEPTH = 23  # With a relative error of exp(−23), few sizes need a second look.


class ProductDistribution(SymmetricDistribution):
    """Inversion in doubles, then in mpmath, then integers."""

    def __init__(self, product: Product, counts: HalfCounts) -> None:
        super().__init__(counts)
        self._product, self._deviation = product, float(product.deviation[0])
        self._series: dict[int, Series] = {}
        self._inverted: dict[tuple[int, int], Bounds | None] = {}

    def _lower_guess(self, level: float) -> int:
        z = -NormalDist().inv_cdf(level)
        if self._product.factor_count[0] > 50 and self._series_in(DOUBLES).is_good_for(z, 20)[0]:
            return int(self._series_in(DOUBLES).quantiles(np.array([z]))[0, 0])
        start = max(int(self.highest / 2 - z * self._deviation), self.highest // 50)
        return secant_guess(self, Side.LOWER, level, start, int(self._deviation / 8))

    def _lower_bounds(self, index: int) -> Iterator[Bounds]:
        z = (self.highest - 2 * index - 1) / 2 / self._deviation
        if z > _BELOW_ANY_DOUBLE:  # The statistic is sub-Gaussian.
            yield Fraction(0), Fraction(1, 2**1150)
            return
        width, seconds = Fraction(1), self._counts.seconds(index)
        for bits in (bits for bits, worth in _RUNGS.items() if seconds > worth):
            if (bits, index) not in self._inverted:
                self._inverted[bits, index] = self._invert(bits, index, z)
            if (bounds := self._inverted[bits, index]) and bounds[1] - bounds[0] < width:
                width = Fraction(bounds[1] - bounds[0])
                yield bounds
        if width == 1 and seconds > LONGEST_COUNT:
            yield 0.0, 0.5

    def _invert(self, bits: int, index: int, z: float) -> Bounds | None:
        arithmetic = DOUBLES if bits == DOUBLES.bits else precise(bits)
        series, has_many = self._series_in(arithmetic), self._product.factor_count > _MOST_FACTORS
        with np.errstate(all="ignore"):
            if has_many or series.is_good_for(z, min(arithmetic.depth, 90))[0]:
                bounds = series.terms(np.array([0]), np.array([index], object)).bounds()
                if has_many or (bounds and bounds[0] > bounds[1] * _TIGHT):
                    return bounds
            return product_tail(self._product, index, arithmetic)

    def _series_in(self, arithmetic: Arithmetic) -> Series:
        if arithmetic.bits not in self._series:
            self._series[arithmetic.bits] = Series(self._product, arithmetic)
        return self._series[arithmetic.bits]


def suits_series(product: Product, levels: Doubles) -> NDArray[np.bool_]:
    series, z = Series(product, DOUBLES), normal_depths(levels)
    deepest, shallowest = (series.is_good_for(at, _SERIES_DEPTH) for at in (z.max(), z.min()))
    return np.asarray(deepest & shallowest)


def series_schedule(product: Callable[[Integers], Product]) -> Schedule:
    """For a statistic of one size."""

    def proposals(cells: Sequence[Sizes], levels: Doubles) -> Proposals:
        (n,), proposed = np.array(cells).T, Proposals.unfilled(len(cells), len(levels))
        with np.errstate(all="ignore"):
            if len(rows := np.flatnonzero(suits_series(product(n), levels))):
                proposed.fill(rows, lower_quantiles(product(n[rows]), levels))
        return proposed

    return Schedule(proposals=proposals, side=Side.LOWER)
