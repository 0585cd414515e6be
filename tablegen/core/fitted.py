"""Fitted critical values and p-values. Both come from ``Fit.tail``, so they always agree."""

from fractions import Fraction

from tablegen.core.errors import TablegenError
from tablegen.core.model import DegenerateCurveError, Value
from tablegen.core.null import Side, Sizes
from tablegen.core.rule import Rule, TailLevel, first_rejected

Ends = tuple[Value | None, Value | None]
"""The lower and upper critical values."""


class Fit:
    """A statistic's curve at the sizes of one cell."""

    def __init__(self, rule: Rule, sizes: Sizes) -> None:
        self._rule, self._scale, family = rule, rule.scale(sizes), rule.statistic.curve
        try:
            self.curve = family.fitted_to(rule.null, sizes)
        except DegenerateCurveError as reason:
            raise TablegenError(
                f"{rule.name} has no {family.name} curve at {rule.design.spelled(sizes)}, "
                f"where {reason}; use the method auto or exact"
            ) from None
        self._last_on_curve = self._scale.highest
        if self.curve.end is not None:
            self._last_on_curve = self._scale.index_from(Side.UPPER, self.curve.end) - 1

    def tail(self, side: Side, index: int) -> float:
        """Past the end of the curve, the tail from the last index on it serves as a bound."""
        return self.curve.tail(side, self._scale.value(min(index, self._last_on_curve)))

    def pvalue(self, index: int) -> tuple[float, bool]:
        """The p-value, and whether the index lies past the end of the curve."""
        sides = self._rule.sides
        pvalue = min(len(sides) * min(self.tail(side, index) for side in sides), 1.0)
        return pvalue, index > self._last_on_curve

    def ends(self, alpha: Fraction, is_nearest: bool = False) -> Ends:
        level, sides = self._rule.tail_level(alpha), self._rule.sides
        lower, upper = (self._end(a, level, is_nearest) if a in sides else None for a in Side)
        return lower, upper

    def _end(self, side: Side, level: TailLevel, is_nearest: bool) -> Value | None:
        scale, indices = self._scale, range(self._scale.lowest, self._scale.highest + 1)

        def rejects(index: int) -> bool:
            if index not in indices:
                return (index > scale.highest) == (side is Side.UPPER)
            return level.covers(self.tail(side, index))

        point = self.curve.point(side, level.double)
        # A point short of every value rejects them all, as the innermost index does.
        start = scale.index_from(side, point)
        start = max(start, scale.lowest) if side is Side.UPPER else min(start, scale.highest)
        index = first_rejected(rejects, side, start)
        if is_nearest:
            tails = [self.tail(side, at) for at in (index, index - side) if at in indices]
            index -= side * (index - side in indices and sum(tails) < 2 * level.double)
        if index not in indices:
            return None
        # The curve's tail decides. Its inverse is shown only where it rejects the same values.
        return point if index == start and not self.curve.gives_whole_steps else scale.value(index)


def fit_at(rule: Rule, sizes: Sizes) -> Fit | None:
    """None where the curve is degenerate."""
    try:
        return Fit(rule, sizes)
    except TablegenError:
        return None
