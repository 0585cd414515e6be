"""Results as tidy records, one to a row: CSV, JSON and DataFrames."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice
from operator import add
from typing import TYPE_CHECKING, Any

from tablegen.decimals import number_text
from tablegen.render.engine import fill, has_own_templates

if TYPE_CHECKING:
    import pandas as pd

Field = str | int | Decimal | Fraction | None

_BLOCK = 50_000  # fields


@dataclass(frozen=True)
class Records:
    columns: Mapping[str, type]
    """Each column's name, and whether a DataFrame holds it as str, bool, int or float."""
    rows: Iterable[Sequence[Field]]
    csv_blocks: Iterable[str] | None = None
    """The same rows as lines of CSV, where there is a quicker way to them."""

    def csv(self) -> str:
        return "".join(self.csv_pieces())

    def json(self) -> str:
        return "".join(self.json_pieces())

    def csv_pieces(self) -> Iterator[str]:
        """A user's template gets all the rows at once. Ours is filled a block at a time."""
        template = partial(fill, "csv/records.csv.jinja", _csv_field, columns=self.columns)
        if has_own_templates():
            yield template(rows=self.rows)
            return
        yield (head := template(rows=()))
        blocks = (template(rows=block).removeprefix(head) for block in self._blocks())
        yield from self.csv_blocks or blocks

    def json_pieces(self) -> Iterator[str]:
        # Not json.dumps, which would pass each decimal through a double.
        keys = [f"{json.dumps(name)}: " for name in self.columns]
        yield "["
        for index, block in enumerate(self._blocks()):
            fields = (", ".join(map(add, keys, map(_json_field, row))) for row in block)
            yield "," * bool(index) + ",".join(f"\n  {{{line}}}" for line in fields)
        yield "\n]\n"

    def _blocks(self) -> Iterator[list[Sequence[Field]]]:
        rows = iter(self.rows)
        while block := list(islice(rows, _BLOCK // len(self.columns) + 1)):
            yield block

    def frame(self) -> "pd.DataFrame":
        import pandas as pd  # Slow to load, and only this needs it.

        dtypes: dict[type, Any] = {str: "string", bool: "bool", int: "Int64", float: "float64"}
        fields = zip(self.columns.items(), zip(*self.rows, strict=True), strict=True)
        series = {}
        for (name, kind), column in fields:
            values = [None if field is None else kind(field) for field in column]
            is_complete_count = kind is int and None not in values
            series[name] = pd.Series(values, dtype="int64" if is_complete_count else dtypes[kind])
        return pd.DataFrame(series)


def _csv_field(field: Field) -> str:
    if isinstance(field, bool):
        return json.dumps(field)
    if not isinstance(field, str):
        return "" if field is None else number_text(field)
    if any(special in field for special in ',"\r\n'):
        return '"' + field.replace('"', '""') + '"'
    return field


def _json_field(field: Field) -> str:
    if field is None or isinstance(field, str | bool):
        return _json_word(field)
    return f'"{number_text(field)}"' if isinstance(field, Fraction) else number_text(field)


@lru_cache(1024)
def _json_word(field: str | bool | None) -> str:
    return json.dumps(field, ensure_ascii=False)
