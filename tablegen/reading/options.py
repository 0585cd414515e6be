"""What a user can say about a file, where the file itself leaves doubt."""

from collections.abc import Sequence
from dataclasses import dataclass

from tablegen.core.conventions import read_decimal
from tablegen.core.errors import TablegenError, choose, quoted

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}


@dataclass(frozen=True)
class TextOptions:
    """None leaves a choice to the reader. ``header`` is the header's row, or 0 for no header.

    ``missing`` holds the codes for a missing value, and ``totals`` says how many values at the end
    of each sample are no observations.
    """

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: int | None = None
    sheet: str | None = None
    missing: tuple[str, ...] | None = None
    totals: int | None = None


def read_options(
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: str | None = None,
    sheet: str | None = None,
    missing: Sequence[str] | None = None,
    totals: str | None = None,
) -> TextOptions:
    """Options from their text. A mark may be given as itself or by name.

    >>> read_options("Semicolon", header="none") == TextOptions(";", header=0)
    True
    """
    return TextOptions(
        _delimiter("tab" if delimiter == r"\t" else delimiter),
        None if decimal is None else read_decimal(decimal),
        encoding,
        _number_or_none("--header must be a row number", header),
        sheet,
        None if missing is None else tuple(code.strip() for code in missing),
        _number_or_none("--totals must be a number of rows", totals),
    )


def _delimiter(given: str | None) -> str | None:
    if given is None or given in DELIMITERS.values():
        return given
    return DELIMITERS[choose("delimiter", given, list(DELIMITERS))]


def _number_or_none(rule: str, given: str | None) -> int | None:
    if given is None:
        return None
    text = given.strip().lower()
    if text == "none":
        return 0
    if not (text.isdecimal() and len(text) < 10):
        raise TablegenError(f"{rule} or none, not {quoted(given)}")
    return int(text)
