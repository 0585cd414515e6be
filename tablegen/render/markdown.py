"""Pages as Markdown, padded so that they read in a terminal too."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tablegen.render.engine import fill
from tablegen.render.page import DOLLAR, MARKS, Column, Grid, Section

_PAGE_WIDTH = 100
_MARKUP = re.compile(r"[`*_|~]|\\(?! )|<(?! )|&(?=\S)|\](?=[(\[])")


def render_markdown(sections: Sequence[Section]) -> str:
    return fill("markdown/pages.md.jinja", escape, sections=sections, blocks=_blocks)


def escape(text: str) -> str:
    """Formulas lose their dollar signs, and whatever could start markup gets a backslash."""
    return _MARKUP.sub(r"\\\g<0>", text.replace("$", "")).replace(DOLLAR, r"\$")


def _blocks(grid: Grid) -> list[dict[str, object]]:
    columns = list(grid.columns)
    if grid.spanner:  # Markdown has no spanning heads.
        corner = columns[grid.stub - 1]
        columns[grid.stub - 1] = replace(corner, head=f"{corner.head} \\ {grid.spanner}")
    padded = replace(grid, columns=[_padded(column) for column in columns])
    return [
        {
            "heads": [column.head for column in block.columns],
            "rules": [_rule(column) for column in block.columns],
            "rows": zip(*(column.cells for column in block.columns), strict=True),
        }
        for block in padded.blocks(lambda column: len(column.head) + 3, _PAGE_WIDTH - 1)
    ]


def _padded(column: Column) -> Column:
    """The column escaped, with its head and all its cells of one width."""
    pad = str.ljust if column.flush_left else str.rjust
    parts = []
    for part in column.parts():
        texts = [escape(text) for text in part]
        if any(text.endswith(MARKS) for text in texts):
            texts = [text if text.endswith(MARKS) else f"{text} " for text in texts]
        width = max(map(len, texts))
        parts.append([pad(text, width) for text in texts])
    cells = [" ".join(cell) for cell in zip(*parts, strict=True)]
    head = escape(column.head)
    width = max(len(head), len(cells[0]))
    return replace(column, head=pad(head, width), cells=[pad(cell, width) for cell in cells])


def _rule(column: Column) -> str:
    dashes = "-" * (len(column.head) + 1)
    return f":{dashes}" if column.flush_left else f"{dashes}:"
