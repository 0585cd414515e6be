"""Laws of a sum of whole-number increments over the nodes of a lattice path.

The path is at node (k, i) when i of the first k values of the pooled sample belong to the sample
of size m. The Cramér–von Mises statistic is such a sum, and so is a rank sum with ties. Each half
of the lattice is swept from its own end, and a tail joins the halves.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import Any

import numpy as np

from tablegen.laws.law import (
    LONGEST_COUNT,
    Bounds,
    Integers,
    Law,
    Side,
    exactly,
    integer_seconds,
    ordering_bits,
    secant_guess,
)
from tablegen.laws.rounding import HEADROOM, bounds_on

MOST_ORDERING_BITS = 1000
"""With fewer orderings than 2 to this power, no count overflows a double."""

_MOST_INTEGERS = 20_000_000  # held at one time


class Lattice:
    """``increments[k][i − first(k)]`` is what a path gains at a node."""

    def __init__(self, m: int, n: int, increments: list[Integers]) -> None:
        self.m, self.n, self.increments = m, n, increments

    @classmethod
    def of(cls, m: int, n: int, increment: Callable[[int, Integers], Integers]) -> "Lattice":
        nodes = (np.arange(max(k - n, 0), min(k, m) + 1) for k in range(m + n + 1))
        return cls(m, n, [increment(k, i) for k, i in enumerate(nodes)])

    def first(self, k: int) -> int:
        return max(k - self.n, 0)

    @cached_property
    def reversed(self) -> "Lattice":
        """The same paths, walked from the other end."""
        return Lattice(self.m, self.n, [gains[::-1] for gains in self.increments[::-1]])

    @cached_property
    def extremes(self) -> list[tuple[Integers, Integers]]:
        """The least and greatest sums of the paths to each node, its own increment included."""
        found = [(self.increments[0], self.increments[0])]
        for k, gains in enumerate(self.increments[1:], start=1):
            same = np.arange(len(gains)) + self.first(k) - self.first(k - 1)
            (least, most), parents = found[-1], np.array([same - 1, same])
            least, most = least.take(parents, mode="clip"), most.take(parents, mode="clip")
            found.append((least.min(axis=0) + gains, most.max(axis=0) + gains))
        return found

    def windows(self, k: int, floor: int, reach: int) -> tuple[Integers, Integers]:
        """At each node, the partial sums that can still end from ``floor`` to ``reach``."""
        (least, most), gains = self.extremes[k], self.increments[k]
        least_rest, most_rest = (ends[::-1] - gains for ends in self.reversed.extremes[-1 - k])
        return np.maximum(least, floor - most_rest), np.minimum(most, reach - least_rest)

    def sweep(self, steps: int, floor: int, reach: int, dtype: Any) -> dict[int, "_Row"]:
        """The paths to each node after so many steps."""
        rows = {0: _Row(np.ones(1, dtype), 0, 0, 1, 0, 0)}
        for k in range(1, steps + 1):
            first = self.first(k)
            lows, highs = self.windows(k, floor, reach)
            nodes = zip(self.increments[k].tolist(), lows.tolist(), highs.tolist(), strict=True)
            # Downward, so that a row is still unchanged when the one above it needs it.
            for index, (gain, low, high) in reversed(list(enumerate(nodes))):
                i = first + index
                row = rows.get(i) or rows.setdefault(i, _Row(np.zeros(0, dtype), 0, 0, 0, 0, 0))
                row.advance(rows.get(i - 1), low - gain, high - gain + 1, gain)
            rows.pop(first - 1, None)
        return rows


@dataclass(slots=True)
class _Row:
    """The paths to one node: by partial sum from ``start`` to before ``stop``, and the others.

    Those ``under`` are sure to end below the floor, and those ``over`` above the reach.
    """

    buffer: Any
    origin: int
    """The sum that the first place of the buffer stands for."""
    start: int
    stop: int
    under: Any
    over: Any

    @property
    def counts(self) -> Any:
        return self.buffer[self.start - self.origin : self.stop - self.origin]

    def advance(self, other: "_Row | None", start: int, stop: int, gain: int) -> None:
        """Take in the paths of another node, keep this window of sums, and add the gain."""
        kept, at = self._take(self, start, stop)
        length = max(stop - start, 0)
        if start < self.origin or start + length > self.origin + len(self.buffer):
            spare = length // 8  # The window drifts; with room around it, it stays in place.
            self.buffer = np.zeros(length + 2 * spare, self.buffer.dtype)
            self.origin = start - spare
            self.buffer[at - self.origin : at - self.origin + len(kept)] = kept
        elif not length:
            self.buffer, self.origin = self.buffer[:0].copy(), start
        else:
            self.buffer[start - self.origin : at - self.origin] = 0
            self.buffer[at + len(kept) - self.origin : stop - self.origin] = 0
        if other is not None:
            self.under += other.under
            self.over += other.over
            kept, at = self._take(other, start, stop)
            self.buffer[at - self.origin : at - self.origin + len(kept)] += kept
        self.origin += gain
        self.start, self.stop = start + gain, start + length + gain

    def _take(self, row: "_Row", start: int, stop: int) -> tuple[Any, int]:
        """A row's counts within a window and their first sum. The others go under or over."""
        counts = row.counts
        if start <= row.start and row.stop <= stop:
            return counts, row.start
        last = max(stop - row.start, 0)
        first = min(max(start - row.start, 0), last)
        self.under += counts[:first].sum()
        self.over += counts[last:].sum()
        kept = counts[first:last]
        return kept, row.start + first if len(kept) else start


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
        self._joins: list[tuple[_Row, _Row, int, int]] = []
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

    def tail(self, side: Side, score: int) -> Any:
        """How many paths end at ``score`` or beyond."""
        total = self._settled[side]
        for left, right, start, copies in self._joins:
            ours, theirs = left.counts[::side], self._from_outside(right, side)
            if not len(ours) or not len(theirs):
                continue
            # The a-th of ours is in the tail with the first a + shift + 1 of theirs.
            if side is Side.UPPER:
                shift = len(theirs) - 1 - (score - start)
            else:
                shift = score - start - (len(ours) - 1)
            first, last = max(-shift, 0), min(max(len(theirs) - shift, 0), len(ours))
            if first < last:
                total += copies * ours[first:last].dot(theirs[first + shift : last + shift])
            if last < len(ours):
                total += copies * ours[last:].sum() * theirs[-1]
        return total

    def nearest(self, side: Side, score: int) -> int | None:
        """The first sum from ``score`` outward that some path has, within the window."""
        for left, right, start, _ in sorted(self._joins, key=lambda join: -len(join[0].counts)):
            first = max(score - start - len(right.counts) + 1, 0)
            ours = left.counts[first : max(score - start + 1, 0)]
            if (ours * right.counts[score - start - first :: -1][: len(ours)]).any():
                return score
        found = []
        for left, right, start, _ in self._joins:
            ours, theirs = (side * np.flatnonzero(row.counts)[::side] for row in (left, right))
            partners = theirs.searchsorted(side * (score - start) - ours)
            paired = partners < len(theirs)
            if paired.any():
                found.append(int((ours[paired] + theirs[partners[paired]]).min()) + side * start)
        nearest = side * min(found) if found else None
        return nearest if nearest is not None and self.floor <= nearest <= self.reach else None

    def _from_outside(self, row: _Row, side: Side) -> Any:
        key = id(row), side
        if key not in self._running:
            self._running[key] = row.counts[::-side].cumsum()
        return self._running[key]


