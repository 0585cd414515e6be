"""The rejection rule, written once for every statistic.

Reject when the statistic is ≤ lower or ≥ upper. Each is the attainable value that makes its tail
as large as it can be with a probability of at most its share of alpha.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import inf, nextafter
from sys import float_info

from tablegen.decimals import SIZE_DIGITS
from tablegen.errors import TablegenError
from tablegen.laws.law import Bounds, Law, Pair, Side, added
from tablegen.laws.least_probable import LeastProbableFirst
from tablegen.laws.ratios import RatioLaw
from tablegen.statistics import Statistic

EXACT = "exact"
METHODS = ("auto", EXACT, "fitted")
LEAST_NORMAL = float_info.min
"""Below this a double has fewer digits, down to none, so a probability is given as a bound."""
MOST_DIGITS = 12


class Share:
    """The probability that one tail may have."""

    def __init__(self, fraction: Fraction) -> None:
        self.fraction = fraction
        nearest = float(fraction)
        # A double is at most the share exactly when it is at most this double.
        self.double = nearest if nearest <= fraction else nextafter(nearest, 0)

    def covers(self, probability: float | Fraction) -> bool:
        return probability <= (self.double if isinstance(probability, float) else self.fraction)

    def is_decided_by(self, bounds: Bounds) -> bool:
        return self.covers(bounds[1]) or not self.covers(bounds[0])

    def is_proved_to_cover(self, ladder: Iterable[Bounds]) -> bool:
        """Whether a probability is at most the share, from the first bounds that tell."""
        for bounds in ladder:
            if self.is_decided_by(bounds):
                return self.covers(bounds[1])
        raise TablegenError(
            f"a probability of about {float(bounds[1]):.6g} lies too near the level to be told "
            f"from it at these sizes; use a level with fewer digits, or the method fitted"
        )


class Rule:
    """A statistic under one alternative."""

    def __init__(self, statistic: Statistic, alternative: str) -> None:
        self.statistic, self.alternative = statistic.directed(alternative), alternative
        self.sides = self.statistic.sides(alternative)
        self.takes_least_probable = statistic.takes_least_probable and len(self.sides) == 2

    def share(self, alpha: Fraction) -> Share:
        """Of each tail, where the tails share alpha equally."""
        return _share(alpha, len(self.sides))

    def is_exact(self, pair: Pair, method: str) -> bool:
        """Whether a method gives the exact law at these sizes."""
        is_exact = method != "fitted" and self.statistic.is_exact(pair)
        if method == EXACT and not is_exact:
            remedy = "use the method auto or fitted, or smaller sizes"
            raise self.statistic.out_of_reach(pair, remedy)
        return is_exact

    def region(self, law: Law, alpha: Fraction) -> dict[Side, int]:
        """The critical score of each tail that can reject."""
        share = self.share(alpha)
        if self.takes_least_probable:
            law, share = _least_probable_first(law), _share(alpha, 1)
        scores = ((side, critical_score(law, side, share)) for side in self.sides)
        return {side: score for side, score in scores if score is not None}

    def pvalue(self, law: Law, score: int) -> Iterator[Bounds]:
        """Ever tighter bounds on the p-value."""
        if self.takes_least_probable:
            view = _least_probable_first(law)
            return view.tail(Side.UPPER if score > view.peak else Side.LOWER, score)
        tails = [law.tail(side, score) for side in self.sides]
        return tails[0] if len(tails) == 1 else _twice_the_smaller(tails)


def critical_score(law: Law, side: Side, share: Share) -> int | None:
    """The innermost attainable score whose tail is proved to be at most the share."""

    def rejects(score: int) -> bool:
        return share.is_proved_to_cover(law.tail(side, score))

    return law.attainable(side, first_rejected(rejects, side, law.guess(side, share.double)))


def true_size(law: Law, region: dict[Side, int]) -> float:
    """The probability of these tails together, refined until its printed digits are proved."""
    return middle(refined(added([law.tail(side, score) for side, score in region.items()])))


def known_tail(law: Law, side: Side, score: int) -> float | None:
    """One tail, or None if it lies so far out that the law has only a bound on it."""
    bounds = refined(law.tail(side, score))
    return None if is_mere_bound(bounds) else middle(bounds)


def is_mere_bound(bounds: Bounds) -> bool:
    """Whether a positive probability has fewer known digits than a size."""
    return bounds[1] > 0 and known_digits(bounds) < SIZE_DIGITS


def known_digits(bounds: Bounds) -> int:
    """The most significant digits that the bounds prove and a double holds."""
    counts = range(MOST_DIGITS, 0, -1) if bounds[0] >= LEAST_NORMAL else ()
    return next((count for count in counts if _rounds_alike(bounds, count)), 0)


def middle(bounds: Bounds) -> float:
    """The best double for a probability. Its last digits are noise, and 1/40 should be 0.025."""
    low, high = map(float, bounds)
    return min(max(float(f"{(low + high) / 2:.14g}"), low), high)


def refined(ladder: Iterable[Bounds]) -> Bounds:
    """The first bounds that agree in the digits of a size or are too small to, or else the last."""
    for bounds in ladder:
        if bounds[0] == bounds[1] or bounds[1] < LEAST_NORMAL or _rounds_alike(bounds, SIZE_DIGITS):
            break
    return bounds


def first_rejected(rejects: Callable[[int], bool], side: Side, start: int) -> int:
    """The score that is rejected while its inner neighbour is not: gallop, then bisect."""
    inner = outer = start
    stride = int(side)
    if rejects(start):
        while rejects(inner := outer - stride):
            outer, stride = inner, 2 * stride
    else:
        while not rejects(outer := inner + stride):
            inner, stride = outer, 2 * stride
    while abs(outer - inner) > 1:
        between = (inner + outer) // 2
        inner, outer = (inner, between) if rejects(between) else (between, outer)
    return outer


def _rounds_alike(bounds: Bounds, digits: int) -> bool:
    # One double further out on each side covers the conversion.
    low, high = nextafter(float(bounds[0]), -inf), nextafter(float(bounds[1]), inf)
    return f"{low:.{digits}g}" == f"{high:.{digits}g}"


@lru_cache(4096)
def _share(alpha: Fraction, tails: int) -> Share:
    return Share(alpha / tails)


def _least_probable_first(law: Law) -> LeastProbableFirst:
    assert isinstance(law, RatioLaw)
    return LeastProbableFirst(law)


def _twice_the_smaller(ladders: list[Iterator[Bounds]]) -> Iterator[Bounds]:
    rungs = [next(ladder) for ladder in ladders]
    while True:
        low, high = (min(2 * Fraction(min(ends)), Fraction(1)) for ends in zip(*rungs, strict=True))
        yield low, high
        # A tail that is surely the larger needs no more work.
        climbing = zip(ladders, rungs, strict=True)
        tighter = [next(ladder, None) if 2 * rung[0] <= high else None for ladder, rung in climbing]
        if not any(tighter):
            return
        rungs = [new or old for new, old in zip(tighter, rungs, strict=True)]
