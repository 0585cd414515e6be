"""The printed tables of a file: blocks joined to those that they continue, under their captions."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

from tablegen.audit.columnar import where
from tablegen.audit.layouts.blocks import Block, Heading, blocks
from tablegen.audit.layouts.body import Body
from tablegen.audit.layouts.declarations import (
    are_records,
    has_our_notes,
    moves_outward,
    put_dashes,
    without_other_tails,
)
from tablegen.audit.layouts.notation import has_number, is_entry, says_none
from tablegen.audit.layouts.placing import Placed, Placer
from tablegen.audit.layouts.unprinted import without_unprinted
from tablegen.audit.layouts.vocabulary import (
    LISTED,
    SECOND,
    Axis,
    Labels,
    has_count,
    is_beyond,
    labels_in,
    says_fitted,
)
from tablegen.audit.notes import Notes
from tablegen.audit.printed import PrintedCell, PrintedCells
from tablegen.core.errors import quoted
from tablegen.core.null import Sizes
from tablegen.core.rule import rule_for
from tablegen.reading.cells import Row, Sheet

_NEAREST_CAPTIONS = 6
_MOST_HEADINGS = 20
_PROBES, _OPENING_CELLS = 50, 5000


@dataclass
class FoundTable:
    sheet: str
    """The title of its sheet, in a workbook."""
    line: int
    caption: Labels
    earlier: Labels
    """What the file says further up, which may or may not hold for this table."""
    cells: dict[Labels, PrintedCells]
    strays: list[PrintedCell] = field(default_factory=list)
    first_size: str = ""
    moves_outward: bool = False
    """Whether it says that an entry with too few decimals is moved outward."""
    sizes: str = ""
    """For an array: a sentence on the sizes that it was given."""
    axes: frozenset[Axis] = frozenset()
    """What its heads call the sizes."""

    def suits(self, statistic: str) -> bool:
        """Whether its heads and the number of its sizes are such as the statistic can have."""
        design, every = (
            rule_for(statistic).design,
            (a for b in self.cells.values() for a in b.sizes),
        )
        if LISTED in self.axes:
            return all(map(design.as_printed, every))
        sizes = next(every)
        if design.lists_sizes:
            return self.is_by_count and len(sizes) == len(design.ranges)
        if any(one.rank == SECOND for one in self.axes) and sizes[1:]:
            return len(design.ranges) == 2 and not has_count(design)
        return design.as_printed(sizes) is not None

    @property
    def is_by_count(self) -> bool:
        """Whether its first size is a number of groups or treatments."""
        return LISTED not in self.axes and any(one.may_be_value for one in self.axes)

    @property
    def place(self) -> str:
        return place_of(self.sheet, self.line)


def place_of(sheet: str, line: int) -> str:
    return f"row {line} of sheet {quoted(sheet)}" if sheet else f"line {line}"


def find_tables(sheet: Sheet, notes: Notes) -> list[FoundTable]:
    """Adds to ``notes`` any figures that it passes over."""
    found = list(blocks(_without_formulas(sheet, notes)))
    texts = [block.captions for block in found]
    placer = Placer(sheet.name, any("†" in one and says_fitted(one) for it in texts for one in it))
    captions, moves = _captions(found, sheet.title), moves_outward(found)
    put_dashes(found)
    is_ours = has_our_notes(found) or are_records(found)
    if loose := [one.row for block in found for one in block.headings if _is_loose_figures(one)]:
        remark = f"the figures in line {loose[0].line}, and any like them, are in no table"
        notes.pass_over(remark, _figures(loose))
    tables: list[_Continued] = []
    heads: Sequence[Heading] = ()
    earlier = Labels()
    for block, caption in zip(found[:-1], captions, strict=True):
        heads = _headings(block, heads)
        placed = placer.place(block, heads)
        body, block.body = block.body, Body()  # A large file's rows take much room.
        table = FoundTable(
            sheet.title, int(body.lines[0]), caption, earlier, {}, [], placed.first_size, moves,
            axes=placed.axes,
        )  # fmt: skip
        for head in placed.unread:
            notes.remarks.append(f"the column {quoted(head)} was not read as entries")
        if not any(placed.cells.values()):
            if len(body) > 1:
                remark = f"the figures from {table.place} have no sizes for heads"
                notes.pass_over(remark, _figures(body))
            continue
        if not (tables and tables[-1].goes_on_in(table, placed)):
            tables.append(_Continued(table))
        own = without_other_tails(placed.cells) if are_records([block]) else placed.cells
        tables[-1].add(own, placed.strays)
        earlier = caption.over(earlier)
    split = (part for table in tables for part in _by_statistic(table.whole()))
    printed = (replace(one, cells=_printed(one, is_ours)) for one in split)
    return [table for table in printed if table.cells]


def _without_formulas(sheet: Sheet, notes: Notes) -> Iterator[Row]:
    for row in sheet.rows():
        filled = filter(None, row.texts)
        first, second = next(filled, ""), next(filled, "")
        label = first
        if second and first[-1].isalpha() and not is_beyond(first):
            label = f"{first} {second}"  # Spaces may have cut it in two.
        if is_beyond(label) and not row.is_prose and (second or ":" in label):
            place = place_of(sheet.title, row.line)
            notes.remarks.append(f"the row at {place} is for no one size, and was set aside")
            row = Row(row.line, ())
        yield row


def _printed(table: FoundTable, is_ours: bool) -> dict[Labels, PrintedCells]:
    may_be_triangle = bool(table.first_size) and not table.is_by_count
    return without_unprinted(_paired(table.cells), may_be_triangle, not is_ours)


def _figures(rows: Iterable[Row]) -> int:
    return sum(has_number(word) for row in rows for text in row.texts for word in text.split())


def _is_loose_figures(heading: Heading) -> bool:
    words = heading.words.split(maxsplit=50) if heading.is_caption else []
    return len(words) > 3 and all(map(is_entry, words[1:50])) and sum(map(has_number, words)) > 3


def _headings(block: Block, before: Sequence[Heading]) -> Sequence[Heading]:
    """A block under a mere subheading, such as ``α = .01``, keeps the heads of the one before."""
    if not block.heads:
        return [heading for heading in before if not heading.is_caption]
    return block.headings[-_MOST_HEADINGS:]


def _captions(found: Sequence[Block], title: str) -> list[Labels]:
    above = [_said(block.captions, block.heads) for block in found]
    # Captions stand below their tables if the last table has one there, and the first none above.
    if not above[0].levels and above[-1].levels:
        below = (_said(block.captions[::-1], ()) for block in found[1:])
        above = [*(said.over(other) for said, other in zip(below, above, strict=False)), Labels()]
    captions: list[Labels] = []
    noted, is_own, is_led = None, False, bool(found) and _is_led(found[0])
    for said, following in reversed(list(zip(above, found[1:], strict=False))):
        # The rule is as often in a note below, where the next table must not take it for its own.
        if following.captions:  # Else the table goes on, and its note is further down.
            noted = _said(following.captions[:3][::-1], ()).rule
            is_own = following.captions[0].startswith("Reject when") and not is_led
        said = said._replace(rule=noted) if is_own or above[0].rule is None else said
        captions.append(said.over(labels_in(title, is_prose=True)))
    return captions[::-1]


def _is_led(block: Block) -> bool:
    """Whether its rule stands first, above its caption."""
    return any(text.startswith("Reject when") for text in block.captions)


def _said(captions: Sequence[str], heads: Sequence[Heading]) -> Labels:
    """What the captions say, the nearest first. A corner may hold a caption too."""
    corners = [head.row.texts[0] for head in heads if not has_number(head.row.texts[0])]
    said = Labels()
    for text in reversed(captions[-_NEAREST_CAPTIONS:]):
        said = said.over(labels_in(text, is_prose=True))
    named = (labels_in(text, is_prose=True).statistics for text in reversed(captions))
    said = said._replace(statistics=next(filter(None, named), ()))
    for text in corners:
        said = said.over(labels_in(text)._replace(tails=None, side=None))
    return said


class _Continued:
    """A table, and the cells of its blocks so far."""

    def __init__(self, table: FoundTable) -> None:
        self._table = table
        self._parts: defaultdict[Labels, list[PrintedCells]] = defaultdict(list)
        self._counts: Counter[Labels] = Counter()
        # A table that starts again repeats its first sizes, so only those need be searched.
        self._opening: defaultdict[Labels, set[Sizes]] = defaultdict(set)

    def goes_on_in(self, table: FoundTable, placed: Placed) -> bool:
        """Whether a block has new sizes, under a caption that says nothing new."""
        last, said = self._table, table.caption
        before = last.caption._replace(rule=last.caption.rule or said.rule)
        if said.over(before) != before or table.first_size != last.first_size:
            return False
        if (LISTED in table.axes, table.is_by_count) != (LISTED in last.axes, last.is_by_count):
            return False
        return all(
            self._opening[labels].isdisjoint(_filled_sizes(cells, end))
            for labels, cells in placed.cells.items()
            for end in (slice(_PROBES), slice(-_PROBES, None))
        )

    def add(self, cells: Mapping[Labels, PrintedCells], strays: Sequence[PrintedCell]) -> None:
        self._table.strays += strays
        for labels, some in cells.items():
            room = max(_OPENING_CELLS - self._counts[labels], 0)
            self._opening[labels].update(_filled_sizes(some, slice(room)))
            self._counts[labels] += len(some)
            self._parts[labels].append(some)

    def whole(self) -> FoundTable:
        cells = {labels: PrintedCells.joined(parts) for labels, parts in self._parts.items()}
        return replace(self._table, cells=cells)


def _filled_sizes(cells: PrintedCells, some: slice) -> Iterator[Sizes]:
    return compress(cells.sizes[some], cells.texts[some])


def _paired(cells: dict[Labels, PrintedCells]) -> dict[Labels, PrintedCells]:
    """Where pairs are set in two columns, a column that has only dashes may be set in one."""
    paired = dict(cells)
    for labels, seconds in cells.items():
        firsts = cells.get(labels._replace(position=(labels.position[0], 0)))
        if labels.position[1] == 1 and firsts and len(firsts) > len(seconds):
            is_known = where(set(seconds.sizes).__contains__, firsts.sizes)
            dashes = firsts.take(where(says_none, firsts.texts) & ~is_known)
            paired[labels] = PrintedCells.joined([seconds, dashes])
    return paired


def _by_statistic(table: FoundTable) -> Iterator[FoundTable]:
    """Tidy rows may hold several statistics, and several rules."""
    groups: dict[object, dict[Labels, PrintedCells]] = {}
    for labels, cells in table.cells.items():
        if cells:
            groups.setdefault((labels.statistics, labels.rule), {})[labels] = cells
    for index, cells_by_labels in enumerate(groups.values()):
        line = min(int(cells.lines[0]) for cells in cells_by_labels.values())
        own = replace(table, line=line, cells=cells_by_labels, strays=[] if index else table.strays)
        # The heads of rows that name their statistic may be those of several designs.
        designs = [rule_for(name).design for name in next(iter(cells_by_labels)).statistics]
        if len(groups) > 1 and len(designs) == 1 and not designs[0].lists_sizes:
            own.axes = frozenset()
        yield own
