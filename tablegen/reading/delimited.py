"""Delimited text as rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from io import StringIO
from itertools import chain, islice
from typing import NamedTuple

from tablegen.core.errors import TablegenError
from tablegen.reading.aligned import split_aligned
from tablegen.reading.cells import PADDING, Extent, Row
from tablegen.reading.numbers import is_number
from tablegen.reading.options import DELIMITERS
from tablegen.reading.quantities import is_value, split_unit

LONGEST_LINE = 100_000
_BATCH = 30_000  # characters
_OPENING_LINES = 200
_OPENING_SIZE = 200_000
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_LINE_END = re.compile(r"\r\n?|\n")
_SIZES_HEAD = re.compile(r'"?(?:(?:sample |group )?sizes|n1 n2 n3[ n\d]*)"?([,;\t])', re.I)
_DECLARATION = re.compile(r'\ufeff?"?sep=([^\r\n])"?[,;\t ]*(?:[\r\n]|$)', re.I)
_INTERVAL_START = re.compile(r"[\[(][^\s()\[\]]+")
_INTERVAL_END = re.compile(r"[^\s()\[\]]+[\])]")
_QUOTED_NUMBER = re.compile(r'"-?\d+(?:\.\d+)?"')
_SPLIT_WRONGLY = re.compile(r"[\t;|]|,$|\d +\S|  ")
# What is left in a cell when a line is split at the wrong mark.
_LEFTOVERS = {
    ",": re.compile(r"\d *[\t;|]|[\t;|] *\S?\d|^\S?\d+ +\S?\d+$|\S  +\S?\d+$"),
    " ": re.compile(r"\d[;|]|[;|]\S?\d|^[,;|]|[,;|]$|\d,[^\W\d]"),
}


class _Merit(NamedTuple):
    """How well a delimiter suits a file. The earlier fields count for more."""

    numeric_rows: int
    differs_from_decimal: bool
    split_rows: int
    header_fits: bool


def find_delimiter(text: str, decimal: str | None = None) -> str:
    """The delimiter that an Excel ``sep=`` line declares, or that best bares the numbers."""
    if declared := _DECLARATION.match(text[:_OPENING_SIZE]):
        return declared[1].replace('"', ",")
    opening = _opening(text)
    merits = {mark: _merit(opening, decimal, mark) for mark in DELIMITERS.values()}
    best = max(merits, key=merits.__getitem__)
    # "plot 1,83" also reads as a word and a decimal, so one bad row must not tip it to spaces.
    comma = merits[","]
    if best == " " and comma.header_fits and 2 * comma.split_rows > merits[best].numeric_rows:
        return ","
    # One heading over rows such as 1,5 marks one column with decimal commas.
    whole = merits["\t"]
    if best == " " and whole.numeric_rows >= merits[" "].numeric_rows and _has_one_unit(opening):
        return "\t"
    is_one_column = whole.header_fits and whole.numeric_rows >= comma.numeric_rows
    return "\t" if best == "," and is_one_column and not comma.header_fits else best


def find_table_delimiter(text: str) -> str:
    """As `find_delimiter`, for a table whose cells may hold pairs such as ``12,24`` or ``[3; 9]``.

    The labels of its rows hold no such marks, so the first cell of a row tells.
    """
    if _DECLARATION.match(text[:_OPENING_SIZE]):
        return find_delimiter(text)
    opening = [line[:LONGEST_LINE] for line in _opening(text)]

    # Labels such as 5 5 4 look like three cells, so their head has to tell.
    if head := next(filter(None, map(_SIZES_HEAD.match, opening)), None):
        return head[1]

    def labelled_rows(delimiter: str) -> int:
        rows = (_rough_split(line, delimiter) for line in opening)
        return sum(_is_labelled(row) for row in rows if len(row) > 1)

    counts = {mark: labelled_rows(mark) for mark in DELIMITERS.values()}
    return next(mark for mark, count in counts.items() if count >= 0.8 * max(counts.values()))


def quotes_headings(text: str) -> bool:
    """Whether the numbers of the first line alone stand in quotes, as R writes headings."""
    first, *rest = [_QUOTED_NUMBER.findall(line) for line in _opening(text)] or [[]]
    return len(first) > 1 and len(rest) > 1 and all(len(found) < 2 for found in rest)


def field_extents(text: str, start: int, delimiter: str) -> list[Extent]:
    """Where each cell stands, for the row that `split_rows` found at ``start``."""
    mark = re.escape(delimiter)
    field = re.compile(rf' *(?:"(?:[^"]|"")*")?[^{mark}\r\n]*')
    extents: list[Extent] = []
    last = ""
    while found := field.match(text, start):
        cell = found[0].strip(PADDING)
        if delimiter in ",;" and _INTERVAL_START.fullmatch(last) and _INTERVAL_END.fullmatch(cell):
            extents[-1] = Extent(extents[-1].start, found.end())
        else:
            extents.append(Extent(*found.span()))
        if not text.startswith(delimiter, found.end()):
            break
        start, last = found.end() + 1, cell
    return extents


def lines_at(text: str, start: int = 0, end: int | None = None) -> Iterator[tuple[int, str]]:
    """Each line's offset, and its text without the line end."""
    start += text.startswith("\ufeff", start)
    for line in _LINE.finditer(text, start, len(text) if end is None else end):
        yield line.start(), line[0].rstrip("\r\n")