class PathSumLaw(Law):
    """Doubles first, then integers. The least sum has to be 0.

    ``estimate(side, share)`` is a score whose tail is roughly the share, and ``spread`` is roughly
    the standard deviation. Sums are first kept up to ``reach``, and further if they are asked for.
    """

    def __init__(
        self,
        lattice: Lattice,
        estimate: Callable[[Side, float], int],
        spread: float,
        reach: int | None = None,
        is_reversible: bool = False,
    ) -> None:
        super().__init__(0, int(lattice.extremes[-1][1][0]))
        self._lattice, self._is_reversible = lattice, is_reversible
        self._estimate, self._spread = estimate, spread
        self._likely_reach = self.highest if reach is None else reach
        self._total = comb(lattice.m + lattice.n, lattice.m)
        self._halves: _Halves | None = None
        self._tails: dict[tuple[Side, int], Bounds] = {}

    def guess(self, side: Side, share: float) -> int:
        def tail(score: int) -> float:
            return float(next(self.tail(side, score))[1])

        start = min(max(self._estimate(side, share), 1), self.highest - 1)
        return secant_guess(tail, share, start, int(self._spread / 16))

    def counts(self) -> list[int]:
        m, n = self._lattice.m, self._lattice.n
        dtype = np.int64 if self._total < 2**63 else object
        return list(self._lattice.sweep(m + n, 0, self.highest, dtype)[m].counts.tolist())

    def counting_seconds(self) -> float:
        seconds = self._seconds(len(self._lattice.increments), 0, self.highest)
        return seconds / 20 if self._total < 2**63 else seconds

    def _proper_tail(self, side: Side, score: int) -> Iterator[Bounds]:
        if (side, score) not in self._tails:
            halves = self._covering(score)
            count = float(halves.tail(side, score))
            # Three sums along a row, and the additions on the way to a node and over the joins.
            roundings = 3 * halves.longest + 12 * len(self._lattice.increments)
            self._tails[side, score] = bounds_on(count * (HEADROOM / self._total), roundings)
        yield self._tails[side, score]
        if self._total < 2**53:  # Then doubles hold every count exactly.
            yield exactly(int(self._covering(score).tail(side, score)), self._total)
        elif 2 * self._seconds(len(self._lattice.increments) // 2, score, score) <= LONGEST_COUNT:
            halves = _Halves(self._lattice, self._is_reversible, score, score, object)
            yield exactly(int(halves.tail(side, score)), self._total)

    def _next_attained(self, side: Side, score: int) -> int:
        while (found := (halves := self._covering(score)).nearest(side, score)) is None:
            score = halves.reach + 1 if side is Side.UPPER else halves.floor - 1
        return found

    def _covering(self, score: int) -> _Halves:
        if self._halves is None or not self._halves.floor <= score <= self._halves.reach:
            self._halves = None  # Frees its memory first.
            # Far out, a window on both sides of the score takes less room than one from 0.
            floor = score - score // 8 if score > 2 * self._likely_reach else 0
            reach = self._likely_reach if score <= self._likely_reach else score + score // 8
            self._halves = _Halves(self._lattice, self._is_reversible, floor, reach, float)
        return self._halves

    def _seconds(self, diagonals: int, floor: int, reach: int) -> float:
        """The time of a sweep in integers, or infinity if they would not fit in memory."""
        windows = (self._lattice.windows(k, floor, reach) for k in range(diagonals))
        held = [int((highs - lows + 1).clip(0).sum()) for lows, highs in windows]
        bits = ordering_bits(self._lattice.m, self._lattice.n)
        return integer_seconds(sum(held), bits) if max(held) <= _MOST_INTEGERS else np.inf
