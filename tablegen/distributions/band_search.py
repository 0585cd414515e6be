"""The search for the critical indices of the Kolmogorov–Smirnov statistic, many at a time."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from tablegen.core.null import NO_INDEX, Doubles, Integers, Proposals, Sizes
from tablegen.distributions.band_counts import CountedBands
from tablegen.distributions.band_sweeps import Bands, band_range

_LEAST_COUNTED_LEVEL = 1e-10
_MOST_COUNTED_ERROR = 2e-8  # relative; with more, the six digits of many sizes would stay open
_CACHED_NUMBERS = 30_000


def band_proposals(pairs: Sequence[Sizes], levels: Doubles, is_two_sided: bool) -> Proposals:
    """Upper critical indices for untied samples."""
    m, n = np.sort(np.array(pairs)).T
    counted = CountedBands(m, n, is_two_sided, len(levels))
    m, n, levels = m.repeat(len(levels)), n.repeat(len(levels)), np.tile(levels, len(pairs))
    search = Search(Bands(m, n, m, is_two_sided), levels, *band_range(m, n, is_two_sided))
    search.run(counted.tails, np.flatnonzero(levels > _LEAST_COUNTED_LEVEL))
    search.run(search.swept, np.flatnonzero(~(search.errors.max(axis=0) < _MOST_COUNTED_ERROR)))
    shape = len(pairs), -1
    indices, (inner, tails) = _attained(m, n, search.heights), search.tails.reshape(2, *shape)
    return Proposals(indices.reshape(shape), tails, inner, search.errors.max(axis=0).reshape(shape))


class Search:
    """For the least heights whose tails seem within the levels.

    ``tails`` and their relative ``errors`` have a row for the heights just below, and one for them.
    """

    def __init__(self, bands: Bands, levels: Doubles, lowest: Any, highest: Any) -> None:
        self._bands, self._levels = bands, levels
        m, n, common = bands.m, bands.n, np.gcd(bands.m, bands.n)
        self._outermost = np.array([lowest + 0 * m, highest + 1 + 0 * m])
        self._unit = np.sqrt(m * n * (m + n) / 2) / common
        # The second term is the first correction for finite samples.
        self._aims = self._in_the_limit(levels, slice(None))
        self.heights = np.rint(self._aims - (m + n - common) / 4 / common + 0.5).astype(np.int64)
        self.tails, self.errors = np.full((2, 2, len(m)), np.nan)

    def swept(self, which: Integers, heights: Integers) -> tuple[Doubles, Doubles]:
        return self._bands.chosen(which, heights).doubles()

    def run(self, tails_at: Callable[..., tuple[Doubles, Doubles]], which: Integers) -> None:
        """Search afresh for these, from their present heights."""
        ends, probes = self._outermost.copy(), self.heights[which]
        self.tails[:, which], self.errors[:, which] = [[1], [0]], 0
        # For each: the last height, how far it missed, and the least step from the next.
        last, rounds = np.array([[np.nan], [np.nan], [1.0]]).repeat(len(which), axis=1), 0
        searched, is_open = which, ends[1, which] - ends[0, which] > 1
        while is_open.any():
            which, last = which[is_open], last[:, is_open]
            heights = probes[is_open].clip(ends[0, which] + 1, ends[1, which] - 1)
            with np.errstate(all="ignore"):
                tails, errors = tails_at(which, heights)
                rejects = tails <= self._levels[which]
                at = rejects.astype(int), which
                ends[at], self.tails[at], self.errors[at] = heights, tails, np.abs(errors / tails)
                misses = self._in_the_limit(tails, which) - self._aims[which]
                # The secant where the tail is smooth enough for it, and else the limit's slope.
                slopes = (misses - last[1]) / (heights - last[0])
                slopes = np.where((np.abs(misses - last[1]) > 4) & (slopes > 0), slopes, 1)
                steps = np.rint(np.abs(misses) / slopes + 0.5)
            # Steps that keep falling short grow, and none goes far across a small bracket.
            least = np.where(misses * last[1] < 0, 1, last[2] * 1.6)
            room = ends[1, which] - ends[0, which]
            steps = np.fmax(steps, np.floor(least / 1.6)) if rounds < 16 else 4.0**rounds
            steps = np.where(steps < room, steps, room // 2).astype(np.int64)
            probes = np.where(rejects, heights - steps, heights + steps)
            last, rounds = np.array([heights, misses, least]), rounds + 1
            is_open = (room > 1) & ~np.isnan(tails)
            self.heights[which] = heights
        searched = searched[~np.isnan(self.tails[0, searched])]
        self.heights[searched] = ends[1, searched]

    def _in_the_limit(self, tails: Doubles, which: Any) -> Doubles:
        """The heights that have these tails on Smirnov's curve."""
        logs = np.log(1 + self._bands.is_two_sided) - np.log(tails)
        heights: Doubles = np.sqrt(logs) * self._unit[which]
        return heights


def _attained(m: Integers, n: Integers, heights: Integers) -> Integers:
    """From each height up, the first that a node has, for m ≤ n.

    With a and b the sizes over their gcd, a node lies x·b + y·a below the highest, for x, y ≥ 0.
    """
    common = np.gcd(m, n)
    a, b = m // common, n // common
    gaps, found = m * b - heights, np.full(len(m), NO_INDEX)
    waiting = np.flatnonzero(gaps >= 0)
    waiting = waiting[np.argsort(-a[waiting])]
    while len(waiting):
        x = np.arange(a[waiting[0]])[:, None]
        some, waiting = np.split(waiting, [_CACHED_NUMBERS // len(x) + 1])
        left = gaps[some] - np.minimum(x, gaps[some] // b[some]) * b[some]
        found[some] = heights[some] + (left % a[some]).min(axis=0)
    return found
