"""A table of critical values as pages, in each layout."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from tablegen.core.cells import Cells, Request
from tablegen.core.decimals import number_text
from tablegen.core.null import Side
from tablegen.render.page import EXCEEDS, FITTED, Cell, Column, Grid, Section
from tablegen.tabulation.numbers import full_values, short_size, size_column, table_numbers
from tablegen.tabulation.trimming import trimmed
from tablegen.tabulation.wording import TAILS, Wording

_FEW_SIZES = 20


def has_grid_for_each_level(table: Cells | Request, layout: str) -> bool:
    sizes = table.rule.design.grid(table.sizes)
    if not sizes or layout != "auto":
        return bool(sizes) and layout == "grid"
    # Several grids that are each tiny, or a single line, read better as one list.
    return len(table.levels) == 1 or not (1 in map(len, sizes) or len(table.sizes) <= _FEW_SIZES)


def size_stub(sizes: dict[str, list[int | str]]) -> list[Column]:
    return [Column(f"${name}$", list(map(str, column))) for name, column in sizes.items()]


class TablePages:
    def __init__(self, cells: Cells, layout: str = "auto", caption: str = "") -> None:
        """``caption`` takes the place of the words before the test's name."""
        self._cells, self._rule, self._design = cells, cells.rule, cells.rule.design
        self._layout, self._caption, self._decimal = layout, caption, cells.conventions.decimal
        self.words = Wording(cells, layout)
        self.numbers = table_numbers(cells, self.words.multiple)
        # In a pair, it stands where the comma would.
        self._no_test = (self.words.no_test, "")[: len(cells.sides)]

    def section(self, true_size: bool = False) -> Section:
        statistic = self._rule.statistic
        return Section(statistic.notation.title, [statistic.description], self.grids(true_size))

    def grids(self, true_size: bool) -> list[Grid]:
        """One for each level, or one for them all."""
        if self._layout == "tidy":
            return [self._tidy()]
        cells, columns = self._cells, []
        true_sizes = cells.true_sizes().T if true_size else [()] * len(cells.levels)
        for at, (alpha, sizes) in enumerate(zip(cells.levels, true_sizes, strict=True)):
            *upper, head = self.words.heads(alpha)
            entries = self._entries(cells.sides, slice(at, at + 1))
            under = [f"({self._size(size)})" if size else "" for size in sizes]
            columns.append(Column(head, entries, False, under, "".join(upper), self._decimal))
        if has_grid_for_each_level(cells, self._layout):
            down, across = self._design.grid(cells.sizes) or [[], []]
            return [self._grid(column, at, down, across) for at, column in enumerate(columns)]
        return [self._list(columns)]

    def _entries(self, sides: Sequence[Side], levels: slice) -> list[Cell]:
        """In the order of the cells. No dagger stands on the mark for no test."""
        cells, none = self._cells, self.words.no_test
        tails = []
        for side in sides:
            tails.append(self._texts(self.numbers[side][:, levels].ravel().tolist()))
            for at in np.flatnonzero(cells.exceeding(side, levels)).tolist():
                tails[-1][at] += EXCEEDS
        # Where some cells are exact, a bare mark for no test would pass for one of them.
        has_exact, joint = cells.is_exact.any(), "," if self._decimal == "." else ";"
        fitted = np.flatnonzero(~cells.is_exact.repeat(len(cells.levels[levels]))).tolist()
        marked = [at for at in fitted if has_exact or any(tail[at] for tail in tails)]
        if len(sides) == 1:
            for at in marked:
                tails[0][at] += FITTED
            return [entry or (none,) for entry in tails[0]]
        pairs: list[Any] = [
            ((a or none) and (a or none) + joint, b or none) if a or b else self._no_test
            for a, b in zip(*tails, strict=True)
        ]
        for at in marked:
            a, b = pairs[at] if tails[0][at] or tails[1][at] else ("", "")
            pairs[at] = (a, b + FITTED) if tails[1][at] else (a + FITTED, b)
        return pairs

    def _texts(self, numbers: Sequence[int | Decimal | None]) -> list[str]:
        local = self.words.local
        return [
            repr(one) if type(one) is int else "" if one is None else local(number_text(one))
            for one in numbers
        ]

    def _size(self, size: float) -> str:
        return self.words.local(short_size(size, leading_zero=self._decimal != "."))

    def _tidy(self) -> Grid:
        cells, count, words = self._cells, len(self._cells.levels), self.words
        stub = size_stub(self._design.records(one for one in cells.sizes for _ in range(count)))
        heads = TAILS if words.has_both_heads else ["$α$"]
        rows = zip(*map(words.heads, cells.levels), strict=True)
        for head, levels in zip(heads, rows, strict=True):
            stub.append(Column(head, levels * len(cells.sizes), decimal=self._decimal))
        entries, columns, ends = [], [], cells.ends()
        for side in cells.sides:
            texts = self._entries([side], slice(None))
            entries.append(Column(side.name.capitalize(), texts, decimal=self._decimal))
            columns.append(entries[-1])
            values = full_values(cells, ends[side]).flat
            fractions = ["" if value is None else number_text(value) for value in values]
            if any(fractions) and not self._rule.scale(cells.sizes[0]).is_whole:
                columns.append(Column("As a fraction", fractions))
        columns.append(size_column(cells.true_sizes().flat, self._decimal))
        columns.append(Column("Method", np.repeat(cells.methods(), count).tolist(), True))
        caption = words.caption(self._caption, None)
        return Grid(caption, stub + columns, len(stub), "", self._notes(entries, None))

    def _list(self, columns: Sequence[Column]) -> Grid:
        stub = size_stub(self._design.stub(self._cells.sizes))
        upper, spanner = TAILS if self.words.has_both_heads else ("", "$α$")
        caption, notes = self.words.caption(self._caption, None), self._notes(columns, None)
        grid = Grid(caption, [*stub, *columns], len(stub), spanner, notes, upper_spanner=upper)
        return trimmed(grid, self._no_test, has_sizes_across=False)

    def _grid(self, whole: Column, at: int, down: Sequence[int], across: Sequence[int]) -> Grid:
        first, second = (f"${name}$" for name in self._design.columns)
        parts = [slice(start, None, len(across)) for start in range(len(across))]
        if self._design.is_turned:
            parts = [slice(row * len(across), (row + 1) * len(across)) for row in range(len(down))]
            first, second, down, across = second, first, across, down
        columns = [
            Column(str(size), whole.cells[own], sizes=whole.sizes[own], decimal=self._decimal)
            for size, own in zip(across, parts, strict=True)
        ]
        notes = self._notes(columns, at)
        # The entries decide, since one distribution can serve both halves on different scales.
        entries = [tuple(column.cells) for column in columns]
        may_fold = self._layout == "auto" and self._rule.null.is_exchangeable and self.words.no_test
        if may_fold and down == across and down[2:] and entries == list(zip(*entries, strict=True)):
            columns = [_from_row(column, row) for row, column in enumerate(columns)]
            notes.append(
                f"For a blank, or wherever {first[:-1]} < {second[1:]}, read the entry with "
                f"{first} and {second} exchanged."
            )
        columns.insert(0, Column(first, list(map(str, down))))
        grid = Grid(self.words.caption(self._caption, at), columns, 1, second, notes)
        return trimmed(grid, self._no_test, has_sizes_across=True)

    def _notes(self, columns: Sequence[Column], level: int | None) -> list[str]:
        cells = set(chain.from_iterable(column.cells for column in columns))
        pairs = {cell for cell in cells if isinstance(cell, tuple)}
        texts = {cell for cell in cells if cell and isinstance(cell, str)}
        texts.update(*(pair if pair != self._no_test else pair[:1] for pair in pairs))
        notes = self.words.notes(level, list(texts))
        return notes + [self.words.on_sizes()] * any(any(column.sizes) for column in columns)


def _from_row(column: Column, first: int) -> Column:
    """The column with blanks above a row."""
    blanks = [""] * first
    sizes = column.sizes and [*blanks, *column.sizes[first:]]
    return replace(column, cells=[*blanks, *column.cells[first:]], sizes=sizes)
