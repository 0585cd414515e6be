"""Texts made for a whole column at once, as arrays of UTF-8 bytes. A zero byte is padding."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.core.null import Integers

Glyphs = list[NDArray[np.bytes_]]
"""The parts of each row's text, from left to right. A part may have one entry for all rows."""
Mask = NDArray[np.bool_]

_GROUP = 10_000  # Four digits are looked up at a time.


def of_texts(texts: Sequence[str]) -> NDArray[np.bytes_]:
    return np.array([text.encode() for text in texts], np.bytes_)


def sign_where(is_shown: Mask, sign: str) -> Glyphs:
    return [(is_shown * np.uint8(ord(sign))).view("S1")] if is_shown.any() else []


def digits(numbers: Integers, is_shown: Mask, first: str = "") -> Glyphs:
    """Of numbers that are not negative. ``first`` takes the place of each one's first digit."""
    groups, rest, parts = _groups(first), numbers * is_shown, Glyphs()
    while is_shown.any():
        higher = rest // _GROUP
        has_more = higher > 0
        parts.append(groups.take(rest - higher * _GROUP + _GROUP * (2 - is_shown - has_more)))
        rest, is_shown = higher, has_more
    return parts[::-1]


def lines(parts: Glyphs, count: int) -> str:
    """So many rows, each on its line."""
    parts = [*parts, of_texts(["\n"])]
    rows = np.empty(count, [("", part.dtype) for part in parts])
    for name, part in zip(rows.dtype.names or (), parts, strict=True):
        rows[name] = part
    return rows.tobytes().translate(None, b"\0").decode()


@cache
def _groups(first: str) -> NDArray[np.bytes_]:
    """Each group as it stands after another, then as it opens a number, and last a blank."""
    numbers, units = (
        np.arange(_GROUP, dtype=np.int16)[:, None],
        np.array([1000, 100, 10, 1], np.int16),
    )
    inner: Any = (numbers // units % 10 + ord("0")).astype(np.uint8)
    opening = inner * (np.maximum(numbers, 1) >= units)
    if first:
        opening[np.arange(_GROUP), (opening > 0).argmax(axis=1)] = ord(first)
    return np.concatenate([inner, opening, 0 * inner[:1]]).view("S4").ravel()
