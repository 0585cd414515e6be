"""Pages as Markdown, padded so that they read as plain text too."""

import re
from dataclasses import replace

from tablegen.render.engine import fill, overrides
from tablegen.render.layout import Piece, blocks, lined_up, row_groups
from tablegen.render.markup import Kind, spans
from tablegen.render.page import Column, Document, Grid
from tablegen.render.pagination import Laid
from tablegen.render.terminal import render_terminal, terminal_width
from tablegen.render.variables import document_variables

_PAGE_WIDTH = 100
_WIDEST_WHOLE = 140  # So that a grid of 20 × 20 whole numbers is not cut.
# An asterisk that ends a figure can start no emphasis.
_MARKUP = re.compile(
    r"(?<!\d)\*|\*(?![,;\s]|$)|[`_|~$]|\\(?! )|<(?! )|&(?=\S)|\](?=[(\[])|(?<!\S)#(?=#*$)"
)


def render_markdown(document: Document) -> str:
    if (width := terminal_width()) is not None and not overrides("markdown"):
        return render_terminal(document, width)
    laid = [Laid(list(map(_pieces, section.grids))) for section in document.sections]
    variables = document_variables(document, escape, laid, are_cells_escaped=True)
    return fill("markdown/document.md.jinja", document=variables)


def escape(text: str) -> str:
    """Formulas lose their dollar signs, and whatever could start markup gets a backslash."""
    if text.rstrip(",;").isdigit() or not text:
        return text
    return "".join(_span(kind, piece) for kind, piece in spans(text))


def _span(kind: Kind, text: str) -> str:
    if kind is Kind.LINK:
        label, _, number = text.partition(" ")
        return f"[{number}](#{label})"
    escaped = _MARKUP.sub(r"\\\g<0>", text)
    return f"*{escaped}*" if kind is Kind.ITALIC else escaped


def _pieces(grid: Grid) -> list[Piece]:
    """Markdown has no pages, and one row of heads. A second becomes the first row of the body."""
    columns, corner = list(grid.columns), grid.stub - 1
    if grid.spanner:
        head = f"{columns[corner].head} \\ {grid.spanner}"
        columns[corner] = replace(columns[corner], head=head, upper_head=grid.upper_spanner)
    padded = [_padded(column, bool(grid.upper_spanner)) for column in columns]
    widths = [len(column.head) + 3 for column in padded]
    room = _WIDEST_WHOLE if sum(widths) < _WIDEST_WHOLE else _PAGE_WIDTH
    heads = [[len(columns[0].cells)]] * bool(grid.upper_spanner)
    return [
        Piece(grid, [padded[i] for i in at], heads + row_groups(grid, [columns[i] for i in at]))
        for at in blocks(grid, widths, room - 1)
    ]


def _padded(column: Column, has_upper_head: bool) -> Column:
    """The column escaped, with its head and cells of one width. A lower head is its last cell."""
    pad = str.ljust if column.flush_left else str.rjust
    head, cells, sizes = escape(column.head), lined_up(column, escape), column.sizes
    if has_upper_head:
        head, cells, sizes = escape(column.upper_head), [*cells, head], sizes and [*sizes, ""]
    width = max(map(len, [head, *cells[:1], *cells[-1:], *sizes]))
    cells, sizes = ([pad(text, width) for text in texts] for texts in (cells, sizes))
    return Column(pad(head, width), cells, column.flush_left, sizes, decimal="")
