"""A pandas DataFrame as a sheet of cells."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from tablegen.reading.cells import Row, Sheet
from tablegen.reading.files import Document
from tablegen.reading.workbook import cell_text

if TYPE_CHECKING:
    import pandas as pd

_NAME = "the DataFrame"
_UNNAMED = re.compile(r"Unnamed: \d+(_level_\d+)?")


def frame_document(frame: "pd.DataFrame") -> Document:
    """Rows are numbered as the lines of the frame's CSV."""
    return Document(_NAME, "frame", [Sheet(_NAME, partial(_rows, frame))])


def _rows(frame: "pd.DataFrame") -> Iterator[Row]:
    numbered = enumerate(_texts(frame), 1)
    return (Row(line, texts) for line, texts in numbered if any(texts))


def _texts(frame: "pd.DataFrame") -> Iterator[list[str]]:
    depth = 0 if _only_counts(frame.index) else frame.index.nlevels
    stub = [_text(name) for name in frame.index.names[:depth]]
    if not _only_counts(frame.columns):
        for level, name in enumerate(frame.columns.names):
            heads = [_text(head) for head in frame.columns.get_level_values(level)]
            if name is not None and depth:
                yield [*[""] * (depth - 1), _text(name), *heads]
            elif level == frame.columns.nlevels - 1:
                yield [*stub, *heads]
                stub = []
            else:
                yield [*[""] * depth, *heads]
    if any(stub):
        yield stub
    for label, *values in frame.itertuples(name=None):
        labels = label if depth > 1 else [label] * depth
        yield [_text(value) for value in (*labels, *values)]


def _only_counts(index: "pd.Index[Any]") -> bool:
    """Whether these are the labels 0, 1, 2... that pandas gives where there are none."""
    return index.nlevels == 1 and index.name is None and list(index) == list(range(len(index)))


def _text(value: object) -> str:
    if isinstance(value, tuple | list):
        return f"({', '.join(_text(part) or '-' for part in value)})"
    text = cell_text(value)
    return "" if text in ("nan", "<NA>") or _UNNAMED.fullmatch(text) else text
