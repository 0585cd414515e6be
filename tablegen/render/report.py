"""What every result can do: become a document in any format, or a DataFrame."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Unpack, overload

from tablegen.core.errors import TablegenError
from tablegen.render.engine import Folder, own_templates, warn_if_unused
from tablegen.render.extras import require_extra
from tablegen.render.formats import (
    BINARY_FORMATS,
    MOST_FIGURES,
    RECORD_FORMATS,
    BinaryFormat,
    TextFormat,
    read_format,
)
from tablegen.render.html import render_html
from tablegen.render.latex import render_latex
from tablegen.render.markdown import render_markdown
from tablegen.render.page import Document, Section
from tablegen.render.paper import A4, Page, Paper, read_paper
from tablegen.render.pdf import render_pdf
from tablegen.render.records import Records
from tablegen.render.word import render_word

if TYPE_CHECKING:
    import pandas as pd

MOST_NOTEBOOK_CELLS = 50_000
_RENDERERS: dict[str, Callable[[Document], str | bytes]] = {
    "markdown": render_markdown,
    "latex": render_latex,
    "html": render_html,
    "pdf": render_pdf,
    "docx": render_word,
}


class Report(ABC):
    @overload
    def render(
        self, format: TextFormat = ..., *, templates: Folder | None = ..., **page: Unpack[Page]
    ) -> str: ...
    @overload
    def render(
        self, format: BinaryFormat, *, templates: Folder | None = ..., **page: Unpack[Page]
    ) -> bytes: ...
    @overload
    def render(
        self, format: str, *, templates: Folder | None = ..., **page: Unpack[Page]
    ) -> str | bytes: ...
    def render(
        self, format: str = "markdown", *, templates: Folder | None = None, **page: Unpack[Page]
    ) -> str | bytes:
        """Text in ``markdown``, ``latex``, ``html``, ``csv`` or ``json``, or a ``pdf``'s bytes.

        ``docx`` gives bytes too. ``templates`` is a folder whose templates override ours.
        ``paper`` and ``text_block`` are sizes such as ``"6x9in"``.
        """
        format, paper = read_format(format), read_paper(A4, **page)
        return render(
            format, lambda: untitled(self._sections(), format, paper), self._records, templates
        )

    def to_frame(self) -> "pd.DataFrame":
        """A pandas DataFrame of the CSV's columns."""
        return self._records().frame()

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str | None:
        """For notebooks. None makes them show the repr, where the page would stall a browser."""
        sections = self._sections()
        columns = (column for one in sections for grid in one.grids for column in grid.columns)
        if sum(len(column.cells) for column in columns) > MOST_NOTEBOOK_CELLS:
            return None
        return render_html(Document(sections, is_fragment=True))

    @abstractmethod
    def _sections(self) -> Sequence[Section]:
        """The result for people to read."""

    @abstractmethod
    def _records(self) -> Records:
        """The result for programs to read."""


def untitled(sections: Sequence[Section], format: str, paper: Paper) -> Document:
    """Any result but an appendix. Its LaTeX is always a fragment."""
    return Document(sections, paper=paper, is_fragment=format == "latex")


def render(
    format: str,
    document: Callable[[], Document],
    records: Callable[[], Records],
    templates: Folder | None,
) -> str | bytes:
    """Builds whichever of the two views the format needs."""
    with own_templates(templates):
        if format in RECORD_FORMATS:
            return "".join(records().pieces(format))
        pages = document()
        if format in BINARY_FORMATS:
            require_extra(format)
            _check_length(pages, format)
        _check_own_templates(pages, format)
        return _RENDERERS[format](pages)


def _check_own_templates(document: Document, format: str) -> None:
    def own(*names: str) -> list[str]:
        return [name for name in names if name.startswith(format)]

    paper, grids = document.paper, (grid for one in document.sections for grid in one.grids)
    if not document.is_fragment and not paper.is_usual:
        pages = own("latex/preamble.tex.jinja", "pdf/style.typ.jinja", "html/style.css.jinja")
        warn_if_unused("paper_mm", pages, "this paper")
    if any(grid.upper_spanner for grid in grids):
        tables = own("latex/table.tex.jinja", "pdf/table.typ.jinja", "html/table.html.jinja")
        warn_if_unused("upper_head", tables, "the one-tailed levels")


def _check_length(document: Document, format: str) -> None:
    grids = (grid for section in document.sections for grid in section.grids)
    columns = (column for grid in grids for column in grid.columns)
    count = sum(sum(map(bool, part)) for c in columns for part in (*c.parts, c.sizes))
    if count > MOST_FIGURES:
        raise TablegenError(
            f"the {format} would hold {count:,} figures, past the limit of {MOST_FIGURES:,}; "
            f"use fewer sizes or levels, or the format latex"
        )
