"""Mann and Whitney (1947)."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations

from tablegen.core.design import GIVEN_THE_TIES
from tablegen.core.model import EVERY_SIZE, NullModel, Scale, Schedule, Value
from tablegen.core.null import Side
from tablegen.core.statistic import Estimator, Notation, Observation, Observer, Statistic
from tablegen.designs._ranked import doubled_ranks, halved
from tablegen.designs.two_samples import Ordering, Pooled, TwoSamples
from tablegen.distributions.curves import Normal
from tablegen.distributions.ranks.null import rank_distribution
from tablegen.distributions.ranks.tables import rank_batches, rank_proposals
from tablegen.distributions.ranks.tied import ScoreSums
from tablegen.statistics._candidates import differences

SHIFT = Estimator(
    "Hodges–Lehmann estimate", "the shift {difference}", lambda data: differences(data.x, data.y)
)


def rank_model(least: Callable[[int], int]) -> NullModel:
    """Of U plus ``least(n1)``."""
    return NullModel(
        scale=lambda n1, n2: Scale(0, n1 * n2, least(n1)),
        moments=lambda m, n: (least(m) + Fraction(m * n, 2), Fraction(m * n * (m + n + 1), 12)),
        distribution=rank_distribution,
        is_symmetric=True,
        is_exchangeable=True,
        schedule=Schedule(batches=rank_batches, proposals=rank_proposals, side=Side.LOWER),
    )


def observe_ranks(pooled: Pooled, least: int = 0) -> Observation:
    values = [least + pairs_won(pooled)]
    if not pooled.has_ties:
        return Observation(pooled.sizes, values)
    ranks = ScoreSums(pooled.ties, doubled_ranks(pooled.ties), n1 := pooled.sizes[0])
    null = ranks.model(least - n1 * (n1 + 1) // 2)
    return Observation(
        pooled.sizes, values, [GIVEN_THE_TIES], null, ranks.limit, further=ranks.further
    )


def pairs_won(pooled: Pooled) -> Value:
    return halved(int(pooled.xs.dot(2 * pooled.ys.cumsum() - pooled.ys)))


def _value(ordering: Ordering) -> int:
    return sum(higher and not lower for lower, higher in combinations(ordering, 2))


MANN_WHITNEY = Statistic(
    name="mann-whitney",
    aliases=("u", "mann-whitney-u", "wilcoxon-mann-whitney", "mann-whitney-wilcoxon", "wmw", "mwu"),
    design=TwoSamples(),
    notation=Notation(
        title="The Mann–Whitney $U$ test",
        symbol="$U$",
        question="Does one population tend to give larger values, and by how much?",
        definition="$U$ counts the pairs of one $x$ and one $y$ in which $x > y$, a tie counting "
        "one half. It is small when $x$ tends to be less than $y$.",
        in_practice="In practice $U = W − n1(n1 + 1)/2$, where $W$ is the sum of the ranks of $x$ "
        "in the pooled sample.",
        source="Mann, H. B., and Whitney, D. R. (1947). On a test of whether one of two random "
        "variables is stochastically larger than the other. *Annals of Mathematical Statistics* "
        "18, 50–60",
        mirror="$n1·n2 − U$",
        mentions=r"mann\W*whitney|\bu[- ](?:test|statistic)|values? (?:of|for) u\b|^u$",
    ),
    null=rank_model(lambda n1: 0),
    limit=EVERY_SIZE,
    curve=Normal,
    observer=Observer(_value, observe_ranks, estimator=SHIFT),
    place=1,
    is_common=True,
)
