"""A sum over a lattice path: the Cramér–von Mises statistic, or a rank sum with ties.

Each half of the lattice is swept from its own end, and a tail joins the halves.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from math import comb
from typing import Any

import numpy as np

from tablegen.core.null import Bounds, NullDistribution, Side
from tablegen.distributions.ladders import (
    LONGEST_COUNT,
    exactly,
    integer_seconds,
    ordering_bits,
    secant_guess,
)
from tablegen.distributions.lattice import Lattice, Row
from tablegen.distributions.rounding import HEADROOM, bounds_on

MOST_ORDERING_BITS = 1000
"""With fewer orderings than 2 to this power, no count overflows a double."""

_FAR_WINDOW = 20_000
_MOST_INTEGERS = 20_000_000  # held at one time


class _Halves:
    """Both halves of the lattice, good for tails that start from ``floor`` to ``reach``."""

    def __init__(
        self, lattice: Lattice, is_reversible: bool, floor: int, reach: int, dtype: Any
    ) -> None:
        self.floor, self.reach = floor, reach
        steps, is_odd = divmod(lattice.m + lattice.n, 2)
        left = lattice.sweep(steps, floor, reach, dtype)
        right = left if is_reversible else lattice.reversed.sweep(steps, floor, reach, dtype)
        self.longest = max(row.stop - row.start for row in (*left.values(), *right.values()))
        # An odd lattice has one step between its halves. In an even one they share a node.
        self._joins: list[tuple[Row, Row, int, int]] = []
        for i, row in left.items():
            twice_counted = 0 if is_odd else lattice.increments[steps][i - lattice.first(steps)]
            for other in range(lattice.m - i - is_odd, lattice.m - i + 1):
                if other in right and not (is_reversible and other < i):
                    start = row.start + right[other].start - int(twice_counted)
                    copies = 2 if is_reversible and other > i else 1
                    self._joins.append((row, right[other], start, copies))
        self._running: dict[tuple[int, Side], Any] = {}

    @cached_property
    def _settled(self) -> dict[Side, Any]:
        """The paths that end below the floor, and above the reach, whatever their other half."""
        under = over = 0
        for left, right, _, copies in self._joins:
            left_inside, right_inside = left.counts.sum(), right.counts.sum()
            right_all = right.under + right_inside + right.over
            under += copies * (left.under * right_all + (left_inside + left.over) * right.under)
            over += copies * (left.over * right_all + (left_inside + left.under) * right.over)
        return {Side.LOWER: under, Side.UPPER: over}

    def tail(self, side: Side, index: int) -> Any:
        """How many paths end at ``index`` or beyond."""
        total = self._settled[side]
        for left, right, start, copies in self._joins:
            ours, theirs = left.counts[::side], self._from_outside(right, side)
            if not len(ours) or not len(theirs):
                continue
            # The a-th of ours is in the tail with the first a + shift + 1 of theirs.
            if side is Side.UPPER:
                shift = len(theirs) - 1 - (index - start)
            else:
                shift = index - start - (len(ours) - 1)
            first, last = max(-shift, 0), min(max(len(theirs) - shift, 0), len(ours))
            if first < last:
                total += copies * _dot(ours[first:last], theirs[first + shift : last + shift])
            if last < len(ours):
                total += copies * ours[last:].sum() * theirs[-1]
        return total

    def nearest(self, side: Side, index: int) -> int | None:
        """The first sum from ``index`` outward that some path has, within the window."""
        for left, right, start, _ in sorted(self._joins, key=lambda join: -len(join[0].counts)):
            first = max(index - start - len(right.counts) + 1, 0)
            ours = left.counts[first : max(index - start + 1, 0)]
            if (ours * right.counts[index - start - first :: -1][: len(ours)]).any():
                return index
        found = []
        for left, right, start, _ in self._joins:
            ours, theirs = (side * np.flatnonzero(row.counts)[::side] for row in (left, right))
            partners = theirs.searchsorted(side * (index - start) - ours)
            paired = partners < len(theirs)
            if paired.any():
                found.append(int((ours[paired] + theirs[partners[paired]]).min()) + side * start)
        nearest = side * min(found) if found else None
        return nearest if nearest is not None and self.floor <= nearest <= self.reach else None

    def _from_outside(self, row: Row, side: Side) -> Any:
        key = id(row), side
        if self.floor:  # A far window serves few questions, and has no memory to spare.
            return row.counts[::-side].cumsum()
        if key not in self._running:
            self._running[key] = row.counts[::-side].cumsum()
        return self._running[key]


class PathSumDistribution(NullDistribution):
    """Doubles first, then integers. The least sum has to be 0.

    ``estimate(side, level)`` is an index whose tail is roughly the level, and ``spread`` is roughly
    the standard deviation. With ``is_cut``, sums are first kept only just past the smallest level.
    """

    def __init__(
        self,
        lattice: Lattice,
        estimate: Callable[[Side, float], int],
        spread: float,
        is_cut: bool = False,
        is_reversible: bool = False,
    ) -> None:
        super().__init__(0, int(lattice.extremes[-1][1][0]))
        self._lattice, self._is_reversible = lattice, is_reversible
        self._estimate, self._spread, self._is_cut = estimate, spread, is_cut
        self._total = comb(lattice.m + lattice.n, lattice.m)
        self._halves: _Halves | None = None
        self._tails: dict[tuple[Side, int], Bounds] = {}

    def guess(self, side: Side, level: float) -> int:
        start = min(max(self._estimate(side, level), 1), self.highest - 1)
        return secant_guess(self, side, level, start, int(self._spread / 16))

    def counts(self) -> list[int]:
        m, n = self._lattice.m, self._lattice.n
        dtype = np.int64 if self._total < 2**63 else object
        return list(self._lattice.sweep(m + n, 0, self.highest, dtype)[m].counts.tolist())

    def counting_seconds(self) -> float:
        seconds = self._seconds(len(self._lattice.increments), 0, self.highest)
        return seconds / 20 if self._total < 2**63 else seconds

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if (side, index) not in self._tails:
            halves = self._covering(index)
            count = float(halves.tail(side, index))
            # Three sums along a row, and the additions on the way to a node and over the joins.
            roundings = 3 * halves.longest + 12 * len(self._lattice.increments)
            self._tails[side, index] = bounds_on(count * (HEADROOM / self._total), roundings)
        yield self._tails[side, index]
        if self._total < 2**53:  # Then doubles hold every count exactly.
            yield exactly(int(self._covering(index).tail(side, index)), self._total)
        elif 2 * self._seconds(len(self._lattice.increments) // 2, index, index) <= LONGEST_COUNT:
            halves = _Halves(self._lattice, self._is_reversible, index, index, object)
            yield exactly(int(halves.tail(side, index)), self._total)

    def _next_attained(self, side: Side, index: int) -> int:
        while (found := (halves := self._covering(index)).nearest(side, index)) is None:
            index = halves.reach + 1 if side is Side.UPPER else halves.floor - 1
        return found

    def _covering(self, index: int) -> _Halves:
        if self._halves is None or not self._halves.floor <= index <= self._halves.reach:
            self._halves = None  # Frees its memory first.
            # Far out, a window on both sides of the index takes less room than one from 0.
            likely = self.highest
            if self._is_cut:
                likely = self._estimate(Side.UPPER, self.smallest_level) + int(self._spread / 4) + 8
            floor, reach = 0, likely if index <= likely else index + index // 8
            if 2 * index > 3 * likely:
                floor, reach = max(index - _FAR_WINDOW, 0), index + _FAR_WINDOW
            self._halves = _Halves(self._lattice, self._is_reversible, floor, reach, float)
        return self._halves

    def _seconds(self, diagonals: int, floor: int, reach: int) -> float:
        """The time of a sweep in integers, or infinity if they would not fit in memory."""
        windows = (self._lattice.windows(k, floor, reach) for k in range(diagonals))
        held = [int((highs - lows + 1).clip(0).sum()) for lows, highs in windows]
        bits = ordering_bits(self._lattice.m, self._lattice.n)
        return integer_seconds(sum(held), bits) if max(held) <= _MOST_INTEGERS else np.inf


def _dot(one: Any, other: Any) -> Any:
    """Not through BLAS, whose threads cost more than these short products."""
    return one.dot(other) if one.dtype == object else np.einsum("i,i", one, other)
