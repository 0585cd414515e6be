"""Rows of marked-up cells, some of which span several columns or rows."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tablegen.core.errors import TablegenError
from tablegen.reading.cells import Extent, Row

WIDEST_SPAN = 10_000
MOST_SPANNED = 5_000_000


class Spanning(NamedTuple):
    text: str
    extent: Extent
    columns: int = 1
    rows: int = 1


class RowBuilder:
    """Gives each place that a cell covers a copy of its text."""

    def __init__(self, text: str, name: str) -> None:
        self._name = name
        self._line_ends = [end.end() for end in re.finditer(r"\r\n?|\n", text)]
        self._room = MOST_SPANNED
        self._hanging: dict[int, tuple[Spanning, int]] = {}
        self._follows_gap = False

    def line(self, offset: int) -> int:
        return bisect_right(self._line_ends, offset) + 1

    def start_table(self) -> None:
        self._hanging, self._follows_gap = {}, True

    def prose(self, text: str, offset: int) -> list[Row]:
        words = " ".join(text.split())
        return [Row(self.line(offset), [words], is_prose=True)] if words else []

    def row(self, cells: Iterable[Spanning], offset: int) -> list[Row]:
        """The row, unless it is empty."""
        cells = list(cells)
        if self._hanging or self._room < 0 or any(cell[2:] != (1, 1) for cell in cells):
            cells = self._spread(cells, offset)
        texts = [cell.text for cell in cells]
        if not any(texts):
            return []
        follows_gap, self._follows_gap = self._follows_gap, False
        return [Row(self.line(offset), texts, follows_gap, [cell.extent for cell in cells])]

    def _spread(self, cells: Sequence[Spanning], offset: int) -> list[Spanning]:
        placed, column = self._hanging, 0
        for cell in cells:
            self._charge(cell, offset)
            while column in placed:
                column += 1
            placed |= dict.fromkeys(range(column, column + cell.columns), (cell, cell.rows))
        self._hanging = {at: (cell, left - 1) for at, (cell, left) in placed.items() if left > 1}
        blank = Spanning("", Extent(offset, offset)), 0
        ordered = [placed.get(at, blank)[0] for at in range(max(placed, default=-1) + 1)]
        self._room -= len(ordered) - len(placed)
        return ordered

    def _charge(self, cell: Spanning, offset: int) -> None:
        self._room -= cell.columns * cell.rows - 1
        if max(cell.columns, cell.rows) > WIDEST_SPAN or self._room < 0:
            raise TablegenError(
                f"the cells in line {self.line(offset)} of {self._name} span past the limit of "
                f"{WIDEST_SPAN:,} columns or rows, or {MOST_SPANNED:,} cells in all; "
                f"correct the spans"
            )


def span(text: str | None) -> int:
    """The count that a span's attribute or argument gives."""
    digits = re.match(r"\s*0*([0-9]{1,9})", text or "")
    return max(int(digits[1]), 1) if digits else 1
