"""Gives each cell of a block its sizes, and the labels of its row and column."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from operator import itemgetter

import numpy as np

from tablegen.audit.columnar import Coded, Flags, Indices, Objects, objects, where
from tablegen.audit.layouts.blocks import Block, Heading
from tablegen.audit.layouts.body import Body
from tablegen.audit.layouts.columns import Columns, Panel
from tablegen.audit.layouts.packing import Shifts, over_their_entries, unpacked
from tablegen.audit.layouts.stubs import Stubs, stubs_of
from tablegen.audit.layouts.vocabulary import Axis, Labels, sizes_set
from tablegen.audit.printed import PrintedCell, PrintedCells
from tablegen.core.errors import TablegenError
from tablegen.core.null import Sizes

MOST_CELLS = 10_000_000


@dataclass
class Placed:
    cells: dict[Labels, PrintedCells] = field(default_factory=dict)
    strays: list[PrintedCell] = field(default_factory=list)
    """Cells whose sizes or level cannot be read. They have no sizes."""
    first_size: str = ""
    """In a grid, where the first size runs: ``down`` or ``across``."""
    axes: frozenset[Axis] = frozenset()
    unread: list[str] = field(default_factory=list)
    """The heads of columns that hold figures of some other kind."""


class Placer:
    """``has_daggers`` is whether the file says that a dagger marks a fitted entry."""

    def __init__(self, name: str, has_daggers: bool) -> None:
        self._name, self._has_daggers = name, has_daggers
        self._room = MOST_CELLS

    def place(self, block: Block, headings: Sequence[Heading]) -> Placed:
        headings = over_their_entries(headings, block.body)
        body, shifts = unpacked(headings, block.body, self._name)
        self._charge(len(body) * max((len(one.row.texts) for one in headings), default=0) // 10)
        section = next((found for text in block.captions[-1:] if (found := sizes_set(text))), [])
        placed, counts = Placed(), []
        for panel in Columns(headings, body).panels():
            self._charge(len(body) * len(panel.entries))
            placed.unread += panel.unread
            count = 0 if panel.listed else len(panel.down) + len(panel.across)
            fixed = section[:1] if count == 1 else []
            counts.append(count + len(fixed))
            if counts[-1] != counts[0]:  # It cannot be of the same table as the first.
                panel.entries = [replace(column, is_outside=True) for column in panel.entries]
                panel.across = []
            self._fill(placed, panel, fixed, block.first_index, body, shifts)
        return placed

    def _charge(self, cells: int) -> None:
        if cells > self._room:
            raise TablegenError(
                f"{self._name} has over {MOST_CELLS:,} cells of entries; split it up"
            )
        self._room -= cells

    def _fill(
        self,
        placed: Placed,
        panel: Panel,
        fixed: Sequence[tuple[Axis, int]],
        first_index: int,
        body: Body,
        shifts: Shifts,
    ) -> None:
        names = [*(name for _, name in panel.down), *panel.across, *(name for name, _ in fixed)]
        placed.axes |= set(names)
        order = sorted(range(len(names)), key=lambda index: names[index].rank)
        order[1:-1] = []
        if panel.down and panel.across:
            placed.first_size = "down" if order[0] == 0 else "across"
        indices = [column.index for column in panel.entries]
        texts = body.columns(indices)
        stubs = stubs_of(panel, body, texts)
        sizes = _sizes(stubs, panel, tuple(size for _, size in fixed), order)
        is_fitted = self._marks(panel, body, texts) | stubs.is_fitted[:, None]
        columns = np.tile(np.array(indices, np.int32), (len(body), 1))
        for at, (gap, count) in shifts.items():
            columns[at] = np.where(columns[at] >= gap + count, columns[at] - count, -1)

        def cells(places: Indices) -> PrintedCells:
            rows = places // len(indices)
            return PrintedCells(
                sizes.take(places), texts.take(places), (first_index + rows).astype(np.int32),
                body.lines[rows], columns.take(places), is_fitted.take(places),
                np.full(len(places), None),
            )  # fmt: skip

        is_placed = sizes.astype(bool) & stubs.labels.where(bool)[:, None]
        is_lost = stubs.has_entries[:, None] & ~is_placed & texts.astype(bool)
        if is_lost.any():
            lost = cells(np.flatnonzero(is_lost))
            placed.strays += (PrintedCell((), *cell[1:5]) for cell in lost)
        places = np.flatnonzero(is_placed)
        series = _series(stubs, panel, places)
        placed.cells |= {a: PrintedCells.of(()) for a in series.values if a not in placed.cells}
        for labels, some in series.groups():
            placed.cells[labels] = PrintedCells.joined([placed.cells[labels], cells(places[some])])

    def _marks(self, panel: Panel, body: Body, texts: Objects) -> Flags:
        """Which cells are marked as fitted."""

        def is_marked(text: str) -> bool:
            return "(fitted" in text or (self._has_daggers and "†" in text)

        marks = where(is_marked, texts)
        following = where(is_marked, body.columns([one.index + 1 for one in panel.entries]))
        if following.any():  # A pair that is set in two columns has one mark, at its end.
            positions = [one.labels.position for one in panel.entries]
            is_split = np.array([one == ((0, 0), (0, 1)) for one in pairwise([*positions, None])])
            is_open = where(lambda text: text.endswith(","), texts)
            marks |= following & (is_open | (is_split & ~texts.astype(bool)))
        return marks


def _sizes(stubs: Stubs, panel: Panel, fixed: Sizes, order: Sequence[int]) -> Objects:
    """For each cell. They are empty if they cannot be read, or if it is outside the table."""
    pick = itemgetter(*order) if order[1:] else itemgetter(slice(1))
    down = stubs.sizes.values

    def under(head: tuple[int | None, ...] | None) -> Objects:
        if head is None or None in head:
            return objects([()] * len(down))
        return objects(
            () if None in own else own + head if is_ordered else pick(own + head)
            for own, is_ordered in down
        )

    heads = Coded.of(None if one.is_outside else (*one.sizes, *fixed) for one in panel.entries)
    return np.stack(list(heads.map(under)), axis=1)[stubs.sizes.codes]


def _series(stubs: Stubs, panel: Panel, places: Indices) -> Coded[Labels]:
    """The labels of the cells at these places, among those of every row with every column."""
    rows, columns = np.divmod(places, len(panel.entries))
    heads = Coded.of(one.labels for one in panel.entries)
    labelled = [one for one in stubs.labels.values if one is not None]
    crossed = Coded.of(_joined(head, row) for row in labelled for head in heads.values)
    ranks = np.cumsum([one is not None for one in stubs.labels.values]) - 1
    return crossed.take(ranks[stubs.labels.codes[rows]] * len(heads.values) + heads.codes[columns])


def _joined(column: Labels, row: Labels) -> Labels:
    return column.over(row)._replace(position=(row.position[0], column.position[1]))
