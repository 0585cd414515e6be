"""Cuts a sheet into blocks: captions and heads, and then the rows of entries below them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, groupby, pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from tablegen.audit.layouts.body import Body
from tablegen.audit.layouts.notation import has_number, is_entry
from tablegen.audit.layouts.vocabulary import (
    Labels,
    axes,
    is_several,
    labels_in,
    plain,
    size_in,
    sizes_in,
    sizes_set,
)
from tablegen.reading.cells import Row

_TITLE = re.compile(r"#|(?:table|appendix|notes?|source|critical values? (?:of|for))\b")
_END = Row(0, ())


class Heading(NamedTuple):
    """A row above the entries: a caption, or else the heads of columns."""

    row: Row
    is_caption: bool = False
    sizes_from: int | None = None
    """The column at which its heads start to be sample sizes."""

    @property
    def words(self) -> str:
        return ", ".join(dict.fromkeys(self.row.filled))


@dataclass
class Block:
    headings: list[Heading] = field(default_factory=list)
    body: Body = field(default_factory=Body)
    first_index: int = 0
    """Of its first row of entries, among the rows of the sheet."""

    @property
    def captions(self) -> list[str]:
        return [heading.words for heading in self.headings if heading.is_caption]

    @property
    def heads(self) -> list[Heading]:
        return [heading for heading in self.headings if not heading.is_caption]


def blocks(rows: Iterable[Row]) -> Iterator[Block]:
    """The last block has no body: it holds whatever stands below the last entries."""
    headings: list[Heading] = []
    for first_index, run in groupby(_sorted_rows(rows), itemgetter(0)):
        found = map(itemgetter(1), run)
        if first_index is None:
            headings = list(found)
        else:
            yield Block(headings, Body(found), first_index)
            headings = []
    yield Block(headings)


def _sorted_rows(rows: Iterable[Row]) -> Iterator[tuple[int | None, Any]]:
    """Each heading with None, and each row of entries with the index of its block's first."""
    sort, first, last = _Sorter().heading, None, 0
    filled = (one for one in enumerate(rows) if any(one[1].texts))
    for (index, row), (_, following) in pairwise(chain(filled, [(0, _END)])):
        if heading := sort(row, following):
            first = None
        elif first is None:
            first = index
        elif index > last + 1:
            yield from [(first, _END)] * (index - last - 1)  # Rows left out.
        last = index
        yield first, heading or row


