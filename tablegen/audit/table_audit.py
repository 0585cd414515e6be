"""The audit of one table whose sizes are known: work out what it is, and judge every entry."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tablegen.audit.columnar import where
from tablegen.audit.conventions import Choice, Convention
from tablegen.audit.findings import Findings
from tablegen.audit.identification import Identifier, Reading, SeriesKey, unsettled_series
from tablegen.audit.judging import judge_all
from tablegen.audit.layouts.tables import FoundTable
from tablegen.audit.layouts.unprinted import without_ends
from tablegen.audit.layouts.vocabulary import LISTED, Labels, has_count
from tablegen.audit.verdicts import Finding

GIVEN, HEADED, INFERRED = "as given", "from the file's words", "from the numbers"


@dataclass(frozen=True)
class Judged:
    """A table's entries under one reading."""

    convention: Convention
    is_strict: bool
    series: Mapping[SeriesKey, Choice]
    findings: Findings

    @property
    def choices(self) -> tuple[Choice, ...]:
        return tuple(dict.fromkeys(self.series.values()))

    @property
    def agreement(self) -> tuple[int, int]:
        """How many entries reject as they should, of those that could be compared."""
        count = self.findings.count
        return count(lambda one: one.agrees), count(lambda one: one.verdict != "illegible")


@dataclass(frozen=True)
class AuditedTable:
    found: FoundTable
    judged: Judged
    better: Judged | None
    """A reading that fits far better than the stated one."""
    fits: bool
    sources: tuple[str, str, str, str]
    """Where the statistic, the levels, the sidedness and the rule came from."""
    unsettled: int
    """How many entries were left out, because their level is unknown."""

    @property
    def best(self) -> Judged:
        return self.better or self.judged


def proof(tables: Iterable[AuditedTable]) -> int:
    """How many critical values bear the readings out. "No test" fits too much to count."""
    findings = (table.best.findings for table in tables)
    return sum(some.count(lambda a: a.bears_out and not a.is_empty_match) for some in findings)


def audit_table(
    table: FoundTable, given: Labels, thousands: str, remarks: list[str]
) -> list[AuditedTable]:
    """The table as one, or as two triangles that share a grid, if only that fits closely."""
    whole = _audit_as_one(table, given, thousands, remarks)
    if table.first_size and not table.is_by_count and not fits_closely(whole):
        for diagonal in (0, 1):
            halves = [_triangle(table, diagonal, is_upper) for is_upper in (True, False)]
            first = _audit_as_one(halves[0], given, thousands, []) if halves[0].cells else None
            if first and fits_closely(first) and halves[1].cells:
                own: list[str] = []
                second = _audit_as_one(halves[1], given, thousands, own)
                if second and fits_closely(second) and not own and _differ(first, second):
                    return [first, second]
    return [whole] if whole else []


def _triangle(table: FoundTable, diagonal: int, is_upper: bool) -> FoundTable:
    cells = {
        labels: some.take(where(lambda a: (a[-1] - a[0] >= diagonal) == is_upper, some.sizes))
        for labels, some in table.cells.items()
    }
    kept = {labels: some for labels, some in cells.items() if some}
    return replace(table, cells=kept, strays=table.strays if is_upper else [])


def fits_closely(table: AuditedTable | None) -> bool:
    if table is None:
        return False
    return 8 * table.best.findings.count(lambda one: one.bears_out) >= 7 * table.best.agreement[1]


def is_as_stated(table: AuditedTable) -> bool:
    """Whether it says what it is, and every entry bears that out."""
    return INFERRED not in table.sources[:3] and table.judged.agreement[0] == len(
        table.judged.findings
    )


def _differ(one: AuditedTable, other: AuditedTable) -> bool:
    """Whether two triangles are large enough to be told apart, and are."""
    first, second = one.best, other.best
    return first.choices != second.choices and min(len(first.findings), len(second.findings)) >= 10


def _audit_as_one(
    table: FoundTable, given: Labels, thousands: str, remarks: list[str]
) -> AuditedTable | None:
    identifier = Identifier(table, given, thousands)
    identity = identifier.identify()
    if identity is None:
        return None
    reading, better = identity
    unsettled = unsettled_series(reading)
    if better is None and unsettled:
        if len(unsettled) == len(reading.series):
            return None
        (cell,) = table.cells[unsettled[0].labels].take(slice(1))
        remarks.append(
            f"no one level fits the entries like that in line {cell.line}, column "
            f"{cell.column + 1}, so they were not judged"
        )
    left_out = unsettled if better is None else []
    judged = _judged(table, reading, left_out)
    said = [identifier.said(labels) for labels in table.cells]
    is_stated = len(identifier.named) == 1 and all(one.is_stated for one in reading.series.values())
    if better is None and not is_stated and not _holds_throughout(judged):
        return None
    is_sided = all(one.tails or any(level.tails for level in one.levels) for one in said)
    sources = (
        _source(bool(given.statistics), identifier.named == (reading.convention.statistic,)),
        _source(bool(given.levels), all(one.is_levelled for one in reading.series.values())),
        _source(bool(given.tails), is_sided),
        _source(given.rule is not None, identifier.stated_rule is not None),
    )
    other = None if better is None else _judged(table, better, [])
    count = sum(len(table.cells[key.labels]) for key in left_out)
    # The sample has no exact values past the limit of the method auto.
    fits = reading.fits or not reading.misses or 2 * judged.agreement[0] > judged.agreement[1]
    return AuditedTable(table, judged, other, fits, sources, count)


def _holds_throughout(judged: Judged) -> bool:
    """Whether what a sample of the numbers suggested is true of most."""

    def is_exact(one: Finding) -> bool:
        has_number = one.entry.number and one.entry.is_legible
        return bool(has_number and one.verdict and not (one.is_empty_match or one.entry.is_fitted))

    count = judged.findings.count
    return 2 * count(lambda one: is_exact(one) and one.bears_out) >= count(is_exact)


def _source(is_given: bool, is_headed: bool) -> str:
    return GIVEN if is_given else HEADED if is_headed else INFERRED


def _judged(table: FoundTable, reading: Reading, left_out: Sequence[SeriesKey]) -> Judged:
    choices = {key: one.choice for key, one in reading.series.items() if key not in left_out}
    series = [(table.cells[key.labels], key.part, key.width, one) for key, one in choices.items()]
    entries, design = reading.convention.entries(series), reading.convention.rule.design
    if has_count(design) and LISTED not in table.axes:
        entries = without_ends(entries, design)
    assert entries.cells is not None
    entries = entries.take(np.lexsort((entries.cells.columns, entries.cells.rows)))
    findings = judge_all(entries, reading.is_strict)
    return Judged(reading.convention, reading.is_strict, choices, findings)
