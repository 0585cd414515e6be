"""The sheet, and the block of text on it. Lengths are in millimetres."""

import re
from dataclasses import dataclass
from typing import TypedDict

from tablegen.core.errors import TablegenError, either, folded, quoted

Size = tuple[float, float]

NAMED: dict[str, Size] = {
    "a4": (210, 297), "letter": (215.9, 279.4), "a5": (148, 210), "b5": (176, 250),
}  # fmt: skip
_UNITS = {"mm": 1, "cm": 10, "in": 25.4, "pt": 25.4 / 72.27}
_LENGTH = rf"(\d{{1,4}}(?:\.\d{{1,6}})?) ?({'|'.join(_UNITS)})"
_SIZE = re.compile(rf"{_LENGTH}? ?[x×] ?{_LENGTH}", re.ASCII)
_SMALLEST = {"paper": (100, 150), "text block": (80, 120)}
_LARGEST = 550  # Word takes no more.
_LEAST_MARGINS = 10, 13


@dataclass(frozen=True)
class Paper:
    name: str = "a4"
    size: Size = NAMED["a4"]
    given_block: Size | None = None

    @property
    def is_usual(self) -> bool:
        """Whether it is A4 or letter, with our own text block."""
        return self.name in ("a4", "letter") and not self.given_block

    @property
    def block(self) -> Size:
        """Small sheets have smaller margins."""
        width, height = self.size
        usual = width - 2 * min(20, width / 10), height - 2 * min(22, height / 11)
        return self.given_block or usual

    @property
    def margins(self) -> Size:
        """At each side, and above and below."""
        (width, height), (across, down) = self.size, self.block
        return round((width - across) / 2, 2), round((height - down) / 2, 2)


A4 = Paper()


class Page(TypedDict, total=False):
    """The keywords by which a program names the sizes."""

    paper: str | None
    text_block: str | None


def read_paper(usual: Paper, paper: object = None, text_block: object = None) -> Paper:
    """What is None stays as in ``usual``.

    >>> read_paper(A4, "6x9in", "110x180mm").margins
    (21.2, 24.3)
    """
    name, size = usual.name, usual.size
    if paper is not None:
        name = folded(paper).replace(" ", "").replace("×", "x")
        size = NAMED.get(name) or _read_size("paper", paper, [*NAMED, "6x9in", "170x240mm"])
    block = usual.given_block
    if text_block is not None:
        block = _read_size("text block", text_block, ["4.5x7.5in", "115x190mm"])
    read = Paper(name, size, block)
    if any(margin < least for margin, least in zip(read.margins, _LEAST_MARGINS, strict=True)):
        raise TablegenError(
            f"a text block of {read.block[0]:.0f}x{read.block[1]:.0f}mm leaves no room for margins "
            f"on the paper {quoted(name)}; give a larger paper, or a smaller text block"
        )
    return read


def _read_size(kind: str, text: object, examples: list[str]) -> Size:
    if not (found := _SIZE.fullmatch(folded(text))):
        raise TablegenError(
            f"unknown {kind} {quoted(text)}; use {either(examples)}, or any width and height in "
            f"{either(list(_UNITS))}"
        )
    width, unit, height, last_unit = found.groups()
    size = float(width) * _UNITS[unit or last_unit], float(height) * _UNITS[last_unit]
    least = _SMALLEST[kind]
    if max(size) > _LARGEST or size[0] < least[0] or size[1] < least[1]:
        raise TablegenError(
            f"the {kind} {quoted(text)} is out of range; give from {least[0]}x{least[1]}mm to "
            f"{_LARGEST}x{_LARGEST}mm, the width first"
        )
    return round(size[0], 2), round(size[1], 2)
