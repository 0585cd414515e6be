"""Mathisen (1943), eq. 5: the case of two intervals."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from tablegen.laws.curves import Normal
from tablegen.laws.law import Law, Pair
from tablegen.laws.placement import PlacementLaw
from tablegen.statistics._base import Ordering, Scale, Statistic, Within, interval_counts


class MathisenMedian(Statistic):
    name = "mathisen-median"
    title = "Mathisen's median test"
    symbol = "$m1$"
    definition = (
        "$m1$ counts the values of $y$ that lie below the median of $x$ (Mathisen 1943). "
        "It is small when $x$ tends to be less than $y$."
    )
    curve_family = Normal
    exact_regions = (Within(100_001, 100_000),)
    first_sample_parts = 2
    is_symmetric = True

    def value(self, ordering: Ordering) -> int:
        return interval_counts(ordering, 2)[0]

    def scale(self, n1: int, n2: int) -> Scale:
        return Scale(0, n2)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        return Fraction(n2, 2), Fraction(n2 * (n1 + n2 + 1), 4 * (n1 + 2))

    def laws(self, pairs: Sequence[Pair], smallest_share: float) -> Iterator[tuple[Pair, Law]]:
        return ((pair, PlacementLaw(*pair)) for pair in pairs)


MEDIAN = MathisenMedian()
STATISTICS = (MEDIAN,)
