"""Samples as Python programs hold them. A float stands for its shortest decimal."""

from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice, pairwise
from math import inf, isinf
from numbers import Real
from typing import Any

import numpy as np

from tablegen.core.decimals import as_written
from tablegen.core.design import Shape
from tablegen.core.errors import TablegenError, either, quoted
from tablegen.core.levels import members, read_number
from tablegen.core.sizes import LARGEST_VALUE, MOST_VALUES
from tablegen.inference.findings import Source, Summary

_NO_DIGITS = ("nan", "inf", "infinity")
_WHOLE_IN_A_DOUBLE = 2**53


def read_samples(samples: Sequence[Any], shape: Shape, source: Source) -> tuple[list[Any], Source]:
    """Arrays with nothing missing: of doubles, or of Fractions if a double is too short for some.

    An infinity is a double in either case.
    """
    arrays = list(map(_read_sample, samples, source.names))
    present = [values == values for values in arrays]
    if shape.matched and len(samples) > 1:
        source = source._replace(matched=shape.matched)
        present = [_whole_rows(samples, present, source)] * len(samples)
    values = [array[kept] for array, kept in zip(arrays, present, strict=True)]
    if any(array.dtype != float for array in values):
        values = list(map(as_written, values))
    missing = tuple(int((~kept).sum()) + n for kept, n in zip(present, source.missing, strict=True))
    # A Series has a name of its own, which serves if it tells it from the others.
    own = [getattr(sample, "name", None) for sample in samples]
    names = list(dict.fromkeys(name for name in own if isinstance(name, str) and name.strip()))
    summaries = map(_summary, names if len(names) == len(own) else source.names, values)
    return values, source._replace(missing=missing, summaries=tuple(summaries))


def refuse_other_indexes(samples: Sequence[Any], names: Sequence[str], what: str) -> None:
    """Series are matched by position, which is wrong if their labels say otherwise."""
    indexes = (getattr(sample, "index", None) for sample in samples)
    labels = [list(index) for index in indexes if isinstance(index, Iterable)]
    if any(one != other and not set(one).isdisjoint(other) for one, other in pairwise(labels)):
        raise TablegenError(
            f"the indexes of {either(names, 'and')} list different {what} or orders; "
            f"reindex them alike, or give their values alone"
        )


def _whole_rows(samples: Sequence[Any], present: Sequence[Any], source: Source) -> Any:
    if len(set(map(len, present))) > 1:
        lengths = [f"{name} has {len(a):,}" for name, a in zip(source.names, present, strict=True)]
        raise TablegenError(
            f"each {source.matched} needs a value in every sample, but {either(lengths, 'and')}; "
            f"mark a missing value with None, or in a file with NA"
        )
    if any(isinstance(sample, Set) for sample in samples):
        raise TablegenError(f"a set has no order, which {source.matched}s need; give lists")
    refuse_other_indexes(samples, source.names, f"{source.matched}s")
    if not (is_whole := np.logical_and.reduce(present)).any():
        raise TablegenError(f"every {source.matched} has a missing value; give a complete one")
    return is_whole


def _read_sample(data: object, name: str) -> Any:
    """A list, an array or a Series. None, NaN, NA and masked values are missing, and become NaN."""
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
        numbers = [_number(item, name, place) for place, item in enumerate(members(items))]
        is_plain = all(isinstance(number, float) for number in numbers)
        values = np.array(numbers, dtype=float if is_plain else object)
    is_present = values == values
    sizes = np.abs(values[is_present])
    for place in np.flatnonzero((sizes > LARGEST_VALUE) & (sizes != inf))[:1]:
        raise _too_large(name, int(np.flatnonzero(is_present)[place]), values[is_present][place])
    if not is_present.any():
        state = "has only missing values" if len(values) else "is empty"
        raise TablegenError(f"{name} {state}; give it at least one number")
    return values


def _summary(name: str, values: Any) -> Summary:
    places = [0, (len(values) - 1) // 2, len(values) // 2, len(values) - 1]
    least, low, high, greatest = as_written(np.partition(values, places)[places])
    return Summary(name, len(values), least, (low + high) / 2, greatest)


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
    elif isinstance(item, Decimal | np.floating) and str(item).lower().endswith(_NO_DIGITS):
        return float(str(item).replace("sNaN", "nan"))
    is_time = isinstance(item, np.timedelta64)
    number = read_number(item) if isinstance(item, str | Real | Decimal) and not is_time else None
    if number is None:
        raise TablegenError(
            f"{name}[{place}] is {quoted(item)}, which is no number; correct it, or mark it as "
            f"missing with None"
        )
    if abs(number) > LARGEST_VALUE or isinf(nearest := float(number)):
        raise _too_large(name, place, item)
    return nearest if Fraction(Decimal(repr(nearest))) == number else number


def _too_large(name: str, place: int, value: object) -> TablegenError:
    return TablegenError(
        f"{name}[{place}] is {quoted(value)}, and values must lie within ±{LARGEST_VALUE:g}; for a "
        f"test on ranks, infinity can stand in"
    )
