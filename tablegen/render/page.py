"""What goes on a page, apart from any format.

Text is plain Unicode, with formulas between dollar signs. Each format escapes it in its own way.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat, zip_longest
from typing import Any
from unicodedata import category, normalize

from tablegen.render.paper import A4, Paper

NO_TEST = "–"
FITTED = "†"
LOST = "‡"
MARKS = (FITTED, LOST)
"""A mark that ends a figure hangs to its right, so that the digits stay in line."""
EXCEEDS = "*"
"""It is as wide as a digit."""
DIGIT_SPACE, POINT_SPACE = PADS = "\u2007\u2008"
"""Spaces as wide as a digit and a point. They follow a figure, to line it up with longer ones."""
AS_SPACES = str.maketrans(PADS, "  ")

Cell = str | tuple[str, ...]
"""The parts of a tuple, such as a lower and an upper value, each line up down their column."""


DOLLAR = "\ue000"
"""Stands for a dollar sign that is text."""
EMPHASIS = "\ue001"
REFERENCE = "\ue002"
_JOINERS = "\u200c\u200d"  # Invisible, but part of the spelling in Persian and in emoji.


def literal(text: str) -> str:
    """A user's text, made safe to stand on a page: one line, with no formula in it."""
    printable = text if text.isprintable() else "".join(map(_printable, text))
    return normalize("NFC", " ".join(printable.split())).replace("$", DOLLAR)


def _printable(glyph: str) -> str:
    if glyph.isprintable() or glyph.isspace() or glyph in _JOINERS:
        return glyph
    if category(glyph) == "Cf":  # Such as a soft hyphen, which is not meant to be seen.
        return ""
    return "\N{REPLACEMENT CHARACTER}"


def emphasis(text: str) -> str:
    """Words with no formula, in italics."""
    return f"{EMPHASIS}{text}{EMPHASIS}"


def reference(grid: "Grid") -> str:
    """The number of a labelled grid, as a link to it."""
    return f"{REFERENCE}{grid.label} {grid.number}{REFERENCE}"


@dataclass(frozen=True)
class Column:
    head: str
    cells: Sequence[Cell]
    flush_left: bool = False
    """For text, and for probabilities, whose points then line up. Other figures are flush right."""
    sizes: Sequence[str] = ()
    """If given, a small figure to stand under each cell."""
    upper_head: str = ""
    decimal: str = "."
    """The mark on which its figures are to be lined up, if they are not yet."""
    has_figures: bool = False
    """Whether cells that are flush left are figures, which cannot be set in several lines."""

    @cached_property
    def parts(self) -> list[tuple[str, ...]]:
        """The column as narrower ones, one for each part that some cell has."""
        split: Iterable[Any] = [tuple(self.cells)]
        if any(map(isinstance, self.cells, repeat(tuple))):
            cells = [(cell,) if isinstance(cell, str) else cell for cell in self.cells]
            split = zip_longest(*cells, fillvalue="")
        parts = list(filter(any, split))
        if self.decimal and not self.flush_left:
            parts = [_padded(part, self.decimal) for part in parts]
        return parts or [("",) * len(self.cells)]


def _padded(texts: tuple[str, ...], decimal: str) -> tuple[str, ...]:
    """Figures that line up on their units when they are set flush right."""
    if not re.search(rf"[{decimal}]\d|\d[{EXCEEDS}]", " ".join(texts)):
        return texts
    figure = re.compile(
        rf"-?(?=[{decimal}]?\d)\d*([{decimal}]\d+)?([{EXCEEDS}]?)[,;]?[{FITTED}{LOST}]?"
    )
    found = {text: figure.fullmatch(text) for text in set(texts)}
    ends = {text: (len(one[1] or ""), len(one[2])) for text, one in found.items() if one}
    places, marks = (max((end[at] for end in ends.values()), default=0) for at in (0, 1))

    def pad(text: str) -> str:
        own, mark = ends.get(text, (places, 0))
        lacks_point = own == 0 < places
        return POINT_SPACE * lacks_point + DIGIT_SPACE * (places - own - lacks_point + marks - mark)

    padded = {text: text and text + pad(text) for text in found}
    return tuple(map(padded.__getitem__, texts))


@dataclass(frozen=True)
class Grid:
    """One table of a section."""

    caption: str
    columns: Sequence[Column]
    stub: int = 1
    """How many columns label the rows. They are repeated in each block of a wide table."""
    spanner: str = ""
    """What the heads of the other columns are values of."""
    notes: Sequence[str] = ()
    group: int = 5
    """Rows are spaced in groups of this many."""
    empty: Sequence[Cell] = ()
    """A block of columns leaves out each row that has only such cells."""
    upper_spanner: str = ""
    """If given, it and the columns' upper heads stand above the spanner."""
    number: str = ""
    label: str = ""

    @property
    def numbered_caption(self) -> str:
        return f"Table {self.number}: {self.caption}" if self.number else self.caption


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    label: str = ""


@dataclass(frozen=True)
class Document:
    sections: Sequence[Section]
    title: str = ""
    """A document with a title also has a list of contents."""
    paper: Paper = A4
    is_fragment: bool = False
    """Whether it goes into another document: LaTeX to input, or HTML in a notebook."""
