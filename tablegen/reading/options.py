"""What a user can say about a file, where the file itself leaves doubt."""

from dataclasses import dataclass

from tablegen.errors import TablegenError, choose, quoted

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}
_DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class TextOptions:
    """None leaves a choice to the reader. ``header`` is the header's row, or 0 for no header."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: int | None = None
    sheet: str | None = None


def read_options(
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: str | None = None,
    sheet: str | None = None,
) -> TextOptions:
    """Options from their text. A mark may be given as itself or by name.

    >>> read_options("Semicolon", ",", header="none")
    TextOptions(delimiter=';', decimal=',', encoding=None, header=0, sheet=None)
    """
    return TextOptions(
        _mark("delimiter", "tab" if delimiter == r"\t" else delimiter, DELIMITERS),
        _mark("decimal mark", decimal, _DECIMAL_MARKS),
        encoding,
        None if header is None else _header_row(header),
        sheet,
    )


def _mark(kind: str, given: str | None, marks: dict[str, str]) -> str | None:
    if given is None or given in marks.values():
        return given
    return marks[choose(kind, given, list(marks))]


def _header_row(given: str) -> int:
    text = given.strip().lower()
    if text == "none":
        return 0
    if not (text.isdecimal() and len(text) < 10):
        raise TablegenError(f"--header must be a row number or none, not {quoted(given)}")
    return int(text)
