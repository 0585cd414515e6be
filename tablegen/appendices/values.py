"""The plain values of a spec: texts, switches, levels and numbers of tables."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tablegen.core import levels
from tablegen.core.errors import TablegenError, quoted
from tablegen.render.page import literal

LONGEST_TEXT = 200
_LABEL = re.compile(r"[A-Za-z][A-Za-z0-9.:_-]{0,59}")
_FIRST_NUMBER = re.compile(r"([A-Za-z]{0,3}|[A-Za-z0-9]{1,3}[.-])([1-9][0-9]{0,2})")


@dataclass(frozen=True)
class Numbering:
    prefix: str
    first: int

    def number(self, index: int) -> str:
        return f"{self.prefix}{self.first + index}"


def read_text(text: object, least: int = 1, most: int = LONGEST_TEXT) -> str:
    if text is None:
        return ""
    if not isinstance(text, str) or not least <= len(literal(text)) <= most:
        raise TablegenError(
            f"it must be text in quotes, of {least} to {most:,} characters, not {quoted(text)}"
        )
    return literal(text)


def read_label(label: object) -> str:
    if not isinstance(label, str) or not _LABEL.fullmatch(label):
        raise TablegenError(
            f"it must be a letter and up to 59 letters, digits and signs of .:_-, such as "
            f'"tab:u", not {quoted(label)}'
        )
    return label


def read_switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise TablegenError(f"it must be true or false, without quotes, not {quoted(value)}")
    return value


def flat(value: Any) -> Any:
    """Sizes and levels take any collection, which for a TOML table would mean its keys."""
    if isinstance(value, Mapping):
        raise TablegenError(f"it must be a number, text or a list, not {quoted(value)}")
    return value


def read_levels(alpha: object) -> tuple[Fraction, ...]:
    return levels.read_levels(flat(alpha))


def read_numbering(text: object) -> Numbering | None:
    if text is None:
        return None
    if isinstance(text, str) and re.fullmatch("[A-Z]", text):
        return Numbering(f"{text}.", 1)
    is_readable = isinstance(text, str) or (isinstance(text, int) and 0 < text < 1000)
    match = _FIRST_NUMBER.fullmatch(str(text).removeprefix("Table ")) if is_readable else None
    if match is None or isinstance(text, bool):
        raise TablegenError(
            f'it must be the first table\'s number in quotes, such as "A.1", "B-1", "S1" or "1", '
            f"not {quoted(text)}"
        )
    return Numbering(match[1], int(match[2]))
