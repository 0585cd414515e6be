"""Wilcoxon (1945). The rank sum is U + n1(n1 + 1)/2, so it has U's law on another scale."""

from tablegen.statistics._base import Ordering
from tablegen.statistics.mann_whitney import MannWhitney


class RankSum(MannWhitney):
    name = "rank-sum"
    aliases = ("wilcoxon-rank-sum", "ranksums")
    namesake = ("wilcoxon", "the signed-rank test for pairs")
    title = "Wilcoxon's rank-sum test"
    symbol = "$W$"
    definition = (
        "$W$ is the sum of the ranks of $x$ in the pooled sample, the least value having rank 1 "
        "and equal values the mean of their ranks. "
        "It is small when $x$ tends to be less than $y$."
    )

    def value(self, ordering: Ordering) -> int:
        return sum(rank for rank, is_x in enumerate(ordering, start=1) if is_x)

    def least(self, n1: int) -> int:
        return n1 * (n1 + 1) // 2


STATISTICS = (RankSum(),)
