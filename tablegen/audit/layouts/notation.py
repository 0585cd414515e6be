"""The numbers in a printed cell: one, a pair, or a mark for none."""

import re
from functools import lru_cache
from typing import NamedTuple

DASHES = "-\u2010\u2011\u2012–—\u2015−\ufe63\uff0d"
_LONGEST_CELL = 200
# Each of these keeps the length of the text, so that a token's place holds in the original.
_PLAIN = (
    str.maketrans(DASHES, "-" * len(DASHES))
    | str.maketrans("\N{FRACTION SLASH}\N{ASTERISK OPERATOR}\u2009\u202f", "/*  ")
    | {0xFF0E: ord(".")}
    | {0xFF10 + digit: ord("0") + digit for digit in range(10)}
)
_MARKS = re.compile(
    r"\(fitted[^()]*\)|\^[\w*†‡]{1,2}|[†‡§¶¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ^≤≥]|\[\^?[a-z]\]|\[\^\d\]|\([a-z]\)"
    r"|(?<=[\d)\]])(?: ?[*#]+$|[*#]+|[a-d]\b|\[\d\])|^\*+(?=\d)"
)
_RANGE_DASH = re.compile(r"(?<=\d)(?:-+| -+ | to |\.\.)(?=\d)")
_TRUE_SIZE = re.compile(r"(?<=\S)\s*\((?:0?[.,]\d+|\d(?:\.\d+)?e-\d+|0)\)\s*$")
_MINUS_ONE = r"-1(?:[.,]0+)?(?![\d.])|"
_NONE = r"-?inf(?:inity)?|-?∞|nan|#?n/a|<na>|n\.?a\.?|none|null|nil|n\.?s\.?"
_NONE += r"|-+(?!\.?\d)|[*]+|\.+(?!\d)|[…·×x_]"
_WHOLE = r"[-+]?\d+,0+(?!\d)|[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?"
_ANY = r"\d+ ?/ ?0*[1-9]\d*|[-+]?(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:e[-+]?\d{1,2})?"
_TOKENS = {
    (splits, is_signed): re.compile(
        rf"(?P<none>{_MINUS_ONE * (not is_signed)}{_NONE})|{_WHOLE if splits else _ANY}",
        re.I | re.A,
    )
    for splits in (False, True)
    for is_signed in (False, True)
}
_PLAIN_CELL = re.compile(r"([0-9]+)(?:,|, +([0-9]+))?")
_BETWEEN = re.compile(r"[\s,;/:()\[\]{}]*")
_FILLER = re.compile(r"[0.,]+|-[\d.]+|9{3,}(?:\.0*)?")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}


class Notation(NamedTuple):
    splits: bool
    """Whether ``12,24`` and ``3/11`` are pairs."""
    thousands: str | None = None
    """The mark that groups digits, where the entries are whole numbers."""
    is_signed: bool = False
    """Whether -1 is a value, and no mark for none."""


class Token(NamedTuple):
    """``number`` is as `Fraction` reads it, or empty for none. The offsets are in the cell."""

    number: str
    start: int
    end: int


@lru_cache(1 << 16)
def tokens(text: str, notation: Notation) -> tuple[Token, ...] | None:
    """The entries of a cell, or None if it cannot be read.

    >>> [token.number for token in tokens("[3; –]*", Notation(splits=True))]
    ['3', '']
    >>> [[token.number for token in tokens("3/11", Notation(splits))] for splits in (True, False)]
    [['3', '11'], ['3/11']]
    """
    if len(text) > _LONGEST_CELL:
        return None
    if plain := _PLAIN_CELL.fullmatch(text):  # As most are. Every notation reads these alike.
        first = Token(plain[1], 0, plain.end(1))
        return (first, Token(plain[2], *plain.span(2))) if plain[2] else (first,)
    bare = text.translate(_PLAIN)
    for pattern in (_MARKS, _RANGE_DASH, _TRUE_SIZE):
        bare = pattern.sub(lambda found: " " * len(found[0]), bare)
    found: list[Token] = []
    position = 0
    for token in _TOKENS[notation.splits, notation.is_signed].finditer(bare):
        gap = bare[position : token.start()]
        number = "" if token["none"] else _number(token[0], notation.thousands)
        if number is None or (found and not gap) or not _BETWEEN.fullmatch(gap):
            return None
        found.append(Token(number, *token.span()))
        position = token.end()
    return tuple(found) if _BETWEEN.fullmatch(bare[position:]) else None


@lru_cache(1 << 16)
def is_entry(text: str) -> bool:
    """Whether it reads as entries in some notation."""
    return _is_plain(text) or any(tokens(text, Notation(one)) is not None for one in (True, False))


@lru_cache(1 << 16)
def has_number(text: str) -> bool:
    if _is_plain(text):
        return True
    found = tokens(text, Notation(True)) or tokens(text, Notation(False)) or ()
    return any(token.number for token in found)


def says_none(text: str) -> bool:
    return not has_number(text) and is_entry(text)


def is_filler(text: str) -> bool:
    """Whether it is what an array may be filled with: a mark for none, 0, -9 or 999."""
    return says_none(text) or bool(_FILLER.fullmatch(text))


def _is_plain(text: str) -> bool:
    return len(text) <= _LONGEST_CELL and _PLAIN_CELL.fullmatch(text) is not None


def _number(text: str, thousands: str | None) -> str | None:
    if thousands is not None and _GROUPED[thousands].fullmatch(text):
        return text.replace(thousands, "")
    number = text.lower().replace(",", ".").replace(" ", "")
    return number if number.count(".") <= 1 else None


def number_in(text: str) -> str:
    """Empty unless the text is one number."""
    found = tokens(text, Notation(splits=False, is_signed=True)) or ()
    return found[0].number if len(found) == 1 else ""
