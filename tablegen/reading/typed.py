"""A sample typed on the command line."""

import re

from tablegen.core.errors import TablegenError, quoted
from tablegen.reading.cells import Row, Sheet, trimmed
from tablegen.reading.collecting import Collector, Sample
from tablegen.reading.options import TextOptions
from tablegen.reading.quantities import is_value
from tablegen.reading.sheets import with_missing

_BRACKETED = re.compile(r"c?\((.*)\)|\[(.*)\]|\{(.*)\}", re.S)
_THOUSANDS = re.compile(r"(?<![\d.])\d{1,3},0\d\d(?![\d])")


def typed_sample(text: str, name: str, options: TextOptions) -> Sample:
    """Values between commas, semicolons or spaces, perhaps in the brackets of R or Python.

    >>> [str(value) for value in typed_sample("c(1.5, -2, NA)", "x", TextOptions()).values]
    ['1.5', '-2']
    """
    flag, text = f"--{name}", trimmed(text)
    if (bracketed := _BRACKETED.fullmatch(text)) and not is_value(text):
        text = trimmed("".join(bracketed.groups(default="")))
    typed = Row(0, _split(text.rstrip(",;"), flag, options.decimal))
    sheet = with_missing(Sheet(flag, [typed].__iter__, ";" if ";" in text else None), options)
    (row,) = sheet.rows()
    positions = range(len(row.texts))
    collector = Collector(sheet, options, (sheet.cell(row, position) for position in positions))
    sample = Sample(name, flag)
    for position in positions:
        collector.add(sample, row, position)
    return sample


def _split(text: str, flag: str, decimal: str | None) -> list[str]:
    spaced = re.split(r",?\s+", text)
    has_inner_comma = any("," in piece for piece in spaced)
    if ";" in text:
        pieces = text.split(";")
    elif decimal == "," or (decimal and len(spaced) > 1 and all(map(is_value, spaced))):
        return spaced
    elif (len(spaced) > 1 and has_inner_comma and all(map(is_value, spaced))) or (
        not decimal and _THOUSANDS.search(text)
    ):
        raise TablegenError(
            f"a comma in {flag} {quoted(text)} may stand within a number or between two; "
            f"put semicolons between the values, or give --decimal"
        )
    else:
        pieces = text.split(",")
    split = ([piece] if _is_one(piece) else piece.split() for piece in map(trimmed, pieces))
    return [value for values in split for value in values]


def _is_one(piece: str) -> bool:
    """A space may stand before a unit, but never within a number."""
    return not piece or (is_value(piece) and not re.search(r"\d\s+\d", piece))
