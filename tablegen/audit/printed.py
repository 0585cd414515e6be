"""The cells of a printed table, and the entries that they hold."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tablegen.audit.columnar import Coded, Flags, Indices, Objects, Selection
from tablegen.core.null import Side, Sizes
from tablegen.core.rule import Rule, rule_for


class PrintedCell(NamedTuple):
    """A cell of a user's file, with the sizes that its heads give it."""

    sizes: Sizes
    text: str
    row: int
    """Its row's index among those of the sheet."""
    line: int
    column: int
    """Counts from 0. It is -1 for an empty cell that takes no room in the file."""
    is_fitted: bool = False
    """Whether the file marks it as fitted."""
    span: tuple[int, int] | None = None
    """In source code, its offsets. They are equal if it has no place of its own."""


@dataclass(frozen=True, eq=False)
class PrintedCells:
    """Many cells, as an array for each field. One becomes an object only when it is asked for."""

    sizes: Objects
    texts: Objects
    rows: Indices
    lines: Indices
    columns: Indices
    is_fitted: Flags
    spans: Objects

    @classmethod
    def of(cls, cells: Iterable[PrintedCell]) -> "PrintedCells":
        kinds = object, object, np.int32, np.int32, np.int32, bool, object
        fields = list(zip(*cells, strict=True)) or [()] * len(kinds)
        return cls(*map(np.fromiter, fields, kinds))

    @classmethod
    def joined(cls, parts: Sequence["PrintedCells"]) -> "PrintedCells":
        if len(parts := list(filter(None, parts))) < 2:
            return parts[0] if parts else cls.of(())
        return cls(*map(np.concatenate, zip(*(vars(one).values() for one in parts), strict=True)))

    def take(self, some: Selection) -> "PrintedCells":
        return PrintedCells(*(field[some] for field in vars(self).values()))

    def __len__(self) -> int:
        return len(self.texts)

    def __iter__(self) -> Iterator[PrintedCell]:
        return map(PrintedCell, *(field.tolist() for field in vars(self).values()))


class PrintedEntry(NamedTuple):
    """One printed critical value. ``text`` is empty for a blank, and ``-`` for a dash."""

    statistic: str
    sizes: Sizes
    alpha: Fraction
    alternative: str
    side: Side
    text: str
    is_legible: bool = True
    spelled: str | None = None
    """The text as `Fraction` reads it, or empty for none, where the text needs such reading."""
    factor: int = 1
    """The entry is this many times the statistic."""
    cell: PrintedCell | None = None
    part: int = 0
    """Which of the cell's entries it is."""
    is_nearest: bool = False
    """Whether its source takes the tail that is nearest the level."""
    moves_outward: bool = False
    """Whether its source moves it outward, if its decimals are too few."""

    @property
    def is_fitted(self) -> bool:
        return self.cell is not None and self.cell.is_fitted

    @property
    def rule(self) -> Rule:
        return rule_for(self.statistic, self.alternative)

    @property
    def number(self) -> str:
        """Empty if it says that there is no test."""
        if self.spelled is not None:
            return self.spelled
        return "" if self.text == "-" else self.text


class Test(NamedTuple):
    """What the entries of a series share, as in `PrintedEntry`."""

    statistic: str
    alpha: Fraction
    alternative: str
    side: Side
    part: int
    is_nearest: bool
    moves_outward: bool


Spelled = tuple[str, str | None]
"""An entry's text, and its number if it is legible."""


@dataclass(frozen=True, eq=False)
class PrintedEntries:
    """Many entries, as columns."""

    tests: Coded[Test]
    sizes: Coded[Sizes]
    factors: Coded[int]
    spelled: Coded[Spelled]
    cells: PrintedCells | None

    @classmethod
    def of(cls, entries: Sequence[PrintedEntry]) -> "PrintedEntries":
        cells = [one.cell for one in entries if one.cell]
        return cls(
            Coded.of(Test._make(getattr(one, name) for name in Test._fields) for one in entries),
            Coded.of(one.sizes for one in entries),
            Coded.of(one.factor for one in entries),
            Coded.of((one.text, one.number if one.is_legible else None) for one in entries),
            PrintedCells.of(cells) if len(cells) == len(entries) else None,
        )

    @classmethod
    def joined(cls, parts: Sequence["PrintedEntries"]) -> "PrintedEntries":
        *columns, cells = zip(*(vars(one).values() for one in parts), strict=True)
        tests, sizes, factors, spelled = map(Coded.joined, columns)
        return cls(tests, sizes, factors, spelled, PrintedCells.joined(cells))

    @property
    def is_fitted(self) -> Flags:
        return np.zeros(len(self), bool) if self.cells is None else self.cells.is_fitted

    def take(self, some: Selection) -> "PrintedEntries":
        return PrintedEntries(
            self.tests.take(some), self.sizes.take(some), self.factors.take(some),
            self.spelled.take(some), None if self.cells is None else self.cells.take(some),
        )  # fmt: skip

    def __len__(self) -> int:
        return len(self.tests.codes)

    def __iter__(self) -> Iterator[PrintedEntry]:
        cells = [None] * len(self) if self.cells is None else self.cells
        rows = zip(self.tests, self.sizes, self.factors, self.spelled, cells, strict=True)
        for test, sizes, factor, (text, number), cell in rows:
            yield PrintedEntry(
                test.statistic, sizes, test.alpha, test.alternative, test.side, text,
                number is not None, number, factor, cell, test.part, test.is_nearest,
                test.moves_outward,
            )  # fmt: skip


class PrintedTail(NamedTuple):
    """One printed tail probability."""

    cell: PrintedCell
    """It has no sizes if they cannot be read."""
    value: str
    """As `Fraction` reads it, or empty if it cannot be read."""
    side: Side | None = None
    """If its own head gives it."""
    is_strict: bool = False
    """Whether the tail leaves the value out."""
