"""How many of the second sample lie below the median of the first: Mathisen (1943), eq. 5.

With n1 = 2n + 1, C(n + k, k) · C(n + n2 − k, n2 − k) orderings put k values below the median.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import comb
from typing import Any

import numpy as np
from mpmath.ctx_iv import MPIntervalContext
from mpmath.libmp import to_rational

from tablegen.laws.law import Bounds, exactly
from tablegen.laws.symmetric import SymmetricLaw, mirror


def _intervals(bits: int) -> Any:
    """Interval arithmetic of its own, so that mpmath's global precision is left alone."""
    context = MPIntervalContext()
    context.prec = bits
    return context


_COARSE = _intervals(80)
_FINE = _intervals(192)


class PlacementLaw(SymmetricLaw):
    """Doubles first, then mpmath's intervals, then integers."""

    def __init__(self, n1: int, n2: int) -> None:
        self._n, self._n2 = n1 // 2, n2
        middle = n2 // 2
        # The terms fall from the middle outward, so nothing overflows. Both parts of a ratio are
        # whole numbers below 2^53: a step costs one rounding to divide and one to multiply.
        rise, fall = self._ratio(np.arange(middle - 1, -1, -1))
        peak = float(_ends(self._probability(_COARSE, middle))[0])  # within two roundings
        with np.errstate(under="ignore"):
            terms = np.cumprod(np.concatenate(([peak], fall / rise)))
        super().__init__(n2, np.cumsum(terms[::-1]), roundings=3 * middle + 2)

    def counts(self) -> list[int]:
        return mirror(list(self._counts_to(self._n2 // 2)), self._n2)

    def _refined(self, score: int) -> Iterator[Bounds]:
        term = tail = self._probability(_FINE, 0)
        for below in range(score):
            rise, fall = self._ratio(below)
            term = term * rise / fall
            tail += term
        yield _ends(tail)
        yield exactly(sum(self._counts_to(score)), comb(2 * self._n + 1 + self._n2, self._n2))

    def _ratio(self, below: Any) -> tuple[Any, Any]:
        """P(below + 1) / P(below) as numerator and denominator, of an integer or an array."""
        above = self._n2 - below
        return (self._n + below + 1) * above, (below + 1) * (self._n + above)

    def _probability(self, context: Any, below: int) -> Any:
        """An interval that holds eq. 5."""
        n, n2, above, factorial = self._n, self._n2, self._n2 - below, context.factorial
        top = factorial(2 * n + 1) * factorial(n2) * factorial(n + below) * factorial(n + above)
        bottom = factorial(n) ** 2 * factorial(below) * factorial(above)
        # mpmath rounds a large factorial outward from a close estimate, not from its true value.
        slack = 1 + context.mpf([-1, 1]) * 2.0 ** (8 - context.prec)
        return slack * top / (bottom * factorial(2 * n + 1 + n2))

    def _counts_to(self, score: int) -> Iterator[int]:
        count = comb(self._n + self._n2, self._n2)
        for below in range(score + 1):
            yield count
            rise, fall = self._ratio(below)
            count = count * rise // fall


def _ends(interval: Any) -> tuple[Fraction, Fraction]:
    low, high = (Fraction(*map(int, to_rational(end))) for end in interval._mpi_)
    return low, high
