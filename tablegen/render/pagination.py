"""Where pages break. Of all the ways to break a document, the one that costs least is taken."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from math import inf

from tablegen.render import metrics
from tablegen.render.layout import Piece, set_blocks
from tablegen.render.metrics import Frame
from tablegen.render.page import Grid, Section

_MOST_LEAD = 0.5  # Of a page. A longer introduction is not kept with its table.
_SHORT = 0.73  # Of the text block. A page that is less full looks unfinished.

# The costs of a page, of its emptiness, and of a break at each kind of place. That of a break
# by the end of a block is divided by the rows that it leaves there.
_PAGE, _SLACK, _SHORT_PAGE = 20, 40, 100
_IN_ONE_PAGE_TABLE, _IN_BLOCK, _BY_END_OF_BLOCK, _BETWEEN_BLOCKS, _AFTER_LEAD = (
    300,
    100,
    200,
    20,
    70,
)


@dataclass
class Laid:
    """A section on its pages."""

    grids: list[list[Piece]] = field(default_factory=list)
    starts_page: bool = False
    keeps_lead: bool = False
    """Whether the heading and paragraphs share a page with the start of the first grid."""


@dataclass(frozen=True, eq=False)
class _Step:
    """A paragraph, or a group of rows. No page breaks within it."""

    section: int
    height: float
    cost: float = 0
    """Of a break before it."""
    block: Piece | None = None
    rows: Sequence[int] = ()
    surround: float = 0
    """What its block takes on each page besides the rows."""
    follows_lead: bool = False


def paginate(sections: Sequence[Section], frame: Frame, is_fragment: bool) -> list[Laid]:
    """A fragment may start anywhere on a page, so only blocks that no page holds are cut."""
    steps = [step for at, one in enumerate(sections) for step in _steps(at, one, frame)]
    firsts = [0]
    if is_fragment:
        pairs = enumerate(pairwise(steps), start=1)
        firsts += (at for at, (a, b) in pairs if a.block is not b.block and not b.follows_lead)
    runs = (steps[first:last] for first, last in pairwise([*firsts, len(steps)]))
    laid = [Laid() for _ in sections]
    last = None
    for page in (page for run in runs for page in _pages(run, frame, is_fragment)):
        for _, same in groupby(page, lambda step: (step.section, id(step.block))):
            first, *_ = some = list(same)
            own, is_top = laid[first.section], first is page[0] and not is_fragment
            if last is None or last.section != first.section:
                own.starts_page = is_top and last is not None
            if first.block is not None:
                if not (last and last.block and last.block.grid is first.block.grid):
                    own.grids.append([])
                own.keeps_lead |= first.follows_lead and first is not page[0]
                groups = [step.rows for step in some if step.rows]
                own.grids[-1].append(replace(first.block, groups=groups, starts_page=is_top))
            last = some[-1]
    return laid


def _steps(at: int, section: Section, frame: Frame) -> Iterator[_Step]:
    heights = [metrics.paragraph_height(text, frame) for text in section.paragraphs]
    heading = metrics.heading_height(section.title, frame)
    is_kept = bool(section.grids) and heading + sum(heights) <= _MOST_LEAD * frame.height
    opening = len(heights) if is_kept else 1
    yield _Step(at, heading + sum(heights[:opening]))
    yield from (_Step(at, height) for height in heights[opening:])
    for grid in section.grids:
        is_first = is_kept and grid is section.grids[0]
        yield from _grid_steps(at, grid, frame, is_first)


def _grid_steps(at: int, grid: Grid, frame: Frame, follows_lead: bool) -> Iterator[_Step]:
    blocks, surround = list(set_blocks(grid, frame.width)), metrics.surround_height(grid, frame)
    room = frame.height + metrics.GAP_BELOW
    grouped = [_fitting_groups(block, room - surround) for block in blocks]
    fits = sum(surround + sum(height for _, height in groups) for groups in grouped) <= room
    cost: float = _AFTER_LEAD * follows_lead
    for block, groups in zip(blocks, grouped, strict=True):
        before, total = 0, sum(len(rows) for rows, _ in groups)
        for rows, height in groups:
            if before:
                cost = _IN_ONE_PAGE_TABLE if fits and len(blocks) == 1 else _IN_BLOCK
                cost += _BY_END_OF_BLOCK / min(before, total - before)
            before += len(rows)
            yield _Step(at, height, cost, block, rows, surround, follows_lead)
            follows_lead = False
        cost = _BETWEEN_BLOCKS * fits


def _fitting_groups(block: Piece, room: float) -> list[tuple[Sequence[int], float]]:
    """With their heights. A group that no page can hold is cut into fives, or else into rows."""
    columns = zip(block.columns, block.widths, block.wrapped, strict=True)
    texts = [(column.cells, width) for column, width, wraps in columns if wraps]
    has_sizes = any(column.sizes for column in block.columns)

    def height(rows: Sequence[int]) -> float:
        counts = (max((metrics.lines(str(c[r]), w, 3) for c, w in texts), default=1) for r in rows)
        return metrics.ROW * (sum(counts) + has_sizes * len(rows)) + metrics.GROUP_GAP

    groups = block.groups
    for most in (5, 1):
        groups = [
            group[start : start + step]
            for group in groups
            for step in [len(group) if height(group) <= room else most]
            for start in range(0, len(group), step)
        ]
    return [(group, height(group)) for group in groups or [()]]


def _pages(steps: Sequence[_Step], frame: Frame, is_even: bool) -> Iterator[Sequence[_Step]]:
    """Unless the pages are to be even, the last may be as short as it likes."""
    # For each step at the top of a page: the least cost from there on, and where that page ends.
    best = [(inf, 0)] * len(steps) + [(0.0, 0)]
    for first in reversed(range(len(steps))):
        used = -metrics.GAP_BELOW  # None is needed at the foot.
        for last in range(first, len(steps)):
            step = steps[last]
            is_new = last == first or step.block is not steps[last - 1].block
            used += step.height + step.surround * is_new
            if last > first and used + metrics.GAP_BELOW * (not step.block) > frame.height:
                break
            full, is_end = min(used / frame.height, 1), last + 1 == len(steps)
            cost = _PAGE + best[last + 1][0] + (0 if is_end else steps[last + 1].cost)
            if is_even:
                cost += _SLACK * (1 - full) ** 2 + _SHORT_PAGE * (not step.block)
            elif not is_end:
                cost += _SLACK * (1 - full) ** 2 + _SHORT_PAGE * (full < _SHORT) * (
                    1 + 5 * (_SHORT - full)
                )
            if cost <= best[first][0]:
                best[first] = cost, last + 1
    first = 0
    while first < len(steps):
        yield steps[first : (first := best[first][1])]
