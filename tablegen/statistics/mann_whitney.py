"""Mann and Whitney (1947)."""

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from itertools import combinations

from tablegen.laws.curves import Curve, Normal
from tablegen.laws.law import Doubles, Law, Pair, Proposals, Side, mirrored
from tablegen.laws.ranks.law import RankLaw
from tablegen.laws.ranks.tables import rank_batches, rank_proposals
from tablegen.laws.ranks.tied import TIED_LIMIT, TiedRanks
from tablegen.statistics._base import (
    GIVEN_THE_TIES,
    Observation,
    Ordering,
    Scale,
    Statistic,
    Value,
)
from tablegen.statistics._limits import EVERY_SIZE, Limit, Where
from tablegen.statistics._pooled import Pooled


class MannWhitney(Statistic):
    name = "mann-whitney"
    aliases: tuple[str, ...] = (
        "u",
        "mann-whitney-u",
        "wilcoxon-mann-whitney",
        "mann-whitney-wilcoxon",
        "wmw",
        "mwu",
    )
    title = "The Mann–Whitney $U$ test"
    symbol = "$U$"
    definition = (
        "$U$ counts the pairs of one $x$ and one $y$ in which $x > y$, a tie counting one half. "
        "It is small when $x$ tends to be less than $y$."
    )
    curve_family: type[Curve] = Normal
    exact_regions: tuple[Limit, ...] = EVERY_SIZE
    is_symmetric = True
    is_exchangeable = True
    estimates_shift = True
    _tied: TiedRanks | None = None

    def value(self, ordering: Ordering) -> int:
        return sum(higher and not lower for lower, higher in combinations(ordering, 2))

    def least(self, n1: int) -> int:
        """Its value when every x is less than every y."""
        return 0

    def scale(self, n1: int, n2: int) -> Scale:
        if self._tied is None:
            return Scale(0, n1 * n2, self.least(n1))
        return Scale(0, self._tied.highest, self.least(n1) + self._tied.least, self._tied.step)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        variance = Fraction(n1 * n2 * (n1 + n2 + 1), 12)
        mean = self.least(n1) + Fraction(n1 * n2, 2)
        return mean, variance if self._tied is None else self._tied.variance

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        return RankLaw(min(n1, n2), max(n1, n2)) if self._tied is None else self._tied.law()

    def proposals(self, pairs: Sequence[Pair], side: Side, shares: Doubles) -> Proposals:
        proposed = rank_proposals(pairs, shares)
        if side is Side.UPPER:
            proposed.scores[:] = mirrored(proposed.scores, [m * n for m, n in pairs])
        return proposed

    def batches(self, pairs: Sequence[Pair], shares: Doubles) -> list[list[Pair]]:
        return rank_batches(pairs, shares)

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        values = [self._value_of(pooled)]
        if not pooled.has_ties:
            return Observation(self, pooled.pair, values)
        tied = copy(self)
        tied._tied = ranks = TiedRanks(pooled.sizes, pooled.pair[0])
        tied.exact_regions = (Where(TIED_LIMIT, lambda n1, n2: ranks.is_affordable),)
        tied.is_symmetric = False
        return Observation(tied, pooled.pair, values, GIVEN_THE_TIES)

    def _value_of(self, pooled: Pooled) -> Value:
        halves = int(pooled.xs.dot(2 * pooled.ys.cumsum() - pooled.ys))
        return self.least(pooled.pair[0]) + (Fraction(halves, 2) if halves % 2 else halves // 2)


STATISTICS = (MannWhitney(),)
