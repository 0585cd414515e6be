"""The papers' tables as our copies read."""

import csv
from dataclasses import dataclass
from fractions import Fraction
from importlib.resources import files

from tablegen.audit.printed import PrintedCell, PrintedEntry, PrintedTail
from tablegen.audit.probabilities.verdicts import TailFinding, judge_tails
from tablegen.audit.verdicts import Finding, judge
from tablegen.core.null import Side
from tablegen.core.rule import rule_for


@dataclass(frozen=True)
class PrintedTable:
    name: str
    title: str
    is_strict: bool
    """Whether the source rejects only beyond its entries, and not at them."""

    def findings(self) -> list[Finding]:
        entries = []
        for row in csv.DictReader(stored_text(f"{self.name}.csv").splitlines()):
            side = Side.LOWER if row["alternative"] == "less" else Side.UPPER
            cell = row["statistic"], (int(row["n1"]), int(row["n2"])), Fraction(row["alpha"])
            text, is_legible = row[side.name.lower()], row["legible"] == "yes"
            entries.append(PrintedEntry(*cell, row["alternative"], side, text, is_legible))
        return judge(entries, self.is_strict)


@dataclass(frozen=True)
class PrintedProbabilities:
    name: str
    title: str

    def entries(self) -> list[PrintedTail]:
        rows = csv.DictReader(stored_text(f"{self.name}.csv").splitlines())
        return [
            PrintedTail(
                PrintedCell((int(row["n1"]), int(row["n2"])), row["at_most"], 0, 0, 0), row["value"]
            )
            for row in rows
        ]

    def findings(self) -> list[TailFinding]:
        return judge_tails(self.entries(), rule_for(self.name.rpartition("-")[0]))


def stored_text(name: str) -> str:
    return (files("tablegen.papers") / "data" / name).read_text(encoding="utf-8")


MATHISEN_1 = PrintedTable("mathisen-1", "Mathisen (1943), Table I", is_strict=True)
MATHISEN_2 = PrintedTable("mathisen-2", "Mathisen (1943), Table II", is_strict=False)
DIXON_1 = PrintedTable("dixon-1", "Dixon (1940), Table I", is_strict=False)
MANN_WHITNEY_1 = PrintedProbabilities("mann-whitney-1", "Mann and Whitney (1947), Table I")
USUAL_TABLES = {table.name: table for table in (MATHISEN_1, MATHISEN_2, DIXON_1)}
PRINTED_TABLES = (*USUAL_TABLES, MANN_WHITNEY_1.name)
