"""Tables of critical values as records: a row for each cell, or a grid for a spreadsheet."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from tablegen.core.cells import Cells
from tablegen.core.decimals import level_number, number_text
from tablegen.core.design import size_columns
from tablegen.core.null import Side
from tablegen.core.work import current_progress
from tablegen.render.records import Block, Field, Records, Repeated
from tablegen.tabulation.numbers import full_values, printed_numbers


def table_records(cells: Cells, layout: str) -> Records:
    return tidy_records([cells]) if layout == "tidy" else _grid_records(cells)


def tidy_records(tables: Sequence[Cells]) -> Records:
    number = int if all(one.rule.scale(one.sizes[0]).is_whole for one in tables) else float
    sizes = size_columns(cells.rule.design for cells in tables)
    columns = {
        "statistic": str, **sizes, "alpha": float, "alternative": str,
        "lower": number, "upper": number, "size": float, "method": str,
        "lower_exact": str, "upper_exact": str,
    }  # fmt: skip
    return Records(columns, (block for cells in tables for block in _blocks(cells, list(sizes))))


def _blocks(cells: Cells, size_names: Sequence[str]) -> Iterator[Block]:
    rule, levels = cells.rule, list(map(level_number, cells.levels))
    (progress := current_progress()).add(len(cells.sizes), "writing")
    for rows in cells.blocks():
        sizes, methods = rule.design.records(cells.sizes[rows]), cells.methods(rows)
        row, column = np.divmod(np.arange(len(methods) * len(levels)), len(levels))
        printed, full = [], []
        for side, values in cells.ends(rows).items():
            numbers = printed_numbers(cells, side, values, rows)
            whole = full_values(cells, values, rows)
            printed.append(numbers.ravel().tolist())
            full.append(printed[-1] if whole is numbers else whole.ravel().tolist())
        yield [
            Repeated([rule.name], 0 * row),
            *(Repeated(sizes.get(name, [None] * len(methods)), row) for name in size_names),
            Repeated(levels, column),
            Repeated([rule.alternative], 0 * row),
            *printed,
            cells.true_sizes(rows).ravel().tolist(),
            Repeated(methods, row),
            *full,
        ]
        progress.advance(len(methods))


def _grid_records(cells: Cells) -> Records:
    """A row for each level, tail and first size, so that a spreadsheet's cell holds one number."""
    rule, design = cells.rule, cells.rule.design
    stub, heads = [design.record(sizes) for sizes in cells.sizes], [design.lone_head]
    if grid := design.grid(cells.sizes):
        down, across = design.columns
        stub, heads = [{down: n} for n in grid[0]], [f"{across}={n}" for n in grid[1]]
    # The size that heads the entries is no part of the stub.
    names = [name for name in stub[0] if not heads[0].startswith(f"{name}=")]
    multiple = "".join(f"{text}·" for text in list(rule.notation.multiples)[:1]).replace("·", "*")
    ends = cells.ends()
    numbers = {side: printed_numbers(cells, side, ends[side], is_grid=True) for side in rule.sides}
    mark = f" (fitted: {rule.statistic.curve.name})"

    def rows() -> Iterator[list[Field]]:
        for (column, alpha), side in product(enumerate(cells.levels), rule.sides):
            reject_if = f"{multiple}statistic {'<=' if side is Side.LOWER else '>='} entry"
            labels: list[Field] = [rule.name, level_number(alpha), rule.alternative, reject_if]
            entries = numbers[side][:, column].copy()
            for row in np.flatnonzero(~cells.is_exact).tolist():
                entries[row] = (
                    "none" if (one := entries[row]) is None else number_text(one)
                ) + mark
            for sizes, line in zip(stub, entries.reshape(len(stub), -1).tolist(), strict=True):
                yield [*labels, *(sizes[name] for name in names), *line]

    columns = ["statistic", "alpha", "alternative", "reject_if", *names, *heads]
    return Records.of_rows(dict.fromkeys(columns, object), rows())
