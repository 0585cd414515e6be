"""A verdict and a true size for every printed entry, as a result."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from tablegen.audit.columnar import Coded
from tablegen.audit.findings import Findings, fractions_in
from tablegen.audit.printed import PrintedCell
from tablegen.audit.probabilities.verdicts import TailFinding
from tablegen.audit.verdicts import WRONG, Finding, count_verdicts, tally
from tablegen.core.decimals import level_number, level_text, number_text
from tablegen.core.design import size_columns
from tablegen.core.rule import rule_for
from tablegen.render.columns import Listed, Repeated
from tablegen.render.page import NO_TEST, Column, Section
from tablegen.render.records import Block, Field, Records
from tablegen.render.report import Report
from tablegen.tabulation.numbers import size_column
from tablegen.tabulation.pages import size_stub

TITLE = "Printed entries against exact values"
MEANINGS = (
    "A match is the exact value, and an equivalent entry is another number that rejects the same "
    "outcomes. A conservative entry rejects fewer, and a liberal one more. An illegible one cannot "
    "be read"
)
_HARMLESS = re.compile(r"[-+]?[\d.,]*")
_LONGEST_FIELD = 200


@dataclass(frozen=True, repr=False)
class Verification(Report):
    """Printed tables, each with a finding for every entry."""

    _findings: Findings | tuple[Finding, ...]
    _pages: Callable[[dict[str, int]], list[Section]] = field(compare=False)
    """From the counts."""
    _strays: tuple[tuple[str, PrintedCell], ...] = ()
    """Cells whose sizes or level cannot be read, each with its table's statistic."""
    _is_in_doubt: bool = False
    _tails: tuple[TailFinding, ...] = ()

    @cached_property
    def _columns(self) -> Findings:
        found = self._findings
        return found if isinstance(found, Findings) else Findings.of(found)

    @property
    def counts(self) -> dict[str, int]:
        """How many entries have each verdict. One with no exact value has none."""
        tails = count_verdicts(self._tails)
        counts = {name: count + tails[name] for name, count in self._columns.counts.items()}
        return counts | {"illegible": counts["illegible"] + len(self._strays)}

    @property
    def passed(self) -> bool:
        """Whether nothing is wrong, and enough could be judged to say so."""
        counts = self.counts
        return not (self._is_in_doubt or any(counts[verdict] for verdict in WRONG))

    def __repr__(self) -> str:
        return f"<Verification: {tally(self.counts) or 'no entry has an exact value'}>"

    def _records(self) -> Records:
        findings = self._columns
        is_whole = not (self._tails or findings.count(lambda one: type(one.exact) is Fraction))
        names = findings.entries.tests.map(lambda one: one.statistic)
        sizes = _size_columns(names) | size_columns(one.rule.design for one in self._tails)
        columns = {
            "statistic": str, **sizes, "alpha": float, "alternative": str, "tail": str,
            "printed": str, "exact": int if is_whole else float, "size": float, "verdict": str,
        }  # fmt: skip
        if self._tails:
            are_whole = all(one.entry.value.isdigit() for one in self._tails if one.entry.value)
            columns["value"] = int if are_whole else float
        value = [None] * bool(self._tails)
        strays = (
            (name, *[None] * (len(sizes) + 3), _inert(cell.text), None, None, "illegible", *value)
            for name, cell in self._strays
        )
        others = Records.of_rows(columns, chain(strays, self._tail_rows(list(sizes))))
        blocks = (
            [*_block(some, list(sizes)), *[Listed([None] * len(some))] * len(value)]
            for some in findings.blocks()
        )
        return Records(columns, chain(blocks, others.blocks))

    def _tail_rows(self, size_names: Sequence[str]) -> Iterator[tuple[Field, ...]]:
        for entry, rule, sizes, side, verdict, exact, size in self._tails:
            record = rule.design.record(sizes) if sizes else {}
            test = None, rule.alternative if rule.statistic.directed else None, side.name.lower()
            value = (
                (Fraction if "/" in entry.value else Decimal)(entry.value) if entry.value else None
            )
            judged = _inert(entry.cell.text), exact, size, verdict
            yield rule.name, *map(record.get, size_names), *test, *judged, value

    def _sections(self) -> list[Section]:
        return self._pages(self.counts)


def verification_records(verification: Verification) -> Records:
    """For a writer that takes them a block at a time."""
    return verification._records()


def _block(findings: Findings, size_names: Sequence[str]) -> Block:
    entries = findings.entries
    tests = entries.tests.used()
    designs = tests.map(lambda one: rule_for(one.statistic).design).merged()
    sizes = {name: np.full(len(findings), None) for name in size_names}
    for design, rows in designs.groups():
        own = entries.sizes.take(rows).used()
        for name, values in design.records(own.values).items():
            sizes[name][rows] = Coded(values, own.codes).array()
    exact = findings.exact.copy()
    fractions = fractions_in(exact)
    exact[fractions] = [one.exact_number for one in findings.take(fractions)]
    true_sizes = Coded.of(np.where(np.isnan(findings.sizes), np.array(None), findings.sizes))
    columns: list[Coded[Any]] = [
        tests.map(lambda one: one.statistic),
        *map(Coded.of, sizes.values()),
        tests.map(lambda one: level_number(one.alpha)),
        tests.map(lambda one: one.alternative),
        tests.map(lambda one: one.side.name.lower()),
        entries.spelled.used().map(lambda one: _inert(one[0]) or None),
        true_sizes,
        findings.outcomes.used().map(lambda one: one[0]),
    ]
    *first, size, verdict = (Repeated(one.values, one.codes.astype(np.int64)) for one in columns)
    return [*first, Listed(exact.tolist()), size, verdict]


def entry_columns(findings: Sequence[Finding], printed: list[str], unknown: str) -> list[Column]:
    """Which entries these are, and any verdicts. ``unknown`` stands for an unknown exact value."""
    entries = [finding.entry for finding in findings]
    records = [entry.rule.design.record(entry.sizes) for entry in entries]
    sizes = _size_columns(entry.statistic for entry in entries)
    columns = [
        *size_stub({key: [one.get(key, "") for one in records] for key in sizes}),
        Column("$α$", [level_text(entry.alpha) for entry in entries]),
        Column("Tail", [entry.side.name.lower() for entry in entries], flush_left=True),
        Column("Printed", printed),
    ]
    exact = [
        number_text(number)
        if (number := one.exact_number) is not None
        else (unknown if one.verdict == "illegible" else NO_TEST)
        for one in findings
    ]
    verdicts = Column("Verdict", [one.verdict or "" for one in findings], flush_left=True)
    judged = [Column("Exact", exact), size_column(one.size for one in findings), verdicts]
    return columns + judged * (findings[0].verdict is not None)


def _size_columns(statistics: Iterable[str]) -> dict[str, type]:
    return size_columns(rule_for(name).design for name in dict.fromkeys(statistics))


def _inert(text: str) -> str:
    """A file's text as a field that no spreadsheet takes for a formula."""
    if _HARMLESS.fullmatch(text):
        return text[:_LONGEST_FIELD]
    line = " ".join(text[:_LONGEST_FIELD].split())
    # Some spreadsheets also part fields at semicolons.
    return re.sub(r"(^|;[ \"]*)(?=[-=+@\uff1d\uff0b\uff0d\uff20])", r"\1'", line)
