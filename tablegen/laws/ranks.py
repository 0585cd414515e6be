"""The law of Mann and Whitney's U.

It is the same for sizes (m, n) and (n, m); here m ≤ n. The orderings with U = u number c(m, n, u),
the coefficient of q^u in the Gaussian binomial: the product of (1 − q^(n+j)) / (1 − q^j), j = 1…m.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from math import comb

import numpy as np
from numpy.typing import NDArray

from tablegen.laws.counted import CountedLaw
from tablegen.laws.law import Bounds, Law, Pair, Side
from tablegen.laws.symmetric import SymmetricLaw, mirror

LARGEST_SWEPT_PRODUCT = 250_000  # Up to this m·n, no count overflows a double.

# Costs in additions of doubles. They choose the faster route and never change a result.
_INTEGER_STEP_COST = 50
_ARRAY_CALL_COST = 2000


def rank_laws(pairs: Sequence[Pair]) -> Iterator[tuple[Pair, Law]]:
    """The law at each pair of sizes: from one sweep, or one by one where that is faster."""
    asked: defaultdict[Pair, list[Pair]] = defaultdict(list)
    for pair in pairs:
        asked[min(pair), max(pair)].append(pair)
    laws = _swept(asked) if _sweep_pays(asked) else ((key, counted_law(*key)) for key in asked)
    for key, law in laws:
        for pair in asked[key]:
            yield pair, law


def counted_law(m: int, n: int) -> Law:
    """The law in integers."""
    return CountedLaw(0, m * n, comb(m + n, m), lambda _: _gaussian_binomial(m, n))


def _gaussian_binomial(m: int, n: int) -> list[int]:
    half = m * n // 2 + 1
    counts = np.zeros(half + m, dtype=object)
    counts[0] = 1
    for j in range(1, m + 1):
        length = -(-min(half, j * n + 1) // j) * j  # the degree is j·n; rounded up to rows of j
        if n + j < length:
            counts[n + j : length] = counts[n + j : length] - counts[: length - n - j]
        counts[:length] = counts[:length].reshape(-1, j).cumsum(axis=0).ravel()
    return mirror(list(counts[:half]), m * n)


class _SweptLaw(SymmetricLaw):
    """Doubles from the sweep first, then integers."""

    def __init__(self, m: int, n: int, lower_half: NDArray[np.float64]) -> None:
        at_most = np.cumsum(lower_half) / float(comb(m + n, m))
        # m + n additions in the sweep, one for each term summed, and two roundings to divide.
        super().__init__(m * n, at_most, roundings=m + n + len(lower_half) + 2)
        self._in_integers = counted_law(m, n)

    def counts(self) -> list[int]:
        return self._in_integers.counts()

    def _refined(self, score: int) -> Iterator[Bounds]:
        return self._in_integers.tail(Side.LOWER, score)


def _swept(asked: Collection[Pair]) -> Iterator[tuple[Pair, Law]]:
    """c(m, n, u) = c(m, n − 1, u) + c(m − 1, n, u − n), kept for u ≤ mn/2. No term is negative."""
    halves = {0: np.ones(1)}  # halves[m] is for the latest n
    for n, depth in enumerate(_depths(asked), start=1):
        for m in range(1, depth + 1):
            shorter = halves[m - 1 if m == n else m]  # c(n, n − 1, ·) is c(n − 1, n, ·)
            halves[m] = half = _unfolded(shorter, m * (n - 1), m * n // 2 + 1)
            half[n:] += halves[m - 1][: max(len(half) - n, 0)]
            if (m, n) in asked:
                yield (m, n), _SweptLaw(m, n, half)


def _unfolded(half: NDArray[np.float64], highest: int, length: int) -> NDArray[np.float64]:
    """The first ``length`` counts of a symmetric law, of which ``half`` is the lower half."""
    counts = np.zeros(length)
    counts[: len(half)] = half
    mirrored = half[: (highest + 1) // 2][::-1][: length - len(half)]
    counts[len(half) : len(half) + len(mirrored)] = mirrored
    return counts


def _depths(asked: Collection[Pair]) -> list[int]:
    """For n = 1, 2, …, the largest m ≤ n that the sweep has to pass through."""
    deepest = [0] * max(n for _, n in asked)
    for m, n in asked:
        deepest[n - 1] = max(deepest[n - 1], m)
    needed = list(accumulate(reversed(deepest), max))[::-1]
    return [min(m, n) for n, m in enumerate(needed, start=1)]


def _sweep_pays(asked: Collection[Pair]) -> bool:
    if not asked or max(m * n for m, n in asked) > LARGEST_SWEPT_PRODUCT:
        return False
    depths = enumerate(_depths(asked), start=1)
    sweep = sum(m * (m * n // 4 + _ARRAY_CALL_COST) for n, m in depths)
    one_by_one = sum(m * (m * n * _INTEGER_STEP_COST + _ARRAY_CALL_COST) for m, n in asked)
    return sweep < one_by_one
