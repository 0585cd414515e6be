"""The other shapes that a literal may stand for: a flat list cut into rows, tuples as a map."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise
from math import prod

from tablegen.audit.arrays.sources import Source
from tablegen.audit.layouts.vocabulary import size_in
from tablegen.reading.literals import Literal, list_of

MOST_LEVELS = 12
_SHORTEST_FLAT, _WIDEST = 9, 200
_DECIMAL = re.compile(r"-?\d*\.?\d+")


def as_declared(literal: Literal) -> Literal:
    """A flat list in the dimensions that are stated for it, if it fills them."""
    items, known = literal.items, prod(filter(None, literal.shape))
    shape = [length or len(items) // known for length in literal.shape]
    if len(shape) < 2 or prod(shape) != len(items):
        return literal
    for length in reversed(shape[1:]):
        rows = _cut(items, range(0, len(items), length))
        items = [replace(row, is_transposed=literal.is_transposed) for row in rows]
    return replace(literal, items=items, shape=())


def rising_sizes(texts: Sequence[str]) -> tuple[int, ...]:
    """Empty unless each is larger than the last. An index may start at 0."""
    sizes = [0 if text == "0" else size_in(text) or -1 for text in texts]
    return tuple(sizes) if all(a < b for a, b in pairwise([-1, *sizes])) else ()


def reshapings(literal: Literal, source: Source) -> Iterator[Literal]:
    """The literal itself comes first."""
    yield literal
    items = literal.items
    others = [_inner_maps(items)]
    if not any(item.keys for item in items):
        if all(item.items for item in items):
            rows = [list(item.leaves()) for item in items]
            others += [_commented(items, source), _headed(rows), *_led_by_keys(rows)]
        width = max(len(item.items) for item in items)
        if width <= MOST_LEVELS and len(items) >= max(_SHORTEST_FLAT, 4 * width):
            others += (_cut(items, starts) for starts in _row_starts(items, source))
    yield from (replace(literal, items=other) for other in others if other)


def _keyed(values: Sequence[Literal], keys: Sequence[object]) -> Literal:
    bare = [replace(value, keys=()) for value in values]
    return replace(bare[0] if len(bare) == 1 else list_of(bare), keys=tuple(map(str, keys)))


def _led_by_keys(rows: Sequence[Sequence[Literal]]) -> Iterator[list[Literal]]:
    """Rows that open with their size, or with both sizes and perhaps a level."""
    if all(row[1:] for row in rows) and rising_sizes([row[0].text for row in rows]):
        are_lone = all(len(row) == 2 for row in rows)
        rests = (row[1] if are_lone else list_of(row[1:]) for row in rows)
        yield [replace(rest, keys=(row[0].text,)) for row, rest in zip(rows, rests, strict=True)]
    for count in (2, 3):
        keys = [tuple(leaf.text for leaf in row[:count]) for row in rows]
        is_short = all(count < len(row) <= count + MOST_LEVELS for row in rows)
        has_sizes = all(sum(size_in(text) is not None for text in key) == 2 for key in keys)
        if is_short and has_sizes and 2 * len(set(keys)) > len(keys):
            repeats = len({key[0] for key in keys}) < len(keys)
            if repeats or all(key[0] == key[1] for key in keys):
                yield [_keyed(row[count:], key) for row, key in zip(rows, keys, strict=True)]


def _headed(rows: Sequence[Sequence[Literal]]) -> list[Literal]:
    """A first row of sizes, over rows that open with theirs."""
    width = max(map(len, rows)) - 1
    heads = rising_sizes([leaf.text for leaf in rows[0][-width:]])
    if not (len(heads) == width > 1 and rising_sizes([row[0].text for row in rows[1:]])):
        return []
    return [
        _keyed([leaf], (row[0].text, head))
        for row in rows[1:]
        for leaf, head in zip(row[1:], heads, strict=False)
    ]


def _commented(items: Sequence[Literal], source: Source) -> list[Literal]:
    """Items with both their sizes in a comment."""
    keyed = []
    for item in items:
        sizes = re.findall(r"(?<![\w.])\d+(?![\d.])", "".join(source.notes(item)[:1]))
        if len(sizes) != 2 or len(item.items) > MOST_LEVELS:
            return []
        keyed.append(replace(item, keys=tuple(sizes)))
    return keyed


def _inner_maps(items: Sequence[Literal]) -> list[Literal]:
    """Rows of pairs, each of a size and its entry, as C++ and Rust spell a map."""
    maps = []
    for item in items:
        pairs = [one.items for one in item.items]
        if {len(pair) for pair in pairs} != {2} or not rising_sizes([a.text for a, _ in pairs]):
            return []
        maps.append(replace(item, items=[replace(b, keys=(a.text,)) for a, b in pairs]))
    return maps


def _row_starts(items: Sequence[Literal], source: Source) -> list[tuple[int, ...]]:
    """Rows may end with the lines, after so many items, or where the numbers fall back."""
    count = len(items)
    lines = groupby(range(count), lambda at: source.cell(items[at]).line)
    ends = [list(item.leaves())[-1:] for item in items]
    values = [float(end[0].text) if end and _DECIMAL.fullmatch(end[0].text) else -1 for end in ends]

    def where(starts_row: Callable[[int], bool]) -> tuple[int, ...]:
        return (0, *filter(starts_row, range(1, count)))

    found = [
        tuple(next(run) for _, run in lines),
        *(tuple(range(0, count, width)) for width in range(3, _WIDEST) if count % width == 0),
        *_triangles(count),
        where(lambda at: values[at] < values[at - 1]),
        # A misprint also falls back, but not for long.
        where(lambda at: max(values[at : at + 2]) < min(values[max(at - 2, 0) : at])),
    ]
    return [starts for starts in dict.fromkeys(found) if 3 <= len(starts) <= count / 2]


def _triangles(count: int) -> Iterator[tuple[int, ...]]:
    """The starts of rows that each have one item more than the last, or one fewer."""
    for rows in range(3, _WIDEST):
        least, left = divmod(count - rows * (rows - 1) // 2, rows)
        if least > 0 and not left:
            lengths = range(least, least + rows)
            yield from ((0, *accumulate(order[:-1])) for order in (lengths, lengths[::-1]))


def _cut(items: Sequence[Literal], starts: Sequence[int]) -> list[Literal]:
    return [list_of(items[start:end]) for start, end in pairwise([*starts, len(items)])]
