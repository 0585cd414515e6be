"""Where a grid is cut: into blocks of columns, and between groups of rows into pages."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import ceil
from operator import add

from tablegen.render import metrics
from tablegen.render.metrics import Frame
from tablegen.render.page import MARKS, Column, Grid, Section

_WIDEST_GAP = 2.4
_MOST_LEAD = 0.5  # Of a page. A longer introduction is not kept with its table.


@dataclass(frozen=True)
class Piece:
    """Some columns and rows of a grid. In print it is never split."""

    grid: Grid
    columns: Sequence[Column]
    groups: Sequence[Sequence[int]]
    """The rows, by their indices."""
    gap: float = 0
    wrapped: Sequence[bool] = ()
    """For each column, whether its text is set in several lines."""


def blocks(grid: Grid, widths: Sequence[float], room: float) -> Iterator[list[int]]:
    """The columns of as few blocks as fit, about equally full, each with the stub."""
    stub = list(range(grid.stub))
    for first, last in _even_cuts(widths[grid.stub :], room - sum(widths[: grid.stub])):
        yield stub + list(range(grid.stub + first, grid.stub + last))


def row_groups(grid: Grid, columns: Sequence[Column]) -> list[list[int]]:
    """The rows of a block. Groups keep their places when a triangle loses its blank rows."""
    rows: Sequence[int] = range(len(columns[0].cells))
    if grid.is_triangle:
        rows = [row for row in rows if any(column.cells[row] for column in columns[grid.stub :])]
    return [list(group) for _, group in groupby(rows, lambda row: row // grid.group)]


def lined_up(
    column: Column, escape: Callable[[str], str], measure: Callable[[str], int] = len
) -> list[str]:
    """For type of one width: the cells, escaped and padded so that their parts and digits align."""
    parts = []
    for part in column.parts():
        texts = [escape(text) for text in part]
        if any(text.endswith(MARKS) for text in texts):
            texts = [text if text.endswith(MARKS) else f"{text} " for text in texts]
        widths = list(map(measure, texts))
        widest = max(widths, default=0)
        spaces = [" " * (widest - width) for width in widths]
        parts.append(map(add, texts, spaces) if column.flush_left else map(add, spaces, texts))
    return [" ".join(cell) for cell in zip(*parts, strict=True)]


def keeps_lead(section: Section, frame: Frame) -> bool:
    """Whether the heading and paragraphs share a page with the start of the first grid."""
    return bool(section.grids) and metrics.lead_height(section, frame) <= _MOST_LEAD * frame.height


def paginate(section: Section, frame: Frame) -> Iterator[list[Piece]]:
    """For each grid, its pieces: down the first block of columns, then down the next."""
    lead = metrics.lead_height(section, frame) if keeps_lead(section, frame) else 0
    for grid in section.grids:
        yield list(_pieces(grid, frame, lead))
        lead = 0


def _pieces(grid: Grid, frame: Frame, lead: float) -> Iterator[Piece]:
    least_gap, natural = metrics.least_gap(grid), list(map(metrics.natural_width, grid.columns))
    widths = [
        min(width, metrics.WIDEST_TEXT) if column.flush_left else width
        for column, width in zip(grid.columns, natural, strict=True)
    ]
    room = frame.height - metrics.surround_height(grid, frame)
    for block in blocks(grid, [width + least_gap for width in widths], frame.width + least_gap):
        columns = [grid.columns[index] for index in block]
        wrapped = [widths[index] < natural[index] for index in block]
        spare = (frame.width - sum(widths[index] for index in block)) / max(len(block) - 1, 1)
        gap = max(least_gap, min(spare, _WIDEST_GAP))
        for groups in _pages(row_groups(grid, columns), columns, wrapped, room, lead):
            yield Piece(grid, columns, groups, gap, wrapped)
        lead = 0


def _pages(
    groups: list[list[int]], columns: list[Column], wrapped: list[bool], room: float, lead: float
) -> Iterator[list[list[int]]]:
    texts = [column for column, wraps in zip(columns, wrapped, strict=True) if wraps]
    has_sizes = any(column.sizes for column in columns)

    def height(rows: list[int]) -> float:
        counts = (
            max((metrics.lines(str(c.cells[row]), metrics.WIDEST_TEXT) for c in texts), default=1)
            for row in rows
        )
        return metrics.ROW * (sum(counts) + has_sizes * len(rows)) + metrics.GROUP_GAP

    # A group that no page can hold is cut into fives, and failing that into rows.
    for most in (5, 1):
        groups = [
            group[start : start + step]
            for group in groups
            for step in [len(group) if height(group) <= room - lead else most]
            for start in range(0, len(group), step)
        ]
    heights = [height(group) + lead * (index == 0) for index, group in enumerate(groups)]
    return (groups[first:last] for first, last in _even_cuts(heights, room + metrics.GROUP_GAP))


def _even_cuts(lengths: Sequence[float], room: float) -> Iterator[tuple[int, int]]:
    """The fewest runs that each fit the room, with the longest as short as it can be."""
    fewest = len(_cuts(lengths, room))
    tenths = range(max(ceil(10 * room), 0))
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
