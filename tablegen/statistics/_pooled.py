"""The pooled sample as the rank tests see it: how many of each sample have each distinct value."""

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from tablegen.laws.law import Integers, Pair


@dataclass(frozen=True, eq=False)
class Pooled:
    """From the least value to the greatest."""

    xs: Integers
    ys: Integers

    @cached_property
    def pair(self) -> Pair:
        return int(self.xs.sum()), int(self.ys.sum())

    @cached_property
    def sizes(self) -> Integers:
        return self.xs + self.ys

    @cached_property
    def ends(self) -> Integers:
        """How many values are at most each distinct one."""
        return self.sizes.cumsum()

    @property
    def has_ties(self) -> bool:
        return len(self.xs) < sum(self.pair)

    @property
    def shared(self) -> int:
        """How many distinct values occur in both samples."""
        return int(np.count_nonzero(self.xs * self.ys))

    def ordering(self) -> list[bool]:
        """True for x and False for y. Within a tie, x comes first."""
        runs = np.column_stack((self.xs, self.ys)).ravel()
        return list(np.repeat(np.tile([True, False], len(self.xs)), runs).tolist())

    def differences(self) -> Integers:
        """n1·n2·(F1 − F2) at each distinct value."""
        n1, n2 = self.pair
        return (n2 * self.xs - n1 * self.ys).cumsum()

    def below_cuts(self, intervals: int) -> tuple[list[int], list[int]]:
        """The fewest and most of y that can precede each of the evenly spaced values of x."""
        stride = (self.pair[0] + 1) // intervals
        groups = self.xs.cumsum().searchsorted(stride * np.arange(1, intervals))
        most = self.ys.cumsum()[groups]
        return (most - self.ys[groups]).tolist(), most.tolist()

    def evenest_counts(self, intervals: int) -> list[int]:
        """How many of y fall in each interval, with ties broken to spread them most evenly.

        The running total is a string pulled taut between its bounds, and then rounded down. That
        makes every symmetric convex function of the counts as small as it can be.
        """
        fewest, most = ([*bounds, self.pair[1]] for bounds in self.below_cuts(intervals))
        totals = [0]
        for (start, low), (stop, high) in pairwise(_taut_string(fewest, most)):
            length = stop - start
            totals += (low + (high - low) * step // length for step in range(1, length + 1))
        return [after - before for before, after in pairwise(totals)]


Point = tuple[int, int]


def _taut_string(floors: list[int], ceilings: list[int]) -> list[Point]:
    """The corners of the shortest path from (0, 0) through gates at 1, 2, …; the last is shut."""
    corners = [(0, 0)]
    chains: dict[int, deque[Point]] = {-1: deque(), 1: deque()}  # along the floors, the ceilings

    def bends(origin: Point, through: Point, to: Point) -> int:
        """Positive if the path turns upward."""
        run, rise = through[0] - origin[0], through[1] - origin[1]
        return run * (to[1] - origin[1]) - rise * (to[0] - origin[0])

    for place, gate in enumerate(zip(floors, ceilings, strict=True), start=1):
        for sign, height in zip((-1, 1), gate, strict=True):
            point, own, other = (place, height), chains[sign], chains[-sign]
            while (
                own and sign * bends(own[-2] if len(own) > 1 else corners[-1], own[-1], point) <= 0
            ):
                own.pop()
            while not own and other and sign * bends(corners[-1], other[0], point) < 0:
                corners.append(other.popleft())
            own.append(point)
    return [*corners, *chains[1]]
