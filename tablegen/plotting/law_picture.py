"""The numbers behind the plot of one law: its bars, its curve and its rejection region."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import ceil

from tablegen.cells import Cells, CriticalValue, Ends
from tablegen.critical import EXACT, Rule
from tablegen.distributions import Distribution, distribution
from tablegen.errors import TablegenError
from tablegen.fitted import Fit, fit_at
from tablegen.laws.curves import Curve, Normal
from tablegen.laws.law import Pair, Side
from tablegen.plotting.sizes import sizes_of
from tablegen.statistics import Scale, Value

_MOST_BARS = 120
_CURVE_POINTS = 400
_UNSEEN = Fraction(1, 2000)  # A tail this small is left out, unless a critical value lies in it.


@dataclass(frozen=True)
class Bar:
    middle: float
    accepted: float
    rejected: float


@dataclass(frozen=True)
class LawPicture:
    cell: CriticalValue
    size: float | None
    """The true size of the cell, even if it is fitted, wherever the law is known."""
    width: float
    """Of a bar. The curve is scaled to the probability of an interval this wide."""
    values_in_bar: int
    bars: list[Bar]
    curve: list[tuple[float, float]]


def law_picture(rule: Rule, pair: Pair, alpha: Fraction, method: str) -> LawPicture:
    """Without the whole law there are no bars, and where the curve is degenerate no curve."""
    statistic, law = rule.statistic, None
    rule.is_exact(pair, method)  # Refuses the method exact past the limit.
    with suppress(TablegenError):  # Past the exact limit, or too large to count in full.
        law = distribution(statistic.name, *pair, alternative=rule.alternative)
    fit = Fit(rule, pair) if law is None else fit_at(rule, pair)
    cell = Cells(rule, [pair], [alpha], method)[0]
    ends, scale = (cell.lower, cell.upper), statistic.scale(*pair)
    size = cell.size
    if law is not None and cell.method != EXACT:
        size = sizes_of(rule, {pair: ends}, alpha)[pair]
    first, last = _window(law, fit.curve if fit else None, scale, ends)
    stride = ceil((last - first + 1) / _MOST_BARS)
    edges = [
        scale.value(s) - Fraction(scale.step) / 2 for s in range(first, last + stride + 1, stride)
    ]
    width = stride * Fraction(scale.step)
    bars = [] if law is None else [_bar(law, low, high, ends) for low, high in pairwise(edges)]
    curve = [] if fit is None else _curve(fit.curve, edges[0], edges[-1], width)
    return LawPicture(cell, size, float(width), stride, bars, curve)


def _window(
    law: Distribution | None, curve: Curve | None, scale: Scale, ends: Ends
) -> tuple[int, int]:
    """The scores between which there is something to see."""
    if law is not None:
        quantiles = (bisect_left(law.support, p, key=law.cdf) for p in (_UNSEEN, 1 - _UNSEEN))
        values = [law.support[index] for index in quantiles]
    else:
        assert curve is not None
        values = [curve.point(Side.UPPER, float(share)) for share in (1 - _UNSEEN, _UNSEEN)]
    values += [end for end in ends if end is not None]
    first, last = (
        scale.score_from(Side.LOWER, min(values)),
        scale.score_from(Side.UPPER, max(values)),
    )
    margin = (last - first) // 25 + 1
    return max(first - margin, scale.lowest), min(last + margin, scale.highest)


def _bar(law: Distribution, low: Fraction, high: Fraction, ends: Ends) -> Bar:
    """No value lies on an edge, but a bar of several values can straddle a critical one."""
    lower, upper = ends
    start, end = law.cdf(low), law.cdf(high)
    accepted_from = start if lower is None else max(start, law.cdf(lower))
    accepted_to = end if upper is None else min(end, law.cdf(upper) - law.pmf(upper))
    accepted = max(accepted_to - accepted_from, Fraction(0))
    return Bar(float(low + high) / 2, float(accepted), float(end - start - accepted))


def _curve(curve: Curve, low: Value, high: Value, width: Fraction) -> list[tuple[float, float]]:
    """The density, as the slope of the curve's tail with its continuity correction undone."""
    shift = curve.correction if isinstance(curve, Normal) else 0
    low = low if isinstance(curve, Normal) else max(low, 0)
    step = Fraction(high - low) / _CURVE_POINTS
    places = [low + index * step for index in range(_CURVE_POINTS + 1)]
    tails = [curve.tail(Side.UPPER, place + shift) for place in places]
    return [
        (float(place + step / 2), (before - after) * float(width / step))
        for place, (before, after) in zip(places, pairwise(tails), strict=False)
    ]
