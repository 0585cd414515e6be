"""A table of critical values as pages, in each layout."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from tablegen.core.cells import Cells, Objects
from tablegen.core.decimals import level_text, number_text, size_text
from tablegen.core.null import Side
from tablegen.render.page import FITTED, NO_TEST, Cell, Column, Grid, Section
from tablegen.tabulation.numbers import full_values, printed_numbers

SIGNS = {Side.LOWER: "≤", Side.UPPER: "≥"}
_FEW_SIZES = 20


class TablePages:
    def __init__(self, cells: Cells, caption: str = "") -> None:
        """``caption`` takes the place of the words before the statistic's name."""
        self._cells, self._rule, self._own_caption = cells, cells.rule, caption
        self._design, self._sides = cells.rule.design, cells.rule.sides
        self._grid_sizes = self._design.grid(cells.sizes)
        self._values = cells.ends()

    def section(self, layout: str = "auto", true_size: bool = False) -> Section:
        grids = self.grids(layout, true_size)
        return Section(self._rule.notation.title, [self._rule.statistic.description], grids)

    def grids(self, layout: str, true_size: bool) -> list[Grid]:
        """One for each level, or one for them all."""
        if layout == "tidy":
            return [self._tidy()]
        cells, sizes = self._cells, self._grid_sizes
        numbers, true_sizes = list(self.numbers(layout).values()), cells.true_sizes()
        columns = []
        for at, alpha in enumerate(cells.levels):
            entries = _entries([one[:, at] for one in numbers], cells.is_exact)
            under = [f"({short_size(a)})" if a else "" for a in true_sizes[:, at] if true_size]
            columns.append(Column(level_text(alpha), entries, sizes=under))
        # Several grids that are each tiny, or a single line, read better as one list.
        is_small = sizes and (1 in map(len, sizes) or len(cells.sizes) <= _FEW_SIZES)
        if not sizes or layout == "list" or (layout == "auto" and is_small and len(columns) > 1):
            stub = size_stub(self._design.stub(cells.sizes))
            notes = self._notes(layout, None) + _size_notes(columns)
            return [Grid(self._caption(layout), stub + columns, len(stub), "$α$", notes)]
        return [self._grid(one, at, sizes, layout) for at, one in enumerate(columns)]

    def numbers(self, layout: str) -> dict[Side, Objects]:
        """As the layout prints them, for the tails that reject."""
        return {
            side: printed_numbers(self._cells, side, self._values[side], is_grid=layout != "tidy")
            for side in self._sides
        }

    def symbol(self, layout: str) -> str:
        notation = self._rule.notation
        multiple = next(iter(notation.multiples), None) if layout != "tidy" else None
        return f"${multiple}·{notation.symbol[1:]}" if multiple else notation.symbol

    def _tidy(self) -> Grid:
        cells, count = self._cells, len(self._cells.levels)
        stub = size_stub(self._design.records(one for one in cells.sizes for _ in range(count)))
        stub.append(Column("$α$", list(map(level_text, cells.levels)) * len(cells.sizes)))
        columns = []
        for side, numbers in self.numbers("tidy").items():
            entries = _entries([numbers.ravel()], cells.is_exact.repeat(count))
            columns.append(Column(side.name.capitalize(), entries))
            values = full_values(cells, self._values[side]).flat
            fractions = ["" if value is None else number_text(value) for value in values]
            if any(fractions) and not self._rule.scale(cells.sizes[0]).is_whole:
                columns.append(Column("As a fraction", fractions))
        columns.append(size_column(cells.true_sizes().flat))
        columns.append(
            Column("Method", np.repeat(cells.methods(), count).tolist(), flush_left=True)
        )
        return Grid(self._caption("tidy"), stub + columns, len(stub), "", self._notes("tidy", None))

    def _grid(self, whole: Column, at: int, sizes: list[list[int]], layout: str) -> Grid:
        (down, across), (first, second) = sizes, (f"${name}$" for name in self._design.columns)
        columns = [
            Column(str(size), whole.cells[k :: len(across)], sizes=whole.sizes[k :: len(across)])
            for k, size in enumerate(across)
        ]
        notes = self._notes(layout, at) + _size_notes(columns)
        # The entries decide, since one distribution can serve both halves on different scales.
        entries = [tuple(column.cells) for column in columns]
        may_fold = layout == "auto" and self._rule.null.is_exchangeable and down == across
        is_triangle = may_fold and len(down) > 2 and entries == list(zip(*entries, strict=True))
        if is_triangle:
            columns = [_from_row(column, row) for row, column in enumerate(columns)]
            notes.append(f"For a blank, read the entry with {first} and {second} exchanged.")
        caption = f"{self._caption(layout)}, $α$ = {whole.head}"
        columns.insert(0, Column(first, list(map(str, down))))
        return Grid(caption, columns, spanner=second, notes=notes, is_triangle=is_triangle)

    def _caption(self, layout: str) -> str:
        opening = self._own_caption or f"Critical values of {self.symbol(layout)}"
        return f"{opening} ({self._rule.name}), {sidedness(self._rule.alternative)}"

    def _notes(self, layout: str, level: int | None) -> list[str]:
        """On the entries at the level in this place, or at all."""
        cells, curve, sides = self._cells, self._rule.statistic.curve, self._sides
        entries = ["the first entry", "the second"] if len(sides) == 2 else ["the entry"]
        if layout == "tidy":
            entries = [side.name.capitalize() for side in sides]
        rule = " or ".join(f"${SIGNS[a]}$ {b}" for a, b in zip(sides, entries, strict=True))
        notes = [f"Reject when {self.symbol(layout)} is {rule}."]
        which = slice(None) if level is None else slice(level, level + 1)
        values = {side: self._values[side][:, which] for side in Side}
        if cells.is_exact.any():
            exact = "All entries" if cells.is_exact.all() else "Unmarked entries"
            notes[0] += f" {exact} are exact. {self._promise(level)}"
        if any(None in values[side] for side in sides):
            notes.append(f"A dash ({NO_TEST}) means that no value rejects at this level.")
        if regions := [
            (cells.sizes[row], lower, upper)
            for row in np.flatnonzero(~cells.is_exact).tolist()
            for lower, upper in zip(values[Side.LOWER][row], values[Side.UPPER][row], strict=True)
        ]:
            notes.append(
                f"A dagger ({FITTED}) marks an entry that is fitted, not exact: it comes from "
                f"{curve.title}, and its true size may exceed $α$. "
                f"{self._rule.notation.caution(regions)}".strip()
            )
        return notes

    def _promise(self, level: int | None) -> str:
        whole, half = "$α$", "$α/2$"
        if level is not None:
            whole, half = (level_text(self._cells.levels[level] / tails) for tails in (1, 2))
        if self._rule.fishers_view:
            return f"The least probable values reject, up to a total probability of {whole}."
        if len(self._sides) == 1:
            return f"The tail has a probability of at most {whole}."
        return f"Each tail has a probability of at most {half}."


