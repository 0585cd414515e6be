"""Pages as Markdown, padded so that they read as plain text too."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tablegen.render.engine import fill, overrides
from tablegen.render.layout import Piece, blocks, lined_up, row_groups
from tablegen.render.markup import Kind, spans
from tablegen.render.page import Column, Document, Section
from tablegen.render.terminal import render_terminal, terminal_width
from tablegen.render.variables import TableVariables, document_variables, tables

_PAGE_WIDTH = 100
_MARKUP = re.compile(r"[`*_|~$]|\\(?! )|<(?! )|&(?=\S)|\](?=[(\[])|(?<!\S)#(?=#*$)")


def render_markdown(document: Document) -> str:
    if (width := terminal_width()) is not None and not overrides("markdown"):
        return render_terminal(document, width)
    variables = document_variables(document, escape, _tables)
    return fill("markdown/document.md.jinja", document=variables)


def escape(text: str) -> str:
    """Formulas lose their dollar signs, and whatever could start markup gets a backslash."""
    if text.isdigit():
        return text
    return "".join(_span(kind, piece) for kind, piece in spans(text))


def _span(kind: Kind, text: str) -> str:
    if kind is Kind.LINK:
        label, _, number = text.partition(" ")
        return f"[{number}](#{label})"
    escaped = _MARKUP.sub(r"\\\g<0>", text)
    return f"*{escaped}*" if kind is Kind.ITALIC else escaped


def _tables(section: Section) -> Iterator[TableVariables]:
    """Markdown has no pages, so a grid is cut into blocks of columns only."""
    for grid in section.grids:
        columns = list(grid.columns)
        if grid.spanner:  # Markdown has no spanning heads.
            corner = columns[grid.stub - 1]
            columns[grid.stub - 1] = replace(corner, head=f"{corner.head} \\ {grid.spanner}")
        padded = list(map(_padded, columns))
        widths = [len(column.head) + 3 for column in padded]
        pieces = [
            Piece(grid, [padded[i] for i in block], row_groups(grid, [columns[i] for i in block]))
            for block in blocks(grid, widths, _PAGE_WIDTH - 1)
        ]
        yield from tables(pieces, escape, escape_cell=str)


def _padded(column: Column) -> Column:
    """The column escaped, with its head and all its cells of one width."""
    pad = str.ljust if column.flush_left else str.rjust
    head, cells = escape(column.head), lined_up(column, escape)
    width = max(map(len, [head, *cells[:1], *column.sizes]))
    cells, sizes = ([pad(text, width) for text in texts] for texts in (cells, column.sizes))
    return replace(column, head=pad(head, width), cells=cells, sizes=sizes)
