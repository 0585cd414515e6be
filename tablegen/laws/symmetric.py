"""A symmetric law whose lower half is known in doubles, within an error bound."""

from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tablegen.laws.law import Bounds, Law, Side, exactly

_UNIT_ROUNDOFF = 2.0**-53
# Covers all that underflow can lose: under 2^-1074 an operation, for under 2^70 operations.
_UNDERFLOW = 2.0**-1000


class SymmetricLaw(Law):
    """A law on every score from 0 to ``highest``, symmetric about the middle.

    ``at_most[k]`` approximates P(score ≤ k) for k ≤ highest/2. It is built from positive numbers
    by sums, products and quotients, with at most ``roundings`` roundings behind any one term.
    """

    def __init__(self, highest: int, at_most: NDArray[np.float64], roundings: int) -> None:
        super().__init__(0, highest)
        self._at_most = at_most
        # k roundings of unit u err by at most ku/(1 − ku) < 2ku. Three more form the bounds.
        self._relative_error = 2 * (roundings + 3) * _UNIT_ROUNDOFF

    def guess(self, side: Side, share: float) -> int:
        score = int(self._at_most.searchsorted(min(share, 1 - share), "right")) - 1
        if share > 0.5:
            score = self.highest - score - 2
        return score if side is Side.LOWER else self.highest - score

    def _proper_tail(self, side: Side, score: int) -> Iterator[Bounds]:
        if side is Side.UPPER:
            score = self.highest - score
        mirrored = self.highest - score - 1  # P(≤ score) + P(≤ mirrored) = 1
        if score == mirrored:
            yield exactly(1, 2)
        elif score < mirrored:
            yield from self._lower_tail(score)
        else:
            for low, high in self._lower_tail(mirrored):
                yield 1 - Fraction(high), 1 - Fraction(low)

    def _lower_tail(self, score: int) -> Iterator[Bounds]:
        estimate = float(self._at_most[score])
        margin = estimate * self._relative_error + _UNDERFLOW
        yield estimate - margin, estimate + margin
        yield from self._refined(score)

    @abstractmethod
    def _refined(self, score: int) -> Iterator[Bounds]:
        """Bounds on P(≤ score), in the lower half, tighter than doubles give; the last exact."""


def mirror(lower_half: list[int], highest: int) -> list[int]:
    """All the counts of a symmetric law, from those of the scores up to highest/2."""
    return lower_half + lower_half[: (highest + 1) // 2][::-1]
