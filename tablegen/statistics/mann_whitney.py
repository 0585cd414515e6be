"""Mann and Whitney (1947)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from tablegen.laws.curves import Normal
from tablegen.laws.law import Law, Pair
from tablegen.laws.ranks import rank_laws
from tablegen.statistics._base import Ordering, ProductWithin, Scale, Statistic


class MannWhitney(Statistic):
    name = "mann-whitney"
    title = "The Mann–Whitney $U$ test"
    symbol = "$U$"
    definition = (
        "$U$ counts the pairs of one $x$ and one $y$ in which $x > y$. "
        "It is small when $x$ tends to be less than $y$."
    )
    curve_family = Normal
    exact_regions = (ProductWithin(160_000),)
    is_symmetric = True

    def value(self, ordering: Ordering) -> int:
        return sum(higher and not lower for lower, higher in combinations(ordering, 2))

    def scale(self, n1: int, n2: int) -> Scale:
        return Scale(0, n1 * n2)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        mean = self.scale(n1, n2).offset + Fraction(n1 * n2, 2)
        return mean, Fraction(n1 * n2 * (n1 + n2 + 1), 12)

    def laws(self, pairs: Sequence[Pair], smallest_share: float) -> Iterator[tuple[Pair, Law]]:
        return rank_laws(pairs)


STATISTICS = (MannWhitney(),)
