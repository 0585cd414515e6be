"""A sweep of a lattice that keeps only a window of partial sums at each node, in one array."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tablegen.core.null import Doubles, Integers


@dataclass(slots=True)
class Row:
    """The paths to one node: by partial sum from ``start`` on, and those that left a window."""

    counts: Any
    start: int
    under: Any = 0
    over: Any = 0


class Windows:
    """Node (k, i) gains ``gains[k, i]``, and keeps the sums from its start to before its stop."""

    def __init__(self, gains: Integers, starts: Integers, stops: Integers) -> None:
        self._gains, self.starts, self.stops = gains, np.minimum(starts, stops), stops
        self.lengths = stops - self.starts

    @property
    def size(self) -> int:
        """How many numbers a sweep holds."""
        return int((self._places + self.lengths).max())

    def sweep(self, dtype: Any, shares: Doubles | None = None) -> tuple[list[Row], Any]:
        """The last diagonal, and how many paths went under and over each node's window.

        A path's count is multiplied by the share of each node that it passes.
        """
        held = np.empty(self.size, dtype)
        held[:1] = 1
        dropped = np.zeros((*self.lengths.shape, 2), dtype)
        outside = dropped[0].copy()
        moves, has_paths = self._moves()
        for k in range(1, len(self.lengths)):
            nodes = np.flatnonzero(has_paths[k - 1])[:: -1 if k % 2 else 1]
            for i, move in zip(nodes.tolist(), moves[k - 1, nodes].tolist(), strict=True):
                row, parts = held[move[0] : move[1]], list[Any]()
                for at, start, first, last, stop in (move[2:7], move[7:]):
                    parts += [held[first:last], at]
                    if start < first:
                        dropped[k, i, 0] += held[start:first].sum()
                    if last < stop:
                        dropped[k, i, 1] += held[last:stop].sum()
                _add(row, *parts)
                if shares is not None and shares[k, i] != 1:
                    row *= shares[k, i]
            outside[1:] = outside[1:] + outside[:-1]
            outside += dropped[k]
            if shares is not None:
                outside *= shares[k, :, None]
        ends = zip(self._places[-1], self.lengths[-1], self.starts[-1], outside, strict=True)
        rows = [Row(held[at : at + size], int(start), *both) for at, size, start, both in ends]
        return rows, dropped

    @cached_property
    def _places(self) -> Integers:
        """Where each row lies. An even diagonal starts at 0, and an odd one a little further up.

        An odd one is written from its top row down, and an even one from its bottom row up, so
        each row overwrites only rows that are needed no more.
        """
        ends = self.lengths.cumsum(axis=1)
        places: Integers = ends - self.lengths
        shifts = (ends[:-1:2] - places[1::2]).max(axis=1)
        lower_parents = np.column_stack((places[1:-1:2, 0], places[1:-1:2, :-1]))
        later = (ends[2::2] - lower_parents).max(axis=1)
        shifts[: len(later)] = np.maximum(shifts[: len(later)], later)
        places[1::2] += shifts[:, None]
        return places

    def _moves(self) -> tuple[Integers, Any]:
        """For each node past the first: the ends of its row, and five numbers for each parent.

        They are where in the row the parent's counts go, and the places at which the parent's
        counts start, enter the window, leave it and stop.
        """
        places, lengths = self._places, self.lengths
        columns, has_paths = [places[1:], places[1:] + lengths[1:]], lengths[1:] > 0
        for step in (0, 1):
            place, start, length = (
                np.roll(one[:-1], step, axis=1) for one in (places, self.starts, lengths)
            )
            length[:, :step] = 0
            offset = start + self._gains[1:] - self.starts[1:]
            last = np.minimum(np.maximum(lengths[1:] - offset, 0), length)
            first = np.minimum(np.maximum(-offset, 0), last)
            at = np.where(first < last, offset + first, 0)
            columns += [at, place, place + first, place + last, place + length]
            has_paths |= length > 0
        return np.stack(columns, axis=2), has_paths


def _add(row: Any, one: Any, at: int, other: Any, other_at: int) -> None:
    """Make a row the sum of two runs of counts, and write each of its places only once."""
    if other_at < at:
        one, at, other, other_at = other, other_at, one, at
    alone = min(len(one), other_at - at)
    both = min(len(one) - alone, len(other))
    rest, end = other[both:] if both < len(other) else one[alone + both :], other_at + both
    if at:
        row[:at] = 0
    row[at : at + alone] = one[:alone]
    if at + alone < other_at:
        row[at + alone : other_at] = 0
    np.add(one[alone : alone + both], other[:both], row[other_at:end])
    row[end : end + len(rest)] = rest
    if end + len(rest) < len(row):
        row[end + len(rest) :] = 0
