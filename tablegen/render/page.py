"""What goes on a page, apart from any format.

Text is plain Unicode, with formulas between dollar signs. Each format escapes it in its own way.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from unicodedata import category, normalize

NO_TEST = "–"
FITTED = "†"
LOST = "‡"
MARKS = (FITTED, LOST)
"""A mark that ends a figure hangs to its right, so that the digits stay in line."""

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

    def parts(self) -> list[tuple[str, ...]]:
        """The column as narrower ones, one for each part that some cell has."""
        split = ((cell,) if isinstance(cell, str) else cell for cell in self.cells)
        parts = [part for part in zip_longest(*split, fillvalue="") if any(part)]
        return parts or [("",) * len(self.cells)]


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
    is_triangle: bool = False
    """Whether a block of columns leaves out the rows that are blank in it."""
    number: str = ""
    label: str = ""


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
    paper: str = "a4"
    is_fragment: bool = False
    """Whether it goes into another document: LaTeX to input, or HTML in a notebook."""