def refuse_long_line(line: str, number: int, name: str) -> None:
    if len(line) > LONGEST_LINE:
        raise TablegenError(
            f"row {number} of {name} is over {LONGEST_LINE:,} characters long; "
            f"put each observation on its own row"
        )


def split_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    lines = _checked_lines(text, name)
    if delimiter == " ":
        records = split_aligned(lines, _opening(text), name)
    else:
        records = _split_quoted(lines, delimiter, name)
    if _DECLARATION.match(text[:_OPENING_SIZE]):
        next(records)
    may_hold_intervals = delimiter in ",;" and ("[" in text or "(" in text)
    # Only within quotes can a cell hold a line end or its delimiter.
    is_bare = delimiter != " " and not any(
        mark in text for mark in {*PADDING, '"'} - {"\r", "\n", "\ufeff", delimiter}
    )
    is_bare, follows_gap = is_bare and text.rfind("\ufeff") <= 0, False
    for line, cells in records:
        texts = cells if is_bare else [cell.strip(PADDING).replace("\xa0", " ") for cell in cells]
        is_filled = any(texts) and not texts[0].startswith("```")  # A fence, copied with the data.
        if is_filled:
            yield Row(line, _rejoin(texts, delimiter) if may_hold_intervals else texts, follows_gap)
        follows_gap = not is_filled


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in _LINE.finditer(text, int(text.startswith("\ufeff"))))


def _checked_lines(text: str, name: str) -> Iterator[str]:
    """They are split a batch at a time, and only the last of a batch can be too long."""

    def batches() -> Iterator[list[str]]:
        start, count = int(text.startswith("\ufeff")), 0
        while start < len(text):
            found = _LINE_END.search(text, start + _BATCH)
            end = found.end() if found else len(text)
            *lines, last = StringIO(text[start : min(end, start + 2 * LONGEST_LINE)], newline="")
            yield lines
            start, count = end, count + len(lines) + 1
            refuse_long_line(last, count, name)
            yield [last]

    return chain.from_iterable(batches())


def _opening(text: str) -> list[str]:
    return list(islice(filter(str.strip, _lines(text[:_OPENING_SIZE])), _OPENING_LINES))


def _split_quoted(
    lines: Iterable[str], delimiter: str, name: str
) -> Iterator[tuple[int, list[str]]]:
    # Strict mode would refuse a space after a closing quote. So a NUL, which decoded text never
    # holds, marks the end: a quote left open swallows it.
    reader = csv.reader(chain(lines, ["\0"]), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1][-1:] == "\0":
                if cells == ["\0"]:
                    return
                break
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        pass  # Lines are short, so only an open quote can overfill a field.
    raise TablegenError(f"a quote in row {line} of {name} is never closed; close or remove it")


def _rejoin(texts: Sequence[str], delimiter: str) -> list[str]:
    """Mends an interval such as ``[10, 20)`` that was typed without quotes."""
    mended: list[str] = []
    for text in texts:
        if mended and _INTERVAL_START.fullmatch(mended[-1]) and _INTERVAL_END.fullmatch(text):
            mended[-1] += f"{delimiter} {text}"
        else:
            mended.append(text)
    return mended


def _merit(opening: Sequence[str], decimal: str | None, delimiter: str) -> _Merit:
    rows = [_rough_split(line[:LONGEST_LINE], delimiter) for line in opening]
    leftover = _LEFTOVERS.get(delimiter)
    numeric = [
        index
        for index, row in enumerate(rows)
        if any(map(is_value, row)) and not (leftover and any(map(leftover.search, row)))
    ]
    if delimiter == " ":
        numeric = [index for index in numeric if "\t" not in opening[index]]
        # A few lines such as "Sample 1" are headings or notes, not a label and its value.
        bare = [index for index in numeric if not rows[index][0][:1].isalpha()]
        numeric = bare if 2 * len(bare) >= len(numeric) else numeric
    split = sum(len(rows[index]) > 1 for index in numeric)
    first = numeric[0] if numeric else 0
    above = rows[first - 1] if first else []
    header_fits = bool(above) and len(above) == len(rows[first]) and not is_value(above[0])
    if not numeric:
        split = sum(len(row) > 1 for row in rows)
    return _Merit(len(numeric), delimiter != decimal, split, header_fits)


def _has_one_unit(opening: Sequence[str]) -> bool:
    """Lines such as ``12 kg`` hold one value each, unless their units are labels that differ."""
    return len({split_unit(line.strip())[1] for line in opening} - {""}) == 1


def _is_labelled(row: Sequence[str]) -> bool:
    first = next(filter(None, row), "")
    numbers = (text for text in row if " " not in text and is_number(text))
    if any(islice(numbers, 2, None)) and "\t" not in first:
        return True
    return (is_number(first) and " " not in first) or (
        not _SPLIT_WRONGLY.search(first) and sum(map(is_number, row)) > 1
    )


def _rough_split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [word.strip('"') for word in line.split()]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip(PADDING) for cell in cells]
