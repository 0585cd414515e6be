"""What the stub of a panel says of each of its rows."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple, TypeVar

import numpy as np

from tablegen.audit.columnar import Coded, Flags, Indices, Objects, where
from tablegen.audit.layouts.body import Body
from tablegen.audit.layouts.columns import SIZE_PAIR, TAILS_HEADS, Panel, is_aside
from tablegen.audit.layouts.groups import group_sizes
from tablegen.audit.layouts.notation import has_number, is_entry
from tablegen.audit.layouts.vocabulary import (
    Labels,
    Level,
    axes,
    labels_in,
    plain,
    says_fitted,
    size_in,
    tails_in,
)
from tablegen.core.conventions import RULES
from tablegen.core.rule import rule_for

_DEEPEST_STACK, _OPENING_ROWS = 24, 50
_TRUE_SIZE = re.compile(r"\(<? ?(?:0?[.,]\d+|[\d.]+e.\d+|0)\)")

_Value = TypeVar("_Value")
_RowSizes = tuple[int | None, ...]


class Stubs(NamedTuple):
    has_entries: Flags
    sizes: Coded[tuple[_RowSizes, bool]]
    """With whether they are all of them, in their design's order."""
    labels: Coded[Labels | None]
    """None for a row that lacks its level, or that holds no entries."""
    is_fitted: Flags


def stubs_of(panel: Panel, body: Body, entries: Objects) -> Stubs:
    """``entries`` has the texts of the panel's columns of entries."""
    sized = list(dict.fromkeys(column for column, _ in panel.down))
    stub = sorted([*sized, *panel.labels])
    texts = {column: body.column(column) for column in stub}
    for column in stub:
        inner = [texts[other] for other in stub if other > column]
        opening = texts[column][:_OPENING_ROWS]
        if column in sized or any(labels_in(text) != Labels() for text in opening):
            texts[column] = _filled(texts[column], inner, column in sized)
    said = Coded.of(_rows([texts[column] for column in panel.labels], len(body)))
    read = said.map(lambda some: _row_labels(tuple(panel.labels.values()), some))
    labels = read.map(lambda one: one[0]).merged()
    sizes = _sizes(panel, body, [texts[column] for column in sized], labels)

    is_filled = entries.astype(bool)
    # A row of blanks says "no test" if it has its label. A column of remarks is no such label.
    innermost = [at for at in stub if at < panel.entries[0].index][-1:] or stub[-1:]
    has_label = body.columns(panel.listed or innermost).astype(bool).any(axis=1)
    has_entries = is_filled.any(axis=1) | has_label
    has_entries &= ~said.where(lambda some: any(map(is_aside, some)))
    unsized = np.flatnonzero(is_filled.any(axis=1) & ~body.columns(sized).astype(bool).any(axis=1))
    are_true_sizes = where(lambda text: not text or _TRUE_SIZE.fullmatch(text), entries[unsized])
    has_entries[unsized[are_true_sizes.all(axis=1)]] = False

    is_levelled = labels.where(lambda one: one.levels)
    is_labelled = has_entries & (is_levelled | ~is_levelled[:_OPENING_ROWS].any())
    stacked = labels.codes * _DEEPEST_STACK + _depths(sizes.codes, labels.codes)

    def labels_of(code: int) -> Labels | None:
        at, depth = divmod(code, _DEEPEST_STACK)
        return None if code < 0 else labels.values[at]._replace(position=(depth, 0))

    own = Coded.of(np.where(is_labelled, stacked, -1).tolist()).map(labels_of)
    return Stubs(has_entries, sizes, own, read.where(lambda one: one[1]))


def _rows(columns: Sequence[Iterable[_Value]], count: int) -> Iterator[tuple[_Value, ...]]:
    return zip(*columns, strict=True) if columns else repeat((), count)


