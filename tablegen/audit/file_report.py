"""The audit of a file as pages: a summary, the liberal entries, and the rest that differ."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from tablegen.audit.conventions import AS_HEADED, BY_RANGES, SMALLER_FIRST, SWAPPED, Choice
from tablegen.audit.file_audit import FileAudit
from tablegen.audit.layouts.tables import FoundTable, place_of
from tablegen.audit.printed import PrintedCell
from tablegen.audit.probabilities.identification import AuditedTails
from tablegen.audit.probabilities.report import TAIL_MEANINGS, tail_columns
from tablegen.audit.table_audit import INFERRED, AuditedTable, Judged
from tablegen.audit.verdicts import Finding, count_verdicts, tally
from tablegen.audit.verification import MEANINGS, TITLE, Verification, entry_columns
from tablegen.core.decimals import level_text
from tablegen.core.errors import either
from tablegen.core.rule import rule_for
from tablegen.render.page import FITTED, NO_TEST, Column, Grid, Section, literal
from tablegen.tabulation.wording import sidedness

_NOTE = (
    f"A dash ({NO_TEST}) means that no value rejects. The true size is the probability of the "
    f"printed tail, which may have the whole of a one-sided $α$ or half of a two-sided one."
)
_OTHERS = ("conservative", "equivalent", "illegible")
_LONGEST_TEXT = 24
_MOST_LEVELS = 8


def file_verification(audit: FileAudit) -> Verification:
    strays = (
        (a.judged.convention.statistic, cell) for a in audit.tables for cell in a.found.strays
    )
    is_in_doubt = bool(audit.notes.faults or audit.shortfall)
    pages, tails = partial(_sections, audit), tuple(audit.tail_findings())
    return Verification(audit.findings, pages, tuple(strays), is_in_doubt, tails)


def _sections(audit: FileAudit, counts: dict[str, int]) -> list[Section]:
    listed = defaultdict(list)
    for table in audit.tables:
        for finding in table.best.findings.where(_differs):
            listed[finding.verdict].append((table.found, finding))
    lists = {
        "Liberal entries, worst first": sorted(listed["liberal"], key=lambda a: -_excess(a[1])),
        "Other entries that differ": [one for verdict in _OTHERS for one in listed[verdict]],
        "Entries with no exact value that are not on the fitted curve": listed[None],
    }
    is_mixed = len({table.judged.convention.statistic for table in audit.tables}) > 1
    grids = [_grid(caption, some, is_mixed) for caption, some in lists.items() if some]
    strays = [(table.found, cell) for table in audit.tables for cell in table.found.strays]
    if strays:
        places = Column(
            "Place", [_place(table.sheet, cell) for table, cell in strays], flush_left=True
        )
        texts = Column("Printed", [_shown(cell.text) for _, cell in strays])
        grids.append(
            Grid("Illegible entries, whose sizes or level cannot be read", [places, texts])
        )
    total = audit.entries
    unjudged = {"not judged": total - sum(counts.values())}
    paragraphs = [f"{literal(audit.name)}, {_entries(total)}: {tally(counts | unjudged)}."]
    paragraphs += map(_sentence, filter(None, [audit.shortfall]))
    paragraphs += (_assumed(table) for table in audit.tables)
    paragraphs += map(_assumed_of_tails, audit.tails)
    paragraphs += map(_sentence, warnings(audit))
    paragraphs += [f"{MEANINGS}, or has sizes or a level that cannot be."] if grids else []
    return [Section(TITLE, paragraphs, [*grids, *_differing_tails(audit.tails)])]


def _differs(finding: Finding) -> bool:
    return finding.verdict != "match" and not finding.is_on_curve


def _assumed_of_tails(table: AuditedTails) -> str:
    findings, rule = table.findings, table.findings[0].rule
    tails = either(list(dict.fromkeys(one.side.name.lower() for one in findings)), "and")
    sided = f", {sidedness(rule.alternative)}" if rule.statistic.directed else ""
    order = f" Its second size is taken as ${next(iter(rule.design.columns))}$." * table.is_swapped
    return (
        f"The table at {literal(place_of(table.found.sheet, table.found.line))} is read as "
        f"probabilities of {rule.name}{sided}, in the {tails} tail.{order} This fits "
        f"{count_verdicts(findings)['match']:,} of {_entries(len(findings))}."
    )


def _differing_tails(tables: Sequence[AuditedTails]) -> Iterator[Grid]:
    listed = [
        (a.found.sheet, one)
        for a in tables
        for one in a.findings
        if one.verdict not in ("match", None)
    ]
    if findings := [finding for _, finding in listed]:
        places = Column("Place", [_place(sheet, one.entry.cell) for sheet, one in listed], True)
        columns = tail_columns(findings, [_shown(one.entry.cell.text) for one in findings])
        yield Grid("Probabilities that differ", [places, *columns], notes=[f"{TAIL_MEANINGS}."])


def warnings(audit: FileAudit) -> Iterator[str]:
    """What a reader must know that the verdicts do not show."""
    yield from audit.notes.faults
    for table in audit.tables:
        if table.better is not None:
            agreeing, compared = table.better.agreement
            rest = tally(table.better.findings.counts)
            yield (
                f"the table at {table.found.place} fits another reading far better than the "
                f"stated one: {describe(table.better)}, under which {agreeing:,} of {compared:,} "
                f"entries agree{rest and f' ({rest})'}; the report lists those that still differ"
            )
        elif not table.fits:
            yield (
                f"neither the stated reading nor any other fits most entries of the table at "
                f"{table.found.place}; they are judged as stated"
            )
    count = audit.findings.count
    if unjudged := count(lambda one: one.verdict is None):
        yield (
            f"no exact value is known for {_entries(unjudged)}, left without a verdict; "
            f"{count(lambda one: one.is_on_curve):,} of them agree with the fitted curve, "
            f"which proves nothing"
        )
    if marked := count(lambda one: one.entry.is_fitted and one.verdict):
        yield f"the file marks {_entries(marked)} as fitted where an exact value exists to judge by"
    yield from dict.fromkeys(audit.notes.remarks)


def describe(judged: Judged) -> str:
    return f"{judged.convention.statistic}, {_levels(judged)}, {_rule(judged)}"


def _sentence(clause: str) -> str:
    return literal(f"{clause[0].upper()}{clause[1:]}.")


def _assumed(table: AuditedTable) -> str:
    judged, convention = table.judged, table.judged.convention
    statistic, levels, sided, rule = table.sources
    if "two-sided" in convention.rule.statistic.alternatives and sided != levels:
        levels = f"the level {levels}, its sidedness {sided}"
    if rule == INFERRED and not judged.is_strict:
        rule = "as is usual"
    text = (
        f"The table at {literal(table.found.place)} is read as {convention.statistic} "
        f"({statistic}), {_levels(judged)} ({levels}), {_rule(judged)} ({rule})."
    )
    equal_tails = {rule_for(convention.statistic, one.alternative) for one in judged.choices}
    alphas = {choice.alpha for choice in judged.choices}
    if INFERRED in (levels, sided) and len(alphas) == 1 == len(equal_tails):
        text += _same_numbers(judged.choices[0], judged)
    if convention.unit:
        text += f" Its entries are ${convention.unit}$ times {convention.rule.notation.symbol}."
    text += table.found.sizes and f" {table.found.sizes}"
    first = f"${next(iter(convention.rule.design.columns))}$"
    if convention.order == SMALLER_FIRST:
        text += f" The smaller size is taken as {first}."
    elif convention.order == BY_RANGES:
        text += " Its heads give the number of groups, and the size of each."
    elif table.found.first_size:
        is_down = (table.found.first_size == "down") == (convention.order == AS_HEADED)
        text += f" {first} runs {'down' if is_down else 'across'}."
    elif convention.order == SWAPPED:
        text += f" Its second size is taken as {first}."
    agreeing, compared = judged.agreement
    return f"{text} This fits {agreeing:,} of {_entries(compared)}."


def _same_numbers(choice: Choice, judged: Judged) -> str:
    both = judged.convention.only_side is None and rule_for(
        judged.convention.statistic, "two-sided"
    )
    if not both or both.fishers_view:
        return ""
    if choice.alternative == "two-sided":
        return f" One-sided at {level_text(choice.alpha / 2)} gives the same numbers."
    if 2 * choice.alpha >= 1:
        return ""
    return f" Two-sided at {level_text(2 * choice.alpha)} gives the same numbers."


def _levels(judged: Judged) -> str:
    by_alternative: dict[str, list[str]] = {}
    for alternative, alpha in dict.fromkeys(choice[:2] for choice in judged.choices):
        by_alternative.setdefault(alternative, []).append(level_text(alpha))
    return " and ".join(
        f"{sidedness(alternative)} at "
        + (", ".join(levels) if len(levels) <= _MOST_LEVELS else f"{len(levels)} levels")
        for alternative, levels in by_alternative.items()
    )


def _rule(judged: Judged) -> str:
    if judged.convention.is_nearest:
        return "rejecting at or beyond the entry whose tail is nearest the level"
    return f"rejecting {'strictly' if judged.is_strict else 'at or'} beyond each entry"


def _grid(caption: str, listed: Sequence[tuple[FoundTable, Finding]], is_mixed: bool) -> Grid:
    findings = [finding for _, finding in listed]
    places = [_place(table.sheet, finding.entry.cell) for table, finding in listed]
    printed = [_shown(one.entry.text) + FITTED * one.entry.is_fitted for one in findings]
    columns = [
        Column("Place", places, flush_left=True),
        *[Column("Statistic", [a.entry.statistic for a in findings], flush_left=True)] * is_mixed,
        *entry_columns(findings, printed, ""),
    ]
    if findings[0].verdict is None:
        return Grid(caption, columns, notes=["These have no verdict: the curve is not exact."])
    marks = [f"A dagger ({FITTED}) is on an entry that the file marks as fitted."]
    return Grid(caption, columns, notes=[_NOTE, *marks * any(a.entry.is_fitted for a in findings)])


def _excess(finding: Finding) -> float:
    return (finding.size or 0) / finding.entry.rule.tail_level(finding.entry.alpha).double


def _place(sheet: str, cell: PrintedCell | None) -> str:
    assert cell is not None
    if sheet:
        from openpyxl.utils import get_column_letter

        return literal(f"{sheet}!{get_column_letter(cell.column + 1)}{cell.line}")
    return f"line {cell.line}" + f", column {cell.column + 1}" * (cell.column >= 0)


def _shown(text: str) -> str:
    if text in ("", "-"):
        return NO_TEST if text else "blank"
    return literal(text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}...")


def _entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count:,} entries"
