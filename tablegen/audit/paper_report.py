"""The verdicts on the papers' tables, as pages."""

from collections.abc import Sequence

from tablegen.audit.printed import PrintedTable
from tablegen.audit.verdicts import Finding, count_verdicts, tally
from tablegen.decimals import level_text, number_text
from tablegen.render.critical_values import size_column
from tablegen.render.page import NO_TEST, Column, Grid, Section
from tablegen.statistics import find_statistic

Papers = tuple[tuple[PrintedTable, tuple[Finding, ...]], ...]

_MEANINGS = (
    "A match is the exact value, and an equivalent entry is another number that rejects the same "
    "outcomes. A conservative entry rejects fewer, and a liberal one more. An illegible one cannot "
    "be read in our copy."
)


def paper_sections(papers: Papers) -> list[Section]:
    summary = [_summary(table, findings) for table, findings in papers]
    details = [_details(table, findings) for table, findings in papers]
    return [Section("Printed entries against exact values", [*summary, _MEANINGS]), *details]


def _summary(table: PrintedTable, findings: Sequence[Finding]) -> str:
    text = f"{table.title}, {len(findings)} entries: {tally(count_verdicts(findings))}."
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
    exact = (finding.exact_number for finding in findings)
    columns = [
        Column("$n1$", [str(entry.n1) for entry in entries]),
        Column("$n2$", [str(entry.n2) for entry in entries]),
        Column("$α$", [level_text(entry.alpha) for entry in entries]),
        Column("Tail", [entry.side.name.lower() for entry in entries], flush_left=True),
        Column("Printed", [entry.text.replace("-", NO_TEST) or "blank" for entry in entries]),
        Column("Exact", [NO_TEST if number is None else number_text(number) for number in exact]),
        size_column(finding.size for finding in findings),
        Column("Verdict", [finding.verdict or "" for finding in findings], flush_left=True),
    ]
    rule = "strictly beyond" if table.is_strict else "at or beyond"
    note = (
        f"Levels are one-sided. Printed and exact values both reject when {statistic.symbol} is "
        f"{rule} them. A dash ({NO_TEST}) means that no value rejects. The true size is the "
        f"probability of the printed tail."
    )
    grid = Grid(f"Verdicts on {table.title}", columns, stub=4, notes=[note])
    return Section(table.title, [statistic.description], [grid])
