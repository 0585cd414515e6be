"""Cells of text and their places, whatever format they came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

PADDING = " \t\r\n\f\v\x1a\xa0\u2007\u2008\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


class Cell(NamedTuple):
    """``row`` is the line on which the cell's row starts, or 0 in a list. Both count from 1."""

    text: str
    row: int
    column: int
    source: str

    @property
    def place(self) -> str:
        within = f"row {self.row}, column" if self.row else "value"
        return f"{within} {self.column} of {self.source}"


class Extent(NamedTuple):
    """Where a cell stands in the text of its file, with any markup and padding."""

    start: int
    end: int
    overhang: int = 0
    """For a blank past the end of an aligned line: how far its column reaches beyond that end."""


class Row(NamedTuple):
    """A row with something in it. Its texts are trimmed, and an empty cell keeps its place."""

    line: int
    texts: Sequence[str]
    follows_gap: bool = False
    extents: Sequence[Extent] = ()
    is_prose: bool = False
    """Whether it stands outside any table. Only some formats can tell."""
    is_packed: bool = False
    """Whether spaces part its cells without lining them up, so that an empty cell is lost."""
    units: Sequence[str] = ()
    """In a workbook, the currency or per cent sign that each cell's format shows."""

    def text(self, index: int) -> str:
        return self.texts[index] if index < len(self.texts) else ""

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text]


@dataclass(frozen=True)
class Sheet:
    """The rows of one file. ``rows()`` splits them afresh, so a large file costs only its text."""

    name: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str | None = None
    encoding: str | None = None
    remarks: tuple[str, ...] = ()
    title: str = ""
    """The name on its tab, in a workbook."""
    tab: int | None = None
    """The number of its tab among those that are shown."""
    quotes_headings: bool = False

    def cell(self, row: Row, index: int) -> Cell:
        return Cell(row.text(index), row.line, index + 1, self.name)

    def without(self, is_left_out: Callable[[int, Row], bool]) -> "Sheet":
        """An empty row stands in for each, so that the others keep their indices."""

        def rows() -> Iterator[Row]:
            return (
                Row(a.line, ()) if is_left_out(at, a) else a for at, a in enumerate(self.rows())
            )

        return replace(self, rows=rows)


def trimmed(text: str) -> str:
    return text.strip(PADDING).replace("\xa0", " ")
