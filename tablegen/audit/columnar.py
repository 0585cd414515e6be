"""Columns in which values recur, so that each different one is worked on once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, compress, count
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Objects = NDArray[Any]
Flags = NDArray[np.bool_]
Indices = NDArray[np.signedinteger[Any]]
Selection = slice | Flags | Indices
_Value = TypeVar("_Value")
_Other = TypeVar("_Other")


def objects(values: Iterable[object]) -> Objects:
    """With one dimension, even if the values are tuples."""
    return np.fromiter(values, object)


def where(holds: Callable[[Any], object], column: Objects) -> Flags:
    """
    >>> where(str.isdigit, objects(["1", "x", "1"])).tolist()
    [True, False, True]
    """
    values = column.ravel().tolist()
    found = set(filter(holds, different := set(values)))
    if len(found) in (0, len(different)):
        return np.full(column.shape, bool(found))
    return np.fromiter(map(found.__contains__, values), bool).reshape(column.shape)


@dataclass(frozen=True, eq=False)
class Coded(Generic[_Value]):
    """A column as some values, and for each row the index of its own.

    >>> column = Coded.of("abba")
    >>> column.values, column.codes.tolist(), list(column.map(str.upper))
    (['a', 'b'], [0, 1, 1, 0], ['A', 'B', 'B', 'A'])
    """

    values: Sequence[_Value]
    codes: Indices

    @staticmethod
    def of(column: Iterable[_Other]) -> "Coded[_Other]":
        """Its values all differ, and are in the order in which they first occur."""
        known: defaultdict[_Other, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(known.__getitem__, column), np.int32)
        return Coded(list(known), codes)

    @staticmethod
    def joined(parts: "Sequence[Coded[_Other]]") -> "Coded[_Other]":
        starts = accumulate((len(part.values) for part in parts), initial=0)
        codes = [part.codes + start for part, start in zip(parts, starts, strict=False)]
        values = [value for part in parts for value in part.values]
        return Coded(values, np.concatenate([np.zeros(0, np.int32), *codes]))

    def __iter__(self) -> Iterator[_Value]:
        return map(self.values.__getitem__, self.codes.tolist())

    def take(self, rows: Selection) -> "Coded[_Value]":
        return Coded(self.values, self.codes[rows])

    def map(self, function: Callable[[_Value], _Other]) -> "Coded[_Other]":
        return Coded(list(map(function, self.values)), self.codes)

    def merged(self) -> "Coded[_Value]":
        """With one code for equal values."""
        return Coded.of(self.values).take(self.codes)

    def used(self) -> "Coded[_Value]":
        """Without the values that no row has."""
        is_used = np.bincount(self.codes) > 0
        values = list(compress(self.values, is_used.tolist()))
        return Coded(values, (is_used.cumsum(dtype=np.int32) - 1)[self.codes])

    def groups(self) -> list[tuple[_Value, Indices]]:
        """Each value that some rows have, with those rows in rising order."""
        rows = np.split(self.codes.argsort(kind="stable"), np.bincount(self.codes).cumsum())
        return [(value, some) for value, some in zip(self.values, rows, strict=False) if len(some)]

    def array(self) -> Objects:
        return objects(self.values)[self.codes]

    def where(self, holds: Callable[[_Value], object]) -> Flags:
        return np.fromiter(map(bool, map(holds, self.values)), bool)[self.codes]