def _entries(tails: Sequence[Objects], is_exact: Objects) -> list[Cell]:
    texts = [[NO_TEST if one is None else number_text(one) for one in tail] for tail in tails]
    if len(texts) == 2:
        texts[0] = ["" if a == b == NO_TEST else f"{a}," for a, b in zip(*texts, strict=True)]
    for row in np.flatnonzero(~is_exact).tolist():
        texts[-1][row] += FITTED
    return list(zip(*texts, strict=True))


def size_stub(sizes: dict[str, list[int | str]]) -> list[Column]:
    return [Column(f"${name}$", list(map(str, column))) for name, column in sizes.items()]


def sidedness(alternative: str) -> str:
    return alternative if alternative == "two-sided" else f"one-sided ({alternative})"


def size_column(sizes: Iterable[float | None]) -> Column:
    texts = ["" if size is None else size_text(size) for size in sizes]
    return Column("True size", texts, flush_left=True)


def short_size(size: float, leading_zero: bool = False) -> str:
    """Three significant digits, or four where the six that are proved end in a half.

    >>> [short_size(size) for size in (0.0286555, 0.05, 0.03125, 8.1234e-10)]
    ['.0287', '.0500', '.03125', '8.12e-10']
    """
    digits = 4 if f"{size:.5e}"[4:7] == "500" else 3
    text = number_text(Decimal(f"{size:.{digits - 1}e}"))
    return text if leading_zero else text.removeprefix("0")


def _size_notes(columns: Sequence[Column]) -> list[str]:
    is_shown = any(any(column.sizes) for column in columns)
    return ["The figure in parentheses under an exact entry is its true size."] * is_shown


def _from_row(column: Column, first: int) -> Column:
    """The column with blanks above a row."""
    blanks = [""] * first
    sizes = column.sizes and [*blanks, *column.sizes[first:]]
    return replace(column, cells=[*blanks, *column.cells[first:]], sizes=sizes)
