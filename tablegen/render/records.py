"""Results as tidy records, held as columns: CSV, JSON and DataFrames."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tablegen.render.columns import Column, Listed, Packed, Repeated
from tablegen.render.engine import fill, is_own
from tablegen.render.fields import Field as Field
from tablegen.render.fields import csv_field, csv_fields, quoted_with_comma, typed
from tablegen.render.glyphs import Glyphs, lines, of_texts

if TYPE_CHECKING:
    import pandas as pd

_BLOCK = 50_000  # fields
_TEMPLATE = "csv/records.csv.jinja"

Block = Sequence[Column]
"""Some rows, column by column."""


@dataclass(frozen=True)
class Records:
    columns: Mapping[str, type]
    """Each column's name, and whether a DataFrame holds it as str, bool, int or float."""
    blocks: Iterable[Block]
    decimal: str = "."
    """In CSV. With a comma, semicolons part the fields."""

    @classmethod
    def of_rows(
        cls, columns: Mapping[str, type], rows: Iterable[Sequence[Field]], decimal: str = "."
    ) -> "Records":
        rest = iter(rows)
        runs = iter(lambda: list(islice(rest, _BLOCK // len(columns) + 1)), [])
        return cls(columns, ([*map(Listed, zip(*run, strict=True))] for run in runs), decimal)

    @classmethod
    def joined(cls, parts: Sequence["Records"], first: Sequence[str], last: str) -> "Records":
        """One after another. A column is empty in the rows of the parts that lack it."""
        names = dict.fromkeys([*first, *(name for part in parts for name in part.columns)])
        kinds = {
            name: {a.columns[name] for a in parts if name in a.columns}
            for name in sorted(names, key=last.__eq__)
        }
        columns = {name: float if float in some else some.pop() for name, some in kinds.items()}

        def blocks() -> Iterator[Block]:
            for part in parts:
                for block in part.blocks:
                    own = dict(zip(part.columns, block, strict=True))
                    empty = Repeated([None], np.zeros(len(block[0]), np.int64))
                    yield [own.get(name, empty) for name in columns]

        return cls(
            columns, blocks(), max(part.decimal for part in parts)
        )  # The point, if any has it.

    def pieces(self, format: str) -> Iterator[str]:
        """The text as it is made, so that it need not be held."""
        delimiter = "," if self.decimal == "." else ";"
        if format == "json":
            # Not json.dumps, which would pass each decimal through a double.
            line = ", ".join(f"{json.dumps(name)}: {{}}" for name in self.columns)
            line, opening = "\n  {{" + line + "}}", "["
            for block in self._with_kinds():
                texts = (column.json(kind) for column, kind in block)
                yield opening + ",".join(map(line.format, *texts))
                opening = ","
            yield opening.rstrip(",") + "\n]\n"
        elif is_own(_TEMPLATE):
            blocks = ([typed(one.fields(), kind) for one, kind in it] for it in self._with_kinds())
            rows = (row for block in blocks for row in zip(*block, strict=True))
            text = csv_field if self.decimal == "." else quoted_with_comma
            yield fill(_TEMPLATE, text, columns=self.columns, rows=rows, delimiter=delimiter)
        else:
            yield delimiter.join(map(csv_field, self.columns)) + "\n"
            yield from (_csv_lines(block, delimiter, self.decimal) for block in self.blocks)

    def frame(self) -> "pd.DataFrame":
        import pandas as pd  # Slow to load, and only this needs it.

        blocks = ([column.array(kind) for column, kind in block] for block in self._with_kinds())
        parts = zip(self.columns.items(), zip(*blocks, strict=True), strict=True)
        return pd.DataFrame({name: _series(some, kind) for (name, kind), some in parts}, copy=False)

    def _with_kinds(self) -> Iterator[Iterator[tuple[Column, type]]]:
        return (zip(block, self.columns.values(), strict=True) for block in self.blocks)


def _csv_lines(block: Block, delimiter: str, decimal: str) -> str:
    # A column can stand twice, and is converted once.
    glyphs: dict[Column, Glyphs] = {
        one: one.glyphs(decimal) for one in set(block) if isinstance(one, Packed)
    }
    if len(glyphs) == len(set(block)):
        between = of_texts([delimiter])
        parts = [part for column in block for part in (between, *glyphs[column])]
        return lines(parts[1:], len(block[0]))
    texts = {
        one: lines(glyphs[one], len(one)).split("\n")[:-1]
        if isinstance(one, Packed)
        else csv_fields(one.fields(), decimal)
        for one in set(block)
    }
    return "\n".join(map(delimiter.join, zip(*(texts[one] for one in block), strict=True))) + "\n"


def _series(parts: Sequence[NDArray[Any]], kind: type) -> "pd.Series[Any]":
    import pandas as pd

    values = np.concatenate(list(map(np.ma.getdata, parts)))
    if kind is not int:
        return pd.Series(values, dtype="string" if kind is str else kind, copy=False)
    is_missing = np.concatenate(list(map(np.ma.getmaskarray, parts)))
    if values.dtype == object:
        return pd.Series(np.where(is_missing, np.array(None), values), dtype=object)
    return pd.Series(pd.arrays.IntegerArray(values, is_missing) if is_missing.any() else values)
