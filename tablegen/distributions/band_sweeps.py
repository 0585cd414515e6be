"""Sweeps of the lattice paths that leave a band, with or without ties, at any depth of tail.

After k values of the pooled sample, i of them from the sample of size m, the two distribution
functions differ by (i·N − k·m)/(m·n), with N = m + n. The index is the largest such numerator, over
gcd(m, n). With ties it is looked at only where a group of equal values ends.
"""

from dataclasses import dataclass
from math import gcd
from typing import Any

import numpy as np

from tablegen.core.null import Doubles, Integers, Side
from tablegen.distributions.rounding import HEADROOM, relative_error

MOST_EDGES = 2_000_000  # Bands are swept together while their edges fit in this many numbers.
_MOST_BANDS = 1024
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
        step = max(1, min(_MOST_BANDS, MOST_EDGES // int((self.m + self.n).max())))
        with np.errstate(under="ignore"):
            for start in range(0, len(order), step):
                which = order[start : start + step]
                which = which[np.argsort(-(self.m + self.n)[which], kind="stable")]
                tails[which], lost[which] = self.chosen(which)._swept()
        return tails, lost

    def doubles(self) -> tuple[Doubles, Doubles]:
        """The probabilities, and bounds on their absolute errors; NaN where they may underflow."""
        tails, lost = (one / HEADROOM for one in self.tails())
        errors = tails * relative_error(band_roundings(self.m + self.n) + 1) + 2 * lost
        return tails, np.where(tails > 1e-200, errors, np.nan)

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


def band_range(m: Any, n: Any, is_two_sided: bool) -> tuple[Any, Any]:
    """The indices of the path that keeps nearest to the diagonal, and of the farthest."""
    common = gcd(m, n) if isinstance(m, int) else np.gcd(m, n)
    return (m + n) // common // 2 if is_two_sided else 0, m * n // common


def band_roundings(length: Any) -> Any:
    """A step rounds a weight, a product and a sum."""
    return 3 * length
