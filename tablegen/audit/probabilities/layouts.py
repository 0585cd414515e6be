"""What may be tables of tail probabilities, by their shape. Only their numbers can confirm it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import NamedTuple

from tablegen.audit.layouts.notation import Notation, has_number, is_entry, says_none, tokens
from tablegen.audit.layouts.vocabulary import (
    LATER,
    Axis,
    Labels,
    axes,
    labels_in,
    plain,
    size_in,
    sizes_set,
)
from tablegen.audit.printed import PrintedCell
from tablegen.core.null import Side, Sizes
from tablegen.core.rule import rule_for
from tablegen.reading.cells import Row, Sheet

_NEAREST_ROWS = 8
_VALUE_HEAD = re.compile(r"value|[a-z] ?[\^+\d]{0,2}")
_TAIL_HEADS = {
    Side.LOWER: re.compile(r"at most|cdf|cum.*|lower tail|pr? ?[(\[].*(?:≤|<=).*"),
    Side.UPPER: re.compile(r"at least|upper tail|pr? ?[(\[].*(?:≥|>=).*"),
    None: re.compile(r"p|prob.*|p.?value|tail prob.*"),
}
_PROBABILITY = re.compile(r"0?[.,]\d+|1[.,]0+$")

_Rows = list[tuple[int, Row]]
_Named = Sequence[tuple[Axis, int | None]]


class PrintedTail(NamedTuple):
    cell: PrintedCell
    """It has no sizes if they cannot be read."""
    value: str
    """As `Fraction` reads it, or empty if it cannot be read."""
    side: Side | None = None
    """If its own head gives it."""


@dataclass
class FoundTails:
    sheet: str
    line: int
    said: Labels
    shapes: list[list[PrintedTail]]
    """Its entries, in each way that its heads can be taken."""
    rows: set[int] = field(default_factory=set)
    is_called_so: bool = False
    """Whether its words say that these are probabilities."""
    is_stated: bool = False
    """Whether it names its statistic and its tail beyond doubt."""
    unread: int = 0
    """How many figures stand under heads that are neither sizes nor values."""


def number_in(text: str) -> str:
    found = tokens(text, Notation(splits=False)) or ()
    return found[0].number if len(found) == 1 else ""


def find_tails(sheet: Sheet, given: Sizes = ()) -> list[FoundTails]:
    """``given`` are the sizes of a table that has none."""
    found: list[FoundTails] = []
    captions: list[str] = []
    for heads, body in _runs(sheet):
        above = [row for _, row in heads]
        # A block with no words of its own goes on from the one before.
        captions = [" ".join(dict.fromkeys(row.filled)) for row in above[:-1]] or captions
        if body and above and not above[-1].is_prose:
            table = FoundTails(sheet.title, body[0][1].line, _said(captions), [])
            table.is_called_so = any("probabilit" in plain(text) for text in captions[-2:])
            fixed = next(filter(None, map(sizes_set, captions[:-4:-1])), [])
            fixed = fixed or [(Axis(rank, ""), size) for rank, size in enumerate(given)]
            if _tail_columns(above[-1]):
                found += _tidy(table, above[-1], body, fixed)
            elif _grid(table, [row for row in above if not row.is_prose], body, fixed):
                table.rows = {at for at, row in (*heads[-2:], *body) if not row.is_prose}
                found.append(table)
    return found


def without(sheet: Sheet, tables: Sequence[FoundTails]) -> Sheet:
    """The other rows keep their places."""
    rows = {index for table in tables for index in table.rows}

    def others() -> Iterator[Row]:
        return (Row(row.line, ()) if at in rows else row for at, row in enumerate(sheet.rows()))

    return replace(sheet, rows=others) if rows else sheet


def _runs(sheet: Sheet) -> Iterator[tuple[_Rows, _Rows]]:
    """Each run of rows that hold probabilities, with the rows above it."""
    heads: _Rows = []
    body: _Rows = []
    for index, row in enumerate(sheet.rows()):
        if not index and "alpha" in row.texts and not _tail_columns(row):
            return  # Tidy critical values, which may be very many.
        is_tidy = bool(heads and _tail_columns(heads[-1][1]))
        is_tidy = is_tidy and any(is_entry(text) for text in row.filled)
        is_body = is_tidy or any(map(_PROBABILITY.match, row.texts[1:]))
        is_body |= bool(body) and not row.follows_gap and all(map(is_entry, row.texts))
        if is_body and not row.is_prose and row.texts:
            body.append((index, row))
            continue
        if body:
            yield heads, body
            heads, body = [], []
        heads = [*heads[1 - _NEAREST_ROWS :], (index, row)] if row.texts else heads
    yield heads, body


def _said(captions: Sequence[str]) -> Labels:
    said = Labels()
    for text in reversed(captions):
        said = said.over(labels_in(text, is_prose=True))
    return said


def _tail_columns(head: Row) -> dict[int, Side | None]:
    """Of tidy rows. A column that names its tail outranks one of mere probabilities."""
    if _value_column(head) is None:
        return {}
    found = {
        column: side
        for column, text in enumerate(map(plain, head.texts))
        for side, pattern in reversed(_TAIL_HEADS.items())
        if pattern.fullmatch(text)
    }
    sided: dict[int, Side | None] = {at: side for at, side in found.items() if side}
    return sided or ({} if any(plain(text) in ("alpha", "α") for text in head.texts) else found)


def _value_column(head: Row) -> int | None:
    texts = enumerate(map(plain, head.texts))
    found = (
        at for at, text in texts if _VALUE_HEAD.fullmatch(text) and text != "p" and not axes(text)
    )
    return next(found, None)


def _tidy(table: FoundTails, head: Row, body: _Rows, fixed: _Named) -> Iterator[FoundTails]:
    """A table for each statistic."""
    tails, value = _tail_columns(head), _value_column(head) or 0
    heads = {plain(text): column for column, text in enumerate(head.texts)}
    sized = [(named[0], at) for at, text in enumerate(head.texts) if (named := axes(text))]
    tables: dict[tuple[str, ...], FoundTails] = {}
    for index, row in body:
        if not any(row.text(column) for column in tails):
            continue
        names = labels_in(row.text(heads["statistic"])).statistics if "statistic" in heads else ()
        if names not in tables:
            said = table.said._replace(statistics=names or table.said.statistics)
            is_sided = all(tails.values())
            tables[names] = replace(table, line=row.line, said=said, shapes=[[]], rows=set())
            tables[names].is_called_so |= is_sided
            tables[names].is_stated = is_sided and len(names) == 1
        own = rule_for(names[0]).design.columns if len(names) == 1 else {}
        if own and own.keys() <= heads.keys():
            texts = (text for name in own for text in row.text(heads[name]).split() or [""])
            sizes = _in_order([(Axis(0, ""), size_in(text)) for text in texts])
        else:
            sizes = _in_order([(name, size_in(row.text(at))) for name, at in sized], fixed)
        tables[names].rows.add(index)
        tables[names].shapes[0] += (
            PrintedTail(
                PrintedCell(sizes, text, index, row.line, at), number_in(row.text(value)), side
            )
            for at, side in tails.items()
            if (text := row.text(at))
        )
    return iter(tables.values())


def _grid(table: FoundTails, heads: Sequence[Row], body: _Rows, fixed: _Named) -> bool:
    """Fills in its shapes: values down and sizes across, or the other way round."""
    head, width = heads[-1], max(len(row.texts) for _, row in body)
    if any(row.is_packed and len(row.texts) < width for _, row in body):
        return False  # Single spaces do not show which cells are empty.
    if len(head.texts) == width - 1 and _whole(head.texts[0]) is not None:  # As R writes a matrix.
        head = head._replace(texts=["", *head.texts])
    start = next((at for at, text in enumerate(head.texts) if _whole(text) is not None), 0)
    run = takewhile(lambda at: _whole(head.text(at)) is not None, range(start, width))
    across = {at: _whole(head.text(at)) for at in run}
    corner = [name for text in head.texts[:start] for name in axes(text)]
    spanning = [name for row in heads[-2:-1] for text in row.texts[start:] for name in axes(text)]
    spanning += [name for name, _ in sizes_set(head.text(start))]
    names = list(dict.fromkeys([*corner, *spanning]))
    if not start or not across or len(names) > start or len(set(across.values())) < len(across):
        return False
    unnamed = [Axis(LATER, "")] * start
    stub = [next(iter(axes(text)), unnamed[0]) for text in head.texts[:start]]
    shapes: dict[tuple[bool, bool], list[PrintedTail]] = {}
    labels = [""] * start
    for index, row in body:
        # An outer label may be written once for its group of rows.
        labels = [row.text(at) or (old if at < start - 1 else "") for at, old in enumerate(labels)]
        down = list(zip(stub, map(size_in, labels), strict=True))
        table.unread += sum(map(has_number, row.texts[start + len(across) :]))
        for column, number in across.items():
            if not (text := row.text(column)) or says_none(text):
                continue
            ways = (
                (
                    False,
                    [*down[:-1], ((names or unnamed)[-1], number or None)],
                    number_in(labels[-1]),
                ),
                (True, down, str(number)),
            )
            for is_turned, named, value in ways:
                for is_fixed in {False, bool(fixed)}:
                    cell = PrintedCell(
                        _in_order(named, fixed if is_fixed else ()), text, index, row.line, column
                    )
                    shapes.setdefault((is_turned, not is_fixed), []).append(
                        PrintedTail(cell, value)
                    )
    table.shapes = [shapes[key] for key in sorted(shapes)]
    return bool(shapes)


def _whole(text: str) -> int | None:
    return 0 if text == "0" else size_in(text)


def _in_order(named: _Named, fixed: _Named = ()) -> Sizes:
    """With those of a caption that the heads do not give. Empty if any cannot be read."""
    known = {axis.name for axis, _ in named}
    every = [*named, *(one for one in fixed if not one[0].name or one[0].name not in known)]
    sizes = [size or 0 for _, size in sorted(every, key=lambda one: one[0].rank)]
    return tuple(sizes) if all(sizes) else ()
