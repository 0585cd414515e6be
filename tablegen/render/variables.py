"""What templates get: plain data, with every text already escaped for its format.

Users' templates rely on these names, which docs/templates.md lists. Add to them, and change none.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, zip_longest

from tablegen.render.layout import Piece
from tablegen.render.markup import plain, with_minus
from tablegen.render.metrics import book_block, frame_in, frame_of, parts_width
from tablegen.render.page import DOLLAR, Document
from tablegen.render.pagination import Laid, paginate

Escape = Callable[[str], str]


@dataclass(frozen=True)
class ColumnVariables:
    head: str
    span: int
    flush_left: bool
    wrap_em: int | None
    upper_head: str
    width_em: float
    spare_em: float


@dataclass(frozen=True, slots=True)
class RowVariables:
    cells: Sequence[str]
    sizes: Sequence[str]


@dataclass(frozen=True)
class TableVariables:
    caption: str
    number: str
    label: str
    first: bool
    last: bool
    spanner: str
    stub: int
    gap_em: float
    columns: Sequence[ColumnVariables]
    groups: Sequence[Sequence[RowVariables]]
    notes: Sequence[str]
    upper_spanner: str
    new_page: bool


@dataclass(frozen=True)
class SectionVariables:
    title: str
    label: str
    paragraphs: Sequence[str]
    keep_together: bool
    tables: Sequence[TableVariables]
    new_page: bool


@dataclass(frozen=True)
class DocumentVariables:
    title: str
    plain_title: str
    paper: str
    fragment: bool
    sections: Sequence[SectionVariables]
    paper_mm: Sequence[float]
    margins_mm: Sequence[float]
    width_em: float
    fixed_type: bool


def document_variables(
    document: Document, escape: Escape, laid: Sequence[Laid] = (), are_cells_escaped: bool = False
) -> DocumentVariables:
    """Unless its sections come ``laid`` out, they are cut into pages."""
    laid = laid or paginate(document.sections, frame_of(document), document.is_fragment)
    escape = cache(escape)
    escape_cell: Escape = str if are_cells_escaped else cache(lambda text: escape(with_minus(text)))
    sections = [
        SectionVariables(
            title=escape(section.title),
            label=section.label,
            paragraphs=list(map(escape, section.paragraphs)),
            keep_together=own.keeps_lead,
            tables=[table for some in own.grids for table in _tables(some, escape, escape_cell)],
            new_page=own.starts_page,
        )
        for section, own in zip(document.sections, laid, strict=True)
    ]
    return DocumentVariables(
        title=document.title and escape(document.title),
        plain_title=escape(
            plain(document.title or document.sections[0].title).replace("$", DOLLAR)
        ),
        paper=document.paper.name,
        fragment=document.is_fragment,
        sections=sections,
        paper_mm=document.paper.size,
        margins_mm=document.paper.margins,
        width_em=frame_in(document.paper.block).width,
        fixed_type=book_block(document) is not None,
    )


def _tables(
    pieces: Sequence[Piece], escape: Escape, escape_cell: Escape
) -> Iterator[TableVariables]:
    """The pieces of one grid. Each part of a cell is a field, and a head spans its parts."""
    grid = pieces[0].grid
    for piece in pieces:
        row = _rows(piece, escape_cell).__getitem__
        yield TableVariables(
            caption=escape(grid.caption),
            number=grid.number,
            label=grid.label,
            first=piece is pieces[0],
            last=piece is pieces[-1],
            spanner=grid.spanner and escape(grid.spanner),
            stub=grid.stub,
            gap_em=int(100 * piece.gap) / 100,
            columns=[
                ColumnVariables(
                    head=escape_cell(column.head),
                    span=len(column.parts),
                    flush_left=column.flush_left,
                    wrap_em=int(width) if is_wrapped else None,
                    upper_head=column.upper_head and escape_cell(column.upper_head),
                    width_em=round(width or 0, 2),
                    spare_em=round(width - parts_width(column.parts), 2) if width else 0,
                )
                for column, width, is_wrapped in zip_longest(
                    piece.columns, piece.widths, piece.wrapped
                )
            ],
            groups=[list(map(row, group)) for group in piece.groups],
            notes=list(map(escape, grid.notes)),
            upper_spanner=grid.upper_spanner and escape(grid.upper_spanner),
            new_page=piece.starts_page,
        )


def _rows(piece: Piece, escape: Escape) -> dict[int, RowVariables]:
    rows = list(chain(*piece.groups))
    first, end = min(rows, default=0), max(rows, default=0) + 1
    fields = (part[first:end] for column in piece.columns for part in column.parts)
    cells = list(zip(*fields, strict=True))
    sized = piece.columns if any(column.sizes for column in piece.columns) else ()

    def variables(row: int) -> RowVariables:
        sizes = [column.sizes[row] if column.sizes else "" for column in sized]
        shown = list(map(escape, sizes)) if any(map(str.strip, sizes)) else ()
        return RowVariables(list(map(escape, cells[row - first])), shown)

    return {row: variables(row) for row in rows}
