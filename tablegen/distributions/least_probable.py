"""Fisher's two-sided rule: the least probable indices first, equally probable ones together."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import prod

from tablegen.core.null import Bounds, NullDistribution, Side, added
from tablegen.distributions.ladders import LONGEST_COUNT
from tablegen.distributions.ratios import RatioDistribution
from tablegen.distributions.rounding import relative_error

_BELOW_ANY_DOUBLE = Fraction(1, 2**1110)


class LeastProbableFirst(NullDistribution):
    """A view of a distribution with one peak, whose "tail" from an index is the two-sided p-value.

    That falls from the peak outward on each side, so the usual rule finds both critical values.
    """

    def __init__(self, null: RatioDistribution) -> None:
        super().__init__(null.lowest, null.highest)
        self._null = null
        self.peak = null.terms.centre

    def tail(self, side: Side, index: int) -> Iterator[Bounds]:
        if side * index <= side * self.peak:
            return iter([(1.0, 1.0)])
        return super().tail(side, index)

    def guess(self, side: Side, level: float) -> int:
        return self._null.guess(side, level / 2)

    def counts(self) -> list[int]:
        return self._null.counts()

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        other = side.opposite
        _, high = next(self._null.tail(side, index))
        if high < _BELOW_ANY_DOUBLE:  # No term of the p-value is more than this one tail.
            yield Fraction(0), Fraction(high) * (self.highest - self.lowest + 1)
            if self._null.counting_seconds() > LONGEST_COUNT:
                return
        candidates = range(self.peak, self.extreme(other) + other, other)
        steps = bisect_left(candidates, True, key=lambda at: self._is_no_likelier(at, index))
        partner = self.peak + other * steps
        if partner == self.peak:  # The two most probable indices are equally so.
            yield 1.0, 1.0
        else:
            yield from added([self._null.tail(side, index), self._null.tail(other, partner)])

    def _is_no_likelier(self, index: int, than: int) -> bool:
        null, masses = self._null, self._null.masses
        if null.is_symmetric:
            twice_middle = self.lowest + self.highest
            return abs(2 * index - twice_middle) >= abs(2 * than - twice_middle)
        one, other = (
            float(masses.terms[at - masses.first]) if masses.first <= at <= masses.last else 0.0
            for at in (index, than)
        )
        margin = (one + other) * relative_error(masses.roundings) + masses.lost
        if abs(one - other) > margin:
            return one <= other
        rises, falls = zip(*null.terms.exact_ratios(*sorted((index, than))), strict=True)
        rise, fall = _product(rises), _product(falls)
        return rise <= fall if index > than else rise >= fall


def _product(factors: Sequence[int]) -> int:
    """By halves, which is far faster than one long run of multiplications."""
    half = len(factors) // 2
    return prod(factors) if half < 32 else _product(factors[:half]) * _product(factors[half:])
