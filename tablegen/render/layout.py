"""Where a grid is cut into blocks of columns, and which rows each block prints."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import ceil, inf
from operator import add

from tablegen.core.errors import TablegenError, quoted
from tablegen.render import metrics
from tablegen.render.page import AS_SPACES, MARKS, PADS, Column, Grid

_WIDEST_GAP = 2.4
_GIVE = 0.35  # A gap may be so much narrower, if that keeps a grid in one block.


@dataclass(frozen=True)
class Piece:
    """Some columns and rows of a grid. In print it is never split."""

    grid: Grid
    columns: Sequence[Column]
    groups: Sequence[Sequence[int]]
    """The rows, by their indices."""
    gap: float = 0
    widths: Sequence[float] = ()
    wrapped: Sequence[bool] = ()
    """For each column, whether its text is set in several lines."""
    starts_page: bool = False


def blocks(grid: Grid, widths: Sequence[float], room: float) -> Iterator[list[int]]:
    """The columns of as few blocks as fit, about equally full, each with the stub."""
    stub = list(range(grid.stub))
    for first, last in _even_cuts(widths[grid.stub :], room - sum(widths[: grid.stub])):
        yield stub + list(range(grid.stub + first, grid.stub + last))


def set_blocks(grid: Grid, measure: float, is_whole: bool = False) -> Iterator[Piece]:
    """Each block with all its rows, in type of this measure. A whole grid may pass it."""
    gap, natural = metrics.least_gap(grid), list(map(metrics.natural_width, grid.columns))
    widest_text = min(metrics.WIDEST_TEXT, int(0.62 * measure))
    widths = [
        min(width, widest_text) if column.flush_left and not column.has_figures else width
        for column, width in zip(grid.columns, natural, strict=True)
    ]
    beside_stub = measure - sum(widths[: grid.stub]) - gap * grid.stub
    for column, width in zip(grid.columns, widths, strict=True):
        if column.has_figures and width > beside_stub and not is_whole:
            raise TablegenError(
                f"the figures under {quoted(column.head)} are too long for a line of this page; "
                f"use fewer digits, a wider page, or the format markdown or csv"
            )
    spanner = max(map(metrics.text_width, (grid.spanner, grid.upper_spanner)))
    if len(widths) == grid.stub + 1:
        widths[-1] = max(widths[-1], spanner)
    if not is_whole and sum(widths) + (gap - _GIVE) * (len(widths) - 1) <= measure:
        gap -= _GIVE
    room = inf if is_whole else measure + gap
    for block in blocks(grid, [width + gap for width in widths], room):
        columns, own = [grid.columns[at] for at in block], [widths[at] for at in block]
        spare = (measure - sum(own)) / max(len(block) - 1, 1)
        wrapped = [widths[at] < natural[at] for at in block]
        own_gap = max(gap, min(spare, _WIDEST_GAP))
        yield Piece(grid, columns, row_groups(grid, columns), own_gap, own, wrapped)


def row_groups(grid: Grid, columns: Sequence[Column]) -> list[list[int]]:
    """The rows of a block. Groups keep their places when it loses its empty rows."""
    rows: Sequence[int] = range(len(columns[0].cells))
    if empty := set(grid.empty):
        entries = zip(*(column.cells for column in columns[grid.stub :]), strict=True)
        rows = [row for row, cells in enumerate(entries) if not empty.issuperset(cells)]
    return [list(group) for _, group in groupby(rows, lambda row: row // grid.group)]


def lined_up(
    column: Column, escape: Callable[[str], str], measure: Callable[[str], int] = len
) -> list[str]:
    """For type of one width: the cells, escaped and padded so that their parts and digits align."""
    parts = []
    for part in column.parts:
        shown = {text: escape(text) for text in set(part)}
        joined = "".join(shown.values())
        if any(pad in joined for pad in PADS):
            shown = {text: one.translate(AS_SPACES) for text, one in shown.items()}
        if any(mark in joined for mark in MARKS):
            bare = {text for text, one in shown.items() if not one.rstrip().endswith(MARKS)}
            shown |= {text: shown[text] + " " for text in bare if len(bare) < len(shown)}
        widths = list(map(measure, shown.values()))
        widest = max(widths, default=0)
        spaces = [" " * (widest - width) for width in widths]
        sides = (shown.values(), spaces) if column.flush_left else (spaces, shown.values())
        parts.append(map(dict(zip(shown, map(add, *sides), strict=True)).__getitem__, part))
    return list(map(" ".join, zip(*parts, strict=True)))


def _even_cuts(lengths: Sequence[float], room: float) -> Iterator[tuple[int, int]]:
    """The fewest runs that each fit the room, with the longest as short as it can be."""
    fewest = len(_cuts(lengths, room))
    tenths = range(max(ceil(10 * min(room, sum(lengths) + 1)), 0))
    least = bisect_left(tenths, True, key=lambda at: len(_cuts(lengths, at / 10)) <= fewest)
    return pairwise([*_cuts(lengths, min(least / 10, room)), len(lengths)])


def _cuts(lengths: Sequence[float], room: float) -> list[int]:
    """Where each run starts, when runs are filled in order."""
    cuts, used = [0], 0.0
    for index, length in enumerate(lengths):
        if used and used + length > room:
            cuts.append(index)
            used = 0
        used += length
    return cuts
