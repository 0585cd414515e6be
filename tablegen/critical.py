"""The rejection rule, written once for every statistic.

Reject when the statistic is ≤ lower or ≥ upper. Each is the attainable value that makes its tail
as large as it can be with a probability of at most its share of alpha.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import nextafter

from tablegen.decimals import SIZE_DIGITS
from tablegen.laws.curves import Curve
from tablegen.laws.law import Bounds, Law, Pair, Side
from tablegen.statistics import Scale, Statistic, Value

EXACT = "exact"
METHODS = ("auto", EXACT, "fitted")
SIDES = {"two-sided": (Side.LOWER, Side.UPPER), "less": (Side.LOWER,), "greater": (Side.UPPER,)}


@dataclass(frozen=True, slots=True)
class CriticalValue:
    """One cell of a table: reject when the statistic is ≤ ``lower`` or ≥ ``upper``.

    A tail that cannot reject is None. ``method`` is ``"exact"`` for a proved cell, and ``size``
    is then the true probability of rejecting. Otherwise ``method`` names the fitted curve, and
    ``size`` is None.
    """

    statistic: str
    n1: int
    n2: int
    alpha: Fraction
    alternative: str
    lower: Value | None
    upper: Value | None
    size: float | None = field(compare=False)  # Its last bits depend on the route to the law.
    method: str


class Share:
    """The probability that one tail may have."""

    def __init__(self, alpha: Fraction, alternative: str) -> None:
        self.fraction = alpha / len(SIDES[alternative])
        nearest = float(self.fraction)
        # A double is at most the share exactly when it is at most this double.
        self.double = nearest if nearest <= self.fraction else nextafter(nearest, 0)

    def covers(self, probability: float | Fraction) -> bool:
        return probability <= (self.double if isinstance(probability, float) else self.fraction)


def critical_values(
    statistic: Statistic,
    pairs: Sequence[Pair],
    levels: Sequence[Fraction],
    alternative: str,
    method: str,
) -> list[CriticalValue]:
    """A cell for each pair of sizes and each level, in that order."""
    exact: list[Pair] = []
    fitted: list[Pair] = []
    for pair in pairs:
        is_exact = method != "fitted" and statistic.is_exact(pair)
        if method == EXACT and not is_exact:
            raise statistic.out_of_reach(pair, "use the method auto or fitted, or smaller sizes")
        (exact if is_exact else fitted).append(pair)

    sides = SIDES[alternative]
    shares = [Share(alpha, alternative) for alpha in levels]
    cells: dict[Pair, list[CriticalValue]] = {pair: [] for pair in pairs}

    def add(
        pair: Pair, alpha: Fraction, ends: dict[Side, Value], size: float | None, method: str
    ) -> None:
        lower, upper = ends.get(Side.LOWER), ends.get(Side.UPPER)
        cell = CriticalValue(statistic.name, *pair, alpha, alternative, lower, upper, size, method)
        cells[pair].append(cell)

    for pair in fitted:  # First, so that a degenerate curve is refused before any long count.
        curve, scale = statistic.curve(*pair), statistic.scale(*pair)
        for alpha, share in zip(levels, shares, strict=True):
            points = ((side, _fitted_value(curve, scale, side, share)) for side in sides)
            add(pair, alpha, {side: at for side, at in points if at is not None}, None, curve.name)

    for pair, law in statistic.laws(exact, min(share.double for share in shares)):
        scale = statistic.scale(*pair)
        for alpha, share in zip(levels, shares, strict=True):
            scores = ((side, critical_score(law, side, share)) for side in sides)
            region = {side: score for side, score in scores if score is not None}
            ends = {side: scale.value(score) for side, score in region.items()}
            add(pair, alpha, ends, min(true_size(law, region), float(alpha)), EXACT)

    return [cell for row in cells.values() for cell in row]


def critical_score(law: Law, side: Side, share: Share) -> int | None:
    """The innermost attainable score whose tail is proved to be at most the share."""

    def rejects(score: int) -> bool:
        for low, high in law.tail(side, score):
            if share.covers(high):
                return True
            if not share.covers(low):
                return False
        raise AssertionError("the last bounds of a law have to be exact")

    return law.attainable(side, _first_rejected(rejects, side, law.guess(side, share.double)))


def true_size(law: Law, region: dict[Side, int]) -> float:
    """The probability of these tails together, refined until its printed digits are proved."""
    ladders: list[Iterator[Bounds]] = [law.tail(side, score) for side, score in region.items()]
    bounds = [next(ladder) for ladder in ladders]
    while True:
        low, high = (float(sum(pair[end] for pair in bounds)) for end in (0, 1))
        if low == high:
            return low
        # Converting and adding round three times at most, by under 2^-53 each.
        ends = {f"{end:.{SIZE_DIGITS}g}" for end in (low * (1 - 2**-50), high * (1 + 2**-50))}
        if len(ends) == 1:
            return (low + high) / 2
        bounds = [next(ladder, last) for ladder, last in zip(ladders, bounds, strict=True)]


def _fitted_value(curve: Curve, scale: Scale, side: Side, share: Share) -> Value | None:
    def rejects(score: int) -> bool:
        if not scale.lowest <= score <= scale.highest:
            return (score > scale.highest) == (side is Side.UPPER)
        return share.covers(curve.tail(side, scale.value(score)))

    point = curve.point(side, share.double)
    # A point short of every value rejects them all, as the innermost score does.
    at_point = scale.score_from(side, point)
    at_point = max(at_point, scale.lowest) if side is Side.UPPER else min(at_point, scale.highest)
    score = _first_rejected(rejects, side, at_point)
    if not scale.lowest <= score <= scale.highest:
        return None
    # The curve's tail decides. Its inverse is shown only where it rejects the same values.
    return point if score == at_point and not curve.gives_whole_steps else scale.value(score)


def _first_rejected(rejects: Callable[[int], bool], side: Side, start: int) -> int:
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
        middle = (inner + outer) // 2
        inner, outer = (inner, middle) if rejects(middle) else (middle, outer)
    return outer
