"""A verdict and a true size for every printed entry."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from tablegen.audit.printed import PRINTED_TABLES, PrintedTable
from tablegen.audit.verdicts import VERDICTS, Finding, judge
from tablegen.decimals import critical_decimal, level_number, level_text, number_text, size_decimal
from tablegen.errors import choose
from tablegen.render.critical_values import size_column
from tablegen.render.page import NO_TEST, Column, Grid, Section
from tablegen.render.records import Records
from tablegen.render.report import Report
from tablegen.statistics import find_statistic

_MEANINGS = (
    "A match is the exact value, and an equivalent entry is another number that rejects the same "
    "outcomes. A conservative entry rejects fewer, and a liberal one more. An illegible one cannot "
    "be read in our copy."
)


@dataclass(frozen=True, repr=False)
class Verification(Report):
    """Printed tables, each with a finding for every entry."""

    _tables: tuple[tuple[PrintedTable, tuple[Finding, ...]], ...]

    @property
    def counts(self) -> dict[str, int]:
        """How many entries have each verdict."""
        return _count([finding for _, findings in self._tables for finding in findings])

    @property
    def passed(self) -> bool:
        """Whether no entry is conservative or liberal."""
        return not (self.counts["conservative"] or self.counts["liberal"])

    def __repr__(self) -> str:
        return f"<Verification: {_tally(self.counts)}>"

    def _records(self) -> Records:
        judged = [(table, finding) for table, findings in self._tables for finding in findings]
        exact = [_exact_number(finding, table) for table, finding in judged]
        columns = {
            "statistic": str, "n1": int, "n2": int, "alpha": float, "alternative": str,
            "tail": str, "printed": str,
            "exact": float if any(isinstance(number, Decimal) for number in exact) else int,
            "size": float, "verdict": str,
        }  # fmt: skip
        rows = []
        for (_, finding), number in zip(judged, exact, strict=True):
            entry = finding.entry
            cell = entry.statistic, entry.n1, entry.n2, level_number(entry.alpha), entry.alternative
            printed = entry.side.name.lower(), entry.text or None
            rows.append((*cell, *printed, number, size_decimal(finding.size), finding.verdict))
        return Records(columns, rows)

    def _sections(self) -> list[Section]:
        summary = [_summary(table, findings) for table, findings in self._tables]
        details = [_details(table, findings) for table, findings in self._tables]
        return [Section("Printed entries against exact values", [*summary, _MEANINGS]), *details]


def verify(source: str | None = None) -> Verification:
    """Check ``mathisen-1``, ``mathisen-2`` or ``dixon-1`` entry by entry; None checks all three.

    >>> verify("mathisen-2")
    <Verification: 4 conservative, 2 liberal>
    """
    names = list(PRINTED_TABLES)
    if source is not None:
        names = [choose("table", source, names)]
    tables = (PRINTED_TABLES[name] for name in names)
    return Verification(
        tuple((table, tuple(judge(table.entries(), table.is_strict))) for table in tables)
    )


def _count(findings: Sequence[Finding]) -> dict[str, int]:
    counts = Counter(finding.verdict for finding in findings)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def _tally(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count)


def _summary(table: PrintedTable, findings: Sequence[Finding]) -> str:
    text = f"{table.title}, {len(findings)} entries: {_tally(_count(findings))}."
    if liberal := [finding for finding in findings if finding.verdict == "liberal"]:
        worst = max(liberal, key=lambda finding: (finding.size or 0) / finding.entry.alpha)
        entry = worst.entry
        text += (
            f" The most liberal, {entry.text} at $n1 = {entry.n1}$, $n2 = {entry.n2}$, has a true "
            f"size of {worst.size:.3g} for a level of {level_text(entry.alpha)}."
        )
    return text


def _details(table: PrintedTable, findings: Sequence[Finding]) -> Section:
    entries = [finding.entry for finding in findings]
    statistic = find_statistic(entries[0].statistic)
    exact = (_exact_number(finding, table) for finding in findings)
    columns = [
        Column("$n1$", [str(entry.n1) for entry in entries]),
        Column("$n2$", [str(entry.n2) for entry in entries]),
        Column("$α$", [level_text(entry.alpha) for entry in entries]),
        Column("Tail", [entry.side.name.lower() for entry in entries], flush_left=True),
        Column("Printed", [entry.text.replace("-", NO_TEST) or "blank" for entry in entries]),
        Column("Exact", [NO_TEST if number is None else number_text(number) for number in exact]),
        size_column(finding.size for finding in findings),
        Column("Verdict", [finding.verdict for finding in findings], flush_left=True),
    ]
    rule = "strictly beyond" if table.is_strict else "at or beyond"
    note = (
        f"Levels are one-sided. Printed and exact values both reject when {statistic.symbol} is "
        f"{rule} them. A dash ({NO_TEST}) means that no value rejects. The true size is the "
        f"probability of the printed tail."
    )
    grid = Grid(f"Verdicts on {table.title}", columns, stub=4, notes=[note])
    return Section(table.title, [statistic.description], [grid])


def _exact_number(finding: Finding, table: PrintedTable) -> int | Decimal | None:
    if finding.exact is None:
        return None
    entry = finding.entry
    scale = find_statistic(entry.statistic).scale(entry.n1, entry.n2)
    # A strict entry is itself accepted, so it is rounded the other way, toward what it rejects.
    side = entry.side.opposite if table.is_strict else entry.side
    return critical_decimal(finding.exact, side, scale)
