"""One field of a record, as CSV, JSON and DataFrames each hold it."""

import json
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tablegen.core.decimals import number_text, size_text

Field = str | int | Decimal | Fraction | float | None
"""A float is a true size, of which only the proved digits are written."""

_PLAIN: dict[type, Callable[[Any], str]] = {int: repr, float: size_text}


def typed(fields: Sequence[Any], kind: type, is_plain: bool = False) -> list[Any]:
    """A column of text holds text alone, and a size its digits. A plain decimal is a double."""
    if kind is str:
        return [one if one is None or isinstance(one, str) else number_text(one) for one in fields]
    number = float if is_plain else Decimal
    fields = [number(size_text(one)) if type(one) is float else one for one in fields]
    return [None if one is None else kind(one) for one in fields] if is_plain else list(fields)


def csv_fields(fields: Sequence[Field], decimal: str) -> list[str]:
    texts = [_PLAIN.get(type(field), csv_field)(field) for field in fields]
    if decimal == ".":
        return texts
    pairs = zip(fields, texts, strict=True)
    return [text if isinstance(field, str) else text.replace(".", decimal) for field, text in pairs]


def quoted_with_comma(field: Field) -> str:
    """A template may part its fields with commas all the same."""
    return csv_field(field if isinstance(field, str) else csv_fields([field], ",")[0])


def csv_field(field: Field) -> str:
    if isinstance(field, float):
        return size_text(field)
    if isinstance(field, bool):
        return json.dumps(field)
    if not isinstance(field, str):
        return "" if field is None else number_text(field)
    if any(special in field for special in ',"\r\n'):
        return '"' + field.replace('"', '""') + '"'
    return field


def json_fields(fields: Sequence[Field], kind: type) -> list[str]:
    return [str(one) if type(one) is int else _json_field(one) for one in typed(fields, kind)]


def _json_field(field: str | bool | Decimal | Fraction | None) -> str:
    if field is None or isinstance(field, str | bool):
        return _json_word(field)
    return f'"{number_text(field)}"' if isinstance(field, Fraction) else number_text(field)


_json_word = json.JSONEncoder(ensure_ascii=False).encode
