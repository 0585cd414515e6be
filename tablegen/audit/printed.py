"""Printed entries, and the papers' tables as our copies read."""

import csv
from dataclasses import dataclass
from fractions import Fraction
from importlib.resources import files
from typing import NamedTuple

from tablegen.laws.law import Side


class PrintedCell(NamedTuple):
    """A cell of a user's file, with the sizes that its heads give it."""

    first: int
    second: int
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


class PrintedEntry(NamedTuple):
    """One printed critical value. ``text`` is empty for a blank, and ``-`` for a dash."""

    statistic: str
    n1: int
    n2: int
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

    @property
    def number(self) -> str:
        """Empty if it says that there is no test."""
        if self.spelled is not None:
            return self.spelled
        return "" if self.text == "-" else self.text


@dataclass(frozen=True)
class PrintedTable:
    name: str
    title: str
    is_strict: bool
    """Whether the source rejects only beyond its entries, and not at them."""

    def entries(self) -> list[PrintedEntry]:
        entries = []
        for row in csv.DictReader(stored_text(f"{self.name}.csv").splitlines()):
            side = Side.LOWER if row["alternative"] == "less" else Side.UPPER
            cell = row["statistic"], int(row["n1"]), int(row["n2"]), Fraction(row["alpha"])
            text, is_legible = row[side.name.lower()], row["legible"] == "yes"
            entries.append(PrintedEntry(*cell, row["alternative"], side, text, is_legible))
        return entries


def stored_text(name: str) -> str:
    return (files("tablegen.audit") / "data" / name).read_text(encoding="utf-8")


MATHISEN_1 = PrintedTable("mathisen-1", "Mathisen (1943), Table I", is_strict=True)
MATHISEN_2 = PrintedTable("mathisen-2", "Mathisen (1943), Table II", is_strict=False)
DIXON_1 = PrintedTable("dixon-1", "Dixon (1940), Table I", is_strict=False)
PRINTED_TABLES = {table.name: table for table in (MATHISEN_1, MATHISEN_2, DIXON_1)}
