"""Classes as users write them: pairs, edges, values, text or labels."""

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple

from tablegen.core.errors import TablegenError, quoted
from tablegen.reading.intervals import Interval, Span, find_interval, is_limit
from tablegen.reading.numbers import infinity, parse
from tablegen.statistics.lal.reading import MOST_CLASSES, listed, read_real


class Label(NamedTuple):
    """A class that has a name and no limits."""

    name: str


def read_classes(classes: Any, size: int) -> list[Span | Label]:
    """The ``size`` classes that the user describes."""
    if getattr(classes, "ndim", 1) == 2 and hasattr(classes, "to_numpy"):
        classes = classes.to_numpy()  # A DataFrame would yield its column names.
    given = listed(classes, "classes")
    if len(given) == size:
        return [_read_class(one) for one in given]
    if abs(len(given) - size) == 1 and all(map(_is_edge, given)):
        return list(_between(given if len(given) > size else [None, *given, None]))
    length = len(given) if len(given) <= MOST_CLASSES + 1 else "too many"
    raise TablegenError(
        f"classes has {length} entries for {size} counts; give {size} classes, "
        f"{size + 1} edges or {size - 1} inner edges"
    )


def counting_classes(size: int) -> list[Span | Label]:
    """The values 0, 1, 2 and so on."""
    return [Span(str(value), Fraction(value), Fraction(value)) for value in range(size)]


def _is_edge(value: object) -> bool:
    if isinstance(value, str):
        return is_limit(value.strip())
    return value is None or isinstance(value, Real | Decimal)


def _between(edges: list[object]) -> list[Span]:
    """Each class holds its lower edge and not its upper one."""
    spans = []
    for lower, upper in pairwise(edges):
        limits = _limit(lower, "-"), _limit(upper, "")
        opening = "(-inf" if limits[0] is None else f"[{lower}"
        closing = "inf" if limits[1] is None else upper
        spans.append(Span(f"{opening}, {closing})", *limits, has_upper=False))
    return spans


def _read_class(given: object) -> Span | Label:
    if isinstance(given, Span):  # From a file.
        return Span(given.name, _limit(given.lower, "-"), _limit(given.upper, ""), *given[3:])
    if isinstance(given, Real | Decimal) and not isinstance(given, bool):
        value = read_real(given, "a class's value")
        return Span(str(given), value, value)
    parts = listed(given, "a class")
    if len(parts) == 1:
        return _read_text(str(parts[0]).strip())  # A pandas Interval prints as "(0, 10]".
    if len(parts) != 2:
        raise TablegenError(f"class {quoted(given)} must be a pair: its lower and upper limits")
    lower, upper = _limit(parts[0], "-"), _limit(parts[1], "")
    ends = ("-inf" if lower is None else parts[0], "inf" if upper is None else parts[1])
    return Span(" to ".join(str(end).removesuffix(".0") for end in ends), lower, upper)


def _read_text(text: str) -> Span | Label:
    plain = " ".join(text.split())
    found = Interval(plain, plain) if is_limit(plain) else find_interval(plain)
    if found is None:
        return Label(text)
    return Span(text, _limit(found.lower or None, "-"), _limit(found.upper or None, ""), *found[2:])


def _limit(value: object, open_sign: str) -> Fraction | None:
    """A limit; None if it is absent, or an infinity of the sign that opens this end."""
    if isinstance(value, str) and "," not in value:  # In Python a comma is no decimal mark.
        value = infinity(value.strip()) or parse(value.strip(), ".") or value
    text = "" if isinstance(value, int | Fraction) else str(value).lower().removeprefix("+")
    if value is None or text in (f"{open_sign}inf", f"{open_sign}infinity"):
        return None
    return read_real(value, f"the {'lower' if open_sign else 'upper'} limit of a class")
