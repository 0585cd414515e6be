"""The one table of a sheet: its columns, and its rows of data."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from tablegen.errors import TablegenError, folded, quoted
from tablegen.reading.cells import Row, Sheet
from tablegen.reading.margins import Shape
from tablegen.reading.numbers import decimal_mark, is_number
from tablegen.reading.options import TextOptions

_OPENING_ROWS = 200
_MOST_LISTED = 6
_INDEX_HEADINGS = frozenset({"", "unnamed: 0", "...1", "#", "id", "index", "obs", "row", "subject"})
_COMMENT_HEADINGS = frozenset({"comment", "comments", "notes", "remark", "remarks"})


class Column(NamedTuple):
    position: int
    heading: str

    @property
    def name(self) -> str:
        return self.heading or f"column {self.position + 1}"


class Frame:
    """``opening`` holds the first rows of data, from which the columns are known."""

    def __init__(self, sheet: Sheet, options: TextOptions) -> None:
        self.sheet = sheet
        self.options = options
        top = list(islice(sheet.rows(), _OPENING_ROWS))
        self._shape = Shape(top, sheet.delimiter)
        self.header, self._start = self._locate(top)
        self.titles = [row for row in top[: self._start] if row is not self.header]
        self._notes: list[Row] = []
        self.opening = list(islice(self._data_rows(), _OPENING_ROWS))
        if not self.opening:
            raise TablegenError(f"{sheet.name} holds no rows of numbers; give a table of data")
        self.columns = self._find_columns()

    def rows(self) -> Iterator[Row]:
        """Every row of data. A cell outside the columns means that its row was split wrongly."""
        known = {column.position for column in self.columns}
        packed = next(index for index in range(len(known) + 1) if index not in known)
        for row in self._data_rows():
            for index in range(packed, len(row.texts)):
                if row.texts[index] and index not in known:
                    cell = self.sheet.cell(row, index)
                    raise TablegenError(
                        f"{quoted(cell.text)} in {cell.place} lies outside the table; "
                        f"remove it, give its column a heading, or set --delimiter"
                    )
            yield row

    def remarks(self) -> tuple[str, ...]:
        """What was assumed or passed over. It is complete once `rows` has run to its end."""
        return self.sheet.remarks + tuple(
            f"skipped row {row.line} of {self.sheet.name} as {kind}: {quoted(' '.join(row.filled))}"
            for kind, rows in (("a title", self.titles), ("a note", self._notes))
            for row in rows
        )

    def column(self, wanted: str) -> Column:
        """The column with this heading, or else with this number."""
        for found in (
            [column for column in self.columns if column.name == wanted.strip()],
            [column for column in self.columns if folded(column.name) == folded(wanted)],
            [column for column in self.columns if str(column.position + 1) == wanted.strip()],
        ):
            if len(found) == 1:
                return found[0]
            if found:
                raise TablegenError(
                    f"{self.sheet.name} has {len(found)} columns headed {quoted(wanted)}; "
                    f"choose by number, counting from 1"
                )
        raise TablegenError(
            f"{self.sheet.name} has no column {quoted(wanted)}; "
            f"use a column's number or one of {names_of(self.columns)}"
        )

    def two_columns(self, wanted: Sequence[str]) -> tuple[Column, Column]:
        first, second = map(self.column, wanted)
        if first == second:
            raise TablegenError(f"{quoted(first.name)} is chosen twice; name two different columns")
        return first, second

    def data_columns(self) -> list[Column]:
        """The columns, less any of comments, and a first that only numbers or names the rows."""
        first, *others = self.columns
        rest = [column for column in others if folded(column.heading) not in _COMMENT_HEADINGS]
        texts = self.texts(first)
        is_index = (
            self.header is not None
            and folded(first.heading) in _INDEX_HEADINGS
            and all(texts)
            and len(set(texts)) == len(texts)
            and all(text.isdigit() or not is_number(text) for text in texts)
        )
        return rest if rest and is_index else [first, *rest]

    def texts(self, column: Column) -> list[str]:
        """The opening cells of a column."""
        return [row.text(column.position) for row in self.opening]

    def decimal_mark(self, columns: Sequence[Column]) -> str:
        cells = (
            self.sheet.cell(row, column.position)
            for row in self.rows()
            for column in columns
            if "," in (text := row.text(column.position)) or "." in text
        )
        return self.options.decimal or decimal_mark(cells, self.sheet.delimiter)

    def remedy(self, row: Row, usual: str) -> str:
        """What to do about a bad cell: at the top, it may be a heading that was taken for data."""
        if row.line == self.opening[0].line and self.options.header is None:
            return f"correct it, or give --header {row.line} if that row is the header"
        return usual

    def _data_rows(self) -> Iterator[Row]:
        self._notes = []
        return self._shape.without_notes(islice(self.sheet.rows(), self._start, None), self._notes)

    def _locate(self, top: Sequence[Row]) -> tuple[Row | None, int]:
        line = self.options.header
        if line is None:
            return self._shape.find_header()
        if line == 0:
            return None, 0
        for index, row in enumerate(top):
            if row.line == line:
                return row, index + 1
        raise TablegenError(
            f"--header {line} is not among the first {_OPENING_ROWS} filled rows of "
            f"{self.sheet.name}; give the header's line number, counting from 1"
        )

    def _find_columns(self) -> list[Column]:
        filled = {index for row in self.opening for index, text in enumerate(row.texts) if text}
        if self.header is None:
            return [Column(index, "") for index in sorted(filled)]
        headings = [" ".join(text.split()) for text in self.header.texts]
        # R's write.table leaves out the heading of its row names altogether.
        if headings[0] and all(
            len(row.texts) == len(headings) + 1 and row.texts[0] == str(number)
            for number, row in enumerate(self.opening, 1)
        ):
            headings.insert(0, "")
        return [
            Column(index, text) for index, text in enumerate(headings) if text or index in filled
        ]


def names_of(columns: Sequence[Column]) -> str:
    return listed([column.name for column in columns])


def listed(names: Sequence[str]) -> str:
    """The first few of a user's names, as a message shows them."""
    shown = ", ".join(map(quoted, names[:_MOST_LISTED]))
    return shown if len(names) <= _MOST_LISTED else f"{shown}, ..."
