"""The one sheet of a file that holds the data for a test."""

from dataclasses import replace

from tablegen.errors import TablegenError, folded, quoted
from tablegen.reading.cells import Sheet
from tablegen.reading.files import Document, document_of
from tablegen.reading.frame import listed
from tablegen.reading.numbers import is_number
from tablegen.reading.options import TextOptions
from tablegen.reading.source import Source, read_bytes, source_name


def read_sheet(source: Source, options: TextOptions) -> Sheet:
    """The cells of a file of data, or of standard input for ``-``."""
    return sheet_of(read_bytes(source), source_name(source), options)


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
    titles = [sheet.title for sheet in workbook.sheets]
    numeric = [sheet for sheet in workbook.sheets if _has_numbers(sheet)] or workbook.sheets
    if wanted is None and len(numeric) == 1:
        return numeric[0]
    for keys in (map(folded, titles), map(str, range(1, len(titles) + 1))):
        for key, sheet in zip(keys, workbook.sheets, strict=True):
            if wanted is not None and key == folded(wanted):
                return sheet
    found = f"{len(titles)} sheets" if wanted is None else f"no filled sheet {quoted(wanted)}"
    raise TablegenError(f"{workbook.name} has {found}; give --sheet one of {listed(titles)}")


def _has_numbers(sheet: Sheet) -> bool:
    return any(is_number(text) for row in sheet.rows() for text in row.texts)
