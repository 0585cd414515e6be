"""What each column of a block is for, and what its heads say of its entries."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise, takewhile

from tablegen.audit.layouts.blocks import Heading
from tablegen.audit.layouts.body import Body
from tablegen.audit.layouts.notation import has_number, is_entry
from tablegen.audit.layouts.vocabulary import (
    LATER,
    LISTED,
    Axis,
    Labels,
    Level,
    axes,
    is_several,
    labels_in,
    plain,
    size_heads,
    size_in,
    sizes_in,
    sizes_set,
    tails_in,
)
from tablegen.reading.cells import Row

UNNAMED = Axis(LATER, "")
TAILS_HEADS = ("tails", "tail", "sides", "sided")
_OPENING_ROWS = 200
_LEVEL_HEAD = re.compile(r"α|alpha|level|signif|\bsig\b|^[pa]$|^prob|quantile|conf")
_ASIDE_HEAD = re.compile(
    r"(?:true|actual|attained|exact|real) (?:size|level|α|alpha|p\b|prob).*|size|p|p.?value|prob.*"
    r"|(?:lower|upper) exact|as a fraction|fitted|id|index|#"
)
_ENTRY_HEAD = re.compile(r"crit|value|entry|printed|bound|limit|^cv$|^[uwtdrclk]$")
_NUMBERED = re.compile(r"n ?\.?[1-9]")
SIZE_PAIR = re.compile(r"[(\[]?(\d{1,10}) ?[,;/x× ] ?(\d{1,10})[)\]]?")


@dataclass
class EntryColumn:
    index: int
    labels: Labels
    sizes: list[int | None]
    """One for each of the panel's ``across``; None where the head cannot be read."""
    is_outside: bool = False


@dataclass
class Panel:
    """A stub and the entries to its right. A block may hold several side by side."""

    down: list[tuple[int, Axis]] = field(default_factory=list)
    """A column of pairs, such as ``3, 4``, comes twice."""
    across: list[Axis] = field(default_factory=list)
    labels: dict[int, str] = field(default_factory=dict)
    """The columns that label rows in other ways, with their heads."""
    entries: list[EntryColumn] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    designs: dict[str, int] = field(default_factory=dict)
    """The columns that are headed as some design's sizes are."""
    listed: list[int] = field(default_factory=list)
    """The columns that hold the sizes of any number of groups."""


