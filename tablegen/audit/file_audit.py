"""The audit of a user's file: find its tables, have each judged, and weigh what was not."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from tablegen.audit.arrays.finding import Arrays, find_arrays
from tablegen.audit.arrays.placing import place_arrays
from tablegen.audit.arrays.sizing import FEWEST_NUMBERS, GivenSizes, read_given_sizes
from tablegen.audit.arrays.sources import BareGrids, CodeSource
from tablegen.audit.findings import Findings
from tablegen.audit.layouts.synonyms import with_usual_heads
from tablegen.audit.layouts.tables import FoundTable, find_tables
from tablegen.audit.layouts.vocabulary import FIRST, SECOND, Axis, Labels, Level
from tablegen.audit.notes import Notes
from tablegen.audit.probabilities.identification import AuditedTails, audit_probabilities
from tablegen.audit.probabilities.printed import Named
from tablegen.audit.probabilities.verdicts import TailFinding
from tablegen.audit.table_audit import (
    GIVEN,
    AuditedTable,
    audit_table,
    fits_closely,
    is_as_stated,
    proof,
)
from tablegen.audit.verdicts import Verdicted
from tablegen.core.conventions import RULES
from tablegen.core.design import Design
from tablegen.core.errors import TablegenError, choose, either, quoted
from tablegen.core.levels import read_levels
from tablegen.core.registry import designs, find_statistic, size_flags
from tablegen.core.statistic import EITHER, alternative_name
from tablegen.reading.cells import Sheet
from tablegen.reading.code import code_in
from tablegen.reading.dataframes import frame_document
from tablegen.reading.files import Document, document_of
from tablegen.reading.options import TextOptions
from tablegen.reading.source import STANDARD_INPUT, read_bytes, source_name

_STATED: dict[str, Callable[[Labels], set[object]]] = {
    "statistics": lambda labels: set(labels.statistics),
    "levels": lambda labels: {level.alpha for level in labels.levels},
}
_SETTLE = "give --statistic, --alpha and --alternative to say what it is"


@dataclass(frozen=True)
class Given:
    """The options: labels of the whole file, and the sizes of its arrays."""

    labels: Labels
    sizes: GivenSizes
    designs: Sequence[Design]
    """Those that they speak of."""


@dataclass(frozen=True)
class FileAudit:
    name: str
    tables: tuple[AuditedTable, ...]
    notes: Notes
    tails: Sequence[AuditedTails] = ()
    """The tables of probabilities."""

    def tail_findings(self) -> Iterator[TailFinding]:
        return (finding for table in self.tails for finding in table.findings)

    def count(self, holds: Callable[[Verdicted], bool]) -> int:
        """Of the findings of both kinds, by their verdicts."""
        return self.findings.count(holds) + sum(map(holds, self.tail_findings()))

    @cached_property
    def findings(self) -> Findings:
        return Findings.joined([table.judged.findings for table in self.tables])

    @property
    def entries(self) -> int:
        return (
            self.notes.unjudged
            + sum(map(_entries, self.tables))
            + sum(len(one.findings) for one in self.tails)
        )

    @property
    def is_wrong(self) -> bool:
        return bool(self.notes.faults or self.count(lambda one: one.is_wrong))

    @cached_property
    def shortfall(self) -> str:
        """Why too little was judged for an answer, if so."""
        doubts = [*self.notes.doubts, *filter(None, map(_mostly_unread, self.tables))]
        judged = self.count(lambda one: one.verdict not in (None, "illegible"))
        if 2 * judged >= self.entries:
            return f"{self.name} cannot pass: {doubts[0]}" if doubts and not self.is_wrong else ""
        if 2 * self.count(lambda one: one.verdict is None) >= self.entries - judged:
            doubts = ["no exact value is known for the rest"]
        reason = self.notes.advice or [*doubts, *self.notes.remarks, "the rest cannot be read"][0]
        return f"only {judged:,} of {self.entries:,} entries of {self.name} were judged: {reason}"


def _entries(table: AuditedTable) -> int:
    return len(table.judged.findings) + len(table.found.strays) + table.unsettled


def _mostly_unread(table: AuditedTable) -> str:
    if 2 * table.judged.agreement[1] >= _entries(table):
        return ""
    return f"most entries of the table at {table.found.place} are illegible, or have no known level"


def read_given(
    ranges: Mapping[str, Any], statistic: Any, alpha: Any, alternative: Any, rule: Any
) -> Given:
    given = Labels()
    if statistic is not None:
        found = find_statistic(statistic)
        found.read_alternative(alternative)
        given = given._replace(statistics=(found.name,))
    if alpha is not None:
        given = given._replace(levels=tuple(map(Level, read_levels(alpha))))
    if alternative is not None:
        name = choose("alternative", alternative_name(alternative), list(EITHER))
        given = given._replace(
            tails=len(EITHER[name]), alternative=None if name == "two-sided" else name
        )
    if rule is not None:
        given = given._replace(rule=choose("rule", rule, RULES))
    if statistic is None:
        return Given(given, *read_given_sizes(ranges, designs()))
    found.design.keyed(found.name, (), ranges, "--")
    return Given(given, read_given_sizes(ranges, [found.design])[0], [found.design])


def open_table(source: object, options: TextOptions) -> Document:
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(source, pandas.DataFrame):
        return frame_document(source)
    path = os.fspath(source) if isinstance(source, os.PathLike) else source
    if isinstance(path, str) and re.match(r"\w{2,}://", path):
        raise TablegenError(f"{quoted(path)} is a URL, which is never fetched; save it as a file")
    is_name = isinstance(source, str) and re.fullmatch(r"[\w-]{1,60}", source)
    if not isinstance(path, str) or (
        is_name and path != STANDARD_INPUT and not Path(path).exists()
    ):
        raise TablegenError(
            f"unknown table {quoted(source)}; name a file, or a paper's table from 'verify --help'"
        )
    return document_of(read_bytes(path), source_name(path), options)


def audit_document(document: Document, given: Given, options: TextOptions) -> FileAudit:
    name, sheets, labels = document.name, document.sheets, given.labels
    notes = Notes([remark for sheet in sheets for remark in sheet.remarks])
    if document.format == "workbook" and notes.remarks:  # Those are on its formulas.
        notes.advice = notes.remarks[0]
    is_comma = (options.decimal or ("," if sheets[0].delimiter == ";" else ".")) == ","
    thousands = "." if is_comma else ","
    arrays, tables = Arrays(), []
    if document.text and not options.delimiter and (code := code_in(document.text, name)):
        arrays = find_arrays(CodeSource(code), notes, given.designs)
        # Links and the parentheses of true sizes can make a table with pipes look like an array.
        rows = sheets[0].rows() if document.format == "markdown" else ()
        if not any(row.line in arrays.lines and not row.is_prose for row in rows):
            tables = [*arrays.records, *place_arrays(arrays.found, labels, given.sizes, notes)]
            has_any = tables or arrays.tails or notes.advice
            is_code = document.format in ("delimited", "spaced") and has_any
            sheets = [] if is_code else [sheets[0].without(lambda _, row: row.line in arrays.lines)]
    audited = _audit_tables(tables, labels, thousands, notes)
    single = _single_sizes(given)
    tails, sheets = audit_probabilities(arrays.tails, sheets, labels, single, notes)
    headed, more = _audit_sheets(sheets, given, thousands, notes)
    if notes.obstacle or not (audited or more or tails):
        raise TablegenError(notes.obstacle or _refusal(name, bool(tables or headed), notes))
    is_sized = any(GIVEN in table.found.sizes for table in (*audited, *more))
    is_sized |= any(size in one.findings[0].sizes for one in tails for _, size in single)
    if any(given.sizes) and not is_sized:
        raise TablegenError(
            f"sizes ({size_flags()}) are for an array with as many rows and columns, and no sizes "
            f"of its own; {name} has none, so correct them or leave them out"
        )
    return FileAudit(name, (*audited, *more), notes, tails)


def _single_sizes(given: Given) -> Named:
    ranked = zip((FIRST, SECOND), given.sizes, strict=True)
    return [(Axis(rank, ""), some[0]) for rank, some in ranked if len(some) == 1]


def _refusal(name: str, has_tables: bool, notes: Notes) -> str:
    if notes.advice:
        return f"nothing in {name} was judged: {notes.advice}"
    if has_tables:
        return (
            f"no one statistic and level fits most entries of {name}, so none is guessed; {_SETTLE}"
        )
    return (
        f"found no critical values by sample size in {name}; head its rows and columns with the "
        f"sizes, or give it columns named n1 and n2, n, k and n, or sizes, or set --delimiter; "
        f"a bare list needs --statistic"
    )


def _audit_sheets(
    sheets: Sequence[Sheet], given: Given, thousands: str, notes: Notes
) -> tuple[bool, list[AuditedTable]]:
    """Whether any table has heads, and the audit: by those, unless they prove to be entries."""
    has_tables, audited, own = _by_heads(sheets, given, thousands)
    is_whole = _is_proved(audited) and not (own.unjudged or any(a.unsettled for a in audited))
    if not is_whole and (renamed := list(map(with_usual_heads, sheets))) != list(sheets):
        second = _by_heads(renamed, given, thousands)
        if proof(second[1]) > proof(audited):
            has_tables, audited, own = second
    if not _is_proved(audited):
        grids, other = [BareGrids(sheet) for sheet in sheets], Notes()
        found = [one for grid in grids for one in find_arrays(grid, other, given.designs).found]
        placed = place_arrays(found, given.labels, given.sizes, other)
        bare = _audit_tables(placed, given.labels, thousands, other)
        if proof(bare) > proof(audited) and not other.doubts:
            audited, own = bare, other
        elif any(grid.lacks_corner for grid in grids) and not any(
            one.fits or one.better for one in audited
        ):
            audited, own.advice = [], other.advice
    notes.add(own)
    return has_tables, audited


def _by_heads(
    sheets: Sequence[Sheet], given: Given, thousands: str
) -> tuple[bool, list[AuditedTable], Notes]:
    notes = Notes()
    tables = [table for sheet in sheets for table in find_tables(sheet, notes)]
    return bool(tables), _audit_tables(tables, given.labels, thousands, notes), notes


def _is_proved(audited: Sequence[AuditedTable]) -> bool:
    is_enough = proof(audited) >= FEWEST_NUMBERS or (audited and all(map(is_as_stated, audited)))
    return bool(is_enough) and all(map(fits_closely, audited))


def _audit_tables(
    tables: Sequence[FoundTable], given: Labels, thousands: str, notes: Notes
) -> list[AuditedTable]:
    audited = []
    for table in _selected(tables, given, notes.remarks):
        for name in (name for name in given.statistics if not table.suits(name)):
            heads = either(list(find_statistic(name).design.columns), "and")
            notes.obstacle = notes.obstacle or (
                f"the table at {table.place} is by other sizes than {name}, whose heads are "
                f"{heads} alone; correct --statistic, or leave it out"
            )
        results = audit_table(table, given, thousands, notes.remarks)
        audited += results
        if not results:
            every = [sizes for some in table.cells.values() for sizes in some.sizes]
            notes.pass_over(
                f"no one statistic and level fits most entries of the table at {table.place}, so "
                f"it was not judged",
                len(every),
                is_doubt=any(len(set(sizes)) > 1 for sizes in every),  # Else of any other test.
            )
    return audited


def _selected(tables: Sequence[FoundTable], given: Labels, remarks: list[str]) -> list[FoundTable]:
    """Where a file states the given statistic or level beside others, the option picks it out."""
    for kind, values in _STATED.items():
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
