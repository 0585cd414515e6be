"""What goes on a page, apart from any format.

Text is plain Unicode, with formulas between dollar signs. Each format escapes it in its own way.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

NO_TEST = "–"
FITTED = "†"
LOST = "‡"
MARKS = (FITTED, LOST)
"""A mark that ends a figure hangs to its right, so that the digits stay in line."""

Cell = str | tuple[str, ...]
"""The parts of a tuple, such as a lower and an upper value, each line up down their column."""


DOLLAR = "\ue000"
"""Stands for a dollar sign that is text."""


def literal(text: str) -> str:
    """A user's text, made safe to stand on a page: one line, with no formula in it."""
    printable = "".join(glyph if glyph.isprintable() else " " for glyph in text)
    return " ".join(printable.split()).replace("$", DOLLAR)


@dataclass(frozen=True)
class Column:
    head: str
    cells: Sequence[Cell]
    flush_left: bool = False
    """For text, and for probabilities, whose points then line up. Other figures are flush right."""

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

    def blocks(self, width_of: Callable[[Column], int], page_width: int) -> Iterator["Grid"]:
        """The grid cut into as few blocks of columns as fit the page, about equally full."""
        stub, body = self.columns[: self.stub], self.columns[self.stub :]
        room = page_width - sum(map(width_of, stub))
        widths = [width_of(column) for column in body]
        fewest = len(_cuts(widths, room))
        least_room = bisect_left(range(room), True, key=lambda r: len(_cuts(widths, r)) <= fewest)
        cuts = _cuts(widths, least_room)
        for first, last in zip(cuts, [*cuts[1:], len(body)], strict=True):
            yield replace(self, columns=[*stub, *body[first:last]])


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    grids: Sequence[Grid] = ()


def _cuts(widths: Sequence[int], room: int) -> list[int]:
    """Where each block starts, when blocks are filled from the left."""
    cuts, used = [0], 0
    for index, width in enumerate(widths):
        if used and used + width > room:
            cuts.append(index)
            used = 0
        used += width
    return cuts
