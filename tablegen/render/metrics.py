"""The room that things take in print, in ems of the tables' type.

Every printed format sets Computer Modern, or a face scaled to its digits, so one estimate serves
them all. Estimates err on the large side.
"""

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple
from unicodedata import east_asian_width

from tablegen.render.markup import with_minus
from tablegen.render.page import EMPHASIS, MARKS, Column, Grid, Section


class Frame(NamedTuple):
    width: float
    height: float


# An em is 9.25 TeX points, and the margins are 20 mm at the sides and 22 mm above and below.
PAPERS = {"a4": Frame(52.2, 77.5), "letter": Frame(54, 72)}
# Of LaTeX's standard classes, those at 12 pt have the least room, and slightly taller rows.
FRAGMENT = Frame(35.5, 49)

WIDEST_TEXT = 23
"""A wider column of text is wrapped at this width."""
ROW = 1.2
GROUP_GAP = 0.55
_PART_GAP = 0.34
_SIZE_SCALE = 0.87
_GLYPH_WIDTHS = (
    dict.fromkeys(".,:;[]il'", 0.28)
    | dict.fromkeys(" -f", 0.34)
    | dict.fromkeys("jrstI()", 0.39)
    | dict.fromkeys("0123456789acegoz/–+", 0.5)
    | dict.fromkeys("bdhknpquvxy", 0.56)
    | dict.fromkeys("MW@—", 1.03)
    | dict.fromkeys(["$", EMPHASIS, *MARKS], 0)
)
_ZEROS = str.maketrans("123456789", "0" * 9)


def text_width(text: str) -> float:
    return sum(
        _GLYPH_WIDTHS.get(glyph, 1.1 if east_asian_width(glyph) == "W" else 0.85)
        for glyph in with_minus(text)
    )


def natural_width(column: Column) -> float:
    parts = sum(_widest(part) + _PART_GAP for part in column.parts()) - _PART_GAP
    return max(parts, text_width(column.head), _SIZE_SCALE * _widest(column.sizes))


def least_gap(grid: Grid) -> float:
    """Between columns. Pairs need more, to be told from their neighbours at a glance."""
    cells = (cell for column in grid.columns for cell in column.cells)
    return 1.4 if any(isinstance(cell, tuple) and cell[0].endswith(",") for cell in cells) else 0.9


def lines(text: str, width: float) -> int:
    """How many lines a paragraph takes, allowing for their ragged ends."""
    length = text_width(text)
    return 1 if length <= width else ceil(length / (width - 3))


def surround_height(grid: Grid, frame: Frame) -> float:
    """What a grid has on each page besides its rows: caption, heads, rules and notes."""
    caption = 1.3 * lines(f"Table {grid.number}: {grid.caption} (continued)", frame.width) + 1
    notes = 1.1 * lines(" ".join(grid.notes), frame.width / 0.88) + 0.7
    return caption + (4.2 if grid.spanner else 2.6) + notes


def lead_height(section: Section, frame: Frame) -> float:
    """The heading and paragraphs, which are in larger type."""
    width = frame.width / 1.1
    return 3.5 + sum(1.36 * lines(text, width) + 0.6 for text in section.paragraphs)


def _widest(texts: Iterable[str]) -> float:
    return max(map(text_width, {text.translate(_ZEROS) for text in texts}), default=0)
