"""The error that bad input raises, and the wording that its messages share."""

from collections.abc import Sequence
from difflib import get_close_matches
from unicodedata import normalize

_LONGEST_QUOTE = 60
_MOST_LISTED = 6


class TablegenError(ValueError):
    """A request that cannot be served. The message names the value and the remedy."""


def quoted(value: object) -> str:
    """A user's value as a message shows it: on one line, and short."""
    try:
        text = str(value)
    except ValueError:  # Python declines to print an integer of thousands of digits.
        return "a number of thousands of digits"
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def listed(names: Sequence[str]) -> str:
    """The first few of a user's names, as a message shows them."""
    shown = ", ".join(map(quoted, names[:_MOST_LISTED]))
    return shown if len(names) <= _MOST_LISTED else f"{shown}, ..."


def either(names: Sequence[str], word: str = "or") -> str:
    """``a, b or c``."""
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {word} {names[-1]}"


def folded(name: object) -> str:
    """A name as it is matched: without regard to case, Unicode form or the spaces around it."""
    return normalize("NFC", name.strip().lower()) if isinstance(name, str) else ""


def unknown(kind: str, name: object, allowed: Sequence[str]) -> TablegenError:
    """The error for a name that is not allowed. It lists the nearest names first."""
    nearest = get_close_matches(folded(name)[:_LONGEST_QUOTE], allowed)
    ordered = nearest + [other for other in allowed if other not in nearest]
    return TablegenError(f"unknown {kind} {quoted(name)}; use {either(ordered)}")


def choose(kind: str, name: object, allowed: Sequence[str]) -> str:
    """The one of ``allowed`` that ``name`` spells."""
    if folded(name) not in allowed:
        raise unknown(kind, name, allowed)
    return folded(name)
