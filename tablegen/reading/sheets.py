"""The one sheet of a file that holds the data for a test."""

from collections.abc import Iterator
from dataclasses import replace

from tablegen.core.errors import TablegenError, folded, listed, quoted
from tablegen.reading.cells import Row, Sheet
from tablegen.reading.decisions import Decision, doubt
from tablegen.reading.files import Document, document_of
from tablegen.reading.numbers import is_formula, is_missing, is_number
from tablegen.reading.options import TextOptions
from tablegen.reading.quantities import is_value
from tablegen.reading.source import Source, read_bytes, source_name


def read_sheet(source: Source, options: TextOptions) -> Sheet:
    """The cells of a file of data, or of standard input for ``-``."""
    return with_missing(sheet_of(read_bytes(source), source_name(source), options), options)


def with_missing(sheet: Sheet, options: TextOptions) -> Sheet:
    """The sheet with NA for the user's words for no value. A number may be a label, so it stays."""
    words = {folded(code) for code in options.missing or () if not is_number(code)}

    def rows() -> Iterator[Row]:
        for row in sheet.rows():
            yield row._replace(texts=["NA" if folded(t) in words else t for t in row.texts])

    words = {word for word in words if not is_missing(word)}
    return replace(sheet, rows=rows) if words else sheet


def sheet_decisions(sheet: Sheet) -> list[Decision]:
    """What was assumed about the file as a whole."""
    is_one_of_several = quoted(sheet.title) in sheet.name and sheet.tab is not None
    tab = [Decision("data", f"read {sheet.name}", lines=())] * is_one_of_several
    return [*tab, *map(doubt, sheet.remarks)]


def sheet_of(data: bytes, name: str, options: TextOptions) -> Sheet:
    document = document_of(data, name, options, holds_samples=True)
    if document.format == "workbook":
        return _chosen_sheet(document, options.sheet)
    if options.sheet is not None:
        raise TablegenError(f"{name} is not a workbook, so it has no sheets; leave out --sheet")
    (sheet,) = document.sheets
    if document.format == "delimited":
        return sheet
    return replace(sheet, rows=lambda: (row for row in sheet.rows() if not row.is_prose))


def _chosen_sheet(workbook: Document, wanted: str | None) -> Sheet:
    sheets = workbook.sheets
    if wanted is None:
        found = [sheet for sheet in sheets if _has_values(sheet)] or list(sheets)
    else:
        found = [sheet for sheet in sheets if folded(sheet.title) == folded(wanted)]
        found = found or [sheet for sheet in sheets if str(sheet.tab or "") == wanted.strip()]
    if len(found) == 1:
        return found[0]
    state = f"{len(sheets)} sheets" if wanted is None else f"no filled sheet {quoted(wanted)}"
    titles = listed([sheet.title for sheet in sheets])
    raise TablegenError(f"{workbook.name} has {state}; give --sheet one of {titles}")


def _has_values(sheet: Sheet) -> bool:
    return any(is_value(text) or is_formula(text) for row in sheet.rows() for text in row.texts)
