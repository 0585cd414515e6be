"""A far tail of a sum over a reversible lattice, in less than half the memory of its two halves.

Reversal keeps a path's sum, and turns a path that passes above the centre into one that passes
below it. So one sweep from end to end follows only the first kind. It also gives up following
partial sums that Chernoff's bound shows to matter little.
"""

from collections.abc import Iterator

import numpy as np

from tablegen.core.null import Doubles, Integers, Side
from tablegen.distributions.lattice import Lattice
from tablegen.distributions.windows import Windows

# Any tilts give true bounds. These are in units of one over the standard deviation.
_RISING = 0.1 * 2 ** (np.arange(24) / 2)
_TILTS = np.concatenate((-_RISING[::-1], [0], _RISING))
_NO_PATHS = -1e30  # in place of the logarithm of 0


class Folded:
    """Good for upper tails that start from ``floor`` to ``reach``, each to within ``lost`` paths.

    Either end of a node's window may misjudge up to ``allowance`` paths.
    """

    def __init__(
        self, lattice: Lattice, floor: int, reach: int, spread: float, allowance: float
    ) -> None:
        self.floor, self.reach = floor, reach
        self._spacing = int(np.gcd.reduce(lattice.gains, axis=None))
        shares = _shares(lattice)
        windows, risks = _cut(lattice, shares, floor, reach, _TILTS / spread, allowance)
        rows, dropped = windows.sweep(float, shares)
        last = rows[lattice.m]
        self._counts, self._start, self._over = 2 * last.counts, last.start, 2 * last.over
        # One sum along a row, and the additions on the way to the last node.
        self.roundings = int(windows.lengths.max()) + 3 * len(shares)
        # Paths wrongly put under and those wrongly put over move a tail in opposite directions.
        self.lost = 2 * float(np.minimum(dropped * risks, allowance).sum(axis=(0, 1)).max())

    def tail(self, side: Side, index: int) -> float:
        """How many paths end at ``index`` or beyond."""
        assert side is Side.UPPER
        return float(self._over + self._counts[max(index - self._start, 0) :].sum())

    def nearest(self, side: Side, index: int) -> int | None:
        """The first sum from ``index`` outward that some path has, if this sweep can tell."""
        index += side * (-side * index % self._spacing)
        place = index - self._start
        return index if 0 <= place < len(self._counts) and self._counts[place] else None


def _shares(lattice: Lattice) -> Doubles:
    """Paths below the centre count for nothing, and paths through it for one half."""
    m, length = lattice.m, lattice.m + lattice.n
    before, after = length // 2, (length + 1) // 2
    shares = lattice.is_node.astype(float)
    shares[before if m % 2 else after, m // 2] = 0.5
    shares[before, : m // 2] = shares[after, : (m + 1) // 2] = 0
    return shares


def _cut(
    lattice: Lattice, shares: Doubles, floor: int, reach: int, tilts: Doubles, allowance: float
) -> tuple[Windows, Doubles]:
    """The windows, and the most wrong endings that a path has if it goes under or over each.

    With F and B the generating functions of the sums s up to a node and r after it, at most
    F(a)·B(b)·exp((b − a)·c − b·x) paths have (a − b)(s − c) ≥ 0 and b·(s + r − x) ≥ 0.
    """
    gains, whole = lattice.gains, lattice.windows(len(shares) - 1, floor, reach)
    edges, risks = np.stack((whole.starts, whole.stops), axis=2), np.empty((*shares.shape, 2))
    backward = list(_logs(gains[::-1, ::-1], shares[::-1, ::-1], tilts))
    for k, forward in enumerate(_logs(gains, shares, tilts)):
        rest = backward.pop()[::-1] - gains[k, :, None] * tilts
        # Under a window, the wrong ending is one at the floor or above; over it, the opposite.
        ways = [(-1, floor, tilts >= 0), (1, reach, tilts <= 0)]
        for end, (side, goal, is_used) in enumerate(ways):
            a, b = np.nonzero(is_used & (side * (tilts[:, None] - tilts) > 0))
            excess = forward[:, a] + rest[:, b] - (tilts[b] * goal + np.log(allowance))
            outermost = (excess / np.abs(tilts[a] - tilts[b])).min(axis=1).clip(-(2**50), 2**50)
            cut = np.ceil(outermost).astype(np.int64) + 1
            edges[k, :, end] = side * np.minimum(side * edges[k, :, end], cut)
        edges[k, :, 0] = edges[k].min(axis=1)
        for end, (_, goal, is_used) in enumerate(ways):
            logs = rest[:, is_used] + tilts[is_used] * (edges[k, :, end, None] - goal)
            with np.errstate(under="ignore"):
                risks[k, :, end] = np.exp(logs.min(axis=1).clip(-600))
    least_rest, most_rest = lattice.rests
    risks[edges[..., 0] + most_rest <= floor, 0] = risks[edges[..., 1] + least_rest > reach, 1] = 0
    return Windows(gains, edges[..., 0], edges[..., 1]), risks


def _logs(gains: Integers, shares: Doubles, tilts: Doubles) -> Iterator[Doubles]:
    """For each diagonal, log Σ exp(tilt·sum) over the paths to each node."""
    logs = np.full((gains.shape[1], len(tilts)), _NO_PATHS)
    logs[0] = 0
    for own, share in zip(gains, shares, strict=True):
        logs = np.where(share[:, None] > 0, logs + own[:, None] * tilts, _NO_PATHS)
        yield logs
        with np.errstate(under="ignore"):
            logs = np.concatenate((logs[:1], np.logaddexp(logs[1:], logs[:-1])))
