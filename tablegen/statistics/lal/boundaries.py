"""The k - 1 boundaries between k classes. The outer limits play no part in a fit."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log10

from tablegen.core.errors import TablegenError, quoted
from tablegen.reading.intervals import Span
from tablegen.statistics.lal.classes import Label
from tablegen.statistics.lal.reading import shown

# SciPy's incomplete gamma function, the Poisson tail, loses digits for orders near a million.
LARGEST_CUT = 100_000
# Limits that were computed in doubles, such as 0.1 + 0.2 and 0.3, meet within this share.
_ROUNDING = Fraction(1, 10**15)


def ordered_spans(classes: Sequence[Span | Label], family: str) -> list[Span]:
    """The classes, once they are known to have limits and to rise."""
    spans = []
    for place, one in enumerate(classes, 1):
        if isinstance(one, Label):
            raise TablegenError(
                f"the {family} family needs the limits of class {quoted(one.name)}; write them "
                f"like 10-20, <10 or 60+, or use the free family"
            )
        if one.lower is not None and one.upper is not None and one.lower > one.upper:
            raise TablegenError(f"class {quoted(one.name)} runs backwards; put its limits in order")
        if (one.lower is None and place > 1) or (one.upper is None and place < len(classes)):
            raise TablegenError(
                f"class {quoted(one.name)} is open towards another class; list the classes "
                f"from lowest to highest, with only the outer ends open"
            )
        spans.append(one)
    for before, after in pairwise(spans):
        if before.lower is not None and after.lower is not None and after.lower < before.lower:
            raise TablegenError(
                f"class {quoted(after.name)} comes after {quoted(before.name)}; "
                f"list the classes from lowest to highest"
            )
    return spans


def whole_cuts(spans: Sequence[Span], origin: int = 0) -> list[int]:
    """The least whole number in each class but the first, counted from ``origin``."""
    for span in spans:
        least, greatest = _least(span), _greatest(span)
        if least is not None and greatest is not None and least > greatest:
            raise TablegenError(
                f"class {quoted(span.name)} holds no whole number; "
                f"merge it with a neighbour or use a continuous family"
            )
    cuts = []
    for before, after in pairwise(spans):
        end, cut = _greatest(before), _least(after)
        assert end is not None
        assert cut is not None
        if cut <= end:
            raise _overlap(before, after, "a class includes both its limits, so write 0-1, 2-3")
        if cut > end + 1:
            raise _gap(before, after)
        if abs(cut - origin) > LARGEST_CUT:
            raise TablegenError(
                f"class {quoted(after.name)} starts beyond {LARGEST_CUT:,}, the limit for a "
                f"whole-number family; use a continuous family"
            )
        cuts.append(cut - origin)
    return cuts


def last_value(spans: Sequence[Span]) -> int | None:
    """The greatest whole number of the last class, unless its limit leaves that in doubt."""
    last = spans[-1]
    # Histograms differ on whether the last edge belongs to the last class.
    in_doubt = last.upper is not None and last.upper.denominator == 1 and not last.has_upper
    return None if in_doubt else _greatest(last)


def real_edges(spans: Sequence[Span]) -> tuple[list[Fraction], tuple[str, ...]]:
    """The boundaries under a continuous family, and a warning if they are not those written."""
    if all(span.lower == span.upper for span in spans):
        raise TablegenError(
            f"a continuous family needs the limits of each class, not one value such as "
            f"{quoted(spans[0].name)}; give pairs, edges or text like 10-20"
        )
    joints = [_joint(before, after) for before, after in pairwise(spans)]
    unit = min((gap for _, gap in joints if gap), default=Fraction(0))
    edges = []
    for (before, after), (end, gap) in zip(pairwise(spans), joints, strict=True):
        # With values rounded to a unit, 10-19 ends at 19.5, as do <20 and the class before >19.
        left_out = [before.has_upper, after.has_lower].count(False)
        if unit and (gap + left_out * unit != unit or not _is_rounding_unit(unit, spans)):
            widest = max(range(len(joints)), key=lambda place: joints[place][1])
            raise _gap(spans[widest], spans[widest + 1])
        edges.append(end + unit / 2 if before.has_upper else end - unit / 2)
    for span, (lower, upper) in zip(spans[1:-1], pairwise(edges), strict=True):
        if lower >= upper:
            raise TablegenError(f"class {quoted(span.name)} has no width; merge it with another")
    note = (
        f"The values are taken as rounded to the nearest {shown(unit)}, so the boundary between "
        f"classes {quoted(spans[0].name)} and {quoted(spans[1].name)} is {shown(edges[0])}, "
        f"and likewise for the others."
    )
    return edges, (note,) if unit else ()


def require_within(
    spans: Sequence[Span], edges: Sequence[float], lowest: float, highest: float, family: str
) -> None:
    """Refuse a class that lies wholly below ``lowest``, or from ``highest`` up."""
    for span, outside in ((spans[0], edges[0] <= lowest), (spans[-1], edges[-1] >= highest)):
        if outside:
            raise TablegenError(
                f"class {quoted(span.name)} lies outside the range of the {family} family; "
                f"remove the class or choose another family"
            )


def _joint(before: Span, after: Span) -> tuple[Fraction, Fraction]:
    """Where one class ends, and the gap from there to the next."""
    assert before.upper is not None
    assert after.lower is not None
    gap = after.lower - before.upper
    widths = _widths([before, after])
    size = max([abs(before.upper), *widths])
    if abs(gap) <= min([_ROUNDING * size, *(width / 1000 for width in widths)]):
        return before.upper, Fraction(0)
    if gap < 0:
        raise _overlap(before, after, "start each class where the one before it ends")
    return before.upper, gap


def _is_rounding_unit(unit: Fraction, spans: Sequence[Span]) -> bool:
    """Whether gaps of ``unit`` come from rounding. Those of 0-10, 20-30 are missing classes."""
    is_power_of_ten = unit == Fraction(10) ** round(log10(unit))
    divides_limits = all(span.lower % unit == 0 for span in spans[1:] if span.lower is not None)
    is_narrow = unit <= 1 or unit < max(_widths(spans), default=0)
    return is_power_of_ten and divides_limits and is_narrow


def _widths(spans: Sequence[Span]) -> list[Fraction]:
    return [s.upper - s.lower for s in spans if s.lower is not None and s.upper is not None]


def _least(span: Span) -> int | None:
    if span.lower is None:
        return None
    return ceil(span.lower) if span.has_lower else floor(span.lower) + 1


def _greatest(span: Span) -> int | None:
    if span.upper is None:
        return None
    return floor(span.upper) if span.has_upper else ceil(span.upper) - 1


def _overlap(before: Span, after: Span, remedy: str) -> TablegenError:
    return TablegenError(f"class {quoted(after.name)} overlaps {quoted(before.name)}; {remedy}")


def _gap(before: Span, after: Span) -> TablegenError:
    return TablegenError(
        f"there is a gap between classes {quoted(before.name)} and {quoted(after.name)}; "
        f"make them meet, or add the missing class with counts of 0"
    )
