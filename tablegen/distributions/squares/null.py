"""The distribution that climbs from doubles through mpmath to integers."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, partial
from math import ceil, log, sqrt

import numpy as np

from tablegen.core.null import Bounds, NullDistribution, Side, TooFarError
from tablegen.distributions.ladders import LONGEST_COUNT, complement
from tablegen.distributions.rounding import Masses
from tablegen.distributions.squares.counting import counted_distribution, counting_seconds
from tablegen.distributions.squares.four_cells import four_cells, precise_tail
from tablegen.distributions.squares.fourier import EFFORTS, Effort, Inversion
from tablegen.distributions.squares.grids import grid_for, rough_seconds
from tablegen.distributions.squares.occupancy import Occupancy
from tablegen.distributions.squares.routes import (
    LONGEST_STEP,
    Route,
    route_of,
    sweep_seconds,
    swept,
)

_QUICK_COUNT = 0.004  # seconds
_SWEPT_WIDTH = 1e-9
_UNKNOWN = Fraction(0), Fraction(1)


def squares_distribution(occupancy: Occupancy, balls: int) -> NullDistribution:
    kind = _FourCells if route_of(occupancy, balls) is Route.FOUR_CELLS else _ManyCells
    null = kind(occupancy, balls)
    return null.counted if null.counting_seconds() < _QUICK_COUNT else null


class _Swept(NullDistribution):
    """A positive recurrence in doubles, as far up as it is needed, and the counts."""

    def __init__(self, occupancy: Occupancy, balls: int) -> None:
        super().__init__(*occupancy.index_range(balls))
        self._occupancy, self._balls = occupancy, balls
        self._masses: Masses | None = None

    @cached_property
    def counted(self) -> NullDistribution:
        return counted_distribution(self._occupancy, self._balls)

    def guess(self, side: Side, level: float) -> int:
        masses = self._reaching(self.lowest)
        while masses.last < self._furthest and (
            (index := masses.guess(side, level)) > masses.last + 1
            or (side is Side.LOWER and index >= masses.last and masses.beyond)
        ):
            masses = self._reaching(masses.last + 1)
        return masses.guess(side, level)

    def counts(self) -> list[int]:
        return self.counted.counts()

    def counting_seconds(self) -> float:
        return self._seconds_to(self.highest)

    def _seconds_to(self, index: int) -> float:
        return counting_seconds(self._occupancy, self._balls, index)

    def _counted_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if self._seconds_to(index) <= LONGEST_COUNT:
            yield from self.counted.tail(side, index)

    def _reach_for(self, index: int) -> int:
        reach = self._occupancy.likely_reach(self._balls, self.smallest_level)
        return reach if index <= reach else index + (index - self.lowest) // 8 + 8

    def _reaching(self, index: int) -> Masses:
        if self._masses is None or self._masses.last < index:
            self._masses = None  # Frees its memory first.
            problem = self._occupancy, self._balls
            ((_, self._masses),) = swept({problem: min(self._reach_for(index), self._furthest)})
        return self._masses

    @cached_property
    def _furthest(self) -> int:
        def is_too_far(reach: int) -> bool:
            return sweep_seconds(self._occupancy, self._balls, reach) > LONGEST_STEP

        return bisect_left(range(self.highest + 1), True, self.lowest, key=is_too_far) - 1


class _FourCells(_Swept):
    """One tail costs far less than the masses up to it."""

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        start = index + (side is Side.LOWER)
        if side is Side.LOWER and index <= self._furthest:
            self._reaching(index)
        if self._masses is not None and index <= self._masses.last:
            yield (bounds := self._masses.tail(side, index))
        else:
            with np.errstate(under="ignore"):
                masses = four_cells(self._occupancy, self._balls, start - 1, is_listed=False)
            yield (bounds := _sided(side, masses.tail(Side.UPPER, start)))
        if bounds[0] and self._seconds_to(index) > 0.1:
            yield _sided(side, precise_tail(self._occupancy, self._balls, start, bounds[0]))
        yield from self._counted_tail(side, index)

    def _next_attained(self, side: Side, index: int) -> int:
        while index <= self._furthest:
            masses = self._reaching(index)
            if len(ahead := np.flatnonzero(masses.terms[index - masses.first :: side])):
                return index + side * int(ahead[0])
            index = masses.last + 1
        if self._seconds_to(index) > LONGEST_COUNT:
            raise TooFarError(
                f"at n1 = {self._occupancy.n1:,}, n2 = {self._balls:,} the distribution cannot be "
                f"followed so far into its tail; use a larger level, or the method fitted"
            )
        return self.counted.attainable(side, index) or 0


class _ManyCells(_Swept):
    """The sweep and the inversions are tried in the order of their cost."""

    def __init__(self, occupancy: Occupancy, balls: int) -> None:
        super().__init__(occupancy, balls)
        self._inversions: dict[tuple[int, float, Effort], Inversion] = {}

    def guess(self, side: Side, level: float) -> int:
        reach, problem = self._reach_for(self.lowest), (self._occupancy, self._balls)
        if self._masses or sweep_seconds(*problem, reach) <= rough_seconds(*problem, reach):
            return super().guess(side, level)
        self._invert(*(key := (reach, self.smallest_level, EFFORTS[0])))
        above = level if side is Side.UPPER else 1 - level
        return self._inversions[key].guess(above) if key in self._inversions else reach

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        start = index + (side is Side.LOWER)
        bounds = self._known(side, index)
        if bounds != _UNKNOWN:
            yield bounds
        if (crowded := self._crowded_bound(start)) > Fraction(1, 2**1100):
            for seconds, width, step in sorted(self._steps(start), key=lambda one: one[0]):
                is_wanted = bounds[1] - bounds[0] > width * bounds[1]
                if is_wanted and seconds <= min(LONGEST_STEP, max(self._seconds_to(index), 0.1)):
                    step()
                    if (bounds := self._known(side, index)) != _UNKNOWN:
                        yield bounds
        if bounds == _UNKNOWN and (crowded < 2.0**-300 or self._seconds_to(index) > LONGEST_COUNT):
            yield _sided(side, (Fraction(0), min(crowded, self._chernoff_bound(start))))
        yield from self._counted_tail(side, index)

    def _steps(self, start: int) -> Iterator[tuple[float, float, Callable[[], object]]]:
        """Each with its seconds, and the relative width that it has no need to better."""
        problem = self._occupancy, self._balls
        if start <= self._furthest and (self._masses is None or self._masses.last < start):
            reach = min(self._reach_for(start), self._furthest)
            yield sweep_seconds(*problem, reach), _SWEPT_WIDTH, partial(self._reaching, start)
        in_doubles = rough_seconds(*problem, start)
        # With few cells too many terms count, and the last effort would gain little.
        for effort in EFFORTS[: 3 if self._occupancy.cells > 12 else 2]:
            seconds = effort.seconds(in_doubles, self._balls / self._occupancy.cells)
            yield seconds, effort.width, partial(self._invert_near, start, effort)

    def _invert_near(self, start: int, effort: Effort) -> None:
        """At the tilts of an earlier one if they suit, so that other levels gain too."""
        for one in self._inversions.values():
            low, high = one.tail(start) if start <= one.last else _UNKNOWN
            is_near = 0 <= one.last - start <= 2 * self._margin and not one.grid.level
            if is_near or high - low < EFFORTS[0].width * high:
                return self._invert(one.last, one.grid.level, effort)
        return self._invert(min(start + self._margin, self.highest), 0.0, effort)

    def _invert(self, last: int, level: float, effort: Effort) -> None:
        if (last, level, effort) not in self._inversions:
            grid = grid_for(self._occupancy, self._balls, last, level, effort.depth)
            is_far_past_the_levels = grid.log_chernoff < log(self.smallest_level) - 14
            if grid.seconds <= LONGEST_STEP / (4 if is_far_past_the_levels else 1):
                self._inversions[last, level, effort] = Inversion(grid, effort)

    def _known(self, side: Side, index: int) -> Bounds:
        """The best bounds that take no new work."""
        start = index + (side is Side.LOWER)
        reaching = (one for one in self._inversions.values() if start <= one.last)
        found = [_sided(side, one.tail(start)) for one in reaching]
        if self._masses is not None and start <= self._masses.last + 1:
            found.append(self._masses.tail(side, index))
        if len(found) == 1:
            return found[0]
        lows, highs = (map(Fraction, ends) for ends in zip(_UNKNOWN, *found, strict=True))
        return max(lows), min(highs)

    def _chernoff_bound(self, index: int) -> Fraction:
        grid = grid_for(self._occupancy, self._balls, index, 0.0, 0.0)
        return Fraction(2) ** ceil(max(grid.log_chernoff, grid.log_left_out) / log(2) + 1)

    def _crowded_bound(self, index: int) -> Fraction:
        """The index is at most n2·(the fullest cell − 1)/2. The last factor covers the rounding."""
        crowd = -(-2 * index // self._balls) + 1
        bits = ceil(self._occupancy.log_crowded(self._balls, crowd) / log(2)) + 1
        return Fraction(2) ** min(bits, 0)

    def _next_attained(self, side: Side, index: int) -> int:
        while not self._occupancy.attains(self._balls, index):
            index += side
        return index

    @cached_property
    def _margin(self) -> int:
        """How far past an index an inversion reaches, for the rule's search."""
        return int(sqrt(self._occupancy.moments(self._balls)[1]) / 2) + 4


def _sided(side: Side, upper: Bounds) -> Bounds:
    return upper if side is Side.UPPER else complement(upper)
