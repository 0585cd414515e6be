"""Critical values as pages and as records, each in a grid and a tidy layout."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from tablegen.critical import EXACT, SIDES, CriticalValue
from tablegen.decimals import critical_decimal, level_number, level_text, number_text, size_decimal
from tablegen.laws.law import Side
from tablegen.render.page import FITTED, NO_TEST, Cell, Column, Grid, Section
from tablegen.render.records import Field, Records
from tablegen.statistics import Statistic, Value

_SIGNS = {Side.LOWER: "≤", Side.UPPER: "≥"}


class TableViews:
    """Views of cells that come by n1, then n2, then level, with one alternative."""

    def __init__(self, statistic: Statistic, cells: Sequence[CriticalValue]) -> None:
        self._statistic = statistic
        self._cells = cells
        self._alternative = cells[0].alternative
        self._sides = SIDES[self._alternative]
        self._is_whole = statistic.scale(cells[0].n1, cells[0].n2).is_whole
        self._first_sizes = list(dict.fromkeys(cell.n1 for cell in cells))
        self._second_sizes = list(dict.fromkeys(cell.n2 for cell in cells))
        self._level_count = len(cells) // (len(self._first_sizes) * len(self._second_sizes))

    def tidy_records(self) -> Records:
        number = int if self._is_whole else float
        columns = {
            "statistic": str, "n1": int, "n2": int, "alpha": float, "alternative": str,
            "lower": number, "upper": number, "size": float, "method": str,
            "lower_exact": str, "upper_exact": str,
        }  # fmt: skip
        rows = (
            (
                *(cell.statistic, cell.n1, cell.n2, level_number(cell.alpha), cell.alternative),
                *(self._number(cell, side) for side in Side),
                *(size_decimal(cell.size), cell.method),
                *(self._fraction(cell, side) for side in Side),
            )
            for cell in self._cells
        )
        return Records(columns, rows)

    def grid_records(self) -> Records:
        """A row for each level, tail and n1, so that a spreadsheet's cell holds one number."""
        labels = ["statistic", "alpha", "alternative", "reject_if", "n1"]
        heads = labels + [f"n2={n2}" for n2 in self._second_sizes]
        return Records(dict.fromkeys(heads, str), self._grid_rows())

    def tidy_sections(self) -> list[Section]:
        cells = self._cells
        columns = [
            Column("$n1$", [str(cell.n1) for cell in cells]),
            Column("$n2$", [str(cell.n2) for cell in cells]),
            Column("$α$", [level_text(cell.alpha) for cell in cells]),
        ]
        for side in self._sides:
            name = side.name.capitalize()
            columns.append(Column(name, [self._entry(cell, [side]) for cell in cells]))
            fractions = [self._fraction(cell, side) or "" for cell in cells]
            if any(fractions) and not self._is_whole:
                columns.append(Column("As a fraction", fractions))
        columns.append(size_column(cell.size for cell in cells))
        columns.append(Column("Method", [cell.method for cell in cells], flush_left=True))
        rule = " or ".join(f"${_SIGNS[side]}$ {side.name.capitalize()}" for side in self._sides)
        notes = self._notes(cells, rule, "$α/2$" if len(self._sides) == 2 else "$α$")
        return [self._section([Grid(self._caption(), columns, stub=3, notes=notes)])]

    def grid_sections(self) -> list[Section]:
        return [self._section([self._grid(cells) for cells in self._by_level()])]

    def _by_level(self) -> Iterator[Sequence[CriticalValue]]:
        return (self._cells[index :: self._level_count] for index in range(self._level_count))

    def _grid_rows(self) -> Iterator[list[Field]]:
        width = len(self._second_sizes)
        for cells in self._by_level():
            labels: list[Field] = [cells[0].statistic, level_number(cells[0].alpha)]
            for side in self._sides:
                rule = f"statistic {'<=' if side is Side.LOWER else '>='} entry"
                for row, n1 in enumerate(self._first_sizes):
                    entries = (
                        self._grid_field(cell, side)
                        for cell in cells[row * width : (row + 1) * width]
                    )
                    yield [*labels, self._alternative, rule, n1, *entries]

    def _grid_field(self, cell: CriticalValue, side: Side) -> Field:
        number = self._number(cell, side)
        if cell.method == EXACT:
            return number
        return f"{'none' if number is None else number_text(number)} (fitted: {cell.method})"

    def _grid(self, cells: Sequence[CriticalValue]) -> Grid:
        width, alpha = len(self._second_sizes), cells[0].alpha
        columns = [Column("$n1$", [str(n1) for n1 in self._first_sizes])]
        for index, n2 in enumerate(self._second_sizes):
            columns.append(
                Column(str(n2), [self._entry(cell, self._sides) for cell in cells[index::width]])
            )
        if len(self._sides) == 2:
            rule, level = "$≤$ the first entry or $≥$ the second", level_text(alpha / 2)
        else:
            rule, level = f"${_SIGNS[self._sides[0]]}$ the entry", level_text(alpha)
        caption = f"{self._caption()}, $α$ = {level_text(alpha)}"
        return Grid(caption, columns, spanner="$n2$", notes=self._notes(cells, rule, level))

    def _section(self, grids: list[Grid]) -> Section:
        return Section(self._statistic.title, [self._statistic.description], grids)

    def _caption(self) -> str:
        sides = "two-sided" if len(self._sides) == 2 else f"one-sided ({self._alternative})"
        return f"Critical values of {self._statistic.symbol} ({self._statistic.name}), {sides}"

    def _notes(self, cells: Sequence[CriticalValue], rule: str, share: str) -> list[str]:
        tail = "Each tail" if len(self._sides) == 2 else "The tail"
        notes = [f"Reject when {self._statistic.symbol} is {rule}."]
        fitted = sum(cell.method != EXACT for cell in cells)
        if fitted < len(cells):
            exact = "Unmarked entries" if fitted else "All entries"
            notes[0] += f" {exact} are exact. {tail} has a probability of at most {share}."
        if any(_end(cell, side) is None for cell in cells for side in self._sides):
            notes.append(f"A dash ({NO_TEST}) means that no value rejects at this level.")
        if fitted:
            notes.append(
                f"A dagger ({FITTED}) marks an entry that is fitted, not exact: it comes from "
                f"{self._statistic.curve_family.title}, and its true size may exceed $α$."
            )
        return notes

    def _entry(self, cell: CriticalValue, sides: Sequence[Side]) -> Cell:
        numbers = [self._number(cell, side) for side in sides]
        texts = [NO_TEST if number is None else number_text(number) for number in numbers]
        if len(texts) == 2:
            texts[0] = "" if numbers == [None, None] else f"{texts[0]},"
        if cell.method != EXACT:
            texts[-1] += FITTED
        return tuple(texts)

    def _number(self, cell: CriticalValue, side: Side) -> int | Decimal | None:
        value = _end(cell, side)
        if not isinstance(value, Fraction):
            return value
        return critical_decimal(value, side, self._statistic.scale(cell.n1, cell.n2))

    def _fraction(self, cell: CriticalValue, side: Side) -> str | None:
        value = _end(cell, side)
        is_on_scale = cell.method == EXACT or self._statistic.curve_family.gives_whole_steps
        return number_text(value) if value is not None and is_on_scale else None


def size_column(sizes: Iterable[float | None]) -> Column:
    decimals = map(size_decimal, sizes)
    texts = ["" if size is None else number_text(size) for size in decimals]
    return Column("True size", texts, flush_left=True)


def _end(cell: CriticalValue, side: Side) -> Value | None:
    return cell.lower if side is Side.LOWER else cell.upper
