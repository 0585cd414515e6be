"""The critical values of a table as they are printed, in the rows and columns of its cells."""

from fractions import Fraction

import numpy as np

from tablegen.core.cells import ALL, Cells, Objects
from tablegen.core.decimals import critical_decimal
from tablegen.core.null import Side


def printed_numbers(
    cells: Cells, side: Side, values: Objects, rows: slice = ALL, is_grid: bool = False
) -> Objects:
    """Whole numbers and decimals. A grid has the statistic's first multiple, if there is one."""
    multiple = next(iter(cells.rule.notation.multiples.values()), None) if is_grid else None
    if multiple is None and Fraction not in set(map(type, values.flat)):
        return values
    numbers = values.copy()
    for line, sizes in zip(numbers, cells.sizes[rows], strict=True):
        scale = cells.rule.scale(sizes)
        for column, value in enumerate(line):
            if value is not None and multiple:
                line[column] = int(scale.value(scale.index_from(side, value)) * multiple(*sizes))
            elif value is not None:
                line[column] = critical_decimal(value, side, scale)
    return numbers


def full_values(cells: Cells, values: Objects, rows: slice = ALL) -> Objects:
    """Those that are values of the statistic, and not mere points of a curve."""
    is_on_scale = cells.is_exact[rows] | cells.rule.statistic.curve.gives_whole_steps
    return values if is_on_scale.all() else np.where(is_on_scale[:, None], values, np.array(None))
