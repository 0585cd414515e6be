"""The ways in which one cell spells the limits of a class."""

import re
from fractions import Fraction
from typing import NamedTuple

from tablegen.reading.numbers import infinity, is_number

_LONGEST_TEXT = 100
# Each form, and whether it includes its lower and its upper limit.
_FORMS = [
    (re.compile(pattern, re.I), includes_lower, includes_upper)
    for pattern, includes_lower, includes_upper in [
        (r"(?:<=|=<|≤|up to|at most)(?P<upper>.+)", True, True),
        (r"(?P<upper>.+) (?:or|and) (?:less|fewer|under|below)", True, True),
        (r"(?:<|under|below|less than|fewer than)(?P<upper>.+)", True, False),
        (r"(?:>=|=>|≥|at least)(?P<lower>.+)", True, True),
        (r"(?P<lower>.+)(?:\+| (?:or|and) (?:more|over|above|up))", True, True),
        (r"(?:>|over|above|more than)(?P<lower>.+)", False, True),
        (r"(?P<lower>.+?)(?:[-–—−]| to ) ?(?:<|under )(?P<upper>.+)", True, False),
        (r"(?P<lower>.+?)(?<![eE])(?:[-–—−]| to |\.\.)(?P<upper>.+)", True, True),
    ]
]


class Interval(NamedTuple):
    """The text of each limit, empty for an open end, and whether the limit is in the class."""

    lower: str
    upper: str
    includes_lower: bool = True
    includes_upper: bool = True


class Span(NamedTuple):
    """The limits of one class. None is an open end."""

    name: str
    lower: Fraction | None
    upper: Fraction | None
    has_lower: bool = True
    has_upper: bool = True


def find_interval(text: str) -> Interval | None:
    """The interval that ``text`` spells, if it spells one.

    >>> find_interval("-5 – -1")[:2], find_interval("[0,5; 1,5)")
    (('-5', '-1'), Interval(lower='0,5', upper='1,5', includes_lower=True, includes_upper=False))
    """
    if not 1 < len(text) <= _LONGEST_TEXT or is_number(text):
        return None
    if text[0] in "[(]" and text[-1] in "])[":
        for separator in (";", ", ", ","):
            limits = [limit.strip() for limit in text[1:-1].split(separator)]
            if len(limits) == 2 and all(map(is_limit, limits)):
                return Interval(limits[0], limits[1], text[0] == "[", text[-1] == "]")
    for form, includes_lower, includes_upper in _FORMS:
        if match := form.fullmatch(text):
            ends = {end: limit.strip() for end, limit in match.groupdict().items()}
            if all(map(is_limit, ends.values())):
                lower, upper = ends.get("lower", ""), ends.get("upper", "")
                return Interval(lower, upper, includes_lower, includes_upper)
    return None


def is_limit(text: str) -> bool:
    return is_number(text) or infinity(text) is not None
