"""Puts back the empty cells that a row loses when single spaces part its cells."""

from collections.abc import Sequence

from tablegen.audit.layouts.blocks import Heading
from tablegen.audit.layouts.body import Body
from tablegen.audit.layouts.notation import is_entry
from tablegen.audit.layouts.vocabulary import axes, labels_in, size_in, sizes_set
from tablegen.core.errors import TablegenError
from tablegen.reading.cells import Row

Shifts = dict[int, tuple[int, int]]
"""For a row's index in the body: where empty cells were put in, and how many."""


def over_their_entries(headings: Sequence[Heading], body: Body) -> list[Heading]:
    """The headings, with a corner for any head that has none."""
    width = int(body.widths.max())
    moved = []
    for heading in headings:
        row, start = heading.row, heading.sizes_from
        missing = max(width - len(row.texts), start == 0)
        stubs = [at for at, text in enumerate(headings[-1].row.texts) if axes(text)]
        if start == 0 and stubs[:1] == [0] and sizes_set(row.texts[0]):
            heading = Heading(_past_the_stubs(row, stubs), sizes_from=1)
        elif not heading.is_caption and missing and (start == 0 or row.is_packed):
            at = next((at for at, text in enumerate(row.texts) if is_entry(text)), start or 0)
            start = None if start is None else start + missing
            heading = Heading(_widened(row, at, missing), sizes_from=start)
        moved.append(heading)
    return moved


def _past_the_stubs(row: Row, stubs: Sequence[int]) -> Row:
    """For a head such as ``k = 3``, which spans all of its panel."""
    texts = [*row.texts, *[""] * (stubs[-1] + 2 - len(row.texts))]
    for at in stubs:
        texts[at : at + 2] = "", texts[at + 1] or texts[at]
    return row._replace(texts=texts)


def unpacked(headings: Sequence[Heading], body: Body, name: str) -> tuple[Body, Shifts]:
    if not body.is_packed.any():
        return body, {}
    heads = [heading for heading in headings if not heading.is_caption]
    width = max(len(row.texts) for row in (*body, *(heading.row for heading in heads)))
    short = {at: row for at, row in enumerate(body) if row.is_packed and len(row.texts) < width}
    shifts: Shifts = {}
    for at, row in list(short.items()):
        if len(row.texts) == width - 1 and labels_in(row.texts[0]).levels:
            shifts[at] = 0, 1
            del short[at]
    across = [size_in(text) for head in heads if head.sizes_from for text in head.row.texts]
    sizes = list(filter(None, across))
    counts = [(size_in(row.texts[0]) or 0, len(row.texts) - 1) for row in short.values()]
    if not all(count == sum(size <= own for size in sizes) for own, count in counts):
        # In an upper triangle every empty cell is on the left, those with no test too.
        spare = [sum(size >= own for size in sizes) - count for own, count in counts]
        if min(spare) < 0 or 2 * spare.count(0) <= len(spare):
            raise TablegenError(
                f"row {next(iter(short.values())).line} of {name} lacks cells, and its spacing "
                f"does not show which; line the columns up, or put a dash in each empty cell"
            )
        shifts |= {at: (1, width - len(row.texts)) for at, row in short.items()}
    rows = [_widened(row, *shifts[at]) if at in shifts else row for at, row in enumerate(body)]
    return Body(rows), shifts


def _widened(row: Row, at: int, count: int) -> Row:
    return row._replace(texts=[*row.texts[:at], *[""] * count, *row.texts[at:]])
