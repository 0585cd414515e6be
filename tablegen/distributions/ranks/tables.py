"""Lower critical values of U for many sizes at once: a sweep for small ones, and inversion."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tablegen.core.null import Doubles, Integers, Proposals, Sizes
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.products import suits_series
from tablegen.distributions.quantiles import lower_quantiles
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
            proposed.fill(rows, lower_quantiles(GaussianBinomial(m[rows], n[rows]), levels))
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
    depths = _sweep_depths(sizes_m, sizes_n)
    keys, rows = np.unique(sizes_n * len(depths) + sizes_m, return_inverse=True)
    asked = [*keys.tolist(), -1]  # In the order in which the sweep meets them.
    inners, row = np.empty((len(keys), len(levels)), np.int64), 0
    tails, inner_tails, totals = *np.empty((2, *inners.shape)), np.empty((len(keys), 1))
    last = [int(np.flatnonzero(depths >= m)[-1]) for m in range(int(depths.max()) + 1)]
    running = [np.zeros(m * n // 2 + 3) for m, n in enumerate(last)]
    running[0][1:] = 1
    orderings = [1] * len(running)
    for n, depth in enumerate(depths.tolist()):
        for m in range(1, depth + 1):
            counts, fewer, before = running[m], running[m - 1], m * (n - 1)
            known, length, end = before // 2 + 3, m * n // 2 + 3, before + 2
            if m == n:  # c(n, n − 1, ·) is c(n − 1, n, ·).
                counts[:known], orderings[m] = fewer[:known], orderings[m - 1]
            earlier = float(orderings[m])
            orderings[m] += orderings[m - 1]
            if end < length:
                counts[max(end, known) : length] = earlier
            # Past the middle by symmetry. At most half is taken away, so the error hardly grows.
            if known < (stop := end if end < length else length):
                np.subtract(earlier, counts[end - stop : end - known][::-1], counts[known:stop])
            if n < length:
                moved = counts[n:length]
                moved += fewer[: length - n]
            if asked[row] == n * len(depths) + m:
                totals[row, 0] = total = float(orderings[m])
                inners[row] = inner = counts[: length - 1].searchsorted(levels * total, "right")
                tails[row], inner_tails[row] = counts[inner - 1], counts[inner]
                row += 1
    errors = relative_error(4 * (sizes_m + sizes_n) + 4)[:, None].repeat(len(levels), axis=1)
    return Proposals(inners[rows] - 2, (tails / totals)[rows], (inner_tails / totals)[rows], errors)
