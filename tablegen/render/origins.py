"""Which line of which template wrote each part of a text."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from jinja2.ext import Extension
from jinja2.lexer import Token, TokenStream

_OPEN, _CLOSE = "\ue003", "\ue004"
_MARK = re.compile(f"{_OPEN}([^{_CLOSE}]*):(\\d+){_CLOSE}")


class Origin(NamedTuple):
    template: str
    line: int


class Marking(Extension):
    """Makes each line of a template write its own name and number first."""

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        for token in stream:
            if token.type in ("data", "variable_begin"):
                lines = token.value.split("\n") if token.type == "data" else [""]
                marked = (
                    f"{_OPEN}{stream.name}:{number}{_CLOSE}{line}"
                    for number, line in enumerate(lines, token.lineno)
                )
                yield Token(token.lineno, "data", "\n".join(marked))
            if token.type != "data":
                yield token


class Origins:
    """Reads a text that was filled with ``Marking``."""

    def __init__(self, marked: str) -> None:
        pieces = _MARK.split(marked)
        self.text = "".join(pieces[::3])
        self._origins = list(map(Origin, pieces[1::3], map(int, pieces[2::3])))
        self._starts, start = [], 0
        for piece in pieces[:-1:3]:
            self._starts.append(start := start + len(piece))

    def at(self, offset: int) -> Origin | None:
        index = bisect_right(self._starts, offset)
        return self._origins[index - 1] if index else None
