"""The verdicts on the papers' tables."""

from collections.abc import Mapping, Sequence
from functools import partial

from tablegen.audit.probabilities.report import TAIL_MEANINGS, tail_columns
from tablegen.audit.probabilities.verdicts import TailFinding
from tablegen.audit.verdicts import Finding, count_verdicts, tally
from tablegen.audit.verification import MEANINGS, TITLE, Verification, entry_columns
from tablegen.core.decimals import level_text
from tablegen.core.errors import TablegenError, folded
from tablegen.papers.printed import MANN_WHITNEY_1, PRINTED_TABLES, USUAL_TABLES, PrintedTable
from tablegen.render.page import NO_TEST, Grid, Section


def is_built_in(source: object) -> bool:
    return source is None or folded(source) in PRINTED_TABLES


def verify_papers(source: object, options: Mapping[str, object]) -> Verification:
    for option in (option for option, value in options.items() if value is not None):
        raise TablegenError(f"--{option} is for a file, not a built-in table; leave it out")
    if folded(source) == MANN_WHITNEY_1.name:
        tails = tuple(MANN_WHITNEY_1.findings())
        return Verification((), partial(_tail_sections, MANN_WHITNEY_1.title, tails), _tails=tails)
    tables = USUAL_TABLES.values() if source is None else [USUAL_TABLES[folded(source)]]
    papers = {table: table.findings() for table in tables}
    findings = tuple(finding for some in papers.values() for finding in some)
    return Verification(findings, partial(_sections, papers))


def _sections(papers: Mapping[PrintedTable, Sequence[Finding]], counts: object) -> list[Section]:
    paragraphs = [*map(_summary, papers, papers.values()), f"{MEANINGS} in our copy."]
    return [Section(TITLE, paragraphs), *map(_details, papers, papers.values())]


def _tail_sections(
    title: str, findings: Sequence[TailFinding], counts: dict[str, int]
) -> list[Section]:
    summary = f"{title}, the {len(findings)} entries that we hold: {tally(counts)}."
    columns = tail_columns(findings, [one.entry.cell.text for one in findings])
    grid = Grid(f"Verdicts on {title}", columns, stub=3)
    description = findings[0].rule.statistic.description
    return [Section(TITLE, [summary, f"{TAIL_MEANINGS}."]), Section(title, [description], [grid])]


def _summary(table: PrintedTable, findings: Sequence[Finding]) -> str:
    text = f"{table.title}, {len(findings)} entries: {tally(count_verdicts(findings))}."
    if liberal := [finding for finding in findings if finding.verdict == "liberal"]:
        worst = max(liberal, key=lambda finding: (finding.size or 0) / finding.entry.alpha)
        sizes = (entry := worst.entry).rule.design.spelled(entry.sizes, mark="$")
        text += (
            f" The most liberal, {entry.text} at {sizes}, has a true size of "
            f"{worst.size:.3g} for a level of {level_text(entry.alpha)}."
        )
    return text


def _details(table: PrintedTable, findings: Sequence[Finding]) -> Section:
    statistic, symbol = findings[0].entry.rule.statistic, findings[0].entry.rule.notation.symbol
    printed = [finding.entry.text.replace("-", NO_TEST) or "blank" for finding in findings]
    columns = entry_columns(findings, printed, NO_TEST)
    rule = "strictly beyond" if table.is_strict else "at or beyond"
    note = (
        f"Levels are one-sided. Printed and exact values both reject when {symbol} is "
        f"{rule} them. A dash ({NO_TEST}) means that no value rejects. The true size is the "
        f"probability of the printed tail."
    )
    grid = Grid(f"Verdicts on {table.title}", columns, stub=4, notes=[note])
    return Section(table.title, [statistic.description], [grid])