def _sizes(
    panel: Panel, body: Body, texts: Sequence[list[str]], labels: Coded[Labels]
) -> Coded[tuple[_RowSizes, bool]]:
    rows: Iterable[_RowSizes]
    if len(texts) < len(panel.down):
        rows = Coded.of(texts[0]).map(_pair)
    elif panel.listed:
        rows = map(tuple, group_sizes(body.columns(panel.listed).tolist()))
    else:
        rows = _rows([map(size_in, column) for column in texts], len(body))
    owned = labels.map(lambda one: _own_columns(panel, one.statistics))
    if not any(owned.values):
        return Coded.of(rows).map(lambda sizes: (sizes, bool(panel.listed)))
    columns = {at: body.column(at) for at in panel.designs.values()}
    return Coded.of(
        (tuple(size_in(columns[at][row]) for at in own) or sizes, bool(own or panel.listed))
        for row, (sizes, own) in enumerate(zip(rows, owned, strict=True))
    )


def _pair(text: str) -> _RowSizes:
    pair = SIZE_PAIR.fullmatch(text)
    return (size_in(pair[1]), size_in(pair[2])) if pair else (None, None)


def _depths(sizes: Indices, labels: Indices) -> Indices:
    """For each row, how many just above it have the same sizes and labels."""
    rows = np.arange(len(sizes))
    is_new = np.append(True, (sizes[1:] != sizes[:-1]) | (labels[1:] != labels[:-1]))
    depths: Indices = (rows - np.maximum.accumulate(rows * is_new)) % _DEEPEST_STACK
    return depths


def _own_columns(panel: Panel, statistics: tuple[str, ...]) -> list[int]:
    """The size columns of a row's design, where the heads alone would not give its sizes."""
    if len(statistics) != 1 or not panel.designs:
        return []
    heads = (design := rule_for(statistics[0]).design).columns
    is_plain = heads.keys() == panel.designs.keys() or design.lists_sizes
    is_there = heads.keys() <= panel.designs.keys()
    return [panel.designs[head] for head in heads] if is_there and not is_plain else []


@lru_cache(4096)
def _row_labels(heads: tuple[str, ...], texts: tuple[str, ...]) -> tuple[Labels, bool]:
    labels, is_fitted = Labels(), False
    for head, text in zip(heads, texts, strict=True):
        if plain(head) == "method":
            is_fitted = plain(text) not in ("exact", "")
        elif plain(head) == "rule" and plain(text) in RULES:
            labels = labels._replace(rule=plain(text))
        elif not axes(text) and plain(head) not in ("source", "note", "notes", "comment"):
            is_percent = "%" in head and is_entry(text) and has_number(text)
            said = labels_in(f"{text}%" if is_percent else text)
            if plain(head) in TAILS_HEADS and text in ("1", "2"):
                said = Labels(tails=int(text))
            own = (Level(one.alpha, one.tails or tails_in(head)) for one in said.levels)
            labels = labels.over(said)._replace(levels=(*labels.levels, *own))
            is_fitted = is_fitted or says_fitted(text)
    return labels, is_fitted


def _filled(texts: list[str], inner: Sequence[Sequence[str]], is_size: bool) -> list[str]:
    """A column in which a label is written once for its group of rows, at the top or further in.

    A rare blank is no such thing, but a label that was lost.
    """
    if 4 * texts.count("") < len(texts) and (is_size or "" not in texts):
        return texts
    starts = [at for at, text in enumerate(texts) if text]
    if not texts[0] and inner:
        starts = list(_group_starts(list(zip(*inner, strict=True))))
    filled = list(texts)
    for start, end in zip(starts, [*starts[1:], len(texts)], strict=False):
        label = set(texts[start:end]) - {""}
        if len(label) == 1:
            filled[start:end] = [*label] * (end - start)
    return filled


def _group_starts(inner: Sequence[tuple[str, ...]]) -> Iterator[int]:
    """Where the labels further in start again."""
    seen: set[Hashable] = set()
    last = 0
    for at, labels in enumerate(inner):
        size = size_in(labels[0]) or last
        if not at or labels in seen or size < last:
            seen.clear()
            yield at
        seen.add(labels)
        last = size
