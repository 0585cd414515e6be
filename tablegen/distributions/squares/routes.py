"""Which positive recurrence serves at given sizes, its cost, and which sizes can share it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from math import inf, sqrt

import numpy as np

from tablegen.core.null import Doubles, Proposals, Side
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.rounding import Masses
from tablegen.distributions.squares.counting import MOST_MERGED_CELLS
from tablegen.distributions.squares.four_cells import four_cells, points_within
from tablegen.distributions.squares.grids import rough_seconds
from tablegen.distributions.squares.layers import MOST_ADDED_CELLS, by_layers
from tablegen.distributions.squares.occupancy import Occupancy
from tablegen.distributions.squares.sweeps import by_balls, by_cells

Problem = tuple[Occupancy, int]
"""Cells, and a number of balls."""

LONGEST_STEP = 60  # seconds
_MOST_DOUBLES = 230_000_000


class Route(Enum):
    BALLS = auto()
    LAYERS = auto()
    CELLS = auto()
    FOUR_CELLS = auto()


_MOST_BALLS = {Route.LAYERS: 1000, Route.CELLS: 340}  # Past these, the scaled counts can overflow.


def route_of(occupancy: Occupancy, balls: int) -> Route:
    """Which recurrence is positive at these sizes."""
    is_small_dixon = not occupancy.inner and occupancy.cells < 128  # One sweep serves them all.
    if balls <= occupancy.cells + 1 and not is_small_dixon:
        return Route.BALLS
    if occupancy.cells <= MOST_MERGED_CELLS and (occupancy.inner or balls > 200):
        return Route.FOUR_CELLS
    return Route.CELLS if occupancy.inner else Route.LAYERS


def sweep_seconds(occupancy: Occupancy, balls: int, reach: int) -> float:
    """About how long the doubles take, or infinity if they would not fit in range or in memory."""
    cells, crowd = occupancy.cells, min(sqrt(2 * reach) + 1, balls)
    window = reach - occupancy.index_range(balls)[0] + 1
    match route := route_of(occupancy, balls):
        case Route.BALLS:
            held = crowd * (reach + balls)
            seconds = balls * (3e-9 * balls + crowd * (2e-6 + 6e-10 * reach))
        case Route.LAYERS:
            held = cells * (cells / 2 + 3) * window * 0.8
            each = 8e-11 * cells if cells <= MOST_ADDED_CELLS else 2.5e-9 + 3e-11 * cells
            seconds = balls * cells * (5e-6 + window * each)
        case Route.CELLS:
            held, seconds = 4 * balls * reach, cells * balls * (1e-5 + 1e-9 * crowd * reach)
        case Route.FOUR_CELLS:
            held = 3 * window
            seconds = 2e-4 * sqrt(window) + 1e-8 * points_within(occupancy, balls, reach)
    return seconds if held <= _MOST_DOUBLES and balls <= _MOST_BALLS.get(route, inf) else inf


def proposals(problems: Sequence[Problem], levels: Doubles) -> Proposals:
    """Upper critical indices, with one sweep for all the problems that can share it."""
    proposed = Proposals.unfilled(len(problems), len(levels))
    row_of = {problem: row for row, problem in enumerate(problems)}
    for rows in shared_sweeps(problems, levels.min()):
        group, fewest_cells = [problems[row] for row in rows], {}
        for occupancy, balls in sorted(group, key=lambda problem: -problem[0].cells):
            fewest_cells[balls] = occupancy  # It has the highest indices.
        reaches = {
            balls: one.likely_reach(balls, levels.min()) for balls, one in fewest_cells.items()
        }
        for problem, masses in swept({problem: reaches[problem[1]] for problem in group}):
            masses.propose_upper(levels, proposed, row := row_of[problem])
            if not _zeros_are_exact(*problem):  # Then the index itself has to be the first one.
                steps = proposed.indices[row] - [masses.guess(Side.UPPER, one) for one in levels]
                proposed.errors[row, steps != 0] = np.nan
    return proposed


def shared_sweeps(problems: Sequence[Problem], level: float) -> list[list[int]]:
    """The places of the problems that gain by sharing a sweep, in groups."""
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for row, (occupancy, balls) in enumerate(problems):
        # Indices fall as cells grow in number, so only like numbers of cells share their layers.
        if (route := route_of(occupancy, balls)) is not Route.FOUR_CELLS:
            key = occupancy.cells.bit_length() if route is Route.LAYERS else occupancy
            groups[route, key].append(row)
    for rows in groups.values():
        rows.sort(key=lambda row: problems[row][1])
        while len(rows) > 1 and not _is_worth_sharing([problems[row] for row in rows], level):
            del rows[len(rows) * 19 // 20 :]
    return [rows for rows in groups.values() if len(rows) > 1]


def _is_worth_sharing(group: Sequence[Problem], level: float) -> bool:
    cells, (occupancy, balls) = [one.cells for one, _ in group], group[-1]
    narrowest, widest = (Occupancy(end(cells), occupancy.inner) for end in (min, max))
    reach = narrowest.likely_reach(balls, level)
    apart = len(group) * rough_seconds(narrowest, balls, reach)
    return sweep_seconds(widest, balls, reach) <= min(apart, LONGEST_STEP)


def swept(reaches: dict[Problem, int]) -> Iterator[tuple[Problem, Masses]]:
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
    return ordering_bits(occupancy.n1, balls) < 1000
