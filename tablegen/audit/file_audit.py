"""The audit of a user's file: find its tables, work out what each is, and judge every entry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tablegen.audit.conventions import Choice, Convention
from tablegen.audit.identification import Identifier, Reading, SeriesKey, is_settled
from tablegen.audit.layouts.tables import FoundTable, find_tables
from tablegen.audit.layouts.vocabulary import Labels, Level
from tablegen.audit.printed import PrintedCell
from tablegen.audit.verdicts import Finding, judge
from tablegen.errors import TablegenError, choose
from tablegen.levels import read_levels
from tablegen.reading.files import Document
from tablegen.statistics import find_statistic

RULES = ("inclusive", "strict")
GIVEN, HEADED, INFERRED = "as given", "from the file's words", "from the numbers"
_SETTLE = "give --statistic, --alpha and --alternative to say what it is"


@dataclass(frozen=True)
class Judged:
    """A table's entries under one reading."""

    convention: Convention
    is_strict: bool
    choices: tuple[Choice, ...]
    findings: tuple[Finding, ...]

    @property
    def agreement(self) -> tuple[int, int]:
        """How many entries reject as they should, of those that could be compared."""
        compared = [one for one in self.findings if one.verdict != "illegible"]
        agreeing = (one.verdict in ("match", "equivalent") or one.is_on_curve for one in compared)
        return sum(agreeing), len(compared)


@dataclass(frozen=True)
class AuditedTable:
    sheet: str
    place: str
    first_size: str
    judged: Judged
    better: Judged | None
    """A reading that fits far better than the stated one."""
    fits: bool
    sources: tuple[str, str, str, str]
    """Where the statistic, the levels, the sidedness and the rule came from."""
    strays: tuple[PrintedCell, ...]


@dataclass(frozen=True)
class FileAudit:
    name: str
    tables: tuple[AuditedTable, ...]
    remarks: tuple[str, ...]
    """A sentence for each thing that was assumed about the text, or passed over."""


def read_given(statistic: object, alpha: object, alternative: object, rule: object) -> Labels:
    """The options, as labels of the whole file."""
    given = Labels()
    if statistic is not None:
        found = find_statistic(statistic)
        found.read_alternative(alternative)
        given = given._replace(statistics=(found.name,))
    if alpha is not None:
        given = given._replace(levels=tuple(map(Level, read_levels(alpha))))
    if alternative is not None:
        name = choose("alternative", alternative, ("two-sided", "less", "greater"))
        given = (
            given._replace(tails=2)
            if name == "two-sided"
            else given._replace(tails=1, alternative=name)
        )
    if rule is not None:
        given = given._replace(is_strict=choose("rule", rule, RULES) == "strict")
    return given


def audit_document(document: Document, given: Labels, decimal: str | None) -> FileAudit:
    remarks = [remark for sheet in document.sheets for remark in sheet.remarks]
    tables = [table for sheet in document.sheets for table in find_tables(sheet, remarks)]
    if not tables:
        raise TablegenError(
            f"found no critical values by sample size in {document.name}; head its rows and "
            f"columns with the sizes, or give it columns named n1 and n2, or set --delimiter"
        )
    has_decimal_commas = (decimal or ("," if document.sheets[0].delimiter == ";" else ".")) == ","
    audited = []
    for table in _selected(tables, given, remarks):
        results = _audit_grid(table, given, "." if has_decimal_commas else ",", remarks)
        audited += results
        if not results:
            remarks.append(
                f"no one statistic and level fits most entries of the table at {table.place}, so "
                f"it was not judged"
            )
    if not audited:
        raise TablegenError(
            f"no one statistic and level fits most entries of {document.name}, so none is "
            f"guessed; {_SETTLE}"
        )
    return FileAudit(document.name, tuple(audited), tuple(dict.fromkeys(remarks)))


def _selected(tables: Sequence[FoundTable], given: Labels, remarks: list[str]) -> list[FoundTable]:
    """Where a file states the given statistic or level beside others, the option picks it out."""
    for kind, values in (("statistics", _statistics), ("levels", _alphas)):
        stated = [
            {labels: values(labels.over(table.caption)) for labels in table.cells}
            for table in tables
        ]
        wanted, sets = values(given), [found for some in stated for found in some.values()]
        if any(wanted & found for found in sets) and any(one and not wanted & one for one in sets):
            remarks.append(f"entries that the file gives for other {kind} were left out")
            kept = (
                {key: table.cells[key] for key, one in some.items() if wanted & one or not one}
                for table, some in zip(tables, stated, strict=True)
            )
            tables = [replace(a, cells=b) for a, b in zip(tables, kept, strict=True) if b]
    return list(tables)


