"""A table of critical values, as a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, overload

from tablegen.cells import Cells, CriticalValue
from tablegen.render.critical_values import TableViews
from tablegen.render.engine import Folder
from tablegen.render.formats import TextFormat, check_rows, read_format, read_layout
from tablegen.render.page import Section
from tablegen.render.records import Records
from tablegen.render.report import MOST_NOTEBOOK_CELLS, Report, render, untitled
from tablegen.render.tidy_records import tidy_records


@dataclass(frozen=True, repr=False)
class Table(Report):
    """Critical values in order of n1, then n2, then the levels as they were given."""

    cells: Cells

    @overload
    def render(
        self, format: TextFormat = ..., layout: str | None = ..., *,
        true_size: bool = ..., templates: Folder | None = ...,
    ) -> str: ...  # fmt: skip
    @overload
    def render(
        self, format: Literal["pdf"], layout: str | None = ..., *,
        true_size: bool = ..., templates: Folder | None = ...,
    ) -> bytes: ...  # fmt: skip
    @overload
    def render(
        self, format: str, layout: str | None = ..., *,
        true_size: bool = ..., templates: Folder | None = ...,
    ) -> str | bytes: ...  # fmt: skip
    def render(
        self,
        format: str = "markdown",
        layout: str | None = None,
        *,
        true_size: bool = False,
        templates: Folder | None = None,
    ) -> str | bytes:
        """Text in ``markdown``, ``latex``, ``html``, ``csv`` or ``json``, or a ``pdf``'s bytes.

        ``layout`` is ``grid`` (n1 down, n2 across), ``list`` (a column for each level) or ``tidy``
        (a row for each cell). By default CSV and JSON are tidy, and a page has the grid, its
        triangle or the list, whichever suits. ``true_size`` prints that under each entry.
        """
        format, views = read_format(format), self._views()
        layout = read_layout(layout, format, true_size)
        check_rows(len(self), format)
        return render(
            format,
            lambda: untitled([views.section(layout, true_size)], format),
            self._records if layout == "tidy" else views.grid_records,
            templates,
        )

    def __iter__(self) -> Iterator[CriticalValue]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def __repr__(self) -> str:
        return f"<Table of {self.cells.name}, {len(self):,} cells>"

    def _repr_html_(self) -> str | None:
        return super()._repr_html_() if len(self) <= MOST_NOTEBOOK_CELLS else None

    def _sections(self) -> list[Section]:
        return [self._views().section()]

    def _records(self) -> Records:
        return tidy_records(self.cells)

    def _views(self) -> TableViews:
        return TableViews(self.cells)


def record_pieces(table: Table, format: str, layout: str) -> Iterator[str]:
    """The text of a CSV or JSON table as it is made, so that it need not be held."""
    records = (
        tidy_records(table.cells) if layout == "tidy" else TableViews(table.cells).grid_records()
    )
    return records.csv_pieces() if format == "csv" else records.json_pieces()