class Columns:
    def __init__(self, headings: Sequence[Heading], body: Body) -> None:
        self._headings, self._opening = headings, list(islice(body, _OPENING_ROWS))
        self._heads = [heading.row for heading in headings if not heading.is_caption]
        self._size_heads = [heading for heading in headings if heading.sizes_from is not None]
        self._counts = body.counts() + Counter(
            column for row in self._heads for column, text in enumerate(row.texts) if text
        )
        self._rows = len(body)

    def panels(self) -> Iterator[Panel]:
        used = sorted(self._counts)
        starts = [0, *(self._grid_starts(used) if self._size_heads else self._list_starts(used))]
        for start, end in pairwise([*starts, len(used)]):
            panel = (self._grid if self._size_heads else self._list)(used[start:end])
            if panel.entries and (panel.down or panel.across):
                yield panel

    def _above(self, column: int) -> list[str]:
        return [text for row in self._heads if (text := row.text(column))]

    def _below(self, column: int) -> list[str]:
        return [text for row in self._opening if (text := row.text(column))]

    def _named(self, column: int) -> tuple[Axis, ...]:
        return next(filter(None, map(axes, reversed(self._above(column)))), ())

    def _holds_sizes(self, column: int) -> bool:
        texts = self._below(column)
        is_mostly = 2 * sum(size_in(text) is not None for text in texts) > len(texts)
        return is_mostly or self._lists_sizes(column)

    def _lists_sizes(self, column: int) -> bool:
        texts, above = self._below(column), self._above(column)
        is_headed = any(map(is_several, above))
        if not (is_headed or self._named(column) or column == min(self._counts)):
            return False
        lists = sum(len(sizes_in(text)) > (1 if is_headed else 2) for text in texts)
        return 2 * lists > len(texts) or (is_headed and not texts)

    def _listed(self, used: Sequence[int]) -> list[int]:
        """One column of lists, or three or more that are numbered or have one head or none."""
        names = {at: named[0].name for at in used if len(named := self._named(at)) == 1}
        if len(numbered := [at for at in names if _NUMBERED.fullmatch(names[at])]) > 2:
            return numbered
        if lists := [column for column in used if self._lists_sizes(column)]:
            return lists[:1]
        for start, column in enumerate(used):
            if is_several(names.get(column, "")):
                spanned = takewhile(lambda at: all(map(is_several, self._above(at))), used[start:])
                return found if len(found := list(spanned)) > 2 else []
        bare = list(takewhile(lambda at: not self._above(at) and self._holds_sizes(at), used))
        return bare if 2 < len(bare) < len(used) and not names else []

    def _holds_levels(self, column: int) -> bool:
        texts = self._below(column)
        return 2 * sum(bool(labels_in(text).levels) for text in texts) > len(texts)

    def _grid_starts(self, used: Sequence[int]) -> Iterator[int]:
        head = self._size_heads[-1]
        stub = next(map(self._below, filter(self._holds_sizes, used)), [])
        follows_entries = False
        for index, column in enumerate(used):
            if size_in(head.row.text(column)) is not None:
                follows_entries = True
            elif follows_entries and self._holds_sizes(column):
                is_apart = used[index - 1] < column - 1 and not self._above(column)
                if is_apart or self._named(column) or self._below(column) == stub:
                    follows_entries = False
                    yield index

    def _list_starts(self, used: Sequence[int]) -> Iterator[int]:
        seen: set[tuple[Axis, ...]] = set()
        for index, column in enumerate(used):
            named = self._named(column) if self._holds_sizes(column) else ()
            if named in seen and not self._named(used[index - 1]):
                seen.clear()
                yield index
            seen.update([named] if named else [])

    def _grid(self, used: Sequence[int]) -> Panel:
        head = self._size_heads[-1].row
        start = next(
            (at for at, column in enumerate(used) if size_in(head.text(column))), len(used)
        )
        # A head that is centred over a pair of columns may stand over the second.
        while start > 1 and not head.text(used[start - 1]) and self._is_first_of_pair(used, start):
            start -= 1
        stub, entries = used[:start], list(used[start:])
        if [head.text(column) for column in entries[-1:]] == ["rule"]:  # As in our CSV.
            entries.pop()
        sized = [
            column for column in stub if self._holds_sizes(column) and not self._is_percent(column)
        ]
        labels = (at for at in used if at not in sized and at not in entries)
        panel = Panel(labels={at: " ".join(self._above(at)) for at in labels})
        # With no sizes down, a lone row of sizes has to say what it is.
        is_named = any(axes(text) or sizes_set(text) for text in head.filled)
        if not entries or not (sized or is_named or self._size_heads[1:]):
            return panel
        down, panel.across = self._grid_axes(stub, entries)
        named = [column for column in sized if self._named(column)]
        # An unnamed column of sizes may follow pandas' numbering of the rows.
        named = named or [column for column in sized[:2] if self._counts_up(column)] or sized[:1]
        panel.down = [(column, down) for column in named[-1:]]
        panel.entries = self._entry_columns(entries)
        for column in (column for column in stub if named and column > named[-1]):
            is_level = self._holds_levels(column) or self._is_percent(column)
            if not is_level and any(map(has_number, self._below(column))):  # Its head is lost.
                panel.labels.pop(column, None)
                panel.entries.append(EntryColumn(column, Labels(), [], is_outside=True))
        return panel

    def _is_first_of_pair(self, used: Sequence[int], start: int) -> bool:
        head, column = self._size_heads[-1].row, used[start - 1]
        headed = sum(bool(head.text(at)) for at in used[start:])
        texts = self._below(column)
        is_figures = any(map(has_number, texts)) and not self._holds_levels(column)
        is_labelled = any(map(self._holds_sizes, used[: start - 1]))
        return is_figures and is_labelled and len(used) - start + 1 == 2 * headed

    def _counts_up(self, column: int) -> bool:
        sizes = [size_in(row.text(column)) or 0 for row in self._opening]
        return not self._above(column) and all(a < b for a, b in pairwise(sizes))

    def _is_percent(self, column: int) -> bool:
        return any("%" in text for text in self._above(column))

    def _grid_axes(self, stub: Sequence[int], entries: Sequence[int]) -> tuple[Axis, list[Axis]]:
        def names(rows: Sequence[Row], columns: Sequence[int]) -> list[Axis]:
            found = (name for row in rows for at in columns for name in axes(row.text(at)))
            return list(dict.fromkeys(found))

        if len(self._size_heads) > 1:
            own = (names([heading.row], stub) for heading in self._size_heads)
            return UNNAMED, [found[-1] if found else UNNAMED for found in own]
        head = self._size_heads[0].row
        at = self._heads.index(head)
        spanning = [name for name, _ in sizes_set(head.text(entries[0]))]
        spanning += names(self._heads, entries)
        # The lowest name in the stub is that of the rows, as is the first in a corner.
        corner = [
            *names(self._heads[at + 1 :], stub),
            *names([head], stub),
            *names(self._heads[:at], stub),
            *names(self._opening, stub),
            *(name for at in stub for name, _ in sizes_set(self._opening[0].text(at))),
        ]
        down = next((name for name in corner if name not in spanning), None)
        across = next((name for name in (*spanning, *corner) if name != down), None)
        return down or UNNAMED, [across or UNNAMED]

    def _list(self, used: Sequence[int]) -> Panel:
        panel, rest = Panel(listed=self._listed(used)), []
        for column in used:
            named = self._named(column)
            panel.designs |= {one.name: column for one in named if one.name in size_heads()}
            if column in panel.listed:
                panel.down.append((column, LISTED))
            elif len(named) == 2 and all(map(SIZE_PAIR.fullmatch, self._below(column)[:3])):
                panel.down += [(column, name) for name in named]
            elif named and self._holds_sizes(column):
                panel.down.append((column, named[0]))
            elif column not in panel.designs.values() or self._below(column):
                rest.append(column)  # But not the sizes of a design whose rows come later.
        heads_levels = any(labels_in(text).levels for at in rest for text in self._above(at))
        if not panel.down and heads_levels:
            while rest[1:] and len(panel.down) < 2 and self._is_unnamed_size(rest[0]):
                panel.down.append((rest.pop(0), UNNAMED))
        self._sort_columns(panel, rest, heads_levels)
        if not panel.entries and len(panel.down) > 1 and panel.down[-1][1].may_be_value:
            self._sort_columns(panel, [panel.down.pop()[0], *rest], heads_levels)
        if panel.listed:  # Their number or their total may stand beside them.
            panel.down = [one for one in panel.down if one[1] == LISTED]
        elif len(panel.down) > 2:  # Such as N beside n1 and n2.
            extra = [one for one in panel.down if one[1].rank == LATER][-1:]
            panel.down = [one for one in panel.down if one not in extra][:2]
        return panel

    def _is_unnamed_size(self, column: int) -> bool:
        said = (labels_in(text) for text in self._above(column))
        return self._holds_sizes(column) and not any(one.levels or one.side for one in said)

    def _sort_columns(self, panel: Panel, columns: Sequence[int], has_level: bool) -> None:
        heads = {column: plain("".join(self._above(column)[-1:])) for column in columns}
        entries = []
        for column, head in heads.items():
            texts, own = self._below(column), labels_in(head)
            is_level = _LEVEL_HEAD.search(head) and not own.levels and (own.tails or not has_level)
            is_words = 2 * sum(map(is_entry, texts)) < len(texts)
            if is_level and (self._holds_levels(column) or self._is_percent(column)):
                panel.labels[column], has_level = head, True
            elif head in TAILS_HEADS or (is_words and not (own.levels or own.side)):
                panel.labels[column] = head
            elif head != "exact" or "printed" not in heads.values():
                is_index = not head and panel.down and column < panel.down[0][0]
                entries += [] if is_index or _ASIDE_HEAD.fullmatch(head) else [column]
        known = [column for column in entries if _is_entry_head(heads[column])]
        if any(heads[column] for column in known):
            unknown = [column for column in entries if column not in known]
            panel.unread = [self._above(column)[-1] for column in unknown if self._below(column)]
            entries = known
        panel.entries = self._entry_columns(entries)

    def _entry_columns(self, indices: Sequence[int]) -> list[EntryColumn]:
        bare = [column for column in indices if not self._above(column)]
        # Where heads do not span pairs of columns, a cell with no head is outside the table.
        outside = set(bare) if 3 * len(bare) < len(indices) else set()
        if bare and bare == indices[-1:] and 4 * self._counts[bare[0]] < self._rows:
            outside = set(bare)
        inside = [column for column in indices if column not in outside]
        columns = [EntryColumn(column, Labels(), []) for column in inside]
        pending: list[int | None] = [None] * len(columns)
        lowest = [""] * len(columns)
        level_rows = sum(any(labels_in(text).levels for text in row.texts) for row in self._heads)
        for heading in self._headings if inside else ():
            if heading.is_caption:
                pending = [tails_in(heading.words) if level_rows > 1 else None] * len(columns)
                continue
            stub = " ".join(heading.row.texts[: inside[0]])
            for at, text in enumerate(_spread([heading.row.text(column) for column in inside])):
                if heading.sizes_from is not None:
                    columns[at].sizes.append(size_in(text))
                    continue
                said, lowest[at] = labels_in(text), text or lowest[at]
                pending[at] = said.tails or tails_in(stub) or pending[at]
                columns[at].labels = _added(columns[at].labels, said, pending[at])
        kept = [one for one, head in zip(columns, lowest, strict=True) if not is_aside(head)]
        seen: Counter[object] = Counter()
        for column in kept:
            key = column.labels, *column.sizes
            column.labels = column.labels._replace(position=(0, seen[key]))
            seen[key] += 1
        return kept + [EntryColumn(column, Labels(), [], True) for column in sorted(outside)]


