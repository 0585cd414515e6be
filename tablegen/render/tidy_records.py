"""A table of critical values as records, one for each cell."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import numpy as np

from tablegen.cells import Cells
from tablegen.critical import EXACT
from tablegen.decimals import (
    SIZE_DIGITS,
    critical_decimal,
    level_number,
    level_text,
    number_text,
    size_decimal,
)
from tablegen.laws.law import NO_SCORE, Side
from tablegen.render.records import Field, Records
from tablegen.work import current_progress

_BLOCK = 20_000  # rows


def tidy_records(cells: Cells) -> Records:
    number = int if cells.rule.statistic.scale(*cells.pairs[0]).is_whole else float
    columns = {
        "statistic": str, "n1": int, "n2": int, "alpha": float, "alternative": str,
        "lower": number, "upper": number, "size": float, "method": str,
        "lower_exact": str, "upper_exact": str,
    }  # fmt: skip
    is_plain = number is int and not cells.has_fitted
    return Records(columns, _rows(cells), _csv_blocks(cells) if is_plain else None)


def _csv_blocks(cells: Cells) -> Iterator[str]:
    """The same rows as CSV, straight from the arrays. It takes exact counts alone."""
    statistic, progress = cells.rule.statistic, current_progress()
    levels = [f"{level_text(alpha)},{cells.alternative}" for alpha in cells.levels]
    step = max(_BLOCK // len(levels), 1)
    progress.add(len(cells.pairs), "writing")
    for start in range(0, len(cells.pairs), step):
        pairs, solved = cells.pairs[start : start + step], cells.solved(slice(start, start + step))
        scales = [statistic.scale(*pair) for pair in pairs]
        offsets, steps = np.array([(scale.offset, scale.step) for scale in scales]).T[:, :, None]
        ends = []
        for side in Side:
            scores = solved.scores.get(side, np.full(solved.sizes.shape, NO_SCORE))
            texts = list(map(str, (offsets + steps * scores).ravel().tolist()))
            for place in np.flatnonzero(scores == NO_SCORE).tolist():
                texts[place] = ""
            ends.append(texts)
        # From 1e-4 up, Python writes a size as ``size_decimal`` does.
        sizes = [
            f"{size:.{SIZE_DIGITS}g}" if size >= 1e-4 else number_text(size_decimal(size) or 0)
            for size in solved.sizes.ravel().tolist()
        ]
        starts = product([f"{cells.name},{n1},{n2}" for n1, n2 in pairs], levels)
        yield "".join(
            f"{pair},{level},{lower},{upper},{size},{EXACT},{lower},{upper}\n"
            for (pair, level), lower, upper, size in zip(starts, *ends, sizes, strict=True)
        )
        progress.advance(len(pairs))


def _rows(cells: Cells) -> Iterator[tuple[Field, ...]]:
    rule, levels = cells.rule, list(map(level_number, cells.levels))
    statistic, progress = rule.statistic, current_progress()
    progress.add(len(cells.pairs), "writing")
    for row, pair in enumerate(cells.pairs):
        progress.advance(1)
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
