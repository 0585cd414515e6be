"""A table of critical values, as a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, overload

from tablegen.core.cells import Cells, CriticalValue
from tablegen.render.engine import Folder
from tablegen.render.formats import TextFormat, check_rows, read_format, read_layout
from tablegen.render.page import Section
from tablegen.render.records import Records
from tablegen.render.report import MOST_NOTEBOOK_CELLS, Report, render, untitled
from tablegen.tabulation.pages import TablePages
from tablegen.tabulation.records import table_records


@dataclass(frozen=True, repr=False)
class Table(Report):
    """Critical values in order of their sizes, and then of the levels as they were given."""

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
        format, pages = read_format(format), TablePages(self.cells)
        layout = read_layout(layout, format, true_size)
        check_rows(len(self), format)
        return render(
            format,
            lambda: untitled([pages.section(layout, true_size)], format),
            lambda: table_records(self.cells, layout),
            templates,
        )

    def __iter__(self) -> Iterator[CriticalValue]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def __repr__(self) -> str:
        return f"<Table of {self.cells.rule.name}, {len(self):,} cells>"

    def _repr_html_(self) -> str | None:
        return super()._repr_html_() if len(self) <= MOST_NOTEBOOK_CELLS else None

    def _sections(self) -> list[Section]:
        return [TablePages(self.cells).section()]

    def _records(self) -> Records:
        return table_records(self.cells, "tidy")
