"""A text file with some of its cells changed, and every other byte as it was."""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape

from tablegen.core.errors import TablegenError
from tablegen.reading.cells import Extent, Row
from tablegen.reading.delimited import field_extents, lines_at
from tablegen.reading.files import Document
from tablegen.reading.latex_text import without_layout

Changes = Mapping[int, Mapping[int, str]]
"""The new texts, by the index of their row among the sheet's, and then by column."""
Edit = tuple[int, int, str]
"""Two offsets in the text, and what is to stand between them."""

_SEPARATORS = {"markdown": "|", "latex": "&", "html": "<td>"}
_MARKUP = re.compile(r"<[^<>]*>|&#?\w+;|\\multi(?:column|row)\s*\{[^{}]*\}")
_DIGITS = re.compile(r"\d+")


def rewritten(document: Document, changes: Changes, others: Sequence[Edit]) -> bytes:
    text, (sheet,) = document.text, document.sheets
    assert text is not None
    assert sheet.encoding is not None
    starts = [start for start, _ in lines_at(text)]
    edits = list(others)
    for index, row in enumerate(sheet.rows() if changes else ()):
        if index in changes:
            if document.format == "delimited" and sheet.delimiter is not None:
                extents = field_extents(text, starts[row.line - 1], sheet.delimiter)
                row = row._replace(extents=extents)
            edits += _edits(document, text, row, changes[index])
    pieces, position = [], 0
    for start, end, new in sorted(edits, key=lambda edit: edit[0]):
        pieces += [text[position:start], new]
        position = end
    return "".join([*pieces, text[position:]]).encode(sheet.encoding, "xmlcharrefreplace")


def _edits(document: Document, text: str, row: Row, changes: Mapping[int, str]) -> Iterator[Edit]:
    if not row.extents:
        raise TablegenError(
            f"line {row.line} of {document.name} mixes markup with spaced columns, and cannot be "
            f"rewritten; leave out --corrected"
        )
    delimiter = document.sheets[0].delimiter
    last, added = len(row.extents) - 1, 0
    for column, new in sorted(changes.items()):
        if column > last:  # The row stops short of this cell.
            separator = delimiter or _SEPARATORS[document.format]
            end = row.extents[-1].end
            yield end, end, separator * (column - last) + _spelled(new, "", document)
            last = column
            continue
        start, end, overhang = row.extents[column]
        if overhang:
            room = end - start + overhang - added
            yield (start if not added else end), end, _padded(new, room, start == end or added > 0)
            added = overhang
        elif document.format == "spaced":
            yield _in_place(text, row.extents[column], new)
        else:
            raw = text[start:end]
            yield start, end, _changed(raw, row.text(column), new, document)


def _padded(new: str, room: int, needs_gap: bool) -> str:
    return (" " * needs_gap + new).rjust(room)


def _in_place(text: str, extent: Extent, new: str) -> Edit:
    """Flush right in the old place, taking spaces from the left if it needs them."""
    start, end, _ = extent
    while end - start < len(new) and start > 1 and text[start - 2 : start] == "  ":
        start -= 1
    return start, end, new.rjust(end - start)


def _changed(raw: str, old: str, new: str, document: Document) -> str:
    """Markup around the figures stays, so a bold entry stays bold."""
    bare = raw
    if document.format != "delimited":
        bare = _MARKUP.sub(lambda found: "\0" * len(found[0]), without_layout(raw))
    figures = list(_DIGITS.finditer(bare))
    has_same_form = _DIGITS.sub("0", old) == _DIGITS.sub("0", new)
    if has_same_form and [figure[0] for figure in figures] == _DIGITS.findall(old):
        for figure, digits in zip(figures[::-1], _DIGITS.findall(new)[::-1], strict=True):
            raw = raw[: figure.start()] + digits + raw[figure.end() :]
        return raw
    spelled = _spelled(new, raw, document)
    if old and (at := bare.find(old)) >= 0:
        return raw[:at] + spelled + raw[at + len(old) :]
    if not raw.strip():
        return f"{spelled} ".rjust(len(raw)) if len(raw) > 1 else raw + spelled
    return raw.replace(raw.strip(), f'"{spelled}"' if '"' in raw[:1] else spelled, 1)


def _spelled(new: str, raw: str, document: Document) -> str:
    delimiter = document.sheets[0].delimiter
    if document.format == "latex":
        return new.replace("—", "---").replace("–", "--").replace("†", r"\dag{}")
    if document.format == "html":
        return escape(new).replace("\n", "<br>")
    if document.format == "markdown":
        return new.replace("\n", "<br>")
    needs_quotes = delimiter is not None and delimiter != " " and (delimiter in new or "\n" in new)
    return f'"{new}"' if needs_quotes and '"' not in raw else new
