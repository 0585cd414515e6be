"""A verdict and a true size for every printed entry, as a result."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import chain

from tablegen.audit.printed import PrintedCell
from tablegen.audit.probabilities.verdicts import TailFinding
from tablegen.audit.verdicts import WRONG, Finding, count_verdicts, tally
from tablegen.core.decimals import level_number, level_text, number_text
from tablegen.core.design import size_columns
from tablegen.core.rule import rule_for
from tablegen.render.page import NO_TEST, Column, Section
from tablegen.render.records import Field, Records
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

    _findings: tuple[Finding, ...]
    _pages: Callable[[dict[str, int]], list[Section]] = field(compare=False)
    """From the counts."""
    _strays: tuple[tuple[str, PrintedCell], ...] = ()
    """Cells whose sizes or level cannot be read, each with its table's statistic."""
    _is_in_doubt: bool = False
    _tails: tuple[TailFinding, ...] = ()

    @property
    def counts(self) -> dict[str, int]:
        """How many entries have each verdict. One with no exact value has none."""
        counts = count_verdicts(self._findings, self._tails)
        return counts | {"illegible": counts["illegible"] + len(self._strays)}

    @property
    def passed(self) -> bool:
        """Whether nothing is wrong, and enough could be judged to say so."""
        counts = self.counts
        return not (self._is_in_doubt or any(counts[verdict] for verdict in WRONG))

    def __repr__(self) -> str:
        return f"<Verification: {tally(self.counts) or 'no entry has an exact value'}>"

    def _records(self) -> Records:
        is_whole = (
            all(isinstance(one.exact, int | None) for one in self._findings) and not self._tails
        )
        sizes = _size_columns(self._findings) | size_columns(one.rule.design for one in self._tails)
        columns = {
            "statistic": str, **sizes, "alpha": float, "alternative": str, "tail": str,
            "printed": str, "exact": int if is_whole else float, "size": float, "verdict": str,
        }  # fmt: skip
        if not self._tails:
            return Records.of_rows(columns, self._rows(list(sizes)))
        are_whole = all(one.entry.value.isdigit() for one in self._tails if one.entry.value)
        rows = chain(
            ((*row, None) for row in self._rows(list(sizes))), self._tail_rows(list(sizes))
        )
        return Records.of_rows(columns | {"value": int if are_whole else float}, rows)

    def _tail_rows(self, size_names: Sequence[str]) -> Iterator[tuple[Field, ...]]:
        for entry, rule, sizes, side, verdict, exact, size in self._tails:
            record = rule.design.record(sizes) if sizes else {}
            test = None, rule.alternative if rule.statistic.directed else None, side.name.lower()
            value = (
                (Fraction if "/" in entry.value else Decimal)(entry.value) if entry.value else None
            )
            judged = _inert(entry.cell.text), exact, size, verdict
            yield rule.name, *map(record.get, size_names), *test, *judged, value

    def _rows(self, size_names: Sequence[str]) -> Iterator[tuple[Field, ...]]:
        level = lru_cache(level_number)
        for finding in self._findings:
            entry = finding.entry
            sizes = map(entry.rule.design.record(entry.sizes).get, size_names)
            cell = entry.statistic, *sizes, level(entry.alpha), entry.alternative
            printed = entry.side.name.lower(), _inert(entry.text) or None
            yield *cell, *printed, finding.exact_number, finding.size, finding.verdict
        for name, stray in self._strays:
            yield name, *[None] * (len(size_names) + 3), _inert(stray.text), None, None, "illegible"

    def _sections(self) -> list[Section]:
        return self._pages(self.counts)


def entry_columns(findings: Sequence[Finding], printed: list[str], unknown: str) -> list[Column]:
    """Which entries these are, and any verdicts. ``unknown`` stands for an unknown exact value."""
    entries = [finding.entry for finding in findings]
    records = [entry.rule.design.record(entry.sizes) for entry in entries]
    columns = [
        *size_stub({key: [one.get(key, "") for one in records] for key in _size_columns(findings)}),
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


def _size_columns(findings: Sequence[Finding]) -> dict[str, type]:
    names = dict.fromkeys(finding.entry.statistic for finding in findings)
    return size_columns(rule_for(name).design for name in names)


def _inert(text: str) -> str:
    """A file's text as a field that no spreadsheet takes for a formula."""
    if _HARMLESS.fullmatch(text):
        return text[:_LONGEST_FIELD]
    line = " ".join(text[:_LONGEST_FIELD].split())
    # Some spreadsheets also part fields at semicolons.
    return re.sub(r"(^|;[ \"]*)(?=[-=+@\uff1d\uff0b\uff0d\uff20])", r"\1'", line)
