"""The distribution of Mann and Whitney's U, given the sizes of the groups of equal values."""

from fractions import Fraction
from functools import cached_property
from math import sqrt
from statistics import NormalDist

import numpy as np

from tablegen.core.model import NullModel, Scale
from tablegen.core.null import Integers, NullDistribution, Side
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.lattice import Lattice
from tablegen.distributions.path_sums import MOST_ORDERING_BITS, PathSumDistribution
from tablegen.distributions.ranks.few_groups import (
    MOST_GROUPS,
    FewGroupsDistribution,
    few_groups_work,
)

_MOST_PRODUCT = 200_000
_MOST_FEW_GROUPS_WORK = 200_000_000
TIED_LIMIT = (
    f"with ties, n1·n2 ≤ {_MOST_PRODUCT:,} and n1 + n2 ≤ 50,000, or at most {MOST_GROUPS} distinct "
    f"values, in fewer the more there are"
)


class TiedRanks:
    """U = least + step·index, where the index runs from 0 to ``highest``."""

    def __init__(self, sizes: Integers, n1: int) -> None:
        if 2 * n1 > (total := int(sizes.sum())):
            # Exchanging the samples and reversing the order leaves U as it is, with less to count.
            sizes, n1 = sizes[::-1], total - n1
        self._sizes, self._ends = sizes, sizes.cumsum()
        self._n1, self._n2 = n1, int(self._ends[-1]) - n1
        # From one group to the next, twice the mid-rank rises by the sum of their sizes.
        rises = sizes[:-1] + sizes[1:]
        unit = max(int(np.gcd.reduce(rises)), 1)
        self._rises, self.step = rises // unit, Fraction(unit, 2)
        # U is least with x first: then only the group that the samples share adds anything.
        shared = int(self._ends.searchsorted(n1))
        ys = int(self._ends[shared]) - n1
        self.least = Fraction(ys * (int(sizes[shared]) - ys), 2)
        room = np.minimum(self._ends, n1) - np.maximum(self._ends - self._n2, 0)
        self.highest = int(self._rises.dot(room[:-1]))

    @cached_property
    def variance(self) -> Fraction:
        total, sizes = self._n1 + self._n2, self._sizes.astype(object)
        untied = total**3 - int((sizes**3).sum())
        return Fraction(self._n1 * self._n2 * untied, 12 * total * (total - 1))

    @property
    def is_affordable(self) -> bool:
        m, n = self._n1, self._n2
        fits_lattice = m * n <= _MOST_PRODUCT and m + n <= 50_000
        return self._has_few_groups() or (fits_lattice and ordering_bits(m, n) < MOST_ORDERING_BITS)

    def model(self, least: int) -> NullModel:
        """Of U plus ``least``."""
        moments = least + Fraction(self._n1 * self._n2, 2), self.variance
        return NullModel(
            scale=lambda n1, n2: Scale(0, self.highest, least + self.least, self.step),
            moments=lambda n1, n2: moments,
            distribution=lambda n1, n2: self.distribution(),
        )

    def distribution(self) -> NullDistribution:
        middle = (Fraction(self._n1 * self._n2, 2) - self.least) / self.step
        spread = sqrt(self.variance) / self.step

        def estimate(side: Side, level: float) -> int:
            return round(middle - side * NormalDist().inv_cdf(level) * spread)

        if self._has_few_groups():
            values = [0, *self._rises.cumsum().tolist()]
            groups = list(zip(self._sizes.tolist(), values, strict=True))
            return FewGroupsDistribution(groups, self._n1, estimate, spread)
        rises = np.zeros(self._n1 + self._n2 + 1, np.int64)
        rises[self._ends[:-1]] = self._rises
        # Each x that could have come by the end of a group, and has not, gains the next rise.
        lattice = Lattice.of(self._n1, self._n2, lambda k, i: (i[-1] - i) * rises[k])
        return PathSumDistribution(lattice, estimate, spread)

    def _has_few_groups(self) -> bool:
        if len(self._sizes) > MOST_GROUPS:
            return False
        return few_groups_work(self._sizes.tolist(), self._n1) <= _MOST_FEW_GROUPS_WORK
