"""A JSON list of flat records with the same keys, read a record at a time and held as arrays.

It gives the literals that the lexer would give, token by token, at many times the cost.
"""

import re
from array import array
from collections import defaultdict
from itertools import chain, count
from typing import Any

import numpy as np

from tablegen.reading.code_tokens import Token
from tablegen.reading.literals import (
    LIST,
    NAME,
    NUMBER,
    STRING,
    Literal,
    Unbuilt,
    is_figure,
    read_token,
)

_TRIED = 100  # records
_SPACE = r"[ \t\r\n]*+"
_STRING = r'"[^"\\\r\n]{0,500}+"'
_VALUE = rf"{_STRING}|-?[0-9]++(?:\.[0-9]++)?(?:[eE][-+]?[0-9]++)?|null|true|false|NaN"
_FIELD = re.compile(rf"{_SPACE}({_STRING}){_SPACE}:{_SPACE}(?:{_VALUE}){_SPACE}")
_FIRST = re.compile(rf"{_SPACE}\{{(?:{_FIELD.pattern},){{1,50}}{_FIELD.pattern}\}}")


class LikeRecords(Unbuilt):
    """``codes`` has a row for each record and a column for each key, and so have the offsets."""

    height = 1

    def __init__(self, keys: list[str], sources: list[str], codes: Any, spans: Any) -> None:
        self.keys = [read_token(STRING, key)[1] for key in keys]
        self.values = [read_token(_kind(source), source) for source in sources]
        """The kind and the text for each code."""
        self.codes = np.frombuffer(codes, np.intc).reshape(-1, len(keys))
        spans = np.frombuffer(spans, np.intc).reshape(len(self.codes), -1, 2)
        self._spans, self.starts, self.ends = spans[:, 1], spans[:, 2:, 0], spans[:, 2:, 1]
        self.numbers = int(np.array([is_figure(*one) for one in self.values])[self.codes].sum())
        self._built: dict[int, Literal] = {}

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: Any) -> Any:
        rows = range(len(self))[index]
        return list(map(self._record, rows)) if isinstance(rows, range) else self._record(rows)

    def _record(self, row: int) -> Literal:
        if row not in self._built:
            columns = (one[row].tolist() for one in (self.codes, self.starts, self.ends))
            fields = [
                Literal(self.values[code][0], start, end, self.values[code][1], keys=(key,))
                for key, code, start, end in zip(self.keys, *columns, strict=True)
            ]
            start, end = self._spans[row].tolist()
            self._built[row] = Literal(LIST, start, end, items=fields)
        return self._built[row]


def like_records(text: str, opener: Token) -> Literal | None:
    """The list that this bracket opens, if it is such a one."""
    if not (first := _FIRST.match(text, opener.end)):
        return None
    # A pattern for the keys is made only where it is likely to repay its cost.
    if text.count(first[1], first.end(), first.end() + _TRIED * len(first[0])) < _TRIED // 4:
        return None
    keys = _FIELD.findall(first[0])
    fields = ",".join(
        f"{_SPACE}{re.escape(key)}{_SPACE}:{_SPACE}({_VALUE}){_SPACE}" for key in keys
    )
    record = re.compile(rf"{_SPACE}(\{{{fields}\}}){_SPACE}[,\]]")
    known: defaultdict[str, int] = defaultdict(count().__next__)
    codes, spans, end = array("i"), array("i"), opener.end
    while text[end - 1] != "]":
        if not (found := record.match(text, end)):
            return None
        codes.fromlist(list(map(known.__getitem__, found.groups()[1:])))
        spans.fromlist(list(chain.from_iterable(found.regs)))
        end = found.end()
    return Literal(LIST, opener.start, end, items=LikeRecords(keys, list(known), codes, spans))


def _kind(source: str) -> str:
    return STRING if source[0] == '"' else NAME if source[0].isalpha() else NUMBER
