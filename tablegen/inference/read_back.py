"""Shows a user what was read, so that a misread sample is seen beside its p-value."""

from collections.abc import Sequence
from fractions import Fraction
from math import isnan

from tablegen.core.decimals import number_text
from tablegen.inference.findings import Source, symbols
from tablegen.inference.wording import figure, missing_warnings
from tablegen.render.page import NO_TEST, Column, Grid, literal

_CAPTION = "What was read"
_MOST_NOTES = 12
_LONGEST_FIGURE = 24


def names_in_text(source: Source) -> list[str]:
    """The samples' own names, or their symbols."""
    are_symbols = source.own_names == symbols(len(source.names))
    return [f"${name}$" if are_symbols else f"“{literal(name)}”" for name in source.own_names]


def samples_grids(source: Source) -> list[Grid]:
    summaries = source.summaries
    if not summaries:
        return []
    columns = [
        *_names_and_sizes(source.own_names, [one.size for one in summaries]),
        Column("Least", [_value_text(one.least) for one in summaries]),
        Column("Median", [_value_text(one.median) for one in summaries]),
        Column("Greatest", [_value_text(one.greatest) for one in summaries]),
    ]
    return [Grid(_CAPTION, columns, notes=_notes(source))]


def counts_grid(source: Source, sizes: Sequence[int], classes: int) -> Grid:
    columns = [*_names_and_sizes(source.names, sizes), Column("Classes", [f"{classes:,}"] * 2)]
    return Grid(_CAPTION, columns, notes=_notes(source))


def _names_and_sizes(names: Sequence[str], sizes: Sequence[int]) -> list[Column]:
    texts = [
        f"${symbol}$" if name == symbol else f"{literal(name)} (${symbol}$)"
        for symbol, name in zip(symbols(len(names)), names, strict=True)
    ]
    return [Column("Sample", texts, flush_left=True), Column("$n$", [f"{n:,}" for n in sizes])]


def _notes(source: Source) -> list[str]:
    notes = [f"{note[0].upper()}{note[1:]}." for note in source.notes[:_MOST_NOTES]]
    if (more := len(source.notes) - len(notes)) > 0:
        notes.append(f"There are {more:,} more such remarks.")
    notes += missing_warnings(source)
    return [literal(" ".join(notes))] if notes else []


def _value_text(value: Fraction | float) -> str:
    if isinstance(value, float):
        return NO_TEST if isnan(value) else str(value)
    text = number_text(figure(value))
    return text if len(text) <= _LONGEST_FIGURE else f"{float(value):.15g}"
