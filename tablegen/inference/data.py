"""Samples as Python programs hold them. A float stands for its shortest decimal."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from math import isinf
from numbers import Real
from typing import Any

import numpy as np

from tablegen.errors import TablegenError, quoted
from tablegen.levels import read_number
from tablegen.statistics._pooled import Pooled

MOST_VALUES = 20_000_000
_LARGEST = 1e300  # so that no difference overflows
_WHOLE_IN_A_DOUBLE = 2**53


@dataclass(frozen=True, eq=False)
class Sample:
    values: Any
    """Doubles, or Fractions if some value has more digits than a double tells apart."""
    missing: int


def read_sample(data: object, name: str) -> Sample:
    """A list, an array or a Series. None, NaN, NA and masked values are missing."""
    is_sequence = isinstance(data, Iterable) and not isinstance(data, str | bytes | Mapping)
    if not is_sequence or getattr(data, "ndim", 1) != 1:
        shape = getattr(data, "shape", None)
        raise TablegenError(
            f"{name} must be a list, an array or a Series of numbers, in one dimension, "
            f"not {f'one of shape {shape}' if shape else quoted(data)}"
        )
    items: Any = data if hasattr(data, "__len__") else list(islice(data, MOST_VALUES + 1))  # type: ignore[call-overload]
    if len(items) > MOST_VALUES:
        raise TablegenError(f"{name} has more than {MOST_VALUES:,} values; give fewer")
    values = _plain_doubles(items)
    if values is None:
        numbers = [_number(item, name, place) for place, item in enumerate(_items(items))]
        is_plain = all(isinstance(number, float) for number in numbers)
        values = np.array(numbers, dtype=float if is_plain else object)
    is_present = values == values
    for place in np.flatnonzero(np.abs(values[is_present]) > _LARGEST)[:1]:
        raise _too_large(name, int(np.flatnonzero(is_present)[place]), values[is_present][place])
    if not is_present.any():
        state = "has only missing values" if len(values) else "is empty"
        raise TablegenError(f"{name} {state}; give it at least one number")
    return Sample(values[is_present], int((~is_present).sum()))


def alike(x: Sample, y: Sample) -> tuple[Any, Any]:
    """Both samples as doubles, or both as Fractions."""
    if x.values.dtype == y.values.dtype == float:
        return x.values, y.values
    return exactly(x.values), exactly(y.values)


def exactly(values: Any) -> Any:
    numbers = (Decimal(repr(one)) if isinstance(one, float) else one for one in values.tolist())
    return np.array([Fraction(number) for number in numbers], dtype=object)


def pool(x: Any, y: Any) -> Pooled:
    distinct, groups = np.unique(np.concatenate((x, y)), return_inverse=True)
    xs, ys = (np.bincount(part, minlength=len(distinct)) for part in np.split(groups, [len(x)]))
    return Pooled(xs, ys)


def _plain_doubles(items: Any) -> Any:
    """The values at once, if doubles hold them all."""
    dtype = getattr(items, "dtype", None)
    if not isinstance(dtype, np.dtype) or np.ma.isMaskedArray(items):
        return None
    array = np.asarray(items)
    if dtype == np.float64:
        return array
    is_whole = dtype.kind in "iub" and np.all(np.abs(array.astype(float)) < _WHOLE_IN_A_DOUBLE)
    return array.astype(float) if is_whole else None


def _items(items: Any) -> Iterable[object]:
    """A narrow float keeps its own type, and so its own shortest decimal."""
    narrow = getattr(getattr(items, "dtype", None), "kind", "") == "f" and hasattr(items, "array")
    found: Iterable[object] = items.array if narrow else items
    return found


def _number(item: Any, name: str, place: int) -> float | Fraction:
    if isinstance(item, float):
        return float(item)
    if item is None or type(item).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return np.nan
    if isinstance(item, bool | np.bool_):
        return float(item)
    if isinstance(item, Decimal) and item.is_finite():
        if Decimal(repr(nearest := float(item))) == item:
            return nearest
    elif isinstance(item, Decimal | np.floating) and str(item).lower().endswith(("nan", "inf")):
        return float(str(item).replace("sNaN", "nan"))
    is_time = isinstance(item, np.timedelta64)
    number = read_number(item) if isinstance(item, str | Real | Decimal) and not is_time else None
    if number is None:
        raise TablegenError(
            f"{name}[{place}] is {quoted(item)}, which is no number; correct it, or mark it as "
            f"missing with None"
        )
    if abs(number) > _LARGEST or isinf(nearest := float(number)):
        raise _too_large(name, place, item)
    return nearest if Fraction(Decimal(repr(nearest))) == number else number


def _too_large(name: str, place: int, value: object) -> TablegenError:
    return TablegenError(
        f"{name}[{place}] is {quoted(value)}, and values must lie within ±{_LARGEST:g}; for a test "
        f"on ranks, any value beyond all the others can stand in"
    )
