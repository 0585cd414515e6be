"""Critical values as pages and as records, in each layout."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product

from tablegen.cells import Cells, CriticalValue
from tablegen.critical import EXACT
from tablegen.decimals import critical_decimal, level_number, level_text, number_text, size_decimal
from tablegen.laws.law import Side
from tablegen.render.page import FITTED, NO_TEST, Cell, Column, Grid, Section
from tablegen.render.records import Field, Records
from tablegen.statistics import Value

SIGNS = {Side.LOWER: "≤", Side.UPPER: "≥"}
_FEW_PAIRS = 20
_NumberOf = Callable[[CriticalValue, Side], int | Decimal | None]


class TableViews:
    """Views of cells that come by n1, then n2, then level, with one alternative."""

    def __init__(self, cells: Cells, caption: str = "") -> None:
        """``caption`` takes the place of the words before the statistic's name."""
        self._cells, self._rule, self._own_caption = cells, cells.rule, caption
        self._statistic, self._sides = self._rule.statistic, self._rule.sides
        self._alternative = cells.alternative
        self._is_whole = self._statistic.scale(*cells.pairs[0]).is_whole
        self._first_sizes = list(dict.fromkeys(n1 for n1, _ in cells.pairs))
        self._second_sizes = [str(n2) for n2 in dict.fromkeys(n2 for _, n2 in cells.pairs)]
        is_rectangle = len(cells.pairs) == len(self._first_sizes) * len(self._second_sizes)
        self._has_equal_sizes = self._statistic.needs_equal_sizes or not is_rectangle
        if self._has_equal_sizes:
            self._second_sizes = ["n1"]

    def grid_records(self) -> Records:
        """A row for each level, tail and n1, so that a spreadsheet's cell holds one number."""
        labels = ["statistic", "alpha", "alternative", "reject_if", "n1"]
        heads = labels + [f"n2={n2}" for n2 in self._second_sizes]
        return Records(dict.fromkeys(heads, str), self._grid_rows())

    def section(self, layout: str = "auto", true_size: bool = False) -> Section:
        grids = self.grids(layout, true_size)
        return Section(self._statistic.title, [self._statistic.description], grids)

    def grids(self, layout: str, true_size: bool) -> list[Grid]:
        """One for each level, or one for them all."""
        if layout == "tidy":
            return [self._tidy()]
        if layout == "list" or self._has_equal_sizes or (layout == "auto" and self._suits_list()):
            return [self._list(true_size)]
        return [self._grid(cells, layout == "auto", true_size) for cells in self._by_level()]

    def printed_ends(self, cell: CriticalValue, layout: str) -> dict[Side, str]:
        """The figures of an entry as the layout prints them, for the tails that can reject."""
        number_of = self._number if layout == "tidy" else self._grid_number
        numbers = ((side, number_of(cell, side)) for side in self._sides)
        return {side: number_text(number) for side, number in numbers if number is not None}

    def _suits_list(self) -> bool:
        """Several grids that are each tiny, or a single line, read better as one list."""
        is_line = 1 in (len(self._first_sizes), len(self._second_sizes))
        return len(self._cells.levels) > 1 and (is_line or len(self._cells.pairs) <= _FEW_PAIRS)

    def _tidy(self) -> Grid:
        cells = list(self._cells)
        columns = [
            Column("$n1$", [str(cell.n1) for cell in cells]),
            Column("$n2$", [str(cell.n2) for cell in cells]),
            Column("$α$", [level_text(cell.alpha) for cell in cells]),
        ]
        for side in self._sides:
            name = side.name.capitalize()
            columns.append(
                Column(name, [self._entry(cell, [side], self._number) for cell in cells])
            )
            fractions = [self._fraction(cell, side) or "" for cell in cells]
            if any(fractions) and not self._is_whole:
                columns.append(Column("As a fraction", fractions))
        columns.append(size_column(cell.size for cell in cells))
        columns.append(Column("Method", [cell.method for cell in cells], flush_left=True))
        rule = " or ".join(f"${SIGNS[side]}$ {side.name.capitalize()}" for side in self._sides)
        symbol = self._statistic.symbol
        notes = self._notes(cells, symbol, rule, None)
        return Grid(self._caption(symbol), columns, stub=3, notes=notes)

    def _by_level(self) -> Iterator[Sequence[CriticalValue]]:
        cells, count = list(self._cells), len(self._cells.levels)
        return (cells[index::count] for index in range(count))

    def _grid_rows(self) -> Iterator[list[Field]]:
        width = len(self._second_sizes)
        factor = self._statistic.grid_symbol.removesuffix(self._statistic.symbol[1:])
        factor = factor.strip("$").replace("·", "*")
        for (level, alpha), side in product(enumerate(self._cells.levels), self._sides):
            rule = f"{factor}statistic {'<=' if side is Side.LOWER else '>='} entry"
            labels: list[Field] = [self._cells.name, level_number(alpha), self._alternative, rule]
            for index, n1 in enumerate(self._first_sizes):
                rows, which = range(index * width, (index + 1) * width), slice(level, level + 1)
                cells = (self._cells.at(self._rule, row, which)[0] for row in rows)
                yield [*labels, n1, *(self._grid_field(cell, side) for cell in cells)]

    def _grid_field(self, cell: CriticalValue, side: Side) -> Field:
        number = self._grid_number(cell, side)
        if cell.method == EXACT:
            return number
        return f"{'none' if number is None else number_text(number)} (fitted: {cell.method})"

    def _grid(self, cells: Sequence[CriticalValue], may_fold: bool, true_size: bool) -> Grid:
        width, alpha = len(self._second_sizes), cells[0].alpha
        stub = Column("$n1$", [str(n1) for n1 in self._first_sizes])
        columns = [
            self._grid_column(n2, cells[index::width], true_size)
            for index, n2 in enumerate(self._second_sizes)
        ]
        symbol = self._statistic.grid_symbol
        caption = f"{self._caption(symbol)}, $α$ = {level_text(alpha)}"
        notes = self._notes(cells, symbol, self._grid_rule(), alpha) + _size_notes(columns)
        is_triangle = may_fold and self._is_symmetric(stub, columns)
        if is_triangle:
            columns = [_from_row(column, index) for index, column in enumerate(columns)]
            notes.append("For a blank, read the entry with $n1$ and $n2$ exchanged.")
        return Grid(caption, [stub, *columns], spanner="$n2$", notes=notes, is_triangle=is_triangle)

    def _is_symmetric(self, stub: Column, columns: Sequence[Column]) -> bool:
        """The entries decide, since one law can serve both halves on different scales."""
        if not self._statistic.is_exchangeable or stub.cells != self._second_sizes:
            return False
        entries = [tuple(column.cells) for column in columns]
        return len(columns) > 2 and entries == list(zip(*entries, strict=True))

    def _list(self, true_size: bool) -> Grid:
        """A row for each pair of sizes, and a column for each level."""
        first, second = ([str(n) for n in sizes] for sizes in zip(*self._cells.pairs, strict=True))
        stub = [Column("$n1$", first), Column("$n2$", second)]
        if self._has_equal_sizes:
            stub = [Column("$n1 = n2$", first)]
        columns = [
            self._grid_column(level_text(cells[0].alpha), cells, true_size)
            for cells in self._by_level()
        ]
        symbol = self._statistic.grid_symbol
        notes = self._notes(list(self._cells), symbol, self._grid_rule(), None)
        notes += _size_notes(columns)
        return Grid(self._caption(symbol), stub + columns, len(stub), "$α$", notes)

    def _grid_column(self, head: str, cells: Sequence[CriticalValue], true_size: bool) -> Column:
        entries = [self._entry(cell, self._sides, self._grid_number) for cell in cells]
        sizes = [f"({short_size(c.size)})" if c.size else "" for c in cells] if true_size else ()
        return Column(head, entries, sizes=sizes)

    def _grid_rule(self) -> str:
        if len(self._sides) == 2:
            return "$≤$ the first entry or $≥$ the second"
        return f"${SIGNS[self._sides[0]]}$ the entry"

    def _caption(self, symbol: str) -> str:
        opening = self._own_caption or f"Critical values of {symbol}"
        return f"{opening} ({self._statistic.name}), {sidedness(self._alternative)}"

    def _notes(
        self, cells: Sequence[CriticalValue], symbol: str, rule: str, alpha: Fraction | None
    ) -> list[str]:
        notes = [f"Reject when {symbol} is {rule}."]
        fitted = [cell for cell in cells if cell.method != EXACT]
        if len(fitted) < len(cells):
            exact = "Unmarked entries" if fitted else "All entries"
            notes[0] += f" {exact} are exact. {self._promise(alpha)}"
        if any(_end(cell, side) is None for cell in cells for side in self._sides):
            notes.append(f"A dash ({NO_TEST}) means that no value rejects at this level.")
        if fitted:
            regions = (((cell.n1, cell.n2), cell.lower, cell.upper) for cell in fitted)
            notes.append(
                f"A dagger ({FITTED}) marks an entry that is fitted, not exact: it comes from "
                f"{self._statistic.curve_family.title}, and its true size may exceed $α$. "
                f"{self._statistic.fitted_caution(regions)}".strip()
            )
        return notes

    def _promise(self, alpha: Fraction | None) -> str:
        level = "$α$" if alpha is None else level_text(alpha)
        if self._rule.takes_least_probable:
            return f"The least probable values reject, up to a total probability of {level}."
        if len(self._sides) == 1:
            return f"The tail has a probability of at most {level}."
        share = "$α/2$" if alpha is None else level_text(alpha / 2)
        return f"Each tail has a probability of at most {share}."

    def _entry(self, cell: CriticalValue, sides: Sequence[Side], number_of: _NumberOf) -> Cell:
        numbers = [number_of(cell, side) for side in sides]
        texts = [NO_TEST if number is None else number_text(number) for number in numbers]
        if len(texts) == 2:
            texts[0] = "" if numbers == [None, None] else f"{texts[0]},"
        if cell.method != EXACT:
            texts[-1] += FITTED
        return tuple(texts)

    def _grid_number(self, cell: CriticalValue, side: Side) -> int | Decimal | None:
        value, statistic = _end(cell, side), self._statistic
        if value is None or statistic.grid_symbol == statistic.symbol:
            return self._number(cell, side)
        scale = statistic.scale(cell.n1, cell.n2)
        rejected = scale.value(scale.score_from(side, value))
        return int(rejected * statistic.grid_factor(cell.n1, cell.n2))

    def _number(self, cell: CriticalValue, side: Side) -> int | Decimal | None:
        value = _end(cell, side)
        if not isinstance(value, Fraction):
            return value
        return critical_decimal(value, side, self._statistic.scale(cell.n1, cell.n2))

    def _fraction(self, cell: CriticalValue, side: Side) -> str | None:
        value = _end(cell, side)
        is_on_scale = cell.method == EXACT or self._statistic.curve_family.gives_whole_steps
        return number_text(value) if value is not None and is_on_scale else None


def sidedness(alternative: str) -> str:
    return alternative if alternative == "two-sided" else f"one-sided ({alternative})"


def size_column(sizes: Iterable[float | None]) -> Column:
    decimals = map(size_decimal, sizes)
    texts = ["" if size is None else number_text(size) for size in decimals]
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


def _end(cell: CriticalValue, side: Side) -> Value | None:
    return cell.lower if side is Side.LOWER else cell.upper
