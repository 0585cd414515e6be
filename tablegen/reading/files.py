"""A file in any format as sheets of cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from tablegen.core.errors import TablegenError
from tablegen.reading.cells import Row, Sheet
from tablegen.reading.decoding import decode
from tablegen.reading.delimited import (
    find_delimiter,
    find_table_delimiter,
    quotes_headings,
    split_rows,
)
from tablegen.reading.html_tables import html_rows
from tablegen.reading.latex_tables import TABULAR, latex_rows
from tablegen.reading.markdown_tables import markdown_rows
from tablegen.reading.options import TextOptions
from tablegen.reading.spaced_tables import spaced_rows
from tablegen.reading.word_tables import is_word_file, word_rows
from tablegen.reading.workbook import workbook_sheets

_MARKUP_OPENING = 1_000_000
_MOST_KEPT = 2_000_000  # characters of markup, whose rows are slow to split and large to hold
# The first that is found decides. A format is told by its content, since a pipe has no name.
_SIGNS = {
    "html": re.compile(r"\A[\s\ufeff]*<(?:!doctype|html|head|body|\?xml|pre)\b", re.I),
    "markdown": re.compile(r"(?:\A\ufeff?|[\r\n])[ >]*[|│][^\r\n]*[|│]|--:? ?\| ?:?--|\|:?-+:?\|"),
    "latex": TABULAR,
    "html fragment": re.compile(r"<table[\s>]", re.I),
}
_READERS: dict[str, Callable[[str, str], Iterator[Row]]] = {
    "html": html_rows,
    "markdown": markdown_rows,
    "latex": latex_rows,
    "spaced": spaced_rows,
}


@dataclass(frozen=True)
class Document:
    """``format`` is delimited, spaced, markdown, latex, html, word, workbook or frame."""

    name: str
    format: str
    sheets: Sequence[Sheet]
    text: str | None = None


def document_of(
    data: bytes, name: str, options: TextOptions, holds_samples: bool = False
) -> Document:
    """Plain text is split in one way for columns of samples, and in another for printed tables."""
    if data.startswith(b"PK\x03\x04"):
        if is_word_file(data):
            if not (paragraphs := word_rows(data, name)):
                raise _empty(name)
            return Document(name, "word", [Sheet(name, paragraphs.__iter__)])
        sheets = workbook_sheets(data, name)
        if not sheets:
            raise _empty(name)
        return Document(name, "workbook", sheets)
    text, encoding, is_guess = decode(data, name, options.encoding)
    format, delimiter = _markup(text) if options.delimiter is None else None, options.delimiter
    if format is None:
        delimiter = delimiter or (
            find_delimiter(text, options.decimal) if holds_samples else find_table_delimiter(text)
        )
        format = "spaced" if delimiter == " " and not holds_samples else "delimited"
    rows: Callable[[], Iterator[Row]]
    if format == "delimited" and delimiter is not None:
        rows = partial(split_rows, text, delimiter, name)
    else:
        rows = partial(_READERS[format], text, name)
        if format != "spaced" and len(text) <= _MOST_KEPT:
            rows = list(rows()).__iter__
    if text.isspace() or next(rows(), None) is None:
        raise _empty(name)
    is_quoted = format == "delimited" and quotes_headings(text)
    guess = f"read {name} as {encoding}; give --encoding if its names look wrong"
    sheet = Sheet(
        name, rows, delimiter, encoding, (guess,) if is_guess else (), quotes_headings=is_quoted
    )
    return Document(name, format, [sheet], text)


def _markup(text: str) -> str | None:
    opening = text[:_MARKUP_OPENING]
    if not any(mark in opening for mark in "<|│\\"):  # Every sign has one.
        return None
    found = [format.split()[0] for format, sign in _SIGNS.items() if sign.search(opening)]
    # A column specification such as |c|c| may start a line, and so look like Markdown.
    return "latex" if found[:2] == ["markdown", "latex"] else next(iter(found), None)


def _empty(name: str) -> TablegenError:
    return TablegenError(f"{name} is empty; give a file that holds the data")
