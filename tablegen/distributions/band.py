"""The distribution of the Kolmogorov–Smirnov statistic: lattice paths that leave a band."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import comb, gcd

import numpy as np

from tablegen.core.null import NO_INDEX, Bounds, Integers, NullDistribution, Side
from tablegen.distributions.band_search import Search, band_proposals
from tablegen.distributions.band_sweeps import MOST_EDGES, Bands, band_range, band_roundings
from tablegen.distributions.ladders import (
    LONGEST_COUNT,
    complement,
    exactly,
    integer_seconds,
    ordering_bits,
)
from tablegen.distributions.rounding import bounds_on

_FEW_ORDERING_BITS = 17  # With fewer, integers are quicker than doubles.


class BandDistribution(NullDistribution):
    """Doubles first, then integers."""

    def __init__(
        self, m: int, n: int, is_two_sided: bool, group_ends: Integers | None = None
    ) -> None:
        self._m, self._n = m, n
        self._is_two_sided, self._group_ends = is_two_sided, group_ends
        self._doubles = lru_cache(None)(self._doubles_uncached)
        self._is_small = group_ends is None and ordering_bits(m, n) < _FEW_ORDERING_BITS
        super().__init__(*band_range(m, n, is_two_sided))
        if group_ends is not None:
            self.highest = int(self._bands([self.highest]).nearest_nodes(Side.LOWER)[0])
            residues, period = group_ends * m % (m + n), m + n
            nearest = int(np.minimum(residues, period - residues).max()) // gcd(m, n)
            self.lowest = nearest if is_two_sided else 0

    def guess(self, side: Side, level: float) -> int:
        levels = np.array([level if side is Side.UPPER else 1 - level])
        search = Search(self._bands([0]), levels, self.lowest, self.highest)
        if self._group_ends is not None:
            search.run(search.swept, np.array([0]))
        elif not self._is_small:
            found = band_proposals([(self._m, self._n)], levels, self._is_two_sided).indices.item()
            return self.highest + 1 if found == NO_INDEX else int(found)
        return int(search.heights[0])

    def counts(self) -> list[int]:
        indices = range(self.lowest, self.highest + 1)
        step = max(1, MOST_EDGES // (self._m + self._n) // 16)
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
        if not self._is_small:
            yield self._doubles(index)
        if self._seconds(index if self._is_two_sided else self.highest) <= LONGEST_COUNT:
            total = comb(self._m + self._n, self._m)
            yield exactly(total - self._staying(index), total)

    def _staying(self, height: int) -> int:
        """Without ties, the paths to the nodes of one i are a running sum of those before."""
        if self._group_ends is not None:
            return self._bands([height]).staying()[0]
        m, n = self._m, self._n
        reach, start, paths = height * gcd(m, n), 0, [1]
        for i in range(m + 1):
            first = max((i * n - reach) // m + 1, 0)
            last = min((i * n + reach - 1) // m, n) if self._is_two_sided else n
            paths, start = paths[first - start :], first
            paths = list(accumulate(paths + [0] * (last + 1 - first - len(paths))))
        return paths[-1]

    def _doubles_uncached(self, index: int) -> Bounds:
        (tail,), (lost,) = self._bands([index]).tails()
        return bounds_on(float(tail), band_roundings(self._m + self._n), float(lost))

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