def is_aside(head: str) -> bool:
    """Whether it heads figures that go with the entries, such as true sizes."""
    return bool(_ASIDE_HEAD.fullmatch(plain(head)))


def _is_entry_head(head: str) -> bool:
    return not head or labels_in(head) != Labels() or bool(_ENTRY_HEAD.search(head))


def _added(labels: Labels, said: Labels, tails: int | None) -> Labels:
    """A level in a second row of heads is the same one under another name."""
    levels = labels.levels + tuple(Level(one.alpha, one.tails or tails) for one in said.levels)
    return said.over(labels)._replace(levels=tuple(dict.fromkeys(levels)), statistics=())


def _spread(texts: Sequence[str]) -> list[str]:
    """Each column's head, where one is written only once for the columns that it spans.

    >>> "".join(_spread(["", "a", "", "", "b", ""])), "".join(_spread(["a", "b", "", ""]))
    ('aaabbb', 'abbb')
    """
    filled = [index for index, text in enumerate(texts) if text]
    if not filled:
        return list(texts)
    each, rest = divmod(len(texts), len(filled))
    if not rest and all(index // each == group for group, index in enumerate(filled)):
        return [texts[filled[index // each]] for index in range(len(texts))]
    spread = [texts[filled[0]]]
    for text in texts[1:]:
        spread.append(text or spread[-1])
    return spread
