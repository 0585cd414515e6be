"""Fitted critical values and p-values. Both come from ``Fit.tail``, so they always agree."""

from fractions import Fraction

from tablegen.critical import Rule, Share, first_rejected
from tablegen.errors import TablegenError
from tablegen.laws.law import Pair, Side
from tablegen.statistics import Value


class Fit:
    """A statistic's curve at one pair of sizes."""

    def __init__(self, rule: Rule, pair: Pair) -> None:
        self._rule = rule
        self.curve, self._scale = rule.statistic.curve(*pair), rule.statistic.scale(*pair)
        self._last_on_curve = self._scale.highest
        if self.curve.end is not None:
            self._last_on_curve = self._scale.score_from(Side.UPPER, self.curve.end) - 1

    def tail(self, side: Side, score: int) -> float:
        """Past the end of the curve, the tail from the last score on it serves as a bound."""
        return self.curve.tail(side, self._scale.value(min(score, self._last_on_curve)))

    def pvalue(self, score: int) -> tuple[float, bool]:
        """The p-value, and whether the score lies past the end of the curve."""
        sides = self._rule.sides
        pvalue = min(len(sides) * min(self.tail(side, score) for side in sides), 1.0)
        return pvalue, score > self._last_on_curve

    def ends(self, alpha: Fraction) -> tuple[Value | None, Value | None]:
        """The lower and upper critical values."""
        share, sides = self._rule.share(alpha), self._rule.sides
        lower, upper = (self._end(side, share) if side in sides else None for side in Side)
        return lower, upper

    def _end(self, side: Side, share: Share) -> Value | None:
        scale = self._scale

        def rejects(score: int) -> bool:
            if not scale.lowest <= score <= scale.highest:
                return (score > scale.highest) == (side is Side.UPPER)
            return share.covers(self.tail(side, score))

        point = self.curve.point(side, share.double)
        # A point short of every value rejects them all, as the innermost score does.
        start = scale.score_from(side, point)
        start = max(start, scale.lowest) if side is Side.UPPER else min(start, scale.highest)
        score = first_rejected(rejects, side, start)
        if not scale.lowest <= score <= scale.highest:
            return None
        # The curve's tail decides. Its inverse is shown only where it rejects the same values.
        return point if score == start and not self.curve.gives_whole_steps else scale.value(score)


def fit_at(rule: Rule, pair: Pair) -> Fit | None:
    """None where the curve is degenerate."""
    try:
        return Fit(rule, pair)
    except TablegenError:
        return None
