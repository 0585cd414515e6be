"""The Cramér–von Mises statistic T, times a whole number.

At a node, d = (i·N − k·n1)/gcd is fixed modulo N/gcd. The index is Σd², from its least.
"""

from fractions import Fraction
from math import gcd, sqrt

import numpy as np

from tablegen.core.model import NullModel, Scale, Schedule
from tablegen.core.null import Integers, NullDistribution, Side
from tablegen.distributions.lattice import Lattice
from tablegen.distributions.limit_curves import CvmLimit
from tablegen.distributions.path_sums import PathSumDistribution


def squared_distances(multiple: int, ties: Integers | None = None) -> NullModel:
    """``ties`` has the size of each group of equal values. The moments are Anderson's (1962)."""

    def scale(n1: int, n2: int) -> Scale:
        common, period = gcd(n1, n2), (n1 + n2) // gcd(n1, n2)
        unit = Fraction(multiple * common**2, n1 * n2 * (n1 + n2) ** 2)  # of d²
        step = unit * _spacing(n1, n2)
        if ties is None:
            # Each residue comes up gcd times, and the least d is its distance from a multiple.
            least = common * (_squares_to(period // 2) + _squares_to((period - 1) // 2))
            most = multiple * Fraction(2 * n1 * n2 + 1, 6 * (n1 + n2))
        else:
            nearest = _nearest(ties.cumsum(), n1, n2).astype(object)
            least = int(ties.astype(object).dot(nearest**2))
            most = multiple * Fraction(n1 * n2, n1 + n2)  # Only a bound.
        return Scale(0, (most - unit * least) // step, unit * least, step)

    def moments(n1: int, n2: int) -> tuple[Fraction, Fraction]:
        mean, variance = _moments(n1, n2) if ties is None else _moments_given(ties)
        return multiple * mean, multiple**2 * variance

    def distribution(n1: int, n2: int) -> NullDistribution:
        m, n = sorted((n1, n2))
        weights = np.ones(m + n + 1, np.int64)
        if ties is not None:
            weights = np.bincount(ties.cumsum(), ties).astype(np.int64)
        common, spacing, nearest = gcd(m, n), _spacing(m, n), _nearest(np.arange(m + n + 1), m, n)
        own_scale, (mean, variance) = scale(m, n), moments(m, n)

        def increment(k: int, i: Integers) -> Integers:
            squares = ((i * (m + n) - k * m) // common) ** 2
            gains: Integers = weights[k] * (squares - nearest[k] ** 2) // spacing
            return gains

        def estimate(side: Side, level: float) -> int:
            upper_level = level if side is Side.UPPER else 1 - level / 2
            point = CvmLimit(mean, variance).rough_point(upper_level) if variance else mean
            return max(own_scale.index_from(side, point), 0)

        lattice, spread = Lattice.of(m, n, increment), sqrt(variance) / own_scale.step
        return PathSumDistribution(lattice, estimate, spread, True, is_reversible=ties is None)

    return NullModel(
        scale=scale,
        moments=moments,
        distribution=distribution,
        is_exchangeable=True,
        schedule=Schedule(lambda n1, n2: 3e-3 + 4e-10 * (n1 * n2) ** 2 * (n1 + n2) / gcd(n1, n2)),
    )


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


def _moments(n1: int, n2: int) -> tuple[Fraction, Fraction]:
    total, product = n1 + n2, n1 * n2
    spread = 4 * product * total - 3 * (n1**2 + n2**2) - 2 * product
    return Fraction(total + 1, 6 * total), Fraction((total + 1) * spread, 180 * total**2 * product)


def _moments_given(ties: Integers) -> tuple[Fraction, Fraction]:
    """The exact mean given the ties, and the variance of the limiting Gaussian process."""
    total, sizes, ends = int(ties.sum()), ties.astype(object), ties.cumsum().astype(object)
    # The covariance of the differences at k ≤ l is in proportion to k·(N − l).
    divisor = total**2 * (total - 1)
    below, above = sizes * ends**2, sizes * (total - ends) ** 2
    mean, squares = sizes.dot(ends * (total - ends)), (2 * below.cumsum() - below).dot(above)
    return Fraction(int(mean), divisor), Fraction(2 * int(squares), divisor**2)
