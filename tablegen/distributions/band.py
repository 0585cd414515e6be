"""The distribution of the Kolmogorov–Smirnov statistic: lattice paths that leave a band.

After k values of the pooled sample, i of them from the sample of size m, the two distribution
functions differ by (i·N − k·m)/(m·n), with N = m + n. The index is the largest such numerator, over
gcd(m, n). With ties it is looked at only where a group of equal values ends.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import comb, gcd
from typing import Any

import numpy as np

from tablegen.core.null import (
    NO_INDEX,
    Bounds,
    Doubles,
    Integers,
    NullDistribution,
    Proposals,
    Side,
    Sizes,
)
from tablegen.distributions.ladders import (
    LONGEST_COUNT,
    complement,
    exactly,
    integer_seconds,
    ordering_bits,
)
from tablegen.distributions.rounding import HEADROOM, bounds_on, relative_error

_MOST_EDGES = 2_000_000  # Bands are swept together while their edges fit in this many numbers.
_MOST_BANDS = 1024
_CACHED_NUMBERS = 15_000
_DEEPEST_CUT = 830  # e^-830 is far below the least double.


@dataclass(frozen=True)
class Bands:
    """Questions that are answered together: how likely is an index of ``height`` or more?"""

    m: Integers
    n: Integers
    height: Integers
    is_two_sided: bool
    group_ends: Integers | None = None

    def chosen(self, which: Any, height: Integers | None = None) -> "Bands":
        heights = self.height[which] if height is None else height
        return Bands(self.m[which], self.n[which], heights, self.is_two_sided, self.group_ends)

    def tails(self) -> tuple[Doubles, Doubles]:
        """The probabilities of leaving, and the most that each leaves out, times ``HEADROOM``."""
        tails, lost = np.empty(len(self.m)), np.zeros(len(self.m))
        order = np.lexsort((self.n, self.m))
        step = max(1, min(_MOST_BANDS, _MOST_EDGES // int((self.m + self.n).max())))
        with np.errstate(under="ignore"):
            for start in range(0, len(order), step):
                which = order[start : start + step]
                which = which[np.argsort(-(self.m + self.n)[which], kind="stable")]
                tails[which], lost[which] = self.chosen(which)._swept()
        return tails, lost

    def staying(self) -> list[int]:
        """For one pair of sizes, how many paths stay inside each band."""
        m, n = int(self.m[0]), int(self.n[0])
        bottoms, tops, is_checked = self._edges()
        firsts, lasts = self._window(bottoms, tops)
        places = np.arange(m + 1)
        paths = np.zeros((len(self.m), m + 2), dtype=object)  # paths[:, i + 1] for each i
        paths[:, 1] = 1
        for k in range(1, m + n + 1):
            first, last = firsts[k], lasts[k]
            row = paths[:, first + 1 : last + 2] + paths[:, first : last + 1]
            if is_checked[k]:
                i = places[first : last + 1]
                row[(i >= tops[k, :, None]) | (i <= bottoms[k, :, None])] = 0
            paths[:, first + 1 : last + 2] = row
            paths[:, firsts[k - 1] + 1 : first + 1] = 0
        return list(paths[:, m + 1])

    def _swept(self) -> tuple[Doubles, Doubles]:
        """P(left by now | i of the first k) is a weighted mean of the two nodes before it.

        The bands come longest first, so that those still running are always the first few.
        """
        bottoms, tops, is_checked = self._edges()
        floors, lost = (bottoms, np.zeros(len(self.m))) if self.is_two_sided else self._cut()
        firsts, lasts = self._window(floors, tops)
        outside_below = HEADROOM if self.is_two_sided else 0.0
        lengths, width = self.m + self.n, int(self.m.max()) + 1
        running = np.searchsorted(-lengths, -np.arange(lengths[0] + 2), "right").tolist()
        order: Any = "F" if len(lengths) > 4 * width else "C"  # The longer axis goes innermost.
        left = np.full((len(lengths), width + 1), HEADROOM, order=order)  # left[:, i + 1]
        left[:, 1] = 0
        places, is_out = np.arange(width, dtype=float), np.empty(left.shape, bool, order)
        scratch, is_low = np.empty_like(left), np.empty_like(is_out)
        tops_in_doubles, bottoms_in_doubles = tops.astype(float), bottoms.astype(float)
        for k in range(1, int(lengths[0]) + 1):
            first, last, count = firsts[k], lasts[k], running[k]
            i, row = places[first : last + 1], left[:count, first + 1 : last + 2]
            from_x = np.multiply(left[:count, first : last + 1], i / k, scratch[:count, : len(i)])
            row *= (k - i) / k
            row += from_x
            if is_checked[k]:
                out = is_out[:count, : len(i)]
                np.greater_equal(i, tops_in_doubles[k, :count, None], out=out)
                if self.is_two_sided:
                    low = is_low[:count, : len(i)]
                    out |= np.less_equal(i, bottoms_in_doubles[k, :count, None], out=low)
                np.copyto(row, HEADROOM, where=out)
            if first > firsts[k - 1]:
                left[:count, firsts[k - 1] + 1 : first + 1] = outside_below
        return left[np.arange(len(lengths)), self.m + 1], lost

    def _edges(self) -> tuple[Integers, Integers, list[bool]]:
        """For each k and band, the i at or past which a path is outside; and the k that count."""
        lengths = self.m + self.n
        k = np.arange(lengths.max() + 1)[:, None]
        reach = self.height * np.gcd(self.m, self.n)
        tops = -(-(k * self.m + reach) // lengths)
        bottoms = (k * self.m - reach) // lengths if self.is_two_sided else np.full_like(tops, -1)
        is_checked = np.isin(k[:, 0], k if self.group_ends is None else self.group_ends)
        return bottoms, tops, is_checked.tolist()

    def _cut(self) -> tuple[Integers, Doubles]:
        """Below a one-sided band, paths so low that Hoeffding's bound lets them be left out."""
        m, n, lengths = self.m, self.n, self.m + self.n
        squared = (self.height * np.gcd(m, n)).astype(float) ** 2 / (m * n * lengths)
        exponent = np.minimum(70 + 3 * squared, _DEEPEST_CUT)
        depth = np.ceil(np.sqrt(np.minimum(m, n) * exponent / 2)).astype(np.int64)
        floors = np.arange(lengths.max() + 1)[:, None] * m // lengths - depth
        return floors, lengths * np.exp(np.log(HEADROOM) - exponent)

    def _window(self, floors: Integers, tops: Integers) -> tuple[list[int], list[int]]:
        """For each k, the first and last i whose path can still be inside some band."""
        k = np.arange(len(tops))
        # Within a group of ties a path can stray, by less than the size of the group.
        stray = 0 if self.group_ends is None else int(np.diff(self.group_ends, prepend=0).max())
        firsts = np.maximum(floors - stray, k[:, None] - self.n).min(axis=1).clip(0)
        lasts = np.minimum(tops.max(axis=1) + stray, np.minimum(k, self.m.max()))
        return np.minimum(firsts, lasts).tolist(), lasts.tolist()

    def nearest_nodes(self, side: Side) -> Integers:
        """From each height outward, the first difference that a node of the lattice has."""
        common = np.gcd(self.m, self.n)[:, None]
        lengths = (self.m + self.n)[:, None]
        k = np.arange(lengths.max() + 1) if self.group_ends is None else self.group_ends
        k = np.minimum(k, lengths)
        found = []
        # Without ties, the differences of one sign are those of the other.
        signs = 2 if self.is_two_sided and self.group_ends is not None else 1
        for m in (self.m[:, None], self.n[:, None])[:signs]:
            target = self.height[:, None] * common + k * m
            fewest, most = np.maximum(k - (lengths - m), 0), np.minimum(k, m)
            if side is Side.UPPER:
                i = np.maximum(-(-target // lengths), fewest)
            else:
                i = np.minimum(target // lengths, most)
            outward = side * (i * lengths - k * m) // common
            found.append(np.where((fewest <= i) & (i <= most), outward, 2**62).min(axis=1))
        nearest: Integers = side * np.min(found, axis=0)
        return nearest


def band_range(m: int, n: int, is_two_sided: bool) -> tuple[int, int]:
    """The indices of the path that keeps nearest to the diagonal, and of the farthest."""
    common = gcd(m, n)
    return (m + n) // common // 2 if is_two_sided else 0, m * n // common


class BandDistribution(NullDistribution):
    """Doubles first, then integers."""

    def __init__(
        self, m: int, n: int, is_two_sided: bool, group_ends: Integers | None = None
    ) -> None:
        self._m, self._n = m, n
        self._is_two_sided, self._group_ends = is_two_sided, group_ends
        self._doubles = lru_cache(None)(self._doubles_uncached)
        super().__init__(*band_range(m, n, is_two_sided))
        if group_ends is not None:
            self.highest = int(self._bands([self.highest]).nearest_nodes(Side.LOWER)[0])
            residues, period = group_ends * m % (m + n), m + n
            nearest = int(np.minimum(residues, period - residues).max()) // gcd(m, n)
            self.lowest = nearest if is_two_sided else 0

    def guess(self, side: Side, level: float) -> int:
        levels = np.array([level if side is Side.UPPER else 1 - level])
        return int(_search(self._bands([0]), levels, self.lowest, self.highest)[0][0])

    def counts(self) -> list[int]:
        indices = range(self.lowest, self.highest + 1)
        step = max(1, _MOST_EDGES // (self._m + self._n) // 16)
        below = [0]
        for start in range(0, len(indices), step):
            below += self._bands([index + 1 for index in indices[start : start + step]]).staying()
        return [after - before for before, after in pairwise(below)]

    def counting_seconds(self) -> float:
        return (self.highest - self.lowest + 1) * self._seconds(self.highest)

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if side is Side.LOWER:
            yield from map(complement, self.tail(Side.UPPER, index + 1))
            return
        yield self._doubles(index)
        if self._seconds(index if self._is_two_sided else self.highest) <= LONGEST_COUNT:
            total = comb(self._m + self._n, self._m)
            yield exactly(total - self._bands([index]).staying()[0], total)

    def _doubles_uncached(self, index: int) -> Bounds:
        (tail,), (lost,) = self._bands([index]).tails()
        return bounds_on(float(tail), _roundings(self._m + self._n), float(lost))

    def _next_attained(self, side: Side, index: int) -> int:
        # From any node a path can run straight to the one that keeps nearest to the diagonal.
        return int(self._bands([index]).nearest_nodes(side)[0])

    def _seconds(self, height: int) -> float:
        m, n = self._m, self._n
        nodes = min(2 * height * gcd(m, n) + 2 * (m + n), (m + 1) * (n + 1))
        return integer_seconds(nodes, ordering_bits(m, n))

    def _bands(self, heights: Sequence[int]) -> Bands:
        m, n = (np.full(len(heights), size) for size in (self._m, self._n))
        return Bands(m, n, np.array(heights), self._is_two_sided, self._group_ends)


def band_proposals(pairs: Sequence[Sizes], levels: Doubles, is_two_sided: bool) -> Proposals:
    """Upper critical indices for untied samples, all searched for together."""
    m, n = np.repeat(np.sort(np.array(pairs)), len(levels), axis=0).T
    ranges = np.repeat([band_range(a, b, is_two_sided) for a, b in pairs], len(levels), axis=0)
    bands = Bands(m, n, m, is_two_sided)
    heights, tails, inner, errors = _search(bands, np.tile(levels, len(pairs)), *ranges.T)
    indices = np.full(len(m), NO_INDEX)
    found = np.flatnonzero(heights <= ranges[:, 1])
    step = max(1, _CACHED_NUMBERS // int((m + n).max()))
    for start in range(0, len(found), step):
        which = found[start : start + step]
        indices[which] = bands.chosen(which, heights[which]).nearest_nodes(Side.UPPER)
    shape = len(pairs), len(levels)
    return Proposals(
        indices.reshape(shape), *(one.reshape(shape) for one in (tails, inner, errors))
    )


def _search(
    bands: Bands, levels: Doubles, lowest: Any, highest: Any
) -> tuple[Integers, Doubles, Doubles, Doubles]:
    """The least heights whose tails seem within the levels; those tails, the next, their error."""
    m, n = bands.m, bands.n
    common, lengths = np.gcd(m, n), m + n
    accepted, rejected = lowest + 0 * m, highest + 1 + 0 * m
    inner, tails, errors = np.ones(len(m)), np.zeros(len(m)), relative_error(_roundings(lengths))
    # Smirnov's limit, with the first correction for finite samples.
    limit = np.sqrt(np.log((1 + bands.is_two_sided) / levels) / 2 * m * n * lengths)
    probes = np.rint((limit - lengths / 4) / common).astype(np.int64) + 1
    strides = np.maximum(lengths // common // 20, 1)
    last_heights, last_logs, rounds = np.zeros(len(m)), np.full(len(m), np.nan), 0
    while len(which := np.flatnonzero(rejected - accepted > 1)):
        heights = probes[which].clip(accepted[which] + 1, rejected[which] - 1)
        scaled, lost = bands.chosen(which, heights).tails()
        with np.errstate(all="ignore"):
            found = scaled / HEADROOM
            logs = np.log(found / levels[which])
            secant = heights - logs * (heights - last_heights[which]) / (logs - last_logs[which])
            errors[which] += np.where(found > 1e-200, 2 * lost / scaled, np.nan)
        rejects = found <= levels[which]
        rejected[which[rejects]], tails[which[rejects]] = heights[rejects], found[rejects]
        accepted[which[~rejects]], inner[which[~rejects]] = heights[~rejects], found[~rejects]
        # Gallop until the far end of the bracket is nearer than that, then bisect.
        step = np.minimum(strides[which], (rejected - accepted)[which] // 2)
        probes[which] = np.where(rejects, heights - step, heights + step)
        # In a wide bracket the tail is smooth enough for the secant, once it is near.
        low, high = accepted[which], rejected[which]
        is_smooth = (high - low > 16) & (lengths[which] > 200) & (2 < rounds < 12)
        is_smooth &= (low < secant) & (secant < high)
        probes[which[is_smooth]] = np.ceil(secant[is_smooth]) - rejects[is_smooth]
        last_heights[which], last_logs[which], rounds = heights, logs, rounds + 1
        strides = np.minimum(2 * strides, 2**40)
    return rejected, tails, inner, errors


def _roundings(length: Any) -> Any:
    """A step rounds a weight, a product and a sum."""
    return 3 * length
