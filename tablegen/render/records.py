"""Results as tidy records, one to a row: CSV, JSON and DataFrames."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from tablegen.decimals import number_text
from tablegen.render.engine import fill

if TYPE_CHECKING:
    import pandas as pd

Field = str | int | Decimal | Fraction | None


@dataclass(frozen=True)
class Records:
    columns: Mapping[str, type]
    """Each column's name, and whether a DataFrame holds it as str, bool, int or float."""
    rows: Iterable[Sequence[Field]]
    csv_blocks: Iterable[str] | None = None

    def csv(self) -> str:
        return fill("csv/records.csv.jinja", _csv_field, columns=self.columns, rows=self.rows)

    def json(self) -> str:
        # Not json.dumps, which would pass each decimal through a double.
        keys = [json.dumps(name) for name in self.columns]
        lines = (
            ", ".join(f"{key}: {_json_field(field)}" for key, field in zip(keys, row, strict=True))
            for row in self.rows
        )
        return "[\n" + ",\n".join(f"  {{{line}}}" for line in lines) + "\n]\n"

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
        return json.dumps(field, ensure_ascii=False)
    return f'"{number_text(field)}"' if isinstance(field, Fraction) else number_text(field)
