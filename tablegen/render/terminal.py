"""Pages as plain text of a given width, which a terminal gets in place of Markdown."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest

from tablegen.render.layout import blocks, lined_up, row_groups
from tablegen.render.markup import Kind, plain, spans
from tablegen.render.page import Column, Document, Grid
from tablegen.render.wrapping import NO_BREAK, phrases, width_of, wrap

_GAP = 2
_NARROWEST_TEXT = 18  # A column of text is not squeezed below this, nor a word broken to less.
_LONGEST_FORMULA = 30  # A longer one may break, or it would leave too ragged a line.
_WORDS = re.compile(r"[^\W\de]|\S \S")

_width: ContextVar[int | None] = ContextVar("terminal_width", default=None)


@contextmanager
def on_terminal(width: int | None) -> Iterator[None]:
    """Within this, Markdown gives way to plain text of this width. With None it does not."""
    token = _width.set(width)
    try:
        yield
    finally:
        _width.reset(token)


def terminal_width() -> int | None:
    return _width.get()


def render_terminal(document: Document, width: int) -> str:
    return "\n\n".join("\n".join(lines) for lines in _paragraphs(document, width)) + "\n"


def _paragraphs(document: Document, width: int) -> Iterator[list[str]]:
    if document.title:
        yield _heading(document.title, width)
        yield list(_contents(document, width))
    for section in document.sections:
        yield _heading(section.title, width)
        yield from (_prose(text, width) for text in section.paragraphs)
        for grid in section.grids:
            if grid.caption:
                yield _prose(grid.numbered_caption, width)
            yield from _tables(grid, width)
            yield from (_prose(note, width) for note in grid.notes)


def _heading(title: str, width: int) -> list[str]:
    lines = _prose(title, width)
    return [*lines, "═" * max(map(width_of, lines), default=0)]


def _contents(document: Document, width: int) -> Iterator[str]:
    for section in document.sections:
        yield from _prose(section.title, width)
        for grid in section.grids:
            yield from (f"  {line}" for line in _prose(grid.numbered_caption, width - 2, "  "))


def _prose(text: str, width: int, indent: str = "") -> list[str]:
    for kind, formula in spans(text):
        if kind is Kind.FORMULA and len(formula) <= _LONGEST_FORMULA:
            text = text.replace(f"${formula}$", f"${formula.replace(' ', NO_BREAK)}$")
    return wrap(plain(text), width, indent)


@dataclass(frozen=True)
class _Strip:
    """A column as plain text, with the widths that it can take."""

    column: Column
    widest: int
    """With nothing wrapped."""
    narrowest: int
    """With its head wrapped, and its cells if they are words."""

    def lines(self, text: str, width: int) -> list[str]:
        lines = [text] if width_of(text) <= width else wrap(text, width)
        if self.column.flush_left:
            return [line + " " * (width - width_of(line)) for line in lines]
        return [" " * (width - width_of(line)) + line for line in lines]


def _strip(column: Column) -> _Strip:
    head, cells = plain(column.head), lined_up(column, cache(plain), width_of)
    body = max(map(width_of, [*cells[:1], *column.sizes, column.upper_head]))
    least = body
    if all(isinstance(cell, str) for cell in column.cells) and any(map(_WORDS.search, set(cells))):
        least = min(body, _NARROWEST_TEXT)
        cells = [cell.strip() for cell in cells]
    longest_in_head = min(max(map(width_of, phrases(head)), default=0), _NARROWEST_TEXT)
    widest = max(body, width_of(head))
    return _Strip(replace(column, head=head, cells=cells), widest, max(least, longest_in_head))


def _tables(grid: Grid, width: int) -> Iterator[list[str]]:
    """Text is wrapped as far as that saves a block of columns. Figures are never broken."""
    strips = list(map(_strip, grid.columns))
    for block in blocks(grid, [strip.narrowest + _GAP for strip in strips], width + _GAP):
        groups = row_groups(grid, [grid.columns[index] for index in block])
        yield list(_table(grid, [strips[index] for index in block], groups, width))


def _widths(strips: Sequence[_Strip], room: int) -> list[int]:
    """The widest column that can give way does so, until they all fit."""
    widths = [max(min(strip.widest, room), strip.narrowest) for strip in strips]
    while sum(widths) > room:
        yielding = [at for at, strip in enumerate(strips) if widths[at] > strip.narrowest]
        if not yielding:
            break
        widths[max(yielding, key=widths.__getitem__)] -= 1
    return widths


def _table(
    grid: Grid, strips: Sequence[_Strip], groups: Sequence[Sequence[int]], width: int
) -> Iterator[str]:
    widths = _widths(strips, width - _GAP * (len(strips) - 1))
    total = sum(widths) + _GAP * (len(strips) - 1)

    def row(texts: Sequence[str]) -> Iterator[str]:
        for line in zip_longest(*map(_Strip.lines, strips, texts, widths), fillvalue=""):
            fields = (text or " " * room for text, room in zip(line, widths, strict=True))
            yield (" " * _GAP).join(fields).rstrip()

    columns = [strip.column for strip in strips]
    yield "─" * total
    stub = sum(widths[: grid.stub]) + _GAP * grid.stub
    if grid.upper_spanner:
        yield (" " * stub + plain(grid.upper_spanner).center(total - stub)).rstrip()
        yield from row([column.upper_head for column in columns])
    if grid.spanner:
        yield (" " * stub + plain(grid.spanner).center(total - stub)).rstrip()
    yield from row([column.head for column in columns])
    yield "─" * total
    for group in groups:
        if group is not groups[0]:
            yield ""
        for index in group:
            yield from row([str(column.cells[index]) for column in columns])
            yield from filter(None, row([c.sizes[index] if c.sizes else "" for c in columns]))
    yield "─" * total
