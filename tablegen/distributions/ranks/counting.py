"""The Gaussian binomial in integers. Its factors cancel heavily, so doubles will not do."""

from collections import Counter
from functools import cache, cached_property
from math import comb, lcm
from typing import Any

import numpy as np

from tablegen.distributions.ladders import integer_seconds, ordering_bits
from tablegen.distributions.symmetric import HalfCounts

MOST_PERIODIC = 10
"""Up to this m, a count at any n takes no longer than at a small one."""


class RankCounts(HalfCounts):
    """How many orderings have U ≤ u, for u up to mn/2."""

    def __init__(self, m: int, n: int) -> None:
        super().__init__(m * n)
        self._m, self._n = m, n
        self._is_periodic = m <= MOST_PERIODIC and n > 4 * _period(m) + 50

    def total(self) -> int:
        return comb(self._m + self._n, self._m)

    def seconds(self, index: int) -> float:
        return 0.0 if self._is_periodic else self.seconds_to(index)

    def seconds_to(self, index: int) -> float:
        return integer_seconds(2 * self._m * (index + 1), ordering_bits(self._m, self._n))

    def at_most(self, index: int) -> int:
        if not self._is_periodic:
            return super().at_most(index)
        terms = ((index - power, ways) for power, ways in self._numerator.items())
        return sum(ways * _partitions(self._m, rest) for rest, ways in terms if rest >= 0)

    def _first(self, kept: int) -> Any:
        m, n = self._m, self._n
        counts = np.zeros(kept + m, dtype=object)
        counts[0] = 1
        for j in range(1, m + 1):
            length = -(-min(kept, j * n + 1) // j) * j  # the degree is j·n; rounded up to rows of j
            if n + j < length:
                counts[n + j : length] = counts[n + j : length] - counts[: length - n - j]
            counts[:length] = counts[:length].reshape(-1, j).cumsum(axis=0).ravel()
        return counts[:kept]

    @cached_property
    def _numerator(self) -> Counter[int]:
        """The product of 1 − q^(n+j), which has few terms."""
        terms = Counter({0: 1})
        for j in range(1, self._m + 1):
            terms.subtract({power + self._n + j: ways for power, ways in terms.items()})
        return terms


def _period(m: int) -> int:
    return lcm(*range(1, m + 1))


def _partitions(m: int, total: int) -> int:
    """Partitions of at most ``total`` into parts up to m.

    In each residue class modulo lcm(1…m) they are a polynomial of degree m: Newton's formula.
    """
    steps, residue = divmod(total, _period(m))
    return sum(comb(steps, order) * row[residue] for order, row in enumerate(_differences(m)))


@cache
def _differences(m: int) -> list[list[int]]:
    counts = np.ones((m + 1) * _period(m), dtype=object)
    for part in range(1, m + 1):
        counts = counts.reshape(-1, part).cumsum(axis=0).ravel()
    table = counts.reshape(m + 1, -1)
    return [np.diff(table, order, axis=0)[0].tolist() for order in range(m + 1)]
