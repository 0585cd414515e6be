"""A verdict and a true size for every printed entry."""

import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.audit.paper_report import Papers, paper_sections
from tablegen.audit.printed import PRINTED_TABLES, PrintedCell
from tablegen.audit.verdicts import Finding, count_verdicts, judge, tally
from tablegen.decimals import level_number, size_decimal
from tablegen.errors import TablegenError, either, folded, quoted
from tablegen.levels import LevelLike
from tablegen.render.page import Section
from tablegen.render.records import Field, Records
from tablegen.render.report import Report
from tablegen.sizes import SizesLike

# Reading files takes many modules, which no other command should wait for.
if TYPE_CHECKING:
    from collections.abc import Iterable

    import pandas as pd

    from tablegen.audit.file_audit import FileAudit
    from tablegen.reading.files import Document
    from tablegen.reading.options import TextOptions

_HARMLESS = re.compile(r"[-+]?[\d.,]*")
_LONGEST_FIELD = 200


@dataclass(frozen=True, repr=False)
class Verification(Report):
    """Printed tables, each with a finding for every entry."""

    _papers: Papers = ()
    _file: "FileAudit | None" = None

    @property
    def counts(self) -> dict[str, int]:
        """How many entries have each verdict. One with no exact value has none."""
        counts = count_verdicts(self._findings())
        counts["illegible"] += sum(1 for _ in self._strays())
        return counts

    @property
    def passed(self) -> bool:
        """Whether nothing is wrong, and enough could be judged to say so."""
        if self._file is not None:
            return not (self._file.is_wrong or self._file.shortfall)
        return not any(one.is_wrong for one in self._findings())

    def __repr__(self) -> str:
        return f"<Verification: {tally(self.counts) or 'no entry has an exact value'}>"

    def _findings(self) -> Iterator[Finding]:
        for _, findings in self._papers:
            yield from findings
        for table in self._file.tables if self._file else ():
            yield from table.judged.findings

    def _strays(self) -> Iterator[tuple[str, PrintedCell]]:
        for table in self._file.tables if self._file else ():
            yield from ((table.judged.convention.statistic, cell) for cell in table.strays)

    def _records(self) -> Records:
        has_decimals = any(
            isinstance(one.exact_number, Decimal)
            for one in self._findings()
            if not isinstance(one.exact, int)
        )
        columns = {
            "statistic": str, "n1": int, "n2": int, "alpha": float, "alternative": str,
            "tail": str, "printed": str, "exact": float if has_decimals else int,
            "size": float, "verdict": str,
        }  # fmt: skip
        return Records(columns, self._rows())

    def _rows(self) -> Iterator[tuple[Field, ...]]:
        level = lru_cache(level_number)
        for finding in self._findings():
            entry = finding.entry
            cell = entry.statistic, entry.n1, entry.n2, level(entry.alpha), entry.alternative
            printed = entry.side.name.lower(), _inert(entry.text) or None
            yield *cell, *printed, finding.exact_number, size_decimal(finding.size), finding.verdict
        for statistic, stray in self._strays():
            yield statistic, *[None] * 5, _inert(stray.text), None, None, "illegible"

    def _sections(self) -> list[Section]:
        if self._file is None:
            return paper_sections(self._papers)
        from tablegen.audit.file_report import file_sections

        return file_sections(self._file, self.counts)


def verify(
    source: "str | os.PathLike[str] | pd.DataFrame | None" = None,
    *,
    statistic: str | None = None,
    alpha: "LevelLike | Iterable[LevelLike] | None" = None,
    alternative: str | None = None,
    rule: str | None = None,
    n1: SizesLike | None = None,
    n2: SizesLike | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Verification:
    """Judge each entry of a table: a file, a DataFrame, or a paper's table by name.

    The names are ``mathisen-1``, ``mathisen-2`` and ``dixon-1``; None checks all three. For a file
    or a DataFrame, whatever is not given is taken from its heads, or else from its numbers.
    ``rule`` is ``strict`` if the table rejects only beyond its entries, and else ``inclusive``.
    ``n1`` and ``n2`` are the sizes of the rows and columns of an array that does not state them.

    >>> verify("mathisen-2")
    <Verification: 4 conservative, 2 liberal>
    """
    stated = {"statistic": statistic, "alpha": alpha, "alternative": alternative, "rule": rule}
    marks = {"delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    if is_built_in(source):
        for option, value in (stated | marks | {"n1": n1, "n2": n2}).items():
            if value is not None:
                raise TablegenError(f"--{option} is for a file, not a built-in table; leave it out")
        names = list(PRINTED_TABLES) if source is None else [folded(source)]
        tables = (PRINTED_TABLES[name] for name in names)
        return Verification(
            tuple((one, tuple(judge(one.entries(), one.is_strict))) for one in tables)
        )

    from tablegen.audit.file_audit import audit_document, read_given
    from tablegen.reading.options import read_options

    given, options = read_given(**stated, n1=n1, n2=n2), read_options(**marks)
    return Verification(_file=audit_document(open_table(source, options), given, options))


def is_built_in(source: object) -> bool:
    return source is None or folded(source) in PRINTED_TABLES


def open_table(source: object, options: "TextOptions") -> "Document":
    from tablegen.reading.dataframes import frame_document
    from tablegen.reading.files import document_of
    from tablegen.reading.source import STANDARD_INPUT, read_bytes, source_name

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
            f"unknown table {quoted(source)}; use {either([*PRINTED_TABLES, 'a file'])}"
        )
    return document_of(read_bytes(path), source_name(path), options)


def _inert(text: str) -> str:
    """A file's text as a field that no spreadsheet takes for a formula."""
    if _HARMLESS.fullmatch(text):
        return text[:_LONGEST_FIELD]
    line = " ".join(text[:_LONGEST_FIELD].split())
    # Some spreadsheets also part fields at semicolons.
    return re.sub(r"(^|;[ \"]*)(?=[-=+@\uff1d\uff0b\uff0d\uff20])", r"\1'", line)
