"""The two-sample Cramér–von Mises test, with the moments that Anderson (1962) gives."""

from copy import copy
from fractions import Fraction
from itertools import accumulate
from math import gcd, sqrt

import numpy as np

from tablegen.laws.lattice import Lattice
from tablegen.laws.law import Integers, Law, Side
from tablegen.laws.limit_curves import CvmLimit
from tablegen.laws.path_sums import PathSumLaw
from tablegen.statistics._base import GIVEN_THE_TIES, Observation, Ordering, Scale, Statistic
from tablegen.statistics._limits import Limit, Where
from tablegen.statistics._pooled import Pooled


def _limits(work: int, equal: int, prefix: str = "") -> tuple[Limit, ...]:
    """A sweep has n1·n2 nodes, each with about n1·n2·(n1 + n2)/gcd sums."""

    def is_affordable(n1: int, n2: int) -> bool:
        return (n1 * n2) ** 2 * (n1 + n2) <= work * gcd(n1, n2)

    return (
        Where(f"{prefix}n1 = n2 ≤ {equal}", lambda n1, n2: n1 == n2 <= equal),
        Where(f"(n1·n2)²·(n1 + n2)/gcd(n1, n2) ≤ {work:,}", is_affordable),
    )


class CramerVonMises(Statistic):
    """At a node, d = (i·N − k·n1)/gcd is fixed modulo N/gcd. The score is Σd², from its least."""

    name = "cvm"
    aliases: tuple[str, ...] = ("cramer-von-mises",)
    title = "The Cramér–von Mises test"
    symbol = "$T$"
    definition = (
        "$T = n1·n2·Σ(F1 − F2)²/(n1 + n2)²$, where $F1$ and $F2$ are the empirical distribution "
        "functions of $x$ and $y$, and the sum runs over the pooled sample."
    )
    alternatives = ("greater",)
    curve_family = CvmLimit
    exact_regions = _limits(20_000_000_000, 320)
    is_exchangeable = True
    multiple = 1
    _tied: Pooled | None = None

    def value(self, ordering: Ordering) -> Fraction:
        n1, n2 = sum(ordering), len(ordering) - sum(ordering)
        gaps = accumulate(Fraction(1, n1) if is_x else Fraction(-1, n2) for is_x in ordering)
        return Fraction(self.multiple * n1 * n2, (n1 + n2) ** 2) * sum(gap**2 for gap in gaps)

    def scale(self, n1: int, n2: int) -> Scale:
        common, period = gcd(n1, n2), (n1 + n2) // gcd(n1, n2)
        unit = Fraction(self.multiple * common**2, n1 * n2 * (n1 + n2) ** 2)  # of d²
        step = unit * _spacing(n1, n2)
        if self._tied is None:
            # Each residue comes up gcd times, and the least d is its distance from a multiple.
            least = common * (_squares_to(period // 2) + _squares_to((period - 1) // 2))
            most = self.multiple * Fraction(2 * n1 * n2 + 1, 6 * (n1 + n2))
        else:
            nearest = _nearest(self._tied.ends, n1, n2).astype(object)
            least = int(self._tied.sizes.astype(object).dot(nearest**2))
            most = self.multiple * Fraction(n1 * n2, n1 + n2)  # Only a bound.
        return Scale(0, (most - unit * least) // step, unit * least, step)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        total, product = n1 + n2, n1 * n2
        if self._tied is None:
            mean = Fraction(total + 1, 6 * total)
            spread = 4 * product * total - 3 * (n1**2 + n2**2) - 2 * product
            variance = Fraction((total + 1) * spread, 180 * total**2 * product)
        else:
            mean, variance = _moments_given(self._tied)
        return self.multiple * mean, self.multiple**2 * variance

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        n1, n2 = pooled.pair
        squares = pooled.sizes.astype(object).dot(pooled.differences().astype(object) ** 2)
        values = [Fraction(self.multiple * int(squares), n1 * n2 * (n1 + n2) ** 2)]
        if not pooled.has_ties:
            return Observation(self, pooled.pair, values)
        tied = copy(self)
        # Without symmetry both halves are swept, and the sums lie further apart.
        tied._tied, tied.exact_regions = pooled, _limits(5_000_000_000, 220, "with ties, ")
        return Observation(tied, pooled.pair, values, GIVEN_THE_TIES)

    def _seconds(self, n1: int, n2: int) -> float:
        return 3e-3 + 4e-10 * (n1 * n2) ** 2 * (n1 + n2) / gcd(n1, n2)

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        m, n = sorted((n1, n2))
        weights = np.ones(m + n + 1, np.int64)
        if self._tied is not None:
            weights = np.bincount(self._tied.ends, self._tied.sizes).astype(np.int64)
        common, spacing, nearest = gcd(m, n), _spacing(m, n), _nearest(np.arange(m + n + 1), m, n)

        def increment(k: int, i: Integers) -> Integers:
            squares = ((i * (m + n) - k * m) // common) ** 2
            gains: Integers = weights[k] * (squares - nearest[k] ** 2) // spacing
            return gains

        scale, (mean, variance) = self.scale(m, n), self.moments(m, n)

        def estimate(side: Side, share: float) -> int:
            upper_share = share if side is Side.UPPER else 1 - share / 2
            point = CvmLimit(mean, variance).rough_point(upper_share) if variance else mean
            return max(scale.score_from(side, point), 0)

        spread = sqrt(variance) / scale.step
        reach = estimate(Side.UPPER, smallest_share) + int(spread / 4) + 8
        lattice = Lattice.of(m, n, increment)
        return PathSumLaw(lattice, estimate, spread, reach, is_reversible=self._tied is None)


def _spacing(n1: int, n2: int) -> int:
    """What divides any two values of d² at one place in the pooled sample."""
    return 4 if n1 == n2 else (n1 + n2) // gcd(n1, n2)


def _nearest(places: Integers, n1: int, n2: int) -> Integers:
    """The least |d| at these places."""
    residues = places * n1 % (n1 + n2)
    nearest: Integers = np.minimum(residues, n1 + n2 - residues) // gcd(n1, n2)
    return nearest


def _squares_to(last: int) -> int:
    return last * (last + 1) * (2 * last + 1) // 6


def _moments_given(tied: Pooled) -> tuple[Fraction, Fraction]:
    """The exact mean given the ties, and the variance of the limiting Gaussian process."""
    total, sizes, ends = sum(tied.pair), tied.sizes.astype(object), tied.ends.astype(object)
    # The covariance of the differences at k ≤ l is in proportion to k·(N − l).
    divisor = total**2 * (total - 1)
    below, above = sizes * ends**2, sizes * (total - ends) ** 2
    squares = int((2 * below.cumsum() - below).dot(above))
    return Fraction(int(sizes.dot(ends * (total - ends))), divisor), Fraction(
        2 * squares, divisor**2
    )


STATISTICS = (CramerVonMises(),)
