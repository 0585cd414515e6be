"""A table of critical values, as a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Unpack, overload

from tablegen.core.cells import Cells, CriticalValue
from tablegen.render.engine import Folder
from tablegen.render.formats import BinaryFormat, TextFormat, check_rows, read_format, read_layout
from tablegen.render.page import Section
from tablegen.render.paper import A4, Page, read_paper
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
        true_size: bool = ..., templates: Folder | None = ..., **page: Unpack[Page],
    ) -> str: ...  # fmt: skip
    @overload
    def render(
        self, format: BinaryFormat, layout: str | None = ..., *,
        true_size: bool = ..., templates: Folder | None = ..., **page: Unpack[Page],
    ) -> bytes: ...  # fmt: skip
    @overload
    def render(
        self, format: str, layout: str | None = ..., *,
        true_size: bool = ..., templates: Folder | None = ..., **page: Unpack[Page],
    ) -> str | bytes: ...  # fmt: skip
    def render(
        self,
        format: str = "markdown",
        layout: str | None = None,
        *,
        true_size: bool = False,
        templates: Folder | None = None,
        **page: Unpack[Page],
    ) -> str | bytes:
        """The table in any format, as for every result.

        ``layout`` is ``grid`` (n1 down, n2 across), ``list`` (a column for each level) or ``tidy``
        (a row for each cell). By default CSV and JSON are tidy, and a page has the grid, its
        triangle or the list, whichever suits. ``true_size`` prints that under each entry.
        """
        format, paper = read_format(format), read_paper(A4, **page)
        layout = read_layout(layout, format, true_size)
        check_rows(len(self), format)
        return render(
            format,
            lambda: untitled([TablePages(self.cells, layout).section(true_size)], format, paper),
            lambda: table_records(self.cells, layout, format),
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
