"""Printed tables in plain text, whose columns only spaces mark off."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from tablegen.reading.cells import Extent, Row, trimmed
from tablegen.reading.delimited import lines_at, refuse_long_line
from tablegen.reading.numbers import is_missing

# A pair, a corner such as "n1 \ n2" and a head such as "α = .05" each hold spaces.
_WORD = re.compile(
    r'"[^"]{0,200}"|(?:[\[(][^()\[\]]{1,40}[\])]|[,;] {1,4}(?=\S)| ?[=\\] ?| / |[^\s|])+'
)
_FIGURE = re.compile(r"[\W_]*\d.*|\W+", re.S)
_RULE = re.compile(r"[\s+|]*(?:[-=_─━═]{3}[-=_─━═\s+|┼]*)")
_ANY_FORM = str.maketrans("\xa0\u2009\u202f\u3000\u200b\x1a", "      ")

_Interval = tuple[int, int]


class _Word(NamedTuple):
    """``left`` and ``right`` are places on the page; a tab sets them apart from the offsets."""

    text: str
    left: int
    right: int
    extent: Extent

    @property
    def is_figure(self) -> bool:
        return bool(_FIGURE.fullmatch(self.text)) or is_missing(self.text)


class _Line(NamedTuple):
    number: int
    start: int
    text: str
    words: list[_Word]
    follows_gap: bool
    is_data: bool


def spaced_rows(text: str, name: str) -> Iterator[Row]:
    run: list[_Line] = []
    columns: list[_Interval] | None = []
    for chunk in _chunks(_lines(text, name)):
        # Blank lines may part groups of rows, which then share their columns.
        joined = _columns(chunk, columns)
        is_new_table = (
            joined is None and columns is not None and _columns(chunk[1:], []) is not None
        )
        if not run or not chunk[0].is_data or is_new_table:
            yield from _rows(run, columns)
            run = []
            joined = _columns([line for line in chunk if line.is_data][1:], [])
        run += chunk
        columns = joined
    yield from _rows(run, columns)


def _lines(text: str, name: str) -> Iterator[_Line]:
    follows_gap = False
    for number, (start, line) in enumerate(lines_at(text), 1):
        refuse_long_line(line, number, name)
        line = line.translate(_ANY_FORM)
        if _RULE.fullmatch(line):
            continue
        words = list(_words(line, start))
        if is_filled := any(word.text for word in words):
            figures = [word.is_figure for word in words]
            is_data = 2 * sum(figures) > len(words) - figures[0] and words[0].text != "#"
            yield _Line(number, start, line, words, follows_gap, is_data)
        follows_gap = not is_filled


def _words(line: str, start: int) -> Iterator[_Word]:
    page = seen = 0
    for found in _WORD.finditer(line):
        gap = " " * (page % 8) + line[seen : found.start()]
        left = page - page % 8 + len(gap.expandtabs())
        page, seen = left + len(found[0]), found.end()
        extent = Extent(start + found.start(), start + seen)
        yield _Word(trimmed(found[0].strip('"')), left, page, extent)


def _chunks(lines: Iterable[_Line]) -> Iterator[list[_Line]]:
    """Lines of text with the data below them, up to the next blank line or text."""
    chunk: list[_Line] = []
    data_lines = 0
    for line in lines:
        # One line of figures may be a head, with more heads or a blank line below it.
        if data_lines > 1 and (line.follows_gap or not line.is_data):
            yield chunk
            chunk, data_lines = [], 0
        chunk.append(line)
        data_lines += line.is_data and (line.words[0].is_figure or data_lines > 0 or len(chunk) > 1)
    if chunk:
        yield chunk


def _columns(lines: Sequence[_Line], known: list[_Interval] | None) -> list[_Interval] | None:
    """The stretches that figures cover, or None if some line has two figures in one of them."""
    if known is None:
        return None
    data = [line for line in lines if line.is_data and not _is_head(line)]
    columns: list[_Interval] = []
    covered = {(word.left, word.right) for line in data for word in line.words}
    for left, right in sorted({*known, *covered}):
        if columns and left < columns[-1][1]:
            columns[-1] = columns[-1][0], max(right, columns[-1][1])
        else:
            columns.append((left, right))
    lefts = [left for left, _ in columns]
    for words in [[left for left, _ in known], *([w.left for w in line.words] for line in data)]:
        if len({bisect_right(lefts, left) for left in words}) < len(words):
            return None
    return columns


def _is_head(line: _Line) -> bool:
    return not line.words[0].is_figure and all(word.is_figure for word in line.words[2:])


def _rows(run: Sequence[_Line], columns: list[_Interval] | None) -> Iterator[Row]:
    widths = {len(line.words) for line in run if line.is_data}
    table = {line.number: _cells(line, widths) for line in run}
    if not any(_has_wide_gap(line) for line in run if line.is_data):
        columns = None  # Single spaces line figures up only by chance.
    if columns:
        columns = _with_empty_columns(columns, [table[line.number] for line in run if line.is_data])
    for line in run:
        words = table[line.number]
        placed = _placed(line, words, columns) if columns and words else None
        if not words:
            yield Row(line.number, [trimmed(line.text)], line.follows_gap, is_prose=True)
        elif placed is None:
            texts, extents = [word.text for word in words], [word.extent for word in words]
            yield Row(line.number, texts, line.follows_gap, extents, is_packed=True)
        else:
            yield placed


def _has_wide_gap(line: _Line) -> bool:
    return any(word.left - before.right > 1 for before, word in pairwise(line.words))


def _cells(line: _Line, widths: set[int]) -> list[_Word]:
    """The words of a line, with those of one head joined. A sentence has no cells."""
    words = line.words
    is_terse = all(len(word.text) <= 3 or word.is_figure for word in words)
    if is_terse or len(words) == max(widths, default=0) or (line.is_data and words[0].is_figure):
        return words
    if not _has_wide_gap(line):
        return words if line.is_data or len(words) + 1 in widths else []
    joined = words[:1]
    for before, word in pairwise(words):
        is_phrase = any(len(one.text) > 3 and not one.is_figure for one in (before, word))
        if is_phrase and word.left - before.right == 1 and not (line.is_data and word.is_figure):
            first = joined.pop()
            extent = Extent(first.extent.start, word.extent.end)
            word = _Word(f"{first.text} {word.text}", first.left, word.right, extent)
        joined.append(word)
    return joined


def _with_empty_columns(columns: list[_Interval], lines: list[list[_Word]]) -> list[_Interval]:
    """Adds a column for each head that has no figure below it, nor any headless one beside it."""
    for words in lines:
        homeless = [word for word in words if not _under(word, columns)]
        claimed = {0, *(index for word in words for index in _under(word, columns))}
        added = []
        for word in homeless:
            nearest = _nearest(word, columns)
            if nearest in claimed or _distance(word, columns[nearest]) > 3:
                added.append((word.left, word.right))
            claimed.add(nearest)
        columns = sorted(columns + added) if added else columns
    return columns


def _under(word: _Word, columns: Sequence[_Interval]) -> range:
    first = bisect_right(columns, word.left, key=lambda column: column[1])
    return range(first, bisect_left(columns, word.right, key=lambda column: column[0]))


def _nearest(word: _Word, columns: Sequence[_Interval]) -> int:
    under = _under(word, columns)
    near = under or range(max(under.start - 1, 0), min(under.start + 1, len(columns)))
    return min(near, key=lambda index: _distance(word, columns[index]))


def _distance(word: _Word, column: _Interval) -> int:
    return max(column[0] - word.right, word.left - column[1], 0)


def _placed(line: _Line, words: Sequence[_Word], columns: Sequence[_Interval]) -> Row | None:
    """The line with each word in its column, if no two fall in one."""
    places = [_nearest(word, columns) for word in words]
    if len(words) == len(columns) and (not line.is_data or len(set(places)) < len(places)):
        places = list(range(len(words)))
    for index in range(1, len(places) if not line.is_data else 0):
        places[index] = max(places[index], places[index - 1] + 1)
    if len(set(places)) < len(places) or places[-1] >= len(columns):
        return None
    end = len(line.text)
    texts = [""] * len(columns)
    extents = [
        Extent(line.start + min(left, end), line.start + min(right, end), max(right - end, 0))
        for left, right in columns
    ]
    for place, word in zip(places, words, strict=True):
        texts[place], extents[place] = word.text, word.extent
    return Row(line.number, texts, line.follows_gap, extents)
