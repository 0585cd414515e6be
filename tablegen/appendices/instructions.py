"""The words of an appendix: how to read it, how to use each test, and a worked look-up."""

from collections.abc import Sequence
from math import log

from tablegen.appendices.references import source_of
from tablegen.cells import Cells, CriticalValue
from tablegen.critical import EXACT
from tablegen.decimals import level_text, number_text
from tablegen.laws.law import Side
from tablegen.render.critical_values import SIGNS, TableViews, short_size, sidedness
from tablegen.render.page import FITTED, NO_TEST, Grid, emphasis, reference
from tablegen.statistics import SAMPLES, Statistic

_FROM_RANKS = (
    "In practice $U = W − n1(n1 + 1)/2$, where $W$ is the sum of the ranks of $x$ in the pooled "
    "sample."
)
# For the statistics whose definitions are in words alone.
_FORMULAS = {
    "mann-whitney": _FROM_RANKS,
    "potthoff": _FROM_RANKS,
    "rank-sum": "It equals $U + n1(n1 + 1)/2$, where $U$ counts the pairs in which $x > y$.",
    "mathisen-median": "In practice $m1 = r − (n1 + 1)/2$, where $r$ is the rank that the median "
    "of $x$ has in the pooled sample.",
    "runs": "In practice $R = c + 1$, where $c$ counts the changes from one sample to the other.",
    "empty-cells": "In practice $W = n1 + 1 − k$, where $k$ intervals hold some value of $y$.",
    "median": "In practice $A = n1 − b$, where $b$ values of $x$ have a pooled rank of at most "
    "$(n1 + n2 + 1)/2$.",
}
_EXAMPLE_SIZES = 12, 9


def how_to_read(has_fitted: bool) -> list[str]:
    method = "Every entry is exact"
    if has_fitted:
        method = (
            f"A dagger ({FITTED}) marks an entry that comes from a fitted curve, whose true size "
            f"may exceed $α$. Every other entry is exact"
        )
    return [
        f"{SAMPLES} The tables are for independent samples from continuous populations, so they "
        "assume that no two values are tied.",
        "An entry is a critical value, and a statistic that equals it is significant. Where there "
        "are two, reject at or below the first, and at or above the second. A decimal is rounded "
        "so that it gives the same decision as the value in full. "
        f"A dash ({NO_TEST}) means that no value of the statistic rejects at that level.",
        "The true size of a test is its probability of rejecting a true hypothesis. "
        f"{method}: its true size is at most the level $α$, and is often less, because the "
        "statistics move in steps.",
    ]


def how_to_use(statistic: Statistic) -> str:
    work = source_of(statistic)
    is_cited = work is None or str(work.year) in statistic.definition
    source = "" if work is None or is_cited else f" ({work.cited} {work.year})"
    test = f"This test{source} checks the hypothesis that {statistic.hypothesis}."
    sentences = [
        emphasis("How to use."),
        test,
        statistic.description,
        _FORMULAS.get(statistic.name),
    ]
    return " ".join(filter(None, sentences))


def worked_look_up(cells: Cells, layout: str, grids: Sequence[Grid]) -> str:
    """One entry of the table, read aloud. ``grids`` has one for each level, or one for all."""
    level = {alpha: index for index, alpha in enumerate(cells.levels)}

    def grid_of(cell: CriticalValue) -> Grid:
        return grids[level[cell.alpha] % len(grids)]

    shown = (cell for cell in cells if cell.n1 >= cell.n2 or not grid_of(cell).is_triangle)
    cell = min(shown, key=lambda cell: _unsuitability(cell, level[cell.alpha]))
    ends = TableViews(cells).printed_ends(cell, layout)
    opening = (
        f"{emphasis('Example.')} For $n1 = {cell.n1}$ and $n2 = {cell.n2}$, "
        f"{sidedness(cell.alternative)} at $α$ = {level_text(cell.alpha)}, "
        f"Table {reference(grid_of(cell))}"
    )
    if not ends:
        return f"{opening} has a dash: no result is significant at this level."
    statistic = cells.rule.statistic
    symbol = statistic.symbol if layout == "tidy" else statistic.grid_symbol
    rule = " or ".join(f"{symbol[:-1]} {SIGNS[side]} {end}$" for side, end in ends.items())
    if symbol != statistic.symbol and cell.method == EXACT and cell.upper is not None:
        rule += f", that is, when {statistic.symbol[:-1]} ≥ {number_text(cell.upper)}$"
    others = "a larger value" if Side.LOWER in ends else "a smaller value"
    others = "a value between them" if len(ends) == 2 else others
    size = "The entry is fitted, so its true size is not known."
    if cell.size is not None:
        size = f"The true size is {short_size(cell.size, leading_zero=True)}."
    entry = " and ".join(ends.values())
    return f"{opening} gives {entry}. Reject when {rule}; {others} is not significant. {size}"


def _unsuitability(cell: CriticalValue, level: int) -> tuple[int, bool, int, float]:
    """The best example has all its tails, is exact, and lies amid the nearest table."""
    empty_tails = (cell.lower is None) + (cell.upper is None)
    distance = abs(log(cell.n1 / _EXAMPLE_SIZES[0])) + abs(log(cell.n2 / _EXAMPLE_SIZES[1]))
    return empty_tails, cell.method != EXACT, level, round(distance, 9)
