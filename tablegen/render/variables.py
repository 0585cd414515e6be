"""What templates get: plain data, with every text already escaped for its format.

Users' templates rely on these names, which docs/templates.md lists. Add to them, and change none.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from tablegen.render.layout import Piece, keeps_lead, paginate
from tablegen.render.markup import plain, with_minus
from tablegen.render.metrics import PAPERS, WIDEST_TEXT, Frame
from tablegen.render.page import DOLLAR, Column, Document, Section

Escape = Callable[[str], str]


@dataclass(frozen=True)
class ColumnVariables:
    head: str
    span: int
    flush_left: bool
    wrap_em: int | None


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


@dataclass(frozen=True)
class SectionVariables:
    title: str
    label: str
    paragraphs: Sequence[str]
    keep_together: bool
    tables: Sequence[TableVariables]


@dataclass(frozen=True)
class DocumentVariables:
    title: str
    plain_title: str
    paper: str
    fragment: bool
    sections: Sequence[SectionVariables]


def document_variables(
    document: Document,
    escape: Escape,
    tables_of: Callable[[Section], Iterable[TableVariables]] | None = None,
    frame: Frame | None = None,
) -> DocumentVariables:
    """Tables are cut to the frame, by default the paper's, unless ``tables_of`` cuts them."""
    frame, escape = frame or PAPERS[document.paper], cache(escape)

    @cache
    def escape_cell(text: str) -> str:
        return escape(with_minus(text))

    def paged(section: Section) -> Iterator[TableVariables]:
        for pieces in paginate(section, frame):
            yield from tables(pieces, escape, escape_cell)

    sections = [
        SectionVariables(
            title=escape(section.title),
            label=section.label,
            paragraphs=list(map(escape, section.paragraphs)),
            keep_together=keeps_lead(section, frame),
            tables=list((tables_of or paged)(section)),
        )
        for section in document.sections
    ]
    return DocumentVariables(
        title=document.title and escape(document.title),
        plain_title=escape(
            plain(document.title or document.sections[0].title).replace("$", DOLLAR)
        ),
        paper=document.paper,
        fragment=document.is_fragment,
        sections=sections,
    )


def tables(
    pieces: Sequence[Piece], escape: Escape, escape_cell: Escape
) -> Iterator[TableVariables]:
    """The pieces of one grid. Each part of a cell is a field, and a head spans its parts."""
    grid = pieces[0].grid
    split: dict[int, list[tuple[str, ...]]] = {}

    def parts(column: Column) -> list[tuple[str, ...]]:
        if id(column) not in split:
            split[id(column)] = column.parts()
        return split[id(column)]

    for piece in pieces:
        fields = [part for column in piece.columns for part in parts(column)]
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
                    span=len(parts(column)),
                    flush_left=column.flush_left,
                    wrap_em=WIDEST_TEXT if piece.wrapped and piece.wrapped[index] else None,
                )
                for index, column in enumerate(piece.columns)
            ],
            groups=[
                [_row(row, fields, piece.columns, escape_cell) for row in group]
                for group in piece.groups
            ],
            notes=list(map(escape, grid.notes)),
        )


def _row(
    row: int, fields: Sequence[Sequence[str]], columns: Sequence[Column], escape: Escape
) -> RowVariables:
    sizes = [column.sizes[row] if column.sizes else "" for column in columns]
    shown = list(map(escape, sizes)) if any(map(str.strip, sizes)) else ()
    return RowVariables([escape(field[row]) for field in fields], shown)
