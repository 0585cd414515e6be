"""Tells the titles, header and notes of a sheet from its data. In doubt, a row is data."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from tablegen.reading.cells import Row
from tablegen.reading.numbers import is_missing, is_number, resembles_number

_MOST_NOTES = 1000
_WORD = re.compile(r"\b[^\W\d]{2,}\b")
_COMMENT = re.compile(r"(#|//)( |[^\W\d]{2,} |#)|(notes?|sources?) ?:", re.I)
_CAPTION = re.compile(r"[*†] ?[^\W\d]|[^\W\d][^:]{0,40}:( |$)|n ?= ?\d|table \d", re.I)
_UNIT = re.compile(r"\(.*\)|\[.*\]")


class Shape:
    """What the data rows of a sheet look like, judged from its opening rows."""

    def __init__(self, opening: Sequence[Row], delimiter: str | None) -> None:
        self._opening = opening
        self._is_aligned = delimiter == " "
        numeric = [row for row in opening if any(map(is_number, row.texts))]
        patterns = Counter(_number_columns(row) for row in reversed(numeric))
        self._number_columns = max(patterns, key=patterns.__getitem__, default=())
        typical = [row for row in numeric if _number_columns(row) == self._number_columns]
        self._width = min((len(row.filled) for row in typical), default=1)
        self._has_labels = any(not is_number(row.filled[0]) for row in typical[-1:])
        self._labels = Counter(
            (index, text)
            for row in numeric
            for index, text in enumerate(row.texts)
            if not is_missing(text) and not is_number(text)
        )

    def find_header(self) -> tuple[Row | None, int]:
        """The header, if there is one, and how many rows stand above the data."""
        rows = self._opening
        if _is_numbered_header(rows):
            return rows[0], 1
        end = self._end_of_text()
        above = [index for index in range(end) if self._could_be_header(rows[index])]
        # A row under the header that is narrower, or as terse as the header, may be bad data.
        while len(above) > 1 and self._heads(rows[above[-2]], rows[above[-1]]):
            above.pop()
        if above:
            start = above[-1] + 1
            if start < end and all(map(_UNIT.fullmatch, rows[start].filled)):
                start += 1
            return rows[above[-1]], start
        titles = (index for index in range(end) if not self._is_title(rows[index], index))
        return None, next(titles, end)

    def without_notes(self, rows: Iterable[Row], notes: list[Row]) -> Iterator[Row]:
        """The rows down to the last that may be data. Those below it are left in ``notes``."""
        last = Row(0, ())
        for row in rows:
            if self._is_note(row, last, bool(notes)) and len(notes) < _MOST_NOTES:
                notes.append(row)
                continue
            if notes:
                yield from notes
                notes.clear()
            yield row
            last = row

    def _end_of_text(self) -> int:
        """Where the data start. A row such as ``Year,2024`` may stand above the header."""
        end = None
        has_header = False
        for index, row in enumerate(self._opening):
            if self._could_be_header(row):
                # Several rows under an earlier header are a table of their own, not its title.
                if end is not None and has_header and not (row.follows_gap and end == index - 1):
                    break
                end, has_header = None, True
            elif self._may_be_data(row):
                end = index if end is None else end
                if self._is_surely_data(row):
                    break
        return len(self._opening) if end is None else end

    def _may_be_data(self, row: Row) -> bool:
        if _COMMENT.match(self._lead(row)):
            return self._repeats_label(row)
        return (
            any(map(resembles_number, row.texts))
            or all(map(is_missing, row.texts))
            or self._repeats_label(row)
        )

    def _is_surely_data(self, row: Row) -> bool:
        is_wide_match = self._width > 2 and _number_columns(row) == self._number_columns
        return is_number(row.filled[0]) or self._repeats_label(row) or is_wide_match

    def _repeats_label(self, row: Row) -> bool:
        own = any(map(is_number, row.texts))
        return any(self._labels[cell] > own for cell in enumerate(row.texts))

    def _could_be_header(self, row: Row) -> bool:
        filled = row.filled
        is_wide = len(filled) >= min(2, self._width) or not row.texts[0]
        is_comment = _COMMENT.match(self._lead(row)) and len(filled) != self._width
        return is_wide and not is_comment and not self._may_be_data(row)

    def _heads(self, upper: Row, lower: Row) -> bool:
        if lower.follows_gap or len(upper.filled) < len(lower.filled):
            return False
        if all(map(_UNIT.fullmatch, lower.filled)):
            return True
        if len(upper.filled) > len(lower.filled):
            return len(lower.filled) < self._width
        return any(map(is_missing, lower.filled)) or not self._is_sentence(upper)

    def _is_sentence(self, row: Row) -> bool:
        """Whether a row of several cells is a title that the delimiter has cut up."""
        first, *rest = row.filled
        words = len(_WORD.findall(self._lead(row)))
        runs_on = self._is_aligned or not rest or (first[0].isupper() and rest[0][0].islower())
        return words > (1 if runs_on else 2) or self._is_marked(row)

    def _is_title(self, row: Row, index: int) -> bool:
        is_set_apart = any(below.follows_gap for below in self._opening[index + 1 : index + 2])
        return is_set_apart or len(_WORD.findall(self._lead(row))) > 1 or self._is_marked(row)

    def _is_note(self, row: Row, last: Row, follows_note: bool) -> bool:
        first = row.texts[0] or row.filled[0]
        if first[-1].isdigit() and first[0] in "+-.0123456789" and " " not in first:
            return False  # Most rows leave here or at the next test, which keeps large files quick.
        if self._labels[0, first] > 1 or first == last.text(0) or resembles_number(first):
            return False
        if _COMMENT.match(self._lead(row)):
            return True
        if self._has_labels and _number_columns(row) == self._number_columns:
            return row.follows_gap and bool(_CAPTION.match(first))
        if self._repeats_label(row) or all(map(is_missing, row.texts)):
            return False
        is_set_apart = row.follows_gap or follows_note
        words = len(_WORD.findall(self._lead(row)))
        is_prose = words > 2 or self._is_marked(row)
        if any(map(resembles_number, row.texts)):
            return is_set_apart and is_prose
        return is_prose or (is_set_apart and words > 0)

    def _is_marked(self, row: Row) -> bool:
        return bool(_COMMENT.match(self._lead(row)) or _CAPTION.match(self._lead(row)))

    def _lead(self, row: Row) -> str:
        """The opening words of a row. Spaces as the delimiter cut a sentence into cells."""
        return " ".join(row.filled) if self._is_aligned else row.filled[0]


def _number_columns(row: Row) -> tuple[int, ...]:
    return tuple(index for index, text in enumerate(row.texts) if is_number(text))


def _is_numbered_header(rows: Sequence[Row]) -> bool:
    """pandas heads unnamed columns 0, 1, ..., beside an index that also counts from 0."""
    top = rows[0].texts
    counts_across = list(top) == ["", *map(str, range(len(top) - 1))]
    counts_down = all(row.text(0) == str(index) for index, row in enumerate(rows[1:]))
    return len(rows) > 2 and counts_across and counts_down
