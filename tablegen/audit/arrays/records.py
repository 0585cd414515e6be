"""Literals whose fields are named, as in our own JSON. They are read as a sheet of tidy rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from tablegen.audit.arrays.sources import CodeSource, Source
from tablegen.audit.columnar import objects
from tablegen.audit.layouts.notation import says_none
from tablegen.audit.layouts.tables import FoundTable, find_tables
from tablegen.audit.layouts.vocabulary import Labels, axes, sizes_in
from tablegen.audit.notes import Notes
from tablegen.audit.printed import PrintedCell, PrintedCells
from tablegen.audit.probabilities.layouts import find_tails, without
from tablegen.audit.probabilities.printed import FoundTails
from tablegen.reading.cells import Row, Sheet
from tablegen.reading.like_records import LikeRecords
from tablegen.reading.literals import NAME, STRING, Literal

_Rows = Sequence[Sequence[Literal | None]]


class _Fields(NamedTuple):
    rows: Callable[[], Iterator[Row]]
    """The heads come first."""
    placed: Callable[[PrintedCells], PrintedCells]
    """From their places in those rows to their places in the file."""


def record_tables(
    literal: Literal, source: Source, caption: Labels, notes: Notes
) -> list[FoundTable | FoundTails]:
    if not (fields := _like_fields(literal, source) or _fields(literal, source)):
        return []
    sheet, placed = Sheet("the records", fields.rows), fields.placed
    tails = [one for one in find_tails(sheet) if one.is_called_so]
    for one in tails:
        cells = placed(PrintedCells.of(entry.cell for entry in one.shapes[0]))
        one.shapes = [[a._replace(cell=b) for a, b in zip(one.shapes[0], cells, strict=True)]]
        one.said = one.said.over(caption)
    tables = [
        replace(
            table,
            caption=table.caption.over(caption),
            cells={labels: placed(cells) for labels, cells in table.cells.items()},
            strays=list(placed(PrintedCells.of(table.strays))),
        )
        for table in find_tables(without(sheet, tails), notes)
    ]
    return [*tables, *tails]


def _fields(literal: Literal, source: Source) -> _Fields | None:
    forms = _by_record, _by_column, _under_heads, _by_sizes
    heads, body = next(filter(None, (form(literal) for form in forms)), ([], []))
    if not body:
        return None
    lines = [source.cell(next(filter(None, row))).line for row in body]
    rows = [Row(lines[0], heads)]
    rows += (Row(line, list(map(_text, row))) for line, row in zip(lines, body, strict=True))

    def placed(cell: PrintedCell) -> PrintedCell:
        row = body[cell.row - 1]
        if (leaf := row[cell.column] if cell.column < len(row) else None) is None:
            return cell._replace(column=-1)
        own = source.cell(leaf)
        return own._replace(sizes=cell.sizes, is_fitted=cell.is_fitted)

    return _Fields(rows.__iter__, lambda cells: PrintedCells.of(map(placed, cells)))


def _like_fields(literal: Literal, source: Source) -> _Fields | None:
    """As `_fields`, with no literal made."""
    records = literal.items
    if not (isinstance(records, LikeRecords) and isinstance(source, CodeSource)):
        return None
    if len(set(records.keys)) < len(records.keys) or not _names_sizes(records.keys):
        return None
    texts = objects("" if kind == NAME and says_none(a) else a for kind, a in records.values)
    lines = source.places(records.starts[:, 0])[0].tolist()

    def rows() -> Iterator[Row]:
        body = map(Row, lines, map(np.ndarray.tolist, texts[records.codes]))
        return chain([Row(lines[0], records.keys)], body)

    def placed(cells: PrintedCells) -> PrintedCells:
        if (cells.columns >= len(records.keys)).any() and (fields := _fields(literal, source)):
            return fields.placed(cells)  # The heads were moved, so some cells have no field.
        own = source.fields(records, cells.rows - 1, cells.columns)
        return replace(own, sizes=cells.sizes, is_fitted=cells.is_fitted)

    return _Fields(rows, placed)


def _text(leaf: Literal | None) -> str:
    if leaf is None or (leaf.kind == NAME and says_none(leaf.text)):
        return ""
    return f"({', '.join(map(_text, leaf.items))})" if leaf.items else leaf.text


def _names_sizes(heads: Sequence[str]) -> bool:
    return any(map(axes, heads))


def _by_record(literal: Literal) -> tuple[list[str], _Rows] | None:
    records = [item for item in literal.items if item.items]
    if not records or not all(one.height == 1 and one.items[0].keys for one in records):
        return None
    heads = list(dict.fromkeys(field.key for record in records for field in record.items))
    if len(heads) > 2 * len(records[0].items) + 4 or not _names_sizes(heads):
        return None
    fields = ({field.key: field for field in record.items} for record in records)
    return heads, [[one.get(head) for head in heads] for one in fields]


def _by_column(literal: Literal) -> tuple[list[str], _Rows] | None:
    columns = [item for item in literal.items if item.keys and item.height == 1]
    lengths = [len(one.items) for one in columns if axes(one.key)]
    columns = [one for one in columns if len(one.items) in lengths[:1]]
    if len(set(lengths)) != 1 or not len(lengths) < len(columns) or lengths[5:]:
        return None
    return [one.key for one in columns], list(zip(*(one.items for one in columns), strict=True))


def _by_sizes(literal: Literal) -> tuple[list[str], _Rows] | None:
    """A map whose keys list the sizes of groups. Each has an entry, or one for each level."""
    if not (0 < literal.height <= 2 and all(sizes_in(item.key)[2:] for item in literal.items)):
        return None
    heads = {tuple(leaf.key for leaf in item.items) or ("",) for item in literal.items}
    rows = [[Literal(STRING, a.start, a.start, a.key), *a.leaves()] for a in literal.items]
    return (["sizes", *heads.pop()], rows) if len(heads) == 1 else None


def _under_heads(literal: Literal) -> tuple[list[str], _Rows] | None:
    if literal.height != 2 or not all(row.items and not row.keys for row in literal.items):
        return None
    heads = [leaf.text for leaf in literal.items[0].items]
    return (heads, [row.items for row in literal.items[1:]]) if _names_sizes(heads[:3]) else None
