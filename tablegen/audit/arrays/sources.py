"""What holds arrays: source code, and sheets whose rows have figures alone."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Protocol

import numpy as np

from tablegen.audit.columnar import Coded, Indices, objects
from tablegen.audit.layouts.notation import has_number, is_entry, says_none
from tablegen.audit.printed import PrintedCell, PrintedCells
from tablegen.reading.cells import Row, Sheet
from tablegen.reading.code import Code
from tablegen.reading.like_records import LikeRecords
from tablegen.reading.literals import LIST, NAME, NUMBER, Literal, list_of

_MOST_BARE_CELLS = 100_000
_NEAREST_CAPTIONS = 6


class Source(Protocol):
    root: Literal
    title: str

    def notes(self, literal: Literal) -> list[str]:
        """The words that stand by it, the nearest first."""

    def cell(self, literal: Literal) -> PrintedCell:
        """Its text and place, with no sizes."""


class CodeSource:
    title = ""

    def __init__(self, code: Code) -> None:
        self._code, self.root = code, code.root
        self._line_starts = np.array(code.line_starts)

    def notes(self, literal: Literal) -> list[str]:
        return self._code.notes(literal)

    def cell(self, literal: Literal) -> PrintedCell:
        text, start = "-" if literal.kind == LIST else _entry(literal.text), literal.start
        span = start, start if literal.is_repeated else literal.end
        return PrintedCell((), text, start, *self._code.place(start), span=span)

    def fields(self, records: LikeRecords, rows: Indices, columns: Indices) -> PrintedCells:
        """As `cell`, for many."""
        starts, ends = records.starts[rows, columns], records.ends[rows, columns]
        texts = Coded(records.values, records.codes[rows, columns]).used()
        return PrintedCells(
            objects([()]).repeat(len(rows)), texts.map(lambda one: _entry(one[1])).array(), starts,
            *self.places(starts), np.zeros(len(rows), bool),
            objects(zip(starts.tolist(), ends.tolist(), strict=True)),
        )  # fmt: skip

    def places(self, offsets: Indices) -> tuple[Indices, Indices]:
        """Their lines and columns."""
        lines = np.searchsorted(self._line_starts, offsets, side="right")
        return lines, offsets - self._line_starts[lines - 1]


def _entry(text: str) -> str:
    """Programs have many names for nothing: nullopt, NA_integer_, Optional.empty(), "error"."""
    return text if re.search(r"\d", text) or (text and says_none(text)) else "-"


class BareGrids:
    """Each run of rows of figures is an array. A literal's offsets count the cells."""

    def __init__(self, sheet: Sheet) -> None:
        self.title, self.lacks_corner = sheet.title, False
        self._cells: list[PrintedCell] = []
        self._captions: dict[tuple[int, int], list[str]] = {}
        self.root = Literal(LIST, 0, 0, items=list(self._grids(sheet)))

    def notes(self, literal: Literal) -> list[str]:
        return self._captions.get((literal.start, literal.end), [])

    def cell(self, literal: Literal) -> PrintedCell:
        return self._cells[literal.start]

    def _grids(self, sheet: Sheet) -> Iterator[Literal]:
        above: list[Row] = []
        for is_bare, run in groupby(enumerate(sheet.rows()), lambda one: _is_bare(one[1])):
            if not is_bare:
                above = [row for _, row in run][-_NEAREST_CAPTIONS:]
            elif not above or sum(map(has_number, above[-1].texts)) < 2:  # Else those are heads.
                rows = [self._row(*one) for one in run if len(self._cells) < _MOST_BARE_CELLS]
                if len(self._cells) >= _MOST_BARE_CELLS:
                    return
                grid = list_of(rows, (f"grid {len(self._captions)} ",))
                self._captions[grid.start, grid.end] = [" ".join(a.filled) for a in above[::-1]]
                self.lacks_corner |= len(rows) > 2 and bool(self.cell(grid).text)
                yield grid

    def _row(self, index: int, row: Row) -> Literal:
        start = len(self._cells)
        self._cells += (
            PrintedCell((), text, index, row.line, column) for column, text in enumerate(row.texts)
        )
        return list_of(
            [
                Literal(NUMBER if has_number(text) else NAME, at, at + 1, text)
                for at, text in enumerate(row.texts, start)
            ]
        )


def _is_bare(row: Row) -> bool:
    return not row.is_prose and 4 * sum(map(is_entry, row.filled)) > 3 * len(row.filled)