class _Sorter:
    """Tells heads from entries. Sizes in a head look like entries, so it goes by what is above."""

    def __init__(self) -> None:
        self._stub: set[int] = set()  # The columns in which a row's own sizes may stand.
        self._lists: set[int] = set()  # Those of them that hold several.
        self._spanner: int | None = None
        self._sizes: Sequence[str] | None = None
        self._last: tuple[int, int] | None = None  # The last row's label: its column and size.
        self._in_body = self._has_new_heads = False

    def heading(self, row: Row, following: Row) -> Heading | None:
        """None for a row of entries."""
        if self._in_body and self._last and not row.follows_gap and len(row.texts) > 2:
            column = self._last[0]
            size = _first_size(row.text(column), column in self._lists)
            if size is not None and any(map(has_number, row.texts[column + 1 :])):
                self._last = column, size
                return None
        heading = self._sorted(row, following)
        if heading is None:
            self._last = next(iter(self._labels(row)), self._last)
            self._has_new_heads = False
        elif not heading.is_caption:
            self._learn(heading)
        self._in_body = heading is None
        return heading

    def _sorted(self, row: Row, following: Row) -> Heading | None:
        filled = list(dict.fromkeys(row.filled))
        is_named = any(map(axes, filled))
        is_short = not self._in_body and len(row.texts) < len(following.texts)
        if row.is_prose or _is_title(row, is_short):
            return Heading(row, is_caption=not is_named or row.is_prose)
        start = _run_of_sizes(row)
        if start is not None and self._heads_sizes(row, start, following):
            return Heading(row, sizes_from=start)
        if self._labels(row):
            is_alone = len(row.filled) == 1 and not self._has_new_heads
            is_stray = not self._in_body or (row.follows_gap and not self._labels(following))
            is_section = len(filled) == 1 and sizes_set(filled[0])
            return Heading(row, True) if is_section or (is_alone and is_stray) else None
        has_heads = self._in_body or self._has_new_heads
        entries = [text for text in row.filled if is_entry(text)]
        if self._sizes is not None and has_heads and entries and self._stub_has_label(row):
            return None
        if is_named or (entries and self._heads_levels(row)):
            return Heading(row)
        if self._stub and len(row.filled) <= 2 * len(entries) + len(self._stub) and entries:
            return None
        if len(filled) == 1:
            return Heading(
                row, is_caption=self._in_body or not self._has_new_heads or not self._stub
            )
        if self._in_body and not row.follows_gap and sum(map(has_number, entries)) > 1:
            return None
        is_known = 2 * sum(labels_in(text) != Labels() for text in filled) >= len(filled)
        is_terse = all(len(text.split()) < 4 for text in filled) and not self._in_body
        return Heading(row, is_caption=not (is_known or is_terse))

    def _labels(self, row: Row) -> list[tuple[int, int]]:
        first = next((column for column, text in enumerate(row.texts) if text), 0)
        sizes = ((column, self._size(row, column)) for column in sorted(self._stub) or [first])
        return [(column, size) for column, size in sizes if size is not None]

    def _size(self, row: Row, column: int) -> int | None:
        return _first_size(row.text(column), column in self._lists)

    def _stub_has_label(self, row: Row) -> bool:
        labels = (labels_in(row.text(column)) for column in self._stub)
        return any(found.levels or found.side for found in labels)

    def _heads_levels(self, row: Row) -> bool:
        figures = [text for text in row.filled if is_entry(text)]
        if not all(labels_in(text).levels for text in figures):
            return False
        return not self._in_body or any(labels_in(text).tails for text in row.filled)

    def _heads_sizes(self, row: Row, start: int, following: Row) -> bool:
        if sizes_set(row.texts[start]):
            return True
        sizes = [size for text in row.texts[start:] if (size := size_in(text))]
        steps = [after - before for before, after in pairwise(sizes)]
        counts_up = len(sizes) > 2 and set(steps[:4]) == {1}
        is_unbroken = self._in_body and not row.follows_gap
        if start == 0:  # No corner, as R writes a matrix.
            is_first = not self._stub and len(sizes) > 2 and min(steps) > 0
            is_short = len(row.filled) != len(following.filled)
            is_free = not (self._has_new_heads or is_unbroken)
            return is_free and (is_first or (counts_up and is_short))
        is_named = any(map(axes, row.texts[:start]))
        if self._has_new_heads:
            if self._sizes is not None:
                return is_named and start not in self._stub
            return start not in self._stub or (start == self._spanner and min(steps or [0]) >= 0)
        if not self._in_body:
            return True
        if start in self._stub and (is_unbroken or not counts_up):
            return False
        if is_named or row.texts[start:] == self._sizes or (counts_up and row.follows_gap):
            return True
        below = self._labels(following)
        restarts = bool(below and self._last and below[0][1] <= self._last[1])
        return restarts and min(steps, default=1) >= 0

    def _learn(self, heading: Heading) -> None:
        texts, start = heading.row.texts, heading.sizes_from
        named = [column for column, text in enumerate(texts) if axes(text)]
        if not self._has_new_heads and (named or start is not None):
            self._stub, self._sizes, self._spanner = set(), None, None
        self._has_new_heads = True
        if start is not None:
            self._stub, self._sizes = set(range(max(start, 1))), texts[start:]
        elif self._sizes is None and named:
            self._stub.update(named)
            self._lists = {column for column in named if is_several(texts[column])}
            last = heading.row.filled[-1]
            self._spanner = texts.index(last) if axes(last) else self._spanner


@lru_cache(1 << 16)
def _first_size(label: str, holds_several: bool) -> int | None:
    sizes = sizes_in(label)
    return sizes[0] if len(sizes) > (1 if holds_several else 2) else size_in(label)


def _is_title(row: Row, is_short: bool) -> bool:
    """Whether it is a sentence, which the delimiter may have cut up."""
    first, *rest = dict.fromkeys(row.filled)
    if any(map(axes, row.filled)) or sum(map(has_number, rest)) > 1:
        return False
    if size_in(first) is not None:  # A numbered footnote.
        return len(rest) == 1 and len(rest[0].split()) > 3
    opening = " ".join(row.filled) if row.is_packed else first
    is_named = len(first.split()) > 1 and labels_in(first).statistics
    is_words = is_short and not is_entry(first) and not row.is_packed
    return bool(row.texts[0] and (is_named or is_words or _TITLE.match(plain(opening))))


def _run_of_sizes(row: Row) -> int | None:
    """The column from which the row could be a head of sample sizes."""
    texts = row.texts
    start = next((column for column, text in enumerate(texts) if size_in(text) is not None), None)
    if start is None or any(map(sizes_in, texts[:start])):
        return None
    lead = [labels_in(text) for text in texts[:start] if text and not axes(text)]
    rest = [text for text in texts[start:] if text not in ("", "rule") and not axes(text)]
    is_set = [bool(sizes_set(text)) for text in rest]
    if is_set[0]:
        is_first_only = any(map(axes, texts[:start])) and all(map(size_in, rest))
        return start if is_first_only or (all(is_set) and (start or len(rest) > 1)) else None
    is_row_label = any(found.side or (found.levels and len(lead) < 3) for found in lead)
    others = [text for text in rest if size_in(text) is None]
    is_mostly = 4 * len(others) <= len(rest) and not any(map(is_entry, others))
    return start if is_mostly and not is_row_label else None
