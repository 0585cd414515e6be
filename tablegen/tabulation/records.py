"""Tables of critical values as records: a row for each cell, or a grid for a spreadsheet."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from tablegen.core.cells import Cells, Objects
from tablegen.core.conventions import INCLUSIVE, STRICT
from tablegen.core.decimals import level_number, number_text
from tablegen.core.null import Integers, Side
from tablegen.core.rule import EXACT
from tablegen.core.work import current_progress
from tablegen.render.columns import Column, Listed, Repeated, Wholes, true_sizes
from tablegen.render.page import EXCEEDS
from tablegen.render.records import Block, Field, Records
from tablegen.tabulation.numbers import (
    full_values,
    multiple_in_grids,
    printed_numbers,
    table_numbers,
    with_decimal,
)
from tablegen.tabulation.packed import packed_entries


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
        sizes, is_exact = rule.design.records(cells.sizes[rows]), cells.is_exact[rows]
        row, column = np.divmod(np.arange(len(is_exact) * len(levels)), len(levels))
        printed, full = zip(*_entries(cells, rows, has_marks), strict=True)
        yield [
            Repeated([rule.name], 0 * row),
            *(_size_column(some, row) for some in sizes.values()),
            Repeated(levels, column),
            Repeated([rule.alternative], 0 * row),
            *printed,
            true_sizes(cells.size_array(rows).ravel()),
            Repeated([rule.statistic.curve.name, EXACT], is_exact[row].astype(np.int64)),
            *full,
            Repeated([cells.conventions.rule], 0 * row),
        ]
        progress.advance(len(is_exact))


def _size_column(sizes: Sequence[int | str], row: Integers) -> Column:
    if isinstance(sizes[0], str):
        return Repeated(sizes, row)
    return Wholes(np.array(sizes, np.int64)[row], np.ones(len(row), bool))


def _entries(cells: Cells, rows: slice, has_marks: bool) -> Iterator[tuple[Column, Column]]:
    """For each side, as they are printed and in full."""
    has_marks &= bool(cells.conventions.none)
    if not has_marks and (packed := packed_entries(cells, rows)):
        none = Repeated([None], np.zeros(len(packed[cells.sides[0]][0]), np.int64))
        yield from (packed.get(side, (none, none)) for side in Side)
        return
    ends = cells.ends(rows)
    for side, numbers in printed_numbers(cells, ends, rows).items():
        numbers = _with_marks(cells, numbers) if has_marks and side in cells.sides else numbers
        whole, printed = full_values(cells, ends[side], rows), Listed(numbers.ravel().tolist())
        yield printed, printed if whole is numbers else Listed(whole.ravel().tolist())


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
    numbers = table_numbers(cells, multiple)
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
