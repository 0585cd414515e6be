"""Lower critical values of U for many sizes at once: a sweep for small ones, and inversion."""

from collections.abc import Sequence
from math import comb

import numpy as np
from numpy.typing import NDArray

from tablegen.core.null import Doubles, Integers, Proposals, Sizes
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.products import inverted, suits_series
from tablegen.distributions.ranks.null import GaussianBinomial
from tablegen.distributions.rounding import relative_error

_BATCH = 10_000  # pairs
_MOST_SWEPT_BITS = 1000
_MOST_SWEPT_DOUBLES = 100_000_000


def rank_batches(pairs: Sequence[Sizes], levels: Doubles) -> list[list[Sizes]]:
    m, n = np.sort(np.array(pairs)).T
    by_series = suits_series(GaussianBinomial(m, n), levels)
    swept = _worth_sweeping(m, n, ~by_series)
    batches = [np.flatnonzero(swept)]
    for chosen, size in ((by_series, _BATCH), (~by_series & ~swept, 20)):
        rows = np.flatnonzero(chosen)
        batches += np.split(rows, range(size, len(rows), size))
    return [[pairs[row] for row in rows.tolist()] for rows in batches if len(rows)]


def rank_proposals(pairs: Sequence[Sizes], levels: Doubles) -> Proposals:
    """Only for levels up to one half; what is left out goes to the single distributions."""
    m, n = np.sort(np.array(pairs)).T
    proposed = Proposals.unfilled(len(pairs), len(levels))
    by_series = suits_series(GaussianBinomial(m, n), levels)
    with np.errstate(all="ignore"):
        if len(rows := np.flatnonzero(_worth_sweeping(m, n, ~by_series))):
            proposed.fill(rows, _swept(m[rows], n[rows], np.minimum(levels, 0.5)))
        if len(rows := np.flatnonzero(by_series)):
            proposed.fill(rows, inverted(GaussianBinomial(m[rows], n[rows]), levels))
    return proposed


def _sweep_depths(m: Integers, n: Integers) -> Integers:
    """For n = 0, 1, …, the largest m ≤ n that the sweep has to pass through."""
    deepest = np.zeros(n.max() + 1, np.int64)
    np.maximum.at(deepest, n, m)
    needed: Integers = np.maximum.accumulate(deepest[::-1])[::-1]
    return np.minimum(needed, np.arange(len(deepest)))


def _worth_sweeping(m: Integers, n: Integers, chosen: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Those of the chosen pairs that one sweep serves, if that is faster than each alone."""
    fits = (m.astype(float) ** 2 * n <= 4 * _MOST_SWEPT_DOUBLES) & (n <= 10**6)
    chosen = np.asarray(chosen & fits)
    for row in np.flatnonzero(chosen & (m + n > _MOST_SWEPT_BITS)).tolist():
        chosen[row] = ordering_bits(int(m[row]), int(n[row])) < _MOST_SWEPT_BITS
    if not chosen.any():
        return np.zeros(len(m), bool)
    depths = _sweep_depths(m[chosen], n[chosen]).astype(float)
    seconds = (depths * (4e-6 + 2e-10 * depths * np.arange(len(depths)))).sum()
    alone = np.minimum(5e-4 + 1e-7 * m[chosen].astype(float) ** 2 * n[chosen], 0.1).sum()
    return chosen if seconds < alone else np.zeros_like(chosen)


def _swept(sizes_m: Integers, sizes_n: Integers, levels: Doubles) -> Proposals:
    """With c(m, n, u) orderings that have U ≤ u, c(m, n, u) = c(m, n − 1, u) + c(m − 1, n, u − n).

    ``running[m][u + 1]`` holds it for the latest n, up to just past the middle.
    """
    proposed = Proposals.unfilled(len(sizes_m), len(levels))
    asked: dict[Sizes, list[int]] = {}
    for row, pair in enumerate(zip(sizes_m.tolist(), sizes_n.tolist(), strict=True)):
        asked.setdefault(pair, []).append(row)
    depths = _sweep_depths(sizes_m, sizes_n)
    last = [int(np.flatnonzero(depths >= m)[-1]) for m in range(int(depths.max()) + 1)]
    running = [np.zeros(m * n // 2 + 3) for m, n in enumerate(last)]
    running[0][1:] = 1
    totals = np.ones(len(sizes_m))
    for n, depth in enumerate(depths.tolist()):
        for m in range(1, depth + 1):
            counts, before, length = running[m], m * (n - 1), m * n // 2 + 3
            known, earlier = before // 2 + 3, float(comb(m + n - 1, m))
            if m == n:  # c(n, n − 1, ·) is c(n − 1, n, ·).
                counts[:known] = running[m - 1][:known]
            # Past the middle by symmetry. At most half is taken away, so the error hardly grows.
            mirror = counts[max(before + 2 - length, 0) : max(before + 2 - known, 0)][::-1]
            np.subtract(earlier, mirror, out=counts[known : known + len(mirror)])
            counts[known + len(mirror) : length] = earlier
            counts[n:length] += running[m - 1][: max(length - n, 0)]
            for row in asked.get((m, n), ()):
                totals[row] = total = float(comb(m + n, m))
                inner = counts[: length - 1].searchsorted(levels * total, "right")
                proposed.indices[row], proposed.inner_tails[row] = inner - 2, counts[inner]
                proposed.tails[row] = counts[inner - 1]
    proposed.tails[:] /= totals[:, None]
    proposed.inner_tails[:] /= totals[:, None]
    proposed.errors[:] = relative_error(4 * (sizes_m + sizes_n) + 4)[:, None]
    return proposed
