"""A sum over a lattice path: the Cramér–von Mises statistic, or a rank sum with ties.

Each half of the lattice is swept from its own end, and a tail joins the halves.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from math import comb
from typing import Any

import numpy as np

from tablegen.core.null import Bounds, NullDistribution, Side
from tablegen.distributions.folded import Folded
from tablegen.distributions.ladders import (
    LONGEST_COUNT,
    complement,
    exactly,
    integer_seconds,
    ordering_bits,
    secant_guess,
)
from tablegen.distributions.lattice import Lattice
from tablegen.distributions.rounding import HEADROOM, bounds_on
from tablegen.distributions.windows import Row

MOST_ORDERING_BITS = 1000
"""With fewer orderings than 2 to this power, no count overflows a double."""

_FAR_WINDOW = 20_000
_MOST_INTEGERS = 20_000_000  # held at one time
_MOST_IN_HALVES = 85_000_000  # doubles; past this a reversible lattice is folded
_MOST_LOST = 1e-8  # of a folded tail
_ALLOWANCE = 7e-12  # of the tail, at each node; a sweep then loses a few hundred times this


class _Halves:
    """Both halves of the lattice, good for tails that start from ``floor`` to ``reach``.

    Those of a reversible lattice are one sweep, and give only upper tails.
    """

    lost = 0.0

    def __init__(
        self, lattice: Lattice, is_reversible: bool, floor: int, reach: int, dtype: Any
    ) -> None:
        self.floor, self.reach = floor, reach
        steps, is_odd = divmod(lattice.m + lattice.n, 2)
        left = lattice.sweep(steps, floor, reach, dtype)
        right = left if is_reversible else lattice.reversed.sweep(steps, floor, reach, dtype)
        # Three sums along a row, and the additions on the way to a node and over the joins.
        longest = max(len(row.counts) for row in (*left.values(), *right.values()))
        self.roundings = 3 * longest + 12 * len(lattice.increments)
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
        self._settled = self._outside()
        if is_reversible:
            self._accumulate([row for i, row in left.items() if 2 * i > lattice.m])

    def _accumulate(self, rows: list[Row]) -> None:
        """Put running sums in place of the counts, and keep only which of those were not 0."""
        for row in rows:
            running, row.counts = row.counts, row.counts != 0
            running[:] = running[::-1].cumsum()
            self._running[id(row), Side.UPPER] = running

    def _outside(self) -> dict[Side, Any]:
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
        if key not in self._running:
            if self.floor:  # A far window serves few questions, and has no memory to spare.
                return row.counts[::-side].cumsum()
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
        self._halfway, self._unit = (lattice.m + lattice.n) // 2, max(int(spread / 1000), 32)
        self._swept: _Halves | Folded | None = None
        self._tails: dict[tuple[Side, int], Bounds] = {}

    def guess(self, side: Side, level: float) -> int:
        start, stride = self._estimate(side, level), int(self._spread / 16)
        if not self._fits(0, self._likely):  # Each window is then narrow, and must not miss.
            start, stride = self._coarse.guess(side, level) * self._unit, self._unit
        return secant_guess(self, side, level, min(max(start, 1), self.highest - 1), stride)

    def counts(self) -> list[int]:
        m, n = self._lattice.m, self._lattice.n
        dtype = np.int64 if self._total < 2**63 else object
        return list(self._lattice.sweep(m + n, 0, self.highest, dtype)[m].counts.tolist())

    def counting_seconds(self) -> float:
        seconds = self._seconds(len(self._lattice.increments) - 1, 0, self.highest)
        return seconds / 20 if self._total < 2**63 else seconds

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if self._is_reversible and side is Side.LOWER:
            yield from map(complement, self.tail(Side.UPPER, index + 1))
            return
        if (side, index) not in self._tails:
            swept, scale = self._covering(index), HEADROOM / self._total
            count = float(swept.tail(side, index))
            lost = 0.51 * swept.lost * scale  # The bounds double it; 2% covers its own rounding.
            self._tails[side, index] = bounds_on(count * scale, swept.roundings, lost)
        yield self._tails[side, index]
        if self._total < 2**53:  # Then doubles hold every count exactly.
            yield exactly(int(self._covering(index).tail(side, index)), self._total)
        elif 2 * self._seconds(self._halfway, index, index) <= LONGEST_COUNT:
            halves = _Halves(self._lattice, self._is_reversible, index, index, object)
            yield exactly(int(halves.tail(side, index)), self._total)

    def _next_attained(self, side: Side, index: int) -> int:
        while (found := self._covering(index).nearest(side, index)) is None:
            if isinstance(self._swept, _Halves):
                index = self._swept.reach + 1 if side is Side.UPPER else self._swept.floor - 1
            else:  # Only the halves can show that no path has a sum.
                self._swept = _Halves(self._lattice, True, *_around(index), float)
        return found

    def _covering(self, index: int) -> _Halves | Folded:
        if self._swept is None or not self._swept.floor <= index <= self._swept.reach:
            self._swept = None  # Frees its memory first.
            self._swept = self._sweep(index)
        return self._swept

    def _sweep(self, index: int) -> _Halves | Folded:
        floor, reach = 0, self._likely if index <= self._likely else index + index // 8
        if 2 * index > 3 * self._likely:
            # Far out, a window on both sides of the index takes less room than one from 0.
            floor, reach = _around(index)
        while not self._fits(floor, reach):
            reach -= reach // 16 + 1
            if reach < index + _FAR_WINDOW:
                return self._folded(index)
        return _Halves(self._lattice, self._is_reversible, floor, reach, float)

    def _folded(self, index: int) -> Folded:
        _, roughly = next(self._coarse.tail(Side.UPPER, index // self._unit))
        allowance = max(float(roughly) * self._total, 1) * _ALLOWANCE
        while True:
            folded = Folded(self._lattice, *_around(index), self._spread, allowance)
            if folded.lost <= _MOST_LOST * folded.tail(Side.UPPER, index):
                return folded
            allowance /= 10

    def _fits(self, floor: int, reach: int) -> bool:
        """Whether the halves are small enough, or else the only way."""
        if not self._is_reversible or self._total < 2**53:
            return True
        if (self._lattice.m + 3) * (reach + 1) <= _MOST_IN_HALVES:
            return True
        return self._lattice.windows(self._halfway, floor, reach).size <= _MOST_IN_HALVES

    @cached_property
    def _likely(self) -> int:
        """How far out the questions are expected to go."""
        if not self._is_cut:
            return self.highest
        return self._estimate(Side.UPPER, self.smallest_level) + int(self._spread / 4) + 8

    @cached_property
    def _coarse(self) -> "PathSumDistribution":
        """With each gain rounded to a number of units. It guides the sweeps, and proves nothing."""
        fine, unit = self._lattice, self._unit
        lattice = Lattice(fine.m, fine.n, [(one + unit // 2) // unit for one in fine.increments])
        estimate = self._estimate
        coarse = PathSumDistribution(
            lattice, lambda *asked: estimate(*asked) // unit, self._spread / unit, True, True
        )
        coarse.smallest_level = self.smallest_level
        return coarse

    def _seconds(self, steps: int, floor: int, reach: int) -> float:
        """The time of a sweep in integers, or infinity if they would not fit in memory."""
        held = self._lattice.windows(steps, floor, reach).lengths.sum(axis=1).tolist()
        bits = ordering_bits(self._lattice.m, self._lattice.n)
        return integer_seconds(sum(held), bits) if max(held) <= _MOST_INTEGERS else np.inf


def _around(index: int) -> tuple[int, int]:
    return max(index - _FAR_WINDOW, 0), index + _FAR_WINDOW


def _dot(one: Any, other: Any) -> Any:
    """Not through BLAS, whose threads cost more than these short products."""
    return one.dot(other) if one.dtype == object else np.einsum("i,i", one, other)
