"""The sum of the scores of one sample, where groups of values share a score."""

from fractions import Fraction
from math import inf, sqrt
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from tablegen.core.model import Limit, NullModel, Scale, given_ties
from tablegen.core.null import Integers, NullDistribution, Side
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.lattice import Lattice
from tablegen.distributions.path_sums import MOST_ORDERING_BITS, PathSumDistribution
from tablegen.distributions.ranks.few_groups import (
    MOST_GROUPS,
    FewGroupsDistribution,
    few_groups_work,
)
from tablegen.distributions.ranks.groups import Groups
from tablegen.distributions.ranks.many_groups import ManyGroupsDistribution

_MOST_PRODUCT = 200_000
_MOST_FEW_GROUPS_WORK = 200_000_000
LATTICE = Limit(
    f"n1·n2 ≤ {_MOST_PRODUCT:,} and n1 + n2 ≤ 50,000",
    lambda m, n: (
        m * n <= _MOST_PRODUCT and m + n <= 50_000 and ordering_bits(m, n) < MOST_ORDERING_BITS
    ),
)


class _Reach(NamedTuple):
    """Of the inversion, at the worst ties and in the worst tail."""

    volume: int
    """n1·n2·min(n1, n2). Listing the attainable sums takes up to 0.27 bytes for each."""
    work: int
    """n1 + n2, which the frequencies grow with, times the binary digits in the groups' sizes."""


_AUTO = _Reach(3_400_000_000, 1_200_000)
_FURTHER = _Reach(12_500_000_000, 8_000_000)


class ScoreSums:
    """``doubled`` has twice each score, in rising order, and ``sizes`` how many values have it.

    The sum is least + step·index, where the index runs from 0 to ``highest``.
    """

    def __init__(self, sizes: Integers, doubled: Integers, n1: int) -> None:
        total, rises = int(sizes.sum()), np.diff(doubled)
        lowest = np.diff(np.minimum(sizes.cumsum(), n1), prepend=0)
        self.least = Fraction(int(lowest.dot(doubled)), 2)
        sums = int(sizes.dot(doubled)), int((sizes * doubled).astype(object).dot(doubled))
        self.mean = Fraction(n1 * sums[0], 2 * total)
        spread = n1 * (total - n1) * (total * sums[1] - sums[0] ** 2)
        self.variance = Fraction(spread, 4 * total**2 * (total - 1))
        if 2 * n1 > total:
            # Exchanging the samples and reversing the order leaves the index, with less to count.
            sizes, rises, n1 = sizes[::-1], rises[::-1], total - n1
        self._sizes, self._ends, self._n1, self._n2 = sizes, sizes.cumsum(), n1, total - n1
        unit = max(int(np.gcd.reduce(rises)), 1)
        self._rises, self.step = rises // unit, Fraction(unit, 2)
        room = np.minimum(self._ends, n1) - np.maximum(self._ends - self._n2, 0)
        self.highest = int(self._rises.dot(room[:-1]))

    @property
    def limit(self) -> Limit:
        return self._within(_AUTO)

    @property
    def further(self) -> Limit:
        """For the method exact."""
        return self._within(_FURTHER)

    def model(self, shift: int = 0) -> NullModel:
        """Of the sum plus ``shift``."""
        return NullModel(
            scale=lambda n1, n2: Scale(0, self.highest, shift + self.least, self.step),
            moments=lambda n1, n2: (shift + self.mean, self.variance),
            distribution=lambda n1, n2: self._quickest(),
        )

    def distribution(self) -> NullDistribution:
        """By sums of positive terms, for few groups or on the lattice."""
        if self._has_few_groups():
            groups = list(zip(self._sizes.tolist(), self._values.tolist(), strict=True))
            return FewGroupsDistribution(groups, self._n1, self._estimate, self._spread)
        rises = np.zeros(self._n1 + self._n2 + 1, np.int64)
        rises[self._ends[:-1]] = self._rises
        # Each x that could have come by the end of a group, and has not, gains the next rise.
        lattice = Lattice.of(self._n1, self._n2, lambda k, i: (i[-1] - i) * rises[k])
        return PathSumDistribution(lattice, self._estimate, self._spread)

    def _quickest(self) -> NullDistribution:
        seconds = self._summing_seconds()
        if seconds < inf and (
            not self._can_invert(_AUTO) or seconds < 0.1 + 1e-5 * self._inversion_work()
        ):
            return self.distribution()
        groups = Groups(self._sizes, self._values, self._n1)
        summed = self.distribution if seconds < inf else None
        return ManyGroupsDistribution(groups, self._estimate, self._spread, summed)

    @property
    def _values(self) -> Integers:
        return np.append(0, self._rises.cumsum())

    @property
    def _spread(self) -> float:
        return sqrt(self.variance) / self.step

    def _estimate(self, side: Side, level: float) -> int:
        middle = (self.mean - self.least) / self.step
        return round(middle - side * NormalDist().inv_cdf(level) * self._spread)

    def _within(self, reach: _Reach) -> Limit:
        text = (
            f"{LATTICE.text}; or n1·n2·min(n1, n2) ≤ {reach.volume:,}, and n1 + n2 times the "
            f"binary digits in the counts of the distinct values is at most {reach.work:,}; "
            f"or at most {MOST_GROUPS} distinct values, in fewer the more there are"
        )
        return given_ties(text, self._summing_seconds() < inf or self._can_invert(reach))

    def _can_invert(self, reach: _Reach) -> bool:
        return self._n1**2 * self._n2 <= reach.volume and self._inversion_work() <= reach.work

    def _inversion_work(self) -> int:
        return (self._n1 + self._n2) * int(np.frexp(self._sizes)[1].sum())

    def _summing_seconds(self) -> float:
        """Roughly how long a test takes by ``distribution``, or infinity past its limits."""
        if self._has_few_groups():
            return 5e-8 * few_groups_work(self._sizes.tolist(), self._n1)
        is_swept = LATTICE.holds(self._n1, self._n2)
        return 8e-11 * self._n1 * self._n2 * self.highest if is_swept else inf

    def _has_few_groups(self) -> bool:
        if len(self._sizes) > MOST_GROUPS:
            return False
        return few_groups_work(self._sizes.tolist(), self._n1) <= _MOST_FEW_GROUPS_WORK
