"""Cuts a sheet into runs of probabilities, each with its heads and its words."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tablegen.audit.layouts.notation import has_number, is_entry
from tablegen.audit.layouts.vocabulary import Labels, labels_in, plain, sizes_set
from tablegen.audit.probabilities.grids import fill_grid, is_head
from tablegen.audit.probabilities.printed import FoundTails, Named, Rows
from tablegen.audit.probabilities.tidy import tail_columns, tidy_tables
from tablegen.reading.cells import Row, Sheet

_NEAREST_ROWS = 8
_PROBABILITY = re.compile(r"0?[.,]\d+|1[.,]0+$|\d(?:[.,]\d+)?[eE]-\d")


def find_tails(sheet: Sheet, given: Named = (), has_level: bool = False) -> list[FoundTails]:
    """The options may give sizes for a table that lacks them, or a level, which none has."""
    found: list[FoundTails] = []
    captions: list[str] = []
    grid: tuple[FoundTails, list[Row]] | None = None  # The last, if nothing has come since.
    for (heads, body), (below, _) in pairwise(_runs(sheet)):
        above = [row for _, row in heads]
        # Between the heads and the entries may stand a subheading, or the name of the rows.
        at = next((at for at in range(len(above))[:-3:-1] if _are_heads(above[at])), None)
        # A block with no words of its own goes on from the one before.
        words = [_words(row) for place, row in enumerate(above) if place != at]
        is_first, captions = (
            not captions,
            words if at is not None and words else [*captions, *words],
        )
        if is_first and not any(len(text.split()) > 1 for text in words):
            captions = [*(_words(row) for _, row in below[:1]), *captions]
        captions = captions[-_NEAREST_ROWS:]
        fixed = next(filter(None, map(sizes_set, [*captions[:-4:-1], sheet.title])), given)
        if at is None:
            grid = grid if grid and len(above) < 3 and fill_grid(*grid, body, fixed) else None
        elif tail_columns(above[at]):
            is_critical = has_level or any(map(_speaks_of_levels, words[-2:]))
            table, grid = _started(sheet, body, captions), None
            found += tidy_tables(table, above[at], body, fixed, is_critical)
        else:
            grid = _started(sheet, body, captions), above[: at + 1]
            grid = grid if fill_grid(*grid, body, fixed) else None
            found += grid[:1] if grid else ()
        if grid:
            own = heads[max((at or 0) - 1, 0) :]
            grid[0].rows |= {index for index, row in (*own, *body) if not row.is_prose}
    return found


def without(sheet: Sheet, tables: Sequence[FoundTails]) -> Sheet:
    rows = {index for table in tables for index in table.rows}
    return sheet.without(lambda index, _: index in rows) if rows else sheet


def _runs(sheet: Sheet) -> Iterator[tuple[Rows, Rows]]:
    """Each run of rows that hold probabilities, with the rows above it. The last is empty.

    Until some heads could be those of probabilities, a run has only its first row.
    """
    heads: Rows = []
    body: Rows = []
    is_tidy = is_headed = False
    for index, row in enumerate(sheet.rows()):
        if not index and "alpha" in row.texts and not tail_columns(row):
            return  # Tidy critical values, which may be very many.
        is_body = any(
            map(is_entry, row.filled) if is_tidy else map(_PROBABILITY.match, row.texts[1:])
        )
        if body and not (is_body or row.follows_gap):
            is_body = has_number(row.text(0)) and len(row.filled) > 1
        if is_body and not row.is_prose:
            is_headed |= not body and any(_are_heads(head) for _, head in heads[-2:])
            if is_headed or not body:
                body.append((index, row))
        elif row.texts:
            if body:
                yield heads, body
                heads, body = [], []
            heads, is_tidy = [*heads[1 - _NEAREST_ROWS :], (index, row)], bool(tail_columns(row))
    yield from [(heads, body), ([], [])] if body else [(heads, [])]


def _are_heads(row: Row) -> bool:
    return is_head(row) or (not row.is_prose and bool(tail_columns(row)))


def _words(row: Row) -> str:
    return " ".join(dict.fromkeys(row.filled))


def _speaks_of_levels(text: str) -> bool:
    return "critical" in plain(text) or bool(labels_in(text, is_prose=True).levels)


def _started(sheet: Sheet, body: Rows, captions: Sequence[str]) -> FoundTails:
    said = Labels()
    for text in [*reversed(captions), sheet.title]:
        said = said.over(labels_in(text, is_prose=True))
    called = [labels_in(text).side for text in captions[-2:] if "probabilit" in plain(text)]
    said = said._replace(side=next(reversed(called), None))
    return FoundTails(sheet.title, body[0][1].line, said, bool(called))
