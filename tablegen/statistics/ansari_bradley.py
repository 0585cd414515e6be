"""Ansari and Bradley's (1960) test of spread."""

from fractions import Fraction

import numpy as np

from tablegen.core.design import GIVEN_THE_TIES
from tablegen.core.model import NullModel, Scale, Schedule
from tablegen.core.null import Integers
from tablegen.core.statistic import Notation, Observation, Observer, Statistic
from tablegen.designs._ranked import doubled_ranks, halved
from tablegen.designs.two_samples import Ordering, Pooled, TwoSamples
from tablegen.distributions.curves import Normal
from tablegen.distributions.ranks.tied import LATTICE, ScoreSums


def _least(count: int) -> int:
    """The sum of the first so many of 1, 1, 2, 2, 3 and so on."""
    return (count + 1) ** 2 // 4


def _moments(n1: int, n2: int) -> tuple[Fraction, Fraction]:
    total = n1 + n2
    squares = sum(n * (n + 1) * (2 * n + 1) // 6 for n in (total // 2, (total + 1) // 2))
    spread = squares - Fraction(_least(total) ** 2, total)
    return Fraction(n1 * _least(total), total), spread * n1 * n2 / (total * (total - 1))


def _doubled_scores(ties: Integers) -> Integers:
    ranks = doubled_ranks(ties)
    return np.minimum(ranks, 2 * (int(ties.sum()) + 1) - ranks)


def _sums(ties: Integers, n1: int) -> ScoreSums:
    scores, places = np.unique(_doubled_scores(ties), return_inverse=True)
    return ScoreSums(np.bincount(places, ties).astype(np.int64), scores, n1)


def _value(ordering: Ordering) -> int:
    ranks = (rank for rank, is_x in enumerate(ordering, start=1) if is_x)
    return sum(min(rank, len(ordering) + 1 - rank) for rank in ranks)


def _observe(pooled: Pooled) -> Observation:
    values = [halved(int(pooled.xs.dot(_doubled_scores(pooled.ties))))]
    if not pooled.has_ties:
        return Observation(pooled.sizes, values)
    sums = _sums(pooled.ties, pooled.sizes[0])
    given = [GIVEN_THE_TIES], sums.model(), sums.limit
    return Observation(pooled.sizes, values, *given, further=sums.further)


ANSARI_BRADLEY = Statistic(
    name="ansari-bradley",
    aliases=("ansari", "freund-ansari-bradley"),
    design=TwoSamples(),
    notation=Notation(
        title="The Ansari–Bradley test",
        symbol="$W$",
        question="Is one population more spread out than the other, about the same median?",
        definition="$W$ is the sum over $x$ of the smaller of $r$ and $n1 + n2 + 1 − r$, where $r$ "
        "is a value's rank in the pooled sample. It is small when $x$ is more spread out than $y$.",
        source="Ansari, A. R., and Bradley, R. A. (1960). Rank-sum tests for dispersions. *Annals "
        "of Mathematical Statistics* 31, 1174–1189",
        meanings={
            "less": "{x} is more spread out than {y}",
            "greater": "{x} is less spread out than {y}",
        },
    ),
    null=NullModel(
        scale=lambda n1, n2: Scale(0, _least(n1 + n2) - _least(n2) - _least(n1), _least(n1)),
        distribution=lambda n1, n2: _sums(np.ones(n1 + n2, np.int64), n1).distribution(),
        moments=_moments,
        schedule=Schedule(lambda n1, n2: 1e-4 * (n1 + n2) + 2e-10 * (n1 * n2) ** 2),
    ),
    limit=LATTICE,
    curve=Normal,
    observer=Observer(_value, _observe),
)
