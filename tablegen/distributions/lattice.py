"""Sums of whole-number increments over the nodes of a lattice path, swept node by node.

The path is at node (k, i) when i of the first k values of the pooled sample belong to the sample
of size m.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tablegen.core.null import Integers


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

    def sweep(self, steps: int, floor: int, reach: int, dtype: Any) -> dict[int, "Row"]:
        """The paths to each node after so many steps."""
        if floor <= 0 and reach >= self.extremes[-1][1][0] and steps <= (self.m + self.n) // 2:
            return self._whole_sweep(steps, dtype)
        rows = {0: Row(np.ones(1, dtype), 0, 0, 1, 0, 0)}
        for k in range(1, steps + 1):
            first = self.first(k)
            lows, highs = self.windows(k, floor, reach)
            nodes = zip(self.increments[k].tolist(), lows.tolist(), highs.tolist(), strict=True)
            # Downward, so that a row is still unchanged when the one above it needs it.
            for index, (gain, low, high) in reversed(list(enumerate(nodes))):
                i = first + index
                row = rows.get(i) or rows.setdefault(i, Row(np.zeros(0, dtype), 0, 0, 0, 0, 0))
                row.advance(rows.get(i - 1), low - gain, high - gain + 1, gain)
            rows.pop(first - 1, None)
        return rows

    def _whole_sweep(self, steps: int, dtype: Any) -> dict[int, "Row"]:
        """When no sum is cut, a row's window only grows: each step is one addition in place."""
        origins = np.zeros(min(steps, self.m) + 1, np.int64)  # what a row has gained so far
        lows, highs = np.full_like(origins, 2**62), np.full_like(origins, -(2**62))
        lows[0] = highs[0] = 0
        moves = []
        for k in range(1, steps + 1):
            least, most = (
                ends[: len(origins) - 1 - self.first(k - 1)] for ends in self.extremes[k - 1]
            )
            sources = np.arange(len(least)) + self.first(k - 1)
            starts = least - origins[sources + 1]
            moves.append((sources, least - origins[sources], starts, most - least + 1))
            lows[sources + 1] = np.minimum(lows[sources + 1], starts)
            highs[sources + 1] = np.maximum(highs[sources + 1], starts + most - least)
            origins[self.first(k) : self.first(k) + len(self.increments[k])] += self.increments[k]
        rows = [np.zeros(length, dtype) for length in (highs - lows + 1).tolist()]
        rows[0][0] = 1
        for sources, froms, tos, lengths in moves:
            places = np.array([sources, froms - lows[sources], tos - lows[sources + 1], lengths])
            for i, source, target, length in places.T[::-1].tolist():
                rows[i + 1][target : target + length] += rows[i][source : source + length]
        ends = zip(*(one.tolist() for one in self.extremes[steps]), strict=True)
        return {
            i: Row(rows[i], int(origins[i] + lows[i]), least, most + 1, 0, 0)
            for i, (least, most) in enumerate(ends, start=self.first(steps))
        }


@dataclass(slots=True)
class Row:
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

    def advance(self, other: "Row | None", start: int, stop: int, gain: int) -> None:
        """Take in the paths of another node, keep this window of sums, and add the gain."""
        kept, at = self._take(self, start, stop)
        length = max(stop - start, 0)
        if start < self.origin or start + length > self.origin + len(self.buffer):
            spare = length // 16  # The window drifts; with room around it, it stays in place.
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

    def _take(self, row: "Row", start: int, stop: int) -> tuple[Any, int]:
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
