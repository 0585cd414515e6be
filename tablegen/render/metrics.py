"""The room that things take in print, in ems of the tables' type.

Every printed format sets Computer Modern, or a face scaled to its digits, so one estimate serves
them all. Estimates err on the large side.
"""

from collections.abc import Iterable
from functools import lru_cache
from math import ceil
from typing import NamedTuple
from unicodedata import east_asian_width

from tablegen.render.markup import plain, with_minus
from tablegen.render.page import DIGIT_SPACE, EMPHASIS, MARKS, POINT_SPACE, Column, Document, Grid
from tablegen.render.paper import Size


class Frame(NamedTuple):
    width: float
    height: float
    prose: float = 1.09
    """The size of the type between the tables."""


EM = 9.25 * 25.4 / 72.27  # mm
# Of LaTeX's standard classes, those at 12 pt have the least room, and slightly taller rows.
_ANY_CLASS = Frame(35.5, 49)
_SMALLEST_CLASS_BLOCK = 121, 190  # mm

WIDEST_TEXT = 23
"""A wider column of text is wrapped at this width."""
ROW = 1.2
GROUP_GAP = 0.55
GAP_BELOW = 2.2
"""Under a table's notes."""
_PART_GAP = 0.34
_SIZE_SCALE = 0.87
_GLYPH_WIDTHS = (
    dict.fromkeys(".,:;[]il'" + POINT_SPACE, 0.28)
    | dict.fromkeys(" -f", 0.34)
    | dict.fromkeys("jrstI()", 0.39)
    | dict.fromkeys("cez", 0.45)
    | dict.fromkeys("0123456789ago/–+*" + DIGIT_SPACE, 0.5)
    | dict.fromkeys("bdhknpquvxy", 0.56)
    | dict.fromkeys("MW@—", 1.03)
    | dict.fromkeys(["$", EMPHASIS, *MARKS], 0)
)
_ZEROS = str.maketrans("123456789", "0" * 9)


def frame_of(document: Document) -> Frame:
    if block := book_block(document):
        return frame_in(block)._replace(prose=1.3)  # A book's text may be at 12 pt.
    return _ANY_CLASS if document.is_fragment else frame_in(document.paper.block)


def frame_in(block: Size) -> Frame:
    width, height = block
    return Frame(int(10 * width / EM) / 10, height / EM - 0.3)


def book_block(document: Document) -> Size | None:
    """The text block of the book that a fragment goes into, if anything is known of it."""
    paper = document.paper
    if not document.is_fragment or paper.is_usual:
        return None
    # The package geometry leaves the text 70% of each side.
    width, height = map(min, _SMALLEST_CLASS_BLOCK, (0.7 * side for side in paper.size))
    return paper.given_block or (width, height)


def text_width(text: str) -> float:
    return sum(
        _GLYPH_WIDTHS.get(glyph, 1.1 if east_asian_width(glyph) == "W" else 0.85)
        for glyph in with_minus(text)
    )


def parts_width(parts: Iterable[Iterable[str]]) -> float:
    return sum(_widest(part) + _PART_GAP for part in parts) - _PART_GAP


def natural_width(column: Column) -> float:
    parts = parts_width(column.parts)
    return max(
        parts, _widest([column.head, column.upper_head]), _SIZE_SCALE * _widest(column.sizes)
    )


def least_gap(grid: Grid) -> float:
    """Between columns. Pairs need more, to be told from their neighbours at a glance."""
    pairs = (cell for column in grid.columns for cell in column.cells if isinstance(cell, tuple))
    has_pairs = any(pair[0].endswith((",", ";")) for pair in pairs)
    return 1.4 if has_pairs else 0.9


def lines(text: str, width: float, ragged: float = 0.5) -> int:
    """How many lines a paragraph takes, allowing for their ragged ends."""
    length = text_width(plain(text))
    return 1 if length <= width else ceil(length / (width - ragged))


def surround_height(grid: Grid, frame: Frame) -> float:
    """What a grid has on each page besides its rows: caption, heads, rules and notes."""
    caption = 1.2 * lines(f"Table {grid.number}: {grid.caption} (continued)", frame.width, 3) + 1
    notes = 1.05 * lines(" ".join(grid.notes), frame.width / 0.92) + 0.4
    heads = 2.5 + 1.7 * bool(grid.spanner) + 3.3 * bool(grid.upper_spanner)
    return caption + heads + notes + GAP_BELOW


def heading_height(title: str, frame: Frame) -> float:
    return frame.prose * (1.5 + 1.8 * lines(title, frame.width / frame.prose / 1.7, 3))


def paragraph_height(text: str, frame: Frame) -> float:
    return frame.prose * (1.22 * lines(text, frame.width / frame.prose) + 0.45)


def _widest(texts: Iterable[str]) -> float:
    """Digits have one width, so few texts need to be measured."""
    return max(map(_known_width, set("\0".join(texts).translate(_ZEROS).split("\0"))))


_known_width = lru_cache(1024)(text_width)