def _statistics(labels: Labels) -> set[object]:
    return set(labels.statistics)


def _alphas(labels: Labels) -> set[object]:
    return {level.alpha for level in labels.levels}


def _audit_grid(
    table: FoundTable, given: Labels, thousands: str, remarks: list[str]
) -> list[AuditedTable]:
    """The table as one, or as two triangles that share a grid, if only that fits closely."""
    whole = _audit_table(table, given, thousands, remarks)
    if table.first_size and not _fits_closely(whole):
        for diagonal in (0, 1):
            halves = [_triangle(table, diagonal, is_upper) for is_upper in (True, False)]
            first = _audit_table(halves[0], given, thousands, []) if halves[0].cells else None
            if first and _fits_closely(first) and halves[1].cells:
                own: list[str] = []
                second = _audit_table(halves[1], given, thousands, own)
                if second and _fits_closely(second) and not own and _differ(first, second):
                    return [first, second]
    return [whole] if whole else []


def _triangle(table: FoundTable, diagonal: int, is_upper: bool) -> FoundTable:
    cells = {
        labels: [cell for cell in some if (cell.second - cell.first >= diagonal) == is_upper]
        for labels, some in table.cells.items()
    }
    kept = {labels: some for labels, some in cells.items() if some}
    return replace(table, cells=kept, strays=table.strays if is_upper else [])


def _fits_closely(table: AuditedTable | None) -> bool:
    if table is None:
        return False
    agreeing, compared = (table.better or table.judged).agreement
    return 8 * agreeing >= 7 * compared


def _differ(one: AuditedTable, other: AuditedTable) -> bool:
    """Whether two triangles are large enough to be told apart, and are."""
    first, second = (table.better or table.judged for table in (one, other))
    return first.choices != second.choices and min(len(first.findings), len(second.findings)) >= 10


def _audit_table(
    table: FoundTable, given: Labels, thousands: str, remarks: list[str]
) -> AuditedTable | None:
    identifier = Identifier(table, given, thousands)
    identity = identifier.identify()
    if identity is None:
        return None
    reading, better = identity
    unsettled = [key for key, series in reading.series.items() if not is_settled(series)]
    if better is None and unsettled:
        if len(unsettled) == len(reading.series):
            return None
        cell = table.cells[unsettled[0].labels][0]
        remarks.append(
            f"no one level fits the entries like that in line {cell.line}, column "
            f"{cell.column + 1}, so they were not judged"
        )
    judged = _judged(table, reading, unsettled if better is None else [])
    said = [identifier.said(labels) for labels in table.cells]
    is_stated = len(identifier.named) == 1 and all(one.is_stated for one in reading.series.values())
    if better is None and not is_stated and not _holds_throughout(judged):
        return None
    is_sided = all(one.tails or any(level.tails for level in one.levels) for one in said)
    sources = (
        _source(bool(given.statistics), identifier.named == (reading.convention.statistic,)),
        _source(bool(given.levels), all(one.is_levelled for one in reading.series.values())),
        _source(bool(given.tails), is_sided),
        _source(given.is_strict is not None, identifier.stated_rule is not None),
    )
    return AuditedTable(
        table.sheet,
        table.place,
        table.first_size,
        judged,
        None if better is None else _judged(table, better, []),
        reading.fits or not reading.misses,
        sources,
        tuple(table.strays),
    )


def _holds_throughout(judged: Judged) -> bool:
    """Whether what a sample of the numbers suggested is true of most."""
    numbers = [one for one in judged.findings if one.entry.number and one.entry.is_legible]
    exact = [
        one for one in numbers if one.verdict and not (one.entry.cell and one.entry.cell.is_fitted)
    ]
    return 2 * sum(one.verdict in ("match", "equivalent") for one in exact) >= len(exact)


def _source(is_given: bool, is_headed: bool) -> str:
    return GIVEN if is_given else HEADED if is_headed else INFERRED


def _judged(table: FoundTable, reading: Reading, left_out: Sequence[SeriesKey]) -> Judged:
    choices = {key: one.choice for key, one in reading.series.items() if key not in left_out}
    entries = [
        entry
        for (labels, part, width), choice in choices.items()
        for entry in reading.convention.entries(table.cells[labels], part, width, choice)
    ]
    entries.sort(key=lambda entry: (entry.cell.row, entry.cell.column) if entry.cell else ())
    findings = tuple(judge(entries, reading.is_strict))
    distinct = tuple(dict.fromkeys(choices.values()))
    return Judged(reading.convention, reading.is_strict, distinct, findings)
