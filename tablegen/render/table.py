"""A table of critical values, as a result."""

from collections.abc import Iterator
from dataclasses import dataclass

from tablegen.cells import Cells, CriticalValue
from tablegen.render.critical_values import TableViews
from tablegen.render.formats import read_format, read_layout
from tablegen.render.page import Section
from tablegen.render.records import Records
from tablegen.render.report import Report, render
from tablegen.render.tidy_records import tidy_records


@dataclass(frozen=True, repr=False)
class Table(Report):
    """Critical values in order of n1, then n2, then the levels as they were given."""

    cells: Cells

    def render(self, format: str = "markdown", layout: str | None = None) -> str:
        """The table as ``markdown``, ``latex``, ``csv`` or ``json``.

        ``layout`` is ``grid`` (n1 down, n2 across; the default for Markdown and LaTeX) or
        ``tidy`` (a row for each cell, with its true size; the default for CSV and JSON).
        """
        format = read_format(format)
        if read_layout(layout, format) == "tidy":
            return render(format, self._views().tidy_sections, self._records)
        return render(format, self._sections, self._views().grid_records)

    def __iter__(self) -> Iterator[CriticalValue]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def __repr__(self) -> str:
        return f"<Table of {self.cells.name}, {len(self):,} cells>"

    def _sections(self) -> list[Section]:
        return self._views().grid_sections()

    def _records(self) -> Records:
        return tidy_records(self.cells)

    def _views(self) -> TableViews:
        return TableViews(self.cells)
