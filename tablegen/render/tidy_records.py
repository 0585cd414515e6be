"""A table of critical values as records, one for each cell."""

from collections.abc import Iterator
from fractions import Fraction

from tablegen.cells import Cells
from tablegen.critical import EXACT
from tablegen.decimals import critical_decimal, level_number, number_text, size_decimal
from tablegen.laws.law import Side
from tablegen.render.records import Field, Records


def tidy_records(cells: Cells) -> Records:
    number = int if cells.rule.statistic.scale(*cells.pairs[0]).is_whole else float
    columns = {
        "statistic": str, "n1": int, "n2": int, "alpha": float, "alternative": str,
        "lower": number, "upper": number, "size": float, "method": str,
        "lower_exact": str, "upper_exact": str,
    }  # fmt: skip
    return Records(columns, _rows(cells))


def _rows(cells: Cells) -> Iterator[tuple[Field, ...]]:
    rule, levels = cells.rule, list(map(level_number, cells.levels))
    statistic = rule.statistic
    for row, pair in enumerate(cells.pairs):
        scale = statistic.scale(*pair)
        for level, cell in zip(levels, cells.at(rule, row), strict=True):
            ends = cell.lower, cell.upper
            is_on_scale = cell.method == EXACT or statistic.curve_family.gives_whole_steps
            numbers = (
                critical_decimal(end, side, scale) if isinstance(end, Fraction) else end
                for side, end in zip(Side, ends, strict=True)
            )
            fractions = (
                number_text(end) if end is not None and is_on_scale else None for end in ends
            )
            request = cell.statistic, *pair, level, cell.alternative
            yield *request, *numbers, size_decimal(cell.size), cell.method, *fractions
