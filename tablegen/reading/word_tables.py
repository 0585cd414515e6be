"""The tables of a Word file, and the text around them.

python-docx leaves out tracked insertions, content controls and equations, any of which may hold a
digit. So the file's own XML is read.
"""

import zipfile
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from tablegen.core.errors import TablegenError
from tablegen.reading.cells import Extent, Row, trimmed
from tablegen.reading.spanning import RowBuilder, Spanning, span
from tablegen.reading.workbook import MOST_UNPACKED

_PART = "word/document.xml"
_UNSEEN = ("del", "moveFrom", "Fallback", "pPr", "rPr")
_SIGNS = {
    "noBreakHyphen": "-",
    "tab": " ",
    "br": "\n",
    "cr": "\n",
    "sym": "\N{REPLACEMENT CHARACTER}",
}


def is_word_file(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            return _PART in archive.namelist()
    except Exception:  # The reader of workbooks explains a damaged archive.
        return False


def word_rows(data: bytes, name: str) -> list[Row]:
    """Each paragraph and each row of a table counts as a line."""
    from defusedxml.ElementTree import fromstring

    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            if archive.getinfo(_PART).file_size > MOST_UNPACKED:
                raise TablegenError(
                    f"{name} unpacks to over the limit of {MOST_UNPACKED // 10**6} MB; split it up"
                )
            return list(_rows(fromstring(archive.read(_PART)), name))
    except (TablegenError, MemoryError):
        raise
    except Exception:  # A damaged file can fail anywhere in the zip and XML layers.
        raise TablegenError(
            f"{name} is not a Word file that can be read; save it again as docx"
        ) from None


def _rows(root: Any, name: str) -> Iterator[Row]:
    builder, line = RowBuilder("\n" * sum(_kind(a) in ("p", "tr") for a in root.iter()), name), 0
    for part in _within(root, "p", "tbl"):
        builder.start_table()
        for row in _within(part, "tr") if _kind(part) == "tbl" else [None]:
            if row is None:
                yield from builder.prose(_text(part), line)
            elif row.find("{*}trPr/{*}del") is None:
                yield from builder.row(_cells(row), line)
            line += 1


def _cells(row: Any) -> Iterator[Spanning]:
    if before := _setting(row, "trPr", "gridBefore").lstrip("0"):
        yield Spanning("", Extent(0, 0), span(before))
    for cell in _within(row, "tc"):
        lines = filter(None, (trimmed(_text(p)) for p in _within(cell, "p")))
        yield Spanning("\n".join(lines), Extent(0, 0), span(_setting(cell, "tcPr", "gridSpan")))


def _text(element: Any) -> str:
    kind = _kind(element)
    if kind in _UNSEEN or _setting(element, "rPr", "vanish") in ("on", "1", "true"):
        return ""
    if kind == "t":
        return element.text or ""
    text = _SIGNS.get(kind) or "".join(map(_text, element))
    # A footnote's number must not join the digits before it.
    is_raised = kind == "sup" or _setting(element, "rPr", "vertAlign") == "superscript"
    return "^" * (is_raised and bool(text.strip())) + text + "/" * (kind == "num")


def _within(element: Any, *kinds: str) -> Iterator[Any]:
    """The outermost of these kinds."""
    for child in element:
        if _kind(child) in kinds:
            yield child
        elif _kind(child) not in _UNSEEN:
            yield from _within(child, *kinds)


def _kind(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _setting(element: Any, group: str, name: str) -> str:
    """Empty if it is not set."""
    found = element.find(f"{{*}}{group}/{{*}}{name}")
    values = () if found is None else (it for key, it in found.items() if key.endswith("}val"))
    return "" if found is None else next(iter(values), "on")
