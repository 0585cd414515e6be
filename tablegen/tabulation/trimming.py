"""A grid without the rows and columns in which there is no test, and with a note on them."""

from dataclasses import replace

from tablegen.core.errors import either
from tablegen.render.page import Cell, Grid

_MOST_NAMED = 6


def trimmed(grid: Grid, no_test: Cell, has_sizes_across: bool) -> Grid:
    stub, columns = grid.columns[: grid.stub], grid.columns[grid.stub :]
    empty = "", no_test
    filled = [[at for at, cell in enumerate(one.cells) if cell not in empty] for one in columns]
    if not any(filled):
        return _last_cell(grid)
    first_row = min(rows[0] for rows in filled if rows)
    first_column = next(at for at, rows in enumerate(filled) if rows) * has_sizes_across
    starts = [f"{one.head[:-1]} = {one.cells[first_row]}$" for one in stub if first_row]
    starts += [f"{grid.spanner[:-1]} = {columns[first_column].head}$"] * bool(first_column)
    notes = [f"The table starts at {either(starts, 'and')}."] if starts else []
    lost = [columns[at].head for at in range(first_column, len(columns)) if not filled[at]]
    if len(lost) > _MOST_NAMED:
        notes.append("Columns with no entry are left out.")
    elif lost:
        notes.append(f"A column for {grid.spanner.lower()} = {either(lost)} would have no entry.")
    kept = [column for column, rows in zip(columns, filled, strict=True) if rows]
    return replace(grid, columns=[*stub, *kept], notes=[*grid.notes, *notes], empty=empty)


def _last_cell(grid: Grid) -> Grid:
    """It stands for them all."""
    if len(grid.columns) == grid.stub + 1 and len(grid.columns[0].cells) == 1:
        return grid
    columns = (*grid.columns[: grid.stub], grid.columns[-1])
    last = [replace(column, cells=column.cells[-1:], sizes=()) for column in columns]
    note = "So it is with all the sizes and levels of this table, of which these are the last."
    return replace(grid, columns=last, notes=[*grid.notes, note])
