"""Significance levels, read as the decimals that users wrote."""

import re
from array import array
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from tablegen.core.errors import TablegenError, quoted

LevelLike = float | str | Fraction | Decimal

SMALLEST_LEVEL = "1e-100"
MOST_LEVELS = 1000
_LONGEST_TEXT = 1000
# The exponent has at most four digits, so that no text becomes a vast integer.
_NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?)", re.I | re.ASCII)


def read_number(value: object) -> Fraction | None:
    """The number that ``value`` spells, or None. A float is its shortest decimal."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        return None
    if isinstance(value, int):
        return Fraction(value)
    text = str(value).strip()
    if len(text) > _LONGEST_TEXT or not _NUMBER.fullmatch(text):
        return None
    return Fraction(text)


def read_whole(value: object) -> int | None:
    """The whole number that ``value`` spells, or None."""
    number = read_number(value)
    return None if number is None or number.denominator != 1 else int(number)


def read_counts(given: Iterable[object], name: str) -> list[int]:
    counts = []
    for place, value in enumerate(given, 1):
        if (count := read_whole(value)) is None or count < 0:
            raise TablegenError(
                f"count {place} of {name} must be a whole number, 0 or more, not {quoted(value)}"
            )
        counts.append(count)
    return counts


def read_level(alpha: object) -> Fraction:
    """One level.

    >>> {read_level(alpha) for alpha in (0.05, ".05", "5%", "1/20")}
    {Fraction(1, 20)}
    """
    if isinstance(alpha, str) and alpha.rstrip().endswith("%"):
        percent = read_number(alpha.rstrip()[:-1])
        level = None if percent is None else percent / 100
    else:
        level = read_number(alpha)
    if level is None or not 0 < level < 1:
        raise TablegenError(
            f"alpha must be a number above 0 and below 1, such as 0.05, 5% or 1/20, "
            f"not {quoted(alpha)}"
        )
    if level < Fraction(SMALLEST_LEVEL):
        raise TablegenError(f"alpha must be at least {SMALLEST_LEVEL}, not {quoted(alpha)}")
    return level


def read_levels(alpha: object) -> tuple[Fraction, ...]:
    """One level, a sequence, or text with commas. The order is kept and repeats are dropped."""
    if isinstance(alpha, str):
        alpha = alpha.split(",")
    given = list(islice(members(alpha), MOST_LEVELS + 1))
    if not given:
        raise TablegenError("alpha is empty; give a level such as 0.05")
    if len(given) > MOST_LEVELS:
        raise TablegenError(f"alpha holds more than {MOST_LEVELS:,} levels; give fewer")
    return tuple(dict.fromkeys(map(read_level, given)))


def members(value: object) -> Iterable[object]:
    """The members of a collection; anything else is a collection of one.

    A narrow float keeps its type, and so its own shortest decimal.

    >>> import pandas as pd
    >>> [str(one) for one in members(pd.Series([0.1, None], dtype="Float32"))]
    ['0.1', '<NA>']
    """
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    if is_scalar or not isinstance(value, Iterable):
        return [value]
    if (held := _held_type(value)) not in (np.float16, np.float32):
        return value
    # Most containers widen what they hand out. That is exact, so narrowing undoes it.
    return (held(one) if isinstance(one, float) else one for one in value)


def _held_type(values: Any) -> Any:
    """The NumPy type in which an array of any library stores its members."""
    dtype = getattr(values, "dtype", None)
    if hasattr(dtype, "categories"):
        return _held_type(values.dtype.categories)
    # With a missing value, a nullable array can convert to objects; its dtype knows better.
    if (stored := getattr(dtype, "numpy_dtype", np.dtype(object))).kind == "f":
        return stored.type
    if hasattr(dtype, "pyarrow_dtype"):  # Of Arrow's dictionaries, not even the dtype knows.
        values = values.dropna()
    is_array = hasattr(values, "__array__") or isinstance(values, array | memoryview)
    return np.asarray(values).dtype.type if is_array else object
