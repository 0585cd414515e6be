"""Parts of the statistics of how many of y fall in the intervals that values of x mark off.

The order statistics of x cut it into equal ``parts``. With one part, every value makes a cut.
"""

from collections import deque
from collections.abc import Callable, Sequence
from itertools import islice, pairwise

import numpy as np

from tablegen.core.design import Option
from tablegen.core.errors import TablegenError
from tablegen.core.levels import members, read_counts
from tablegen.core.model import Value
from tablegen.core.sizes import MOST_VALUES
from tablegen.core.statistic import Observation, Observer, Statistic
from tablegen.designs.two_samples import Ordering, Pooled

COUNTS = (
    Option("counts", "0,3,1", "in place of samples, the number of y in each interval"),
    Option("n1", "SIZE", "with --counts, the size of the first sample"),
)


def intervals(parts: int, n1: int) -> int:
    return parts if parts > 1 else n1 + 1


def interval_observer(value_of: Callable[[Sequence[int]], Value], parts: int = 1) -> Observer:
    """For a statistic of the counts that is least, and least significant, when they are even."""

    def value(ordering: Ordering) -> Value:
        n1 = sum(ordering)
        counts, passed = [0] * intervals(parts, n1), 0
        for is_x in ordering:
            passed += is_x
            counts[passed * len(counts) // (n1 + 1)] += not is_x
        return value_of(counts)

    def observe(pooled: Pooled) -> Observation:
        fewest, most = below_cuts(pooled, intervals(parts, pooled.sizes[0]))
        counts = _evenest_counts([*fewest, pooled.sizes[1]], [*most, pooled.sizes[1]])
        remarks = [pooled.broken_ties()] * (fewest != most)
        return Observation(pooled.sizes, [value_of(counts)], remarks)

    def from_counts(statistic: Statistic, counts: object = None, n1: object = None) -> Observation:
        items = counts.replace(",", " ").split() if isinstance(counts, str) else members(counts)
        found, name = read_counts(islice(items, MOST_VALUES), "counts"), statistic.name
        if len(found) < 2 or not any(found):
            raise TablegenError("counts needs two intervals or more, not all empty, such as 0,3,1")
        if n1 is None and parts > 1:
            raise TablegenError(f"{name} needs the size of the first sample too; give n1")
        given = {"n1": len(found) - 1 if n1 is None else n1, "n2": sum(found)}
        sizes = statistic.design.read_cell(name, given)
        if len(found) != intervals(parts, sizes[0]):
            raise TablegenError(
                f"{name} with n1 = {sizes[0]} has {intervals(parts, sizes[0])} intervals, and "
                f"counts has {len(found)}; give one count for each"
            )
        return Observation(sizes, [value_of(found)])

    return Observer(value, observe, from_counts)


def below_cuts(pooled: Pooled, count: int) -> tuple[list[int], list[int]]:
    """The fewest and most of y that can precede each cut between so many intervals."""
    stride = (pooled.sizes[0] + 1) // count
    groups = pooled.xs.cumsum().searchsorted(stride * np.arange(1, count))
    most = pooled.ys.cumsum()[groups]
    return (most - pooled.ys[groups]).tolist(), most.tolist()


def _evenest_counts(fewest: list[int], most: list[int]) -> list[int]:
    """How many of y fall in each interval, with ties broken to spread them most evenly.

    The running total is a string pulled taut between its bounds, and then rounded down. That makes
    every symmetric convex function of the counts as small as it can be.
    """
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
