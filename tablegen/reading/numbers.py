"""The text of a cell as a number."""

import re
from collections.abc import Iterable
from decimal import Decimal

from tablegen.core.errors import TablegenError, quoted
from tablegen.reading.cells import Cell

SMALLEST = Decimal("1e-300")
LARGEST = Decimal("1e300")
RECOMPUTE = "open the workbook in a spreadsheet program, recalculate it and save it"
_LONGEST_NUMBER = 1000
_MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "none", "nil"}
    | {"missing", ".", "?", "-", "--", "–", "—", "−", "\\n"}
)
_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)", re.I)
_FULL_WIDTH = {ord(sign) + 0xFEE0: ord(sign) for sign in "0123456789+-.,"}
_TO_ASCII = _FULL_WIDTH | str.maketrans("−–\u2010\u2011\u2012\xa0\u202f\u2009\u2019", "-----   '")
_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
# The exponent is kept within what Decimal takes on every platform.
_PLAIN = {
    mark: re.compile(rf"[+-]?(?:\d+(?:[{mark}]\d+|[.])?|[{mark}]\d+)(?:[eE][+-]?\d{{1,8}})?", re.A)
    for mark in _OTHER_MARK
}
_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d+)?", re.A
    )
    for mark, other in _OTHER_MARK.items()
}
# Letters that are typed or scanned in place of 0 and 1. O2 is left to be a heading.
_MISTYPED = re.compile(r"(?!O\d$)[-+.,\dOolI]+")


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def is_formula(text: str) -> bool:
    return text[:1] == "=" and text[1:2] not in ("", "=")


def infinity(text: str) -> float | None:
    """The infinity that ``text`` spells, with its sign."""
    text = text.translate(_TO_ASCII)
    if not _INFINITY.fullmatch(text):
        return None
    return float("-inf" if text[0] == "-" else "inf")


def parse(text: str, mark: str) -> Decimal | None:
    """The number that ``text`` spells with this decimal mark, or None.

    >>> parse("−1.234,50", ","), parse("1,5", ".")
    (Decimal('-1234.50'), None)
    """
    if len(text) > _LONGEST_NUMBER:
        return None
    if not text.isascii():
        text = text.translate(_TO_ASCII)
    if not _PLAIN[mark].fullmatch(text):
        grouped = _GROUPED[mark].fullmatch(text)
        if not grouped:
            return None
        text = text.replace(grouped[1], "")
    return Decimal(text.replace(",", "."))


def is_number(text: str) -> bool:
    """Whether ``text`` is a number with either decimal mark."""
    return parse(text, ".") is not None or parse(text, ",") is not None


def resembles_number(text: str) -> bool:
    """Whether ``text`` was probably meant as a number, and so cannot be passed over.

    >>> [resembles_number(text) for text in ("1O.5", "O.5", "12 kg", "x1", "2 plots flooded")]
    [True, True, True, False, False]
    """
    digits = sum(map(str.isdigit, text))
    if not digits:
        return infinity(text) is not None
    if text[0].isalpha():
        return bool(_MISTYPED.fullmatch(text))
    return text[0] != "#" and sum(map(str.isalpha, text)) <= digits + 3


def decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> str:
    """The mark of the first number that can be read only one way.

    Numbers like 1,234 prove nothing. If there are no others, the delimiter's custom decides:
    commas go with semicolons, and points with the rest.
    """
    customary = "," if delimiter == ";" else "."
    doubtful = None
    for cell in cells:
        with_point, with_comma = parse(cell.text, "."), parse(cell.text, ",")
        if with_point == with_comma:
            continue
        if with_point is None or with_comma is None:
            return "," if with_point is None else "."
        if doubtful is None and _OTHER_MARK[customary] in cell.text:
            doubtful = cell
    if doubtful is not None:
        raise doubtful_mark(doubtful)
    return customary


def doubtful_mark(cell: Cell) -> TablegenError:
    return TablegenError(
        f"{quoted(cell.text)} in {cell.place} may hold decimals or thousands; "
        f"name the decimal mark with --decimal point or --decimal comma"
    )


def read_value(text: str, mark: str) -> Decimal | None:
    """As `parse`, but None too for a number that a double cannot safely hold."""
    value = parse(text, mark)
    if value is None or SMALLEST.adjusted() <= value.adjusted() < LARGEST.adjusted():
        return value
    if not value:
        return Decimal(0)
    return value if value.copy_abs() == LARGEST else None


def bad_value(cell: Cell, mark: str, remedy: str, digits: str = "") -> TablegenError:
    """The error for a cell that `read_value` declined. ``digits`` is its text without a unit."""
    digits = digits or cell.text
    found = f"{quoted(cell.text)} in {cell.place}"
    if is_formula(cell.text):
        return TablegenError(f"{found} is a formula that was never computed; {RECOMPUTE}")
    if cell.text in ("..", "...", "…", "⋮"):
        return TablegenError(f"{found} stands for rows that were not printed; save them all as CSV")
    if parse(digits, mark) is not None or infinity(digits) is not None:
        return TablegenError(
            f"{found} is out of range; use 0 or a finite size from {SMALLEST:g} to {LARGEST:g}"
        )
    if is_number(digits):
        return TablegenError(
            f"{found} is not a number with a decimal {_MARK_NAMES[mark]}; "
            f"use one mark throughout, or give --decimal {_MARK_NAMES[_OTHER_MARK[mark]]}"
        )
    return TablegenError(f"{found} is not a number; {remedy}")
