"""Sums of whole-number increments over the nodes of a lattice path, swept node by node.

The path is at node (k, i) when i of the first k values of the pooled sample belong to the sample
of size m.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.core.null import Integers
from tablegen.distributions.windows import Row, Windows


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

    @cached_property
    def is_node(self) -> NDArray[np.bool_]:
        """By k and i, as are ``gains`` and ``rests``."""
        others = np.arange(self.m + self.n + 1)[:, None] - np.arange(self.m + 1)
        return (others >= 0) & (others <= self.n)

    @cached_property
    def gains(self) -> Integers:
        return self._laid_out(self.increments)

    @cached_property
    def rests(self) -> list[Integers]:
        """The least and the most that a path can gain after each node."""
        ends = zip(*self.reversed.extremes, strict=True)
        return [self._laid_out(one)[::-1, ::-1] - self.gains for one in ends]

    def windows(self, steps: int, floor: int, reach: int) -> Windows:
        """At each node, the partial sums that can still end from ``floor`` to ``reach``."""
        least, most = map(self._laid_out, zip(*self.extremes, strict=True))
        starts = np.maximum(least, floor - self.rests[1])
        stops = np.minimum(most, reach - self.rests[0]) + self.is_node
        return Windows(*(one[: steps + 1] for one in (self.gains, starts, stops)))

    def sweep(self, steps: int, floor: int, reach: int, dtype: Any) -> dict[int, Row]:
        """The paths to each node after so many steps.

        Those ``under`` are sure to end below the floor, and those ``over`` above the reach.
        """
        if floor <= 0 and reach >= self.extremes[-1][1][0] and steps <= (self.m + self.n) // 2:
            return self._whole_sweep(steps, dtype)
        rows, _ = self.windows(steps, floor, reach).sweep(dtype)
        return {i: rows[i] for i in range(self.first(steps), min(steps, self.m) + 1)}

    def _laid_out(self, diagonals: Sequence[Integers]) -> Integers:
        grid = np.zeros(self.is_node.shape, np.int64)
        grid[self.is_node] = np.concatenate(diagonals)
        return grid

    def _whole_sweep(self, steps: int, dtype: Any) -> dict[int, Row]:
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
        least, most = self.extremes[steps]
        firsts = least - (origins + lows)[self.first(steps) :]
        ends = zip(firsts.tolist(), (most - least + 1).tolist(), least.tolist(), strict=True)
        return {
            i: Row(rows[i][first : first + length], start)
            for i, (first, length, start) in enumerate(ends, start=self.first(steps))
        }
