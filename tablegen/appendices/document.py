"""An appendix, as a result."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count, groupby
from typing import Literal, overload

from tablegen.appendices.instructions import how_to_read, how_to_use, references, worked_look_up
from tablegen.appendices.spec import Numbering, Spec, SpecLike, TableSpec, read_spec
from tablegen.core.cells import Cells
from tablegen.core.decimals import level_text
from tablegen.core.errors import TablegenError
from tablegen.render.engine import Folder
from tablegen.render.formats import TextFormat, read_format
from tablegen.render.page import Document, Grid, Section
from tablegen.render.records import Records
from tablegen.render.report import Report, render
from tablegen.tabulation.pages import TablePages
from tablegen.tabulation.records import tidy_records

_USUAL_NUMBERING = Numbering("A.", 1)


@dataclass(frozen=True, repr=False, eq=False)
class Appendix(Report):
    """Tables of critical values with a title, contents, instructions and references."""

    _spec: Spec
    _cells: tuple[Cells, ...]

    @overload
    def render(
        self, format: TextFormat = ..., *, fragment: bool = ..., templates: Folder | None = ...
    ) -> str: ...
    @overload
    def render(
        self, format: Literal["pdf"], *, fragment: bool = ..., templates: Folder | None = ...
    ) -> bytes: ...
    @overload
    def render(
        self, format: str, *, fragment: bool = ..., templates: Folder | None = ...
    ) -> str | bytes: ...
    def render(
        self, format: str = "markdown", *, fragment: bool = False, templates: Folder | None = None
    ) -> str | bytes:
        """The document in any format; ``csv`` and ``json`` hold the cells of all its tables.

        ``fragment`` gives LaTeX to input into a book, in place of a standalone document.
        """
        format = read_format(format)
        check_fragment(fragment, format)
        return render(format, lambda: self._document(fragment), self._records, templates)

    def __repr__(self) -> str:
        return f"<Appendix of {', '.join(dict.fromkeys(cells.rule.name for cells in self._cells))}>"

    def _records(self) -> Records:
        return tidy_records(self._cells)

    def _document(self, is_fragment: bool = False) -> Document:
        # A fragment with no numbering of its own leaves the numbers to LaTeX.
        numbering = self._spec.numbering or (None if is_fragment else _USUAL_NUMBERING)
        sections = self._numbered_sections(numbering)
        return Document(sections, self._spec.title, self._spec.paper, is_fragment)

    def _sections(self) -> list[Section]:
        return list(self._document().sections)

    def _numbered_sections(self, numbering: Numbering | None) -> list[Section]:
        """Neighbouring tables of one statistic share a section."""
        numbers = (numbering.number(index) if numbering else "" for index in count())
        label = _labeller()
        statistics = [cells.rule.statistic for cells in self._cells]
        has_fitted = not all(cells.is_exact.all() for cells in self._cells)
        reading = how_to_read((statistic.design for statistic in statistics), has_fitted)
        sections = [Section("How to read the tables", reading, label=label("sec:reading-tables"))]
        tables = zip(self._spec.tables, self._cells, strict=True)
        for words, group in groupby(tables, lambda one: how_to_use(one[1].rule.statistic)):
            paragraphs, grids = [words], list[Grid]()
            for table, cells in group:
                own = list(_grids(table, cells, numbers, label))
                if not grids:
                    paragraphs.append(worked_look_up(cells, table.layout, own))
                grids += own
            title = cells.rule.notation.title
            sections.append(Section(title, paragraphs, grids, label(f"sec:{cells.rule.name}")))
        if works := references(statistics):
            sections.append(Section("References", works, label=label("sec:table-references")))
        return sections


def appendix(spec: SpecLike | None = None) -> Appendix:
    """The appendix that a spec describes: a TOML file's path, or a dict with the same keys.

    None gives the default, which has every statistic of two samples.

    >>> appendix({"title": "Tables", "table": [{"statistic": "runs"}]}).render().splitlines()[0]
    '# Tables'
    """
    read = read_spec(spec)
    return Appendix(read, tuple(Cells(*table.request) for table in read.tables))


def check_fragment(is_fragment: bool, format: str) -> None:
    if is_fragment and format != "latex":
        raise TablegenError(f"a fragment is LaTeX, not {format}; use the format latex")


def _grids(
    table: TableSpec, cells: Cells, numbers: Iterator[str], label: Callable[[str], str]
) -> Iterator[Grid]:
    grids = TablePages(cells, table.caption).grids(table.layout, table.true_size)
    for grid, alpha in zip(grids, cells.levels, strict=False):
        name = f"tab:{cells.rule.name}-{cells.rule.alternative}"
        if len(grids) == len(cells.levels):
            name += f"-{level_text(alpha).replace('/', '-in-')}"
        yield replace(grid, number=next(numbers), label=label(name))


def _labeller() -> Callable[[str], str]:
    """Labels name their content, so that they outlast edits to the spec. Repeats are counted."""
    seen: Counter[str] = Counter()

    def label(name: str) -> str:
        seen[name] += 1
        return name if seen[name] == 1 else f"{name}:{seen[name]}"

    return label
