"""The generating function of U, as the inversion needs it."""

from math import pi
from typing import Any

import numpy as np

from tablegen.core.null import Doubles, Integers
from tablegen.distributions.inversion import Product
from tablegen.distributions.products import ProductDistribution
from tablegen.distributions.ranks.counting import RankCounts


class GaussianBinomial(Product):
    def __init__(self, m: Integers, n: Integers) -> None:
        self._m, self._n, self.factor_count = m, n, m
        self.highest, self.span, self.ends = m * n, m + n, (m + n, n, m)
        self._total = self.span.astype(float)
        self._effective = m * (n / self._total)
        self.deviation = np.sqrt(self._effective * self._total * (self._total + 1) / 12)

    def powers(self, p: int, *sums: Any) -> Any:
        return sums[0] - sums[1] - sums[2]

    def far_modulus(self, rows: Any, tilt: Doubles) -> Any:
        """From Cauchy's estimate."""
        total, effective = self._total[rows], self._effective[rows]
        across = np.where(total * tilt < 50, total * tilt, np.nan)
        waves = np.cosh(across / 2) / (total * np.sin(np.minimum(1.5 * pi / total, pi / 2)))
        # sinh(a)/a − 1, or for a below 1 a bound on it that has no cancellation
        excess = np.where(across < 1, across**2 / 5, np.sinh(across) / across - 1)
        growth = self._m[rows] * (self._m[rows] / total) * excess / 2
        return np.log(8 * effective) / 2 - effective * (1 - waves) + growth

    def tops(self) -> Doubles:
        return np.arange(self._n[0] + 1.0, self._total[0] + 1)

    def moduli(self, tilt: float) -> tuple[float, Doubles]:
        """A factor of the numerator grows by coth(aθ/2) at most. The others are known exactly."""
        ceiling = -float(np.log(np.tanh(self.tops() * tilt / 2)).sum())
        return ceiling, np.sinh(np.minimum(np.arange(1, self._m[0] + 1) * tilt / 2, 300))


def rank_distribution(*sizes: int) -> ProductDistribution:
    m, n = sorted(sizes)
    return ProductDistribution(GaussianBinomial(np.array([m]), np.array([n])), RankCounts(m, n))
