"""Lines split at spaces, where only its position tells the column of a lone value."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from tablegen.core.errors import TablegenError, quoted
from tablegen.reading.numbers import is_missing, resembles_number
from tablegen.reading.quantities import is_value
from tablegen.reading.signs import surely_name_rows

_Pieces = list[re.Match[str]]

_WORD = re.compile(r'"[^"]*"|[\[(][^\s()\[\]]+[,;] [^\s()\[\]]+[\])]|[^ ]*\d [%€](?![^ ])|[^ ]+')
_PHRASE = re.compile(r"[^ ]+(?: [^ ]+)*")


def split_aligned(
    lines: Iterable[str], opening: Sequence[str], name: str
) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and cells. The ``opening`` lines show how the columns are set."""
    numeric = _numeric_lines([_spaced(line) for line in opening])
    usual, other = (_PHRASE, _WORD) if _has_wide_gaps(numeric) else (_WORD, _PHRASE)
    split = [list(usual.finditer(line)) for line in numeric]
    widths = Counter(len(pieces) for pieces in reversed(split))
    width = max(widths, key=lambda count: (count > 1, widths[count]), default=1)
    bare = (pieces for pieces in split if all(is_value(piece[0]) for piece in pieces))
    width = max([width, *map(len, bare)])
    runs_across = len(numeric) == 2 and width > 3
    full = next((pieces for pieces in split if len(pieces) == width), [])
    # R writes no heading over its row names, even where the headings are numbers.
    names = [_unquoted(pieces[0][0]) for pieces in split[1:] if len(pieces) == width]
    has_names = len(names) == len(split) - 1 > 1 and surely_name_rows(names)
    short_header = numeric[0] if has_names and len(split[0]) == width - 1 else None

    for number, line in enumerate(map(_spaced, lines), 1):
        pieces = list(usual.finditer(line))
        if len(pieces) != width and len(second_try := list(other.finditer(line))) == width:
            pieces = second_try
        texts = [_unquoted(piece[0]) for piece in pieces]
        if len(pieces) == width:
            full = pieces
        elif len(pieces) > width:
            if not resembles_number(texts[0]) and sum(map(is_value, texts)) < len(texts) / 2:
                texts = [line]
        elif line == short_header and all(map(is_value, texts)):
            texts = ["", *texts]
        elif pieces:
            placed = _place(pieces, full)
            is_bare = all(is_value(text) or is_missing(text) for text in texts)
            if placed is None and is_bare and not runs_across:
                raise TablegenError(
                    f"{quoted(line.strip())} in row {number} of {name} stands under no one "
                    f"column; line it up, or write NA in the empty cells"
                )
            texts = placed or texts
        yield number, texts


def _spaced(line: str) -> str:
    return line.rstrip().expandtabs().replace("\xa0", " ")


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text


def _numeric_lines(lines: Sequence[str]) -> list[str]:
    """The lines that hold numbers, less any sentences among them."""
    counts = [(line, sum(is_value(_unquoted(word)) for word in line.split())) for line in lines]
    numeric = [(line, count) for line, count in counts if count]
    dense = [line for line, count in numeric if 3 * count >= len(line.split())]
    return dense or [line for line, _ in numeric]


def _has_wide_gaps(lines: Sequence[str]) -> bool:
    """Whether it takes two spaces to part the columns, so that a label may hold one."""
    split = [_PHRASE.findall(line) for line in lines if len(line.split()) > 1]
    joins_numbers = any(
        is_value(left) and is_value(right)
        for phrases in split
        for phrase in phrases
        for left, right in pairwise(phrase.split())
    )
    return not joins_numbers and 4 * sum(len(phrases) > 1 for phrases in split) >= 3 * len(split)


def _place(pieces: _Pieces, full: _Pieces) -> list[str] | None:
    """The cells of a short line, each under its piece of a full one; None if that is unclear."""
    texts: list[str] = []
    for piece in pieces:
        column = _column_under(piece, full, len(texts))
        if column is None:
            return None
        texts += [""] * (column - len(texts)) + [_unquoted(piece[0])]
    return texts


def _column_under(piece: re.Match[str], full: _Pieces, first: int) -> int | None:
    # With single spaces, one leading space may be padding or may stand for an empty cell.
    if piece.start() == 1 and full and full[0].start() == 0 and "  " not in full[0].string:
        return None
    for column in range(first, len(full)):
        if piece.start() < full[column].end():
            reaches_next = column + 1 < len(full) and piece.end() > full[column + 1].start()
            if piece.start() == full[column].start():
                return column
            return column if piece.end() > full[column].start() and not reaches_next else None
    return None
