"""Tables of critical values as records: a row for each cell, or a grid for a spreadsheet."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from tablegen.core.cells import Cells, Objects
from tablegen.core.conventions import INCLUSIVE, STRICT
from tablegen.core.decimals import level_number, number_text
from tablegen.core.null import Side
from tablegen.core.work import current_progress
from tablegen.render.page import EXCEEDS
from tablegen.render.records import Block, Field, Records, Repeated
from tablegen.tabulation.numbers import (
    full_values,
    multiple_in_grids,
    printed_numbers,
    with_decimal,
)


def table_records(cells: Cells, layout: str, format: str = "") -> Records:
    if layout == "grid":
        return _grid_records(cells)
    return tidy_records(cells, format, cells.conventions.rule != INCLUSIVE)


def tidy_records(cells: Cells, format: str, has_rule: bool) -> Records:
    """Only CSV has marks. JSON and DataFrames hold numbers."""
    number = int if cells.rule.scale(cells.sizes[0]).is_whole else float
    columns = {
        "statistic": str, **cells.rule.design.columns, "alpha": float, "alternative": str,
        "lower": number, "upper": number, "size": float, "method": str,
        "lower_exact": str, "upper_exact": str, **({"rule": str} if has_rule else {}),
    }  # fmt: skip
    blocks = (block[: len(columns)] for block in _blocks(cells, format == "csv"))
    return Records(columns, blocks, cells.conventions.decimal)


def _blocks(cells: Cells, has_marks: bool) -> Iterator[Block]:
    rule, levels = cells.rule, list(map(level_number, cells.levels))
    (progress := current_progress()).add(len(cells.sizes), "writing")
    for rows in cells.blocks():
        sizes, methods = rule.design.records(cells.sizes[rows]), cells.methods(rows)
        row, column = np.divmod(np.arange(len(methods) * len(levels)), len(levels))
        printed, full, ends = [], [], cells.ends(rows)
        for side, numbers in printed_numbers(cells, ends, rows).items():
            numbers = _with_marks(cells, numbers) if has_marks and side in cells.sides else numbers
            whole = full_values(cells, ends[side], rows)
            printed.append(numbers.ravel().tolist())
            full.append(printed[-1] if whole is numbers else whole.ravel().tolist())
        yield [
            Repeated([rule.name], 0 * row),
            *(Repeated(some, row) for some in sizes.values()),
            Repeated(levels, column),
            Repeated([rule.alternative], 0 * row),
            *printed,
            cells.true_sizes(rows).ravel().tolist(),
            Repeated(methods, row),
            *full,
            Repeated([cells.conventions.rule], 0 * row),
        ]
        progress.advance(len(methods))


def _with_marks(cells: Cells, numbers: Objects) -> Objects:
    if not (mark := cells.conventions.none):
        return numbers
    return np.where(np.equal(numbers, np.array(None)), np.array(mark, object), numbers)


def _grid_records(cells: Cells) -> Records:
    """A row for each level, tail and first size, so that a spreadsheet's cell holds one number."""
    rule, design, asked = cells.rule, cells.rule.design, cells.conventions
    stub, heads = [design.record(sizes) for sizes in cells.sizes], [design.lone_head]
    if grid := design.grid(cells.sizes):
        down, across = design.columns
        stub, heads = [{down: n} for n in grid[0]], [f"{across}={n}" for n in grid[1]]
    # The size that heads the entries is no part of the stub.
    names = [name for name in stub[0] if not heads[0].startswith(f"{name}=")]
    multiple = multiple_in_grids(cells)
    numbers = printed_numbers(cells, cells.ends(), multiple=multiple)
    subject = f"{multiple and multiple + '·'}statistic".replace("·", "*")
    fitted = np.where(cells.is_exact, "", f" (fitted: {rule.statistic.curve.name})")
    last: list[Field] = [asked.rule] * (asked.rule != INCLUSIVE)

    def rows() -> Iterator[list[Field]]:
        for (column, alpha), side in product(enumerate(cells.levels), cells.sides):
            sign = ("<" if side is Side.LOWER else ">") + "=" * (asked.rule != STRICT)
            test = rule.name, level_number(alpha), rule.alternative, f"{subject} {sign} entry"
            entries = _with_marks(cells, numbers[side][:, column]).copy()
            marks = np.where(
                cells.exceeding(side, slice(column, column + 1))[:, 0], EXCEEDS, fitted
            )
            for row in np.flatnonzero(marks != "").tolist():
                text = "none" if (one := numbers[side][row, column]) is None else number_text(one)
                entries[row] = with_decimal(text, asked.decimal) + str(marks[row])
            for sizes, line in zip(stub, entries.reshape(len(stub), -1).tolist(), strict=True):
                yield [*test, *(sizes[name] for name in names), *line, *last]

    columns = [
        "statistic",
        "alpha",
        "alternative",
        "reject_if",
        *names,
        *heads,
        *["rule"] * len(last),
    ]
    return Records.of_rows(dict.fromkeys(columns, object), rows(), asked.decimal)
