"""Dixon (1940), section 5."""

from collections.abc import Sequence
from fractions import Fraction

from tablegen.laws.curves import Normal
from tablegen.laws.law import Law
from tablegen.laws.ratios import hypergeometric, hypergeometric_moments
from tablegen.statistics._base import Scale
from tablegen.statistics._intervals import IntervalStatistic
from tablegen.statistics._limits import EVERY_SIZE


class EmptyCells(IntervalStatistic):
    """C(n1 + 1, w)·C(n2 − 1, n1 − w) orderings leave w intervals empty: a hypergeometric law."""

    name = "empty-cells"
    title = "The empty-cells test"
    symbol = "$W$"
    definition = (
        "$W$ counts those of the $n1 + 1$ intervals marked off by the values of $x$ that hold no "
        "value of $y$ (Dixon 1940)."
    )
    curve_family = Normal
    exact_regions = EVERY_SIZE

    def value_of_counts(self, counts: Sequence[int]) -> int:
        return sum(count == 0 for count in counts)

    def scale(self, n1: int, n2: int) -> Scale:
        return Scale(max(n1 + 1 - n2, 0), n1)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        return hypergeometric_moments(n1 + n2, n1 + 1, n1)

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        return hypergeometric(n1 + n2, n1 + 1, n1)


STATISTICS = (EmptyCells(),)
