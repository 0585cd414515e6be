"""The error bound for probabilities built from positive doubles by sums, products and quotients."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from tablegen.core.null import NO_INDEX, Bounds, Doubles, Proposals, Side
from tablegen.distributions.ladders import complement

UNIT_ROUNDOFF = 2.0**-53
HEADROOM = 2.0**900
"""Probabilities are held times this, so that the least positive double is far from underflow."""
# Covers all that underflow can lose: under 2^-1074 an operation, for under 2^70 operations.
_UNDERFLOW = 2.0**-1000


def relative_error(roundings: Any) -> Any:
    """k roundings of unit u err by at most ku/(1 − ku) < 2ku. Three more form the bounds."""
    return 2 * (roundings + 3) * UNIT_ROUNDOFF


def bounds_on(scaled: float, roundings: int, lost: float = 0.0) -> Bounds:
    """Bounds on a probability that is held times ``HEADROOM``, as is the most that was left out."""
    margin = scaled * relative_error(roundings) + 2 * lost + _UNDERFLOW
    low, high = max(scaled - margin, 0.0), scaled + margin
    if low > 1:
        return low / HEADROOM, high / HEADROOM
    return Fraction(low) / int(HEADROOM), Fraction(high) / int(HEADROOM)


class Masses:
    """The probabilities of the indices from ``first`` on, times ``HEADROOM``.

    ``beyond`` is the probability of all higher indices together. At most ``roundings`` roundings
    lie behind any one term, and terms of at most ``lost`` in all were left out.
    """

    def __init__(
        self, first: int, terms: Doubles, roundings: int, beyond: float = 0.0, lost: float = 0.0
    ) -> None:
        self.first, self.last, self.terms = first, first + len(terms) - 1, terms
        self.roundings, self.beyond, self.lost = roundings + len(terms) + 1, beyond, lost

    def tail(self, side: Side, index: int) -> Bounds:
        """Bounds on a tail. With mass ``beyond``, it has to start no higher than that mass does."""
        inward = self.last - index + 1 if side is Side.UPPER else index - self.first + 1
        inward = min(max(inward, 0), len(self.terms))
        scaled = float(self.running(side)[inward])
        if scaled > 0.9 * HEADROOM and len(self.terms):  # The other tail has the smaller error.
            rest = float(self.running(side.opposite)[len(self.terms) - inward])
            return complement(bounds_on(rest, self.roundings, self.lost))
        return bounds_on(scaled, self.roundings, self.lost)

    def guess(self, side: Side, level: float) -> int:
        inward = int(self.running(side).searchsorted(level * HEADROOM, "right")) - 1
        return self.last + 1 - inward if side is Side.UPPER else self.first - 1 + inward

    def propose_upper(self, levels: Doubles, into: Proposals, row: int) -> None:
        """Fill in a row of proposals. An index of probability 0 has to be unattainable."""
        running, attained = self._from_above, np.flatnonzero(self.terms[::-1])
        inward = running.searchsorted(levels * HEADROOM, "right") - 1
        rejected = attained.searchsorted(inward)  # how many attained indices are in the tail
        indices = np.concatenate(([NO_INDEX], self.last - attained))[rejected]
        into.indices[row], into.tails[row] = indices, running[inward] / HEADROOM
        into.inner_tails[row] = running.take(inward + 1, mode="clip") / HEADROOM
        # One more rounding covers what is lost, where the tail is this much greater.
        is_sound = (running[inward] > 2.0**70 * self.lost) | (indices == NO_INDEX)
        is_found = (inward >= 0) & ((rejected > 0) | (self.beyond == 0)) & is_sound
        into.errors[row] = np.where(is_found, relative_error(self.roundings + 1), np.nan)

    def running(self, side: Side) -> Doubles:
        """The tails on one side, from the outside in; the first holds none of ``terms``."""
        return self._from_above if side is Side.UPPER else self._from_below

    @cached_property
    def _from_below(self) -> Doubles:
        return np.concatenate(([0.0], self.terms)).cumsum()

    @cached_property
    def _from_above(self) -> Doubles:
        return np.concatenate(([self.beyond], self.terms[::-1])).cumsum()
