"""Draws from groups of equal values, and what whole numbers tell of their sum."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from math import comb, inf

import numpy as np

from tablegen.core.null import Integers
from tablegen.core.work import current_progress


@dataclass(frozen=True, eq=False)
class Groups:
    """``m`` members are drawn from groups of these ``sizes``, whose ``values`` rise from 0.

    The index is the sum of their values, less its least.
    """

    sizes: Integers
    values: Integers
    m: int

    @cached_property
    def least(self) -> int:
        return int(np.diff(np.minimum(self.sizes.cumsum(), self.m), prepend=0).dot(self.values))

    @cached_property
    def highest(self) -> int:
        return self.m * int(self.values[-1]) - self.mirrored.least - self.least

    @cached_property
    def mirrored(self) -> "Groups":
        """Its index is ``highest`` less this one."""
        return Groups(self.sizes[::-1], self.values[-1] - self.values[::-1], self.m)

    @cached_property
    def draws(self) -> int:
        return comb(int(self.sizes.sum()), self.m)

    @property
    def is_symmetric(self) -> bool:
        """Whether that is plain from equal samples, or from groups that are their mirror image."""
        ours, theirs = ([one.sizes, one.values] for one in (self, self.mirrored))
        return 2 * self.m == int(self.sizes.sum()) or np.array_equal(ours, theirs)

    @cached_property
    def attained(self) -> int:
        """A bit for each index that some draw has."""
        (progress := current_progress()).add(len(self.sizes), "computing")
        rows, before = [1] + [0] * self.m, range(1)  # The partial sums, by the number drawn.
        for size, rise, after in self._stages():
            joined = 0
            while joined < size:  # Parts of 1, 2, 4, … members can make up any number.
                joined += (part := min(joined + 1, size - joined))
                for drawn in range(min(before[-1] + joined, self.m), before[0] + part - 1, -1):
                    rows[drawn] |= rows[drawn - part]
            for drawn in range(before[0], after[-1]):
                rows[drawn] = rows[drawn] << rise * (after[-1] - drawn) if drawn in after else 0
            before = after
            progress.advance(1)
        return rows[self.m]

    def counts_to(self, index: int, most_products: float = inf) -> Counter[int] | None:
        """The draws that have each index up to this one, unless that takes too many products."""
        states, ways = Counter({(0, 0): 1}), cache(comb)  # By the number drawn and the partial sum.
        for size, rise, after in self._stages():
            earlier, states = states, Counter()
            for (before, total), count in earlier.items():
                fewest = max(before, after[0], after[-1] - (index - total) // max(rise, 1))
                for drawn in range(fewest, min(before + size, after[-1]) + 1):
                    gained = total + rise * (after[-1] - drawn)
                    states[drawn, gained] += count * ways(size, drawn - before)
                    most_products -= 1
                if most_products < 0:
                    return None
        return Counter({total: count for (_, total), count in states.items()})

    def _stages(self) -> Iterator[tuple[int, int, range]]:
        """Each group's size, the rise to the next, and how many can be drawn by its end.

        Each member that could have been drawn by then, and has not, adds the rise to the index.
        """
        ends, rises = self.sizes.cumsum().tolist(), [*np.diff(self.values).tolist(), 0]
        for size, rise, end in zip(self.sizes.tolist(), rises, ends, strict=True):
            yield size, rise, range(max(self.m - ends[-1] + end, 0), min(end, self.m) + 1)
