"""The critical values of a table as they are printed, in the rows and columns of its cells."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

import numpy as np

from tablegen.core.cells import ALL, Cells, Objects
from tablegen.core.conventions import STRICT
from tablegen.core.decimals import critical_decimal, number_text, size_text
from tablegen.core.null import Side
from tablegen.render.page import Column
from tablegen.tabulation.packed import packed_entries

_MARKS = re.compile(r"(?<=\d),(?=\d{3}\b)|(?<=\d)\.(?=\d)")


def multiple_in_grids(cells: Cells) -> str:
    """What a grid multiplies the statistic by, if anything. Decimals are of the statistic."""
    return cells.rule.notation.multiple_in_grids * (cells.conventions.digits is None)


def table_numbers(cells: Cells, multiple: str) -> dict[Side, Objects]:
    """All the entries of each tail that is printed."""
    if not (packed := packed_entries(cells, ALL, multiple)):
        numbers = printed_numbers(cells, cells.ends(), ALL, multiple)
        return {side: numbers[side] for side in cells.sides}
    columns = ((side, np.array(printed.fields(), object)) for side, (printed, _) in packed.items())
    return {side: column.reshape(-1, len(cells.levels)) for side, column in columns}


def printed_numbers(
    cells: Cells, ends: dict[Side, Objects], rows: slice = ALL, multiple: str = ""
) -> dict[Side, Objects]:
    """Whole numbers and decimals."""
    if cells.conventions.digits is not None:
        return cells.rounded(rows)
    return {side: _numbers(cells, side, values, rows, multiple) for side, values in ends.items()}


def _numbers(cells: Cells, side: Side, values: Objects, rows: slice, multiple: str) -> Objects:
    if not multiple and Fraction not in set(map(type, values.flat)):
        return values
    # A strict entry is itself accepted, so it is rounded the other way, toward what it rejects.
    side = side.opposite if cells.solved_as.rule == STRICT else side
    numbers, factor = values.copy(), cells.rule.notation.multiples.get(multiple)
    for line, sizes in zip(numbers, cells.sizes[rows], strict=True):
        scale = cells.rule.scale(sizes)
        for column, value in enumerate(line):
            if value is not None and factor:
                line[column] = int(scale.value(scale.index_from(side, value)) * factor(*sizes))
            elif value is not None:
                line[column] = critical_decimal(value, side, scale)
    return numbers


def full_values(cells: Cells, values: Objects, rows: slice = ALL) -> Objects:
    """Those that are values of the statistic, and not mere points of a curve."""
    is_on_scale = cells.is_exact[rows] | cells.rule.statistic.curve.gives_whole_steps
    is_on_scale &= not cells.is_continuous
    return values if is_on_scale.all() else np.where(is_on_scale[:, None], values, np.array(None))


def with_decimal(text: str, mark: str) -> str:
    """Our own words and figures, with this decimal mark.

    >>> with_decimal("At 10,000 it is 0.095.", ",")
    'At 10 000 it is 0,095.'
    """
    if mark == ".":
        return text
    return _MARKS.sub(lambda found: " " if found[0] == "," else mark, text)


def size_column(sizes: Iterable[float | None], decimal: str = ".") -> Column:
    texts = ["" if size is None else with_decimal(size_text(size), decimal) for size in sizes]
    return Column("True size", texts, flush_left=True)


def short_size(size: float, leading_zero: bool = False) -> str:
    """Three significant digits, or four where the six that are proved end in a half.

    >>> [short_size(size) for size in (0.0286555, 0.05, 0.03125, 8.1234e-10)]
    ['.0287', '.0500', '.03125', '8.12e-10']
    """
    digits = 4 if f"{size:.5e}"[4:7] == "500" else 3
    text = number_text(Decimal(f"{size:.{digits - 1}e}"))
    return text if leading_zero else text.removeprefix("0")
