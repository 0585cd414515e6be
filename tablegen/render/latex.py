"""Pages as a LaTeX fragment that needs only booktabs and longtable."""

import re
from collections.abc import Sequence

from tablegen.render.engine import fill
from tablegen.render.page import DOLLAR, MARKS, Column, Grid, Section

# Widths are in hundredths of an em of \small. The standard classes have the least room at 12 pt,
# where the text block is 35.5 em wide.
_PAGE_WIDTH = 3550
_COLUMN_GAP = 90  # twice the template's \tabcolsep
_PART_GAP = 34
_GLYPH_WIDTHS = (
    dict.fromkeys(".,:;[]il'", 28)
    | dict.fromkeys(" -fjrstI()", 39)
    | dict.fromkeys("0123456789acegoz/–+", 50)
    | dict.fromkeys("bdhknpquvxy", 56)
    | dict.fromkeys(["$", *MARKS], 0)
)
_WIDEST_GLYPH = 85
_WIDEST_TEXT = 2300  # A wider column of text is wrapped at this width.

_SYMBOLS = {
    "α": r"\alpha ", "ν": r"\nu ", "ρ": r"\rho ", "σ": r"\sigma ", "χ": r"\chi ", "Σ": r"\sum ",
    "≤": r"\leq ", "≥": r"\geq ", "−": "-", "×": r"\times ", "·": r"\cdot ", "±": r"\pm ",
    "∞": r"\infty ",
    "²": "^2", "<": "<", ">": ">", "|": "|", "†": r"\dagger ", "‡": r"\ddagger ",
}  # fmt: skip
_IN_MATH = str.maketrans(_SYMBOLS | {",": "{,}"})
_IN_TEXT = str.maketrans(
    {symbol: rf"\({math.strip()}\)" for symbol, math in _SYMBOLS.items()}
    | {special: f"\\{special}" for special in "&%#_{}$"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"–": "--", "[": "{[}", "]": "{]}", "*": "{*}", DOLLAR: r"\$"}
)
_IN_TEXT[ord("é")] = r"\'e"
_SUBSCRIPT = re.compile(r"(?<=[nmF])[12i]\b|(?<=[C²])\.\d+")


def render_latex(sections: Sequence[Section]) -> str:
    return fill("latex/pages.tex.jinja", escape, sections=sections, blocks=_blocks)


def escape(text: str) -> str:
    r"""Text as LaTeX sets it.

    >>> print(escape("5% of $n1 + χ²$"))
    5\% of $n_{1} + \chi ^2$
    """
    if text.isdigit():
        return text
    if text.endswith(MARKS):
        return rf"{escape(text[:-1])}\rlap{{$^{_SYMBOLS[text[-1]].strip()}$}}"
    return "".join(
        "$" + _SUBSCRIPT.sub(r"_{\g<0>}", piece).translate(_IN_MATH) + "$"
        if index % 2
        else piece.translate(_IN_TEXT)
        for index, piece in enumerate(text.split("$"))
    )


def _blocks(grid: Grid) -> list[dict[str, object]]:
    return [_block(block) for block in grid.blocks(_column_width, _PAGE_WIDTH + _COLUMN_GAP)]


def _block(grid: Grid) -> dict[str, object]:
    """Each part of a cell is a column of its own, and a head spans the parts below it."""
    parts = [column.parts() for column in grid.columns]
    spans = [len(split) for split in parts]
    return {
        "columns": [
            {
                "head": column.head,
                "span": span,
                "flush_left": column.flush_left,
                "wrap_em": _WIDEST_TEXT / 100 if _is_wrapped(column) else None,
            }
            for column, span in zip(grid.columns, spans, strict=True)
        ],
        "width": sum(spans),
        "stub_width": sum(spans[: grid.stub]),
        "rows": list(zip(*(part for split in parts for part in split), strict=True)),
    }


def _is_wrapped(column: Column) -> bool:
    return column.flush_left and _natural_width(column) > _WIDEST_TEXT


def _column_width(column: Column) -> int:
    return (_WIDEST_TEXT if _is_wrapped(column) else _natural_width(column)) + _COLUMN_GAP


def _natural_width(column: Column) -> int:
    parts = [max(map(_text_width, set(part))) + _PART_GAP for part in column.parts()]
    return max(sum(parts) - _PART_GAP, _text_width(column.head))


def _text_width(text: str) -> int:
    return sum(_GLYPH_WIDTHS.get(glyph, _WIDEST_GLYPH) for glyph in text)
