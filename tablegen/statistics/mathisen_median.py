"""Mathisen (1943), eq. 5: the case of two intervals."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb
from typing import Any

from tablegen.laws.curves import Normal
from tablegen.laws.law import Law
from tablegen.laws.ratios import RatioLaw, Terms
from tablegen.statistics._base import Scale, Statistic, Value
from tablegen.statistics._intervals import IntervalStatistic
from tablegen.statistics._limits import Where, Within
from tablegen.statistics._pooled import Pooled


class MathisenMedian(IntervalStatistic):
    name = "mathisen-median"
    title = "Mathisen's median test"
    symbol = "$m1$"
    definition = (
        "$m1$ counts the values of $y$ that lie below the median of $x$ (Mathisen 1943). "
        "It is small when $x$ tends to be less than $y$."
    )
    alternatives = Statistic.alternatives
    curve_family = Normal
    exact_regions = (  # The work grows with the standard deviation, up to the range.
        Within(n2=2_000_000),
        Where("n2·(n1 + n2)/n1 ≤ 4,000,000,000", lambda n1, n2: n2 * (n1 + n2) <= 4 * 10**9 * n1),
    )
    first_sample_parts = 2
    is_symmetric = True

    def value_of_counts(self, counts: Sequence[int]) -> int:
        return counts[0]

    def scale(self, n1: int, n2: int) -> Scale:
        return Scale(0, n2)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        return Fraction(n2, 2), Fraction(n2 * (n1 + n2 + 1), 4 * (n1 + 2))

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        return _law(n1, n2)

    def _open_values(self, pooled: Pooled, intervals: int) -> Sequence[Value]:
        (fewest,), (most,) = pooled.below_cuts(intervals)
        return range(fewest, most + 1)


def _law(n1: int, n2: int) -> Law:
    """With n1 = 2n + 1, C(n + k, k)·C(n + n2 − k, n2 − k) orderings put k values below."""
    n = n1 // 2

    def ratio(below: Any) -> tuple[Any, Any]:
        return (n + below + 1) * (n2 - below), (below + 1) * (n + n2 - below)

    return RatioLaw(Terms(0, n2, n2 // 2, ratio), (n1, n2), lambda: comb(n + n2, n2), True)


MEDIAN = MathisenMedian()
STATISTICS = (MEDIAN,)
