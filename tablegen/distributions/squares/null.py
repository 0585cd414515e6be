"""The choice of a route by size, and the distribution that climbs from doubles to integers."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from math import ceil, log, sqrt

import numpy as np

from tablegen.core.null import Bounds, Doubles, NullDistribution, Proposals, Side, TooFarError
from tablegen.distributions.ladders import LONGEST_COUNT, ordering_bits
from tablegen.distributions.rounding import Masses
from tablegen.distributions.squares.counting import (
    MOST_MERGED_CELLS,
    counted_distribution,
    counting_seconds,
)
from tablegen.distributions.squares.four_cells import four_cells, points_within
from tablegen.distributions.squares.occupancy import Occupancy
from tablegen.distributions.squares.sweeps import by_balls, by_cells, by_layers

Problem = tuple[Occupancy, int]
"""Cells, and a number of balls."""

MOST_BALLS_BY_CELLS = 340  # Past this, the scaled counts can overflow.
MOST_BALLS_BY_LAYERS = 1000
_LONGEST_SWEEP = 60  # seconds
_MOST_DOUBLES = 230_000_000
_QUICK_COUNT = 0.004  # seconds


class Route(Enum):
    BALLS = auto()
    LAYERS = auto()
    CELLS = auto()
    FOUR_CELLS = auto()


def route_of(occupancy: Occupancy, balls: int) -> Route:
    """Which recurrence is positive, or stays in range, at these sizes."""
    is_small_dixon = not occupancy.inner and occupancy.cells < 128  # One sweep serves them all.
    if balls <= occupancy.cells + 1 and not is_small_dixon:
        return Route.BALLS
    if occupancy.cells <= MOST_MERGED_CELLS and (occupancy.inner or balls > 200):
        return Route.FOUR_CELLS
    return Route.CELLS if occupancy.inner else Route.LAYERS


def sweep_seconds(occupancy: Occupancy, balls: int, reach: int) -> float:
    """About how long the doubles take, or infinity if they would not fit in memory."""
    cells, crowd = occupancy.cells, min(sqrt(2 * reach) + 1, balls)
    window = reach - occupancy.index_range(balls)[0] + 1
    match route_of(occupancy, balls):
        case Route.BALLS:
            held, seconds = crowd * reach, balls * crowd * (2e-6 + 6e-10 * reach)
        case Route.LAYERS:
            held = cells * (cells / 2 + 3) * window * 0.8
            seconds = balls * cells * (5e-6 + window * (2e-9 + 3e-11 * cells))
        case Route.CELLS:
            held, seconds = 4 * balls * reach, cells * balls * (1e-5 + 1e-9 * crowd * reach)
        case Route.FOUR_CELLS:
            held = 3 * window
            seconds = 2e-4 * sqrt(window) + 1e-8 * points_within(occupancy, balls, reach)
    return seconds if held <= _MOST_DOUBLES else np.inf


class SquaresDistribution(NullDistribution):
    """Doubles as far up as they are needed and can be afforded, then integers."""

    def __init__(self, occupancy: Occupancy, balls: int) -> None:
        super().__init__(*occupancy.index_range(balls))
        self._occupancy, self._balls = occupancy, balls
        self._masses: Masses | None = None

    def guess(self, side: Side, level: float) -> int:
        if self._is_quick_to_count:
            return self._counted.guess(side, level)
        masses = self._reaching(self.lowest)
        while (index := masses.guess(side, level)) > masses.last + 1 or (
            side is Side.LOWER and index >= masses.last and masses.beyond
        ):
            if masses.last >= self._furthest:
                raise self._too_far()
            masses = self._reaching(masses.last + 1)
        return index

    def counts(self) -> list[int]:
        return self._counted.counts()

    def counting_seconds(self) -> float:
        return counting_seconds(self._occupancy, self._balls, self.highest)

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if not self._is_quick_to_count:
            yield self._in_doubles(side, index)
        if counting_seconds(self._occupancy, self._balls, index) <= LONGEST_COUNT:
            yield from self._counted.tail(side, index)

    def _in_doubles(self, side: Side, index: int) -> Bounds:
        is_known = self._masses is not None and index <= self._masses.last
        if side is Side.UPPER and not is_known:
            if route_of(self._occupancy, self._balls) is Route.FOUR_CELLS:
                with np.errstate(under="ignore"):
                    masses = four_cells(self._occupancy, self._balls, index - 1, is_listed=False)
                return masses.tail(side, index)
            if index > self._furthest or self._crowded_bound(index) < Fraction(1, 2**1100):
                return Fraction(0), self._far_bound(index)
        if index > self._furthest:
            raise self._too_far()
        return self._reaching(index).tail(side, index)

    def _far_bound(self, index: int) -> Fraction:
        bound = self._crowded_bound(index)
        if bound < Fraction(1, 2**300):
            return bound
        masses = self._reaching(min(self._furthest // 4, index - 1))
        return min(bound, Fraction(masses.tail(Side.UPPER, masses.last + 1)[1]))

    def _crowded_bound(self, index: int) -> Fraction:
        """The index is at most n2·(the fullest cell − 1)/2. The last factor covers the rounding."""
        crowd = -(-2 * index // self._balls) + 1
        bits = ceil(self._occupancy.log_crowded(self._balls, crowd) / log(2)) + 1
        return Fraction(2) ** min(bits, 0)

    def _next_attained(self, side: Side, index: int) -> int:
        if not self._is_quick_to_count:
            while index <= self._furthest:
                masses = self._reaching(index)
                ahead = np.flatnonzero(masses.terms[index - masses.first :: side])
                if len(ahead) and (not ahead[0] or _zeros_are_exact(self._occupancy, self._balls)):
                    return index + side * int(ahead[0])
                if not _zeros_are_exact(self._occupancy, self._balls):
                    break
                index = masses.last + 1
            if counting_seconds(self._occupancy, self._balls, index) > LONGEST_COUNT:
                raise self._too_far()
        return self._counted.attainable(side, index) or 0

    def _reaching(self, index: int) -> Masses:
        if self._masses is None or self._masses.last < index:
            reach = self._occupancy.likely_reach(self._balls, self.smallest_level)
            if index > reach:
                reach = index + (index - self.lowest) // 8 + 8
            self._masses = None  # Frees its memory first.
            problem = self._occupancy, self._balls
            ((_, self._masses),) = _swept({problem: min(reach, self._furthest)})
        return self._masses

    @cached_property
    def _furthest(self) -> int:
        def is_too_far(reach: int) -> bool:
            return sweep_seconds(self._occupancy, self._balls, reach) > _LONGEST_SWEEP

        return bisect_left(range(self.highest + 1), True, self.lowest, key=is_too_far) - 1

    @cached_property
    def _is_quick_to_count(self) -> bool:
        return self.counting_seconds() < _QUICK_COUNT

    @cached_property
    def _counted(self) -> NullDistribution:
        return counted_distribution(self._occupancy, self._balls)

    def _too_far(self) -> TooFarError:
        return TooFarError(
            f"at n1 = {self._occupancy.n1:,}, n2 = {self._balls:,} the distribution cannot be "
            f"followed so far into its tail; use a larger level, or the method fitted"
        )


def proposals(problems: Sequence[Problem], levels: Doubles) -> Proposals:
    """Upper critical indices, with one sweep for all the problems that can share it."""
    proposed, row_of = Proposals.unfilled(len(problems), len(levels)), {}
    for group in sharing_a_sweep(problems):
        row_of.update({problems[row]: row for row in group})
        occupancy, balls = problems[group[0]]
        is_counted = counting_seconds(occupancy, balls, balls**2) < _QUICK_COUNT
        if len(group) == 1 and (is_counted or len(problems) == 1):
            continue  # Its own distribution does the same work, and can go further.
        fewest_cells: dict[int, Occupancy] = {}
        for occupancy, balls in sorted((problems[row] for row in group), key=lambda p: -p[0].cells):
            fewest_cells[balls] = occupancy  # It has the highest indices.
        reaches = {
            balls: one.likely_reach(balls, levels.min()) for balls, one in fewest_cells.items()
        }
        asked = {problems[row]: reaches[problems[row][1]] for row in group}
        widest = max(occupancy.cells for occupancy, _ in asked)
        largest = Occupancy(widest, occupancy.inner), max(reaches), max(reaches.values())
        if sweep_seconds(*largest) > _LONGEST_SWEEP:
            continue
        for problem, masses in _swept(asked):
            masses.propose_upper(levels, proposed, row := row_of[problem])
            if not _zeros_are_exact(*problem):  # Then the index itself has to be the first one.
                steps = proposed.indices[row] - [masses.guess(Side.UPPER, one) for one in levels]
                proposed.errors[row, steps != 0] = np.nan
    return proposed


def sharing_a_sweep(problems: Sequence[Problem]) -> list[list[int]]:
    """The problems' indices in groups, each of which one sweep serves."""
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for index, (occupancy, balls) in enumerate(problems):
        route = route_of(occupancy, balls)
        # Indices fall as cells grow in number, so only like numbers of cells share their layers.
        keys = {Route.LAYERS: occupancy.cells.bit_length(), Route.FOUR_CELLS: index}
        groups[route, keys.get(route, occupancy)].append(index)
    return list(groups.values())


def _swept(reaches: dict[Problem, int]) -> Iterator[tuple[Problem, Masses]]:
    """The masses of problems that share a sweep."""
    (occupancy, most), by_count = next(iter(reaches)), {b: r for (_, b), r in reaches.items()}
    route, cells = route_of(occupancy, most), defaultdict(list)
    found: Iterator[tuple[Problem, Masses]]
    if route is Route.FOUR_CELLS:
        found = ((one, four_cells(*one, reach)) for one, reach in reaches.items())
    elif route is Route.LAYERS:
        for one, balls in reaches:
            cells[balls].append(one.cells)
        found = (((Occupancy(k, 0), b), masses) for k, b, masses in by_layers(cells, by_count))
    else:
        sweep = by_balls if route is Route.BALLS else by_cells
        found = (((occupancy, b), masses) for b, masses in sweep(occupancy, by_count))
    while True:
        with np.errstate(under="ignore"):
            item = next(found, None)
        if item is None:
            return
        yield item


def _zeros_are_exact(occupancy: Occupancy, balls: int) -> bool:
    """Whether no attainable index can have lost all its mass to underflow."""
    return (
        route_of(occupancy, balls) is Route.FOUR_CELLS or ordering_bits(occupancy.n1, balls) < 1000
    )
