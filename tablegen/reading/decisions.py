"""What the reader made of a file's cells, and where it was in doubt."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from tablegen.core.errors import quoted
from tablegen.reading.cells import Row

Role = Literal["data", "label", "set aside"]


@dataclass(frozen=True)
class Decision:
    """The role of the cells in these lines and columns, where None means all.

    ``sentence`` says it in the report, and on standard error too if the decision ``warns``.
    """

    role: Role
    sentence: str = ""
    lines: Collection[int] | None = None
    positions: Collection[int] | None = None
    warns: bool = False

    def covers(self, line: int, position: int) -> bool:
        in_lines = self.lines is None or line in self.lines
        return in_lines and (self.positions is None or position in self.positions)


def doubt(sentence: str) -> Decision:
    """The likelier of two readings was taken. The sentence names the flag that settles it."""
    return Decision("data", sentence, lines=(), warns=True)


def skipped(row: Row, source: str, kind: str, remedy: str = "") -> Decision:
    sentence = f"skipped row {row.line} of {source} as {kind}: {shown(row)}{remedy}"
    return Decision("set aside", sentence, [row.line], warns=True)


def shown(row: Row) -> str:
    return quoted(" ".join(row.filled))
