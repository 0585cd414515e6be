"""Fisher's two-sided rule: take the least probable scores first, equally probable ones together."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import prod

from tablegen.laws.law import LONGEST_COUNT, Bounds, Law, Side, added
from tablegen.laws.ratios import RatioLaw
from tablegen.laws.rounding import relative_error

_BELOW_ANY_DOUBLE = Fraction(1, 2**1110)


class LeastProbableFirst(Law):
    """A view of a law with one peak, in which the "tail" from a score is its two-sided p-value.

    That falls from the peak outward on each side, so the usual rule finds both critical values.
    """

    def __init__(self, law: RatioLaw) -> None:
        super().__init__(law.lowest, law.highest)
        self._law = law
        self.peak = law.terms.centre

    def tail(self, side: Side, score: int) -> Iterator[Bounds]:
        if side * score <= side * self.peak:
            return iter([(1.0, 1.0)])
        return super().tail(side, score)

    def guess(self, side: Side, share: float) -> int:
        return self._law.guess(side, share / 2)

    def counts(self) -> list[int]:
        return self._law.counts()

    def _proper_tail(self, side: Side, score: int) -> Iterator[Bounds]:
        other = side.opposite
        _, high = next(self._law.tail(side, score))
        if high < _BELOW_ANY_DOUBLE:  # No term of the p-value is more than this one tail.
            yield Fraction(0), Fraction(high) * (self.highest - self.lowest + 1)
            if self._law.counting_seconds() > LONGEST_COUNT:
                return
        candidates = range(self.peak, self.extreme(other) + other, other)
        steps = bisect_left(candidates, True, key=lambda at: self._is_no_likelier(at, score))
        partner = self.peak + other * steps
        if partner == self.peak:  # The two most probable scores are equally so.
            yield 1.0, 1.0
        else:
            yield from added([self._law.tail(side, score), self._law.tail(other, partner)])

    def _is_no_likelier(self, score: int, than: int) -> bool:
        law, masses = self._law, self._law.masses
        if law.is_symmetric:
            twice_middle = self.lowest + self.highest
            return abs(2 * score - twice_middle) >= abs(2 * than - twice_middle)
        one, other = (
            float(masses.terms[at - masses.first]) if masses.first <= at <= masses.last else 0.0
            for at in (score, than)
        )
        margin = (one + other) * relative_error(masses.roundings) + masses.lost
        if abs(one - other) > margin:
            return one <= other
        rises, falls = zip(*law.terms.exact_ratios(*sorted((score, than))), strict=True)
        rise, fall = _product(rises), _product(falls)
        return rise <= fall if score > than else rise >= fall


def _product(factors: Sequence[int]) -> int:
    """By halves, which is far faster than one long run of multiplications."""
    half = len(factors) // 2
    return prod(factors) if half < 32 else _product(factors[:half]) * _product(factors[half:])
