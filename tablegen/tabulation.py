"""Critical values: one cell, or a table of them."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from itertools import tee

from tablegen.cells import Cells, CriticalValue
from tablegen.critical import METHODS, Rule
from tablegen.errors import choose, quoted
from tablegen.laws.law import Pair
from tablegen.levels import LevelLike, read_level, read_levels
from tablegen.render.table import Table
from tablegen.sizes import SizesLike, equal_pairs, read_spans, size_pairs
from tablegen.statistics import Statistic, find_statistic
from tablegen.work import working


def critical_value(
    statistic: str,
    n1: int,
    n2: int,
    alpha: LevelLike = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
) -> CriticalValue:
    """The critical values of a statistic for one pair of sample sizes and one level.

    ``alternative`` is ``two-sided``, ``less`` or ``greater``; None is the statistic's default.
    ``method`` is ``auto`` (exact within the statistic's limit, fitted past it), ``exact`` or
    ``fitted``.

    >>> cell = critical_value("mathisen-quartile", 15, 12, alpha=0.05)
    >>> cell.upper, round(cell.size, 4), cell.method
    (Fraction(44, 81), 0.0287, 'exact')
    """
    found = find_statistic(statistic)
    pair, level = found.read_pair(n1, n2), read_level(alpha)
    alternative, method = found.read_alternative(alternative), choose("method", method, METHODS)
    return Cells(Rule(found, alternative), [pair], [level], method)[0]


def table(
    statistic: str,
    n1: SizesLike,
    n2: SizesLike | None = None,
    alpha: LevelLike | Iterable[LevelLike] = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
    executor: Executor | None = None,
) -> Table:
    """Critical values for every combination of the sizes and levels.

    Sizes are a number, a range, text such as ``"5-20,25-100:5"``, or a list of these. A range
    skips the sizes that the statistic does not admit. Without ``n2``, it is the same as ``n1``.
    ``executor`` shares out the exact cells. The other arguments are those of ``critical_value``.

    >>> cells = table("mann-whitney", 10, range(10, 13), alpha=[0.05, 0.01])
    >>> [cell.lower for cell in cells]
    [23, 16, 26, 18, 29, 21]
    """
    found = find_statistic(statistic)
    levels = read_levels(alpha)
    alternative, method = found.read_alternative(alternative), choose("method", method, METHODS)
    pairs = read_pairs(found, n1, n2, len(levels))
    with working(executor):
        return Table(Cells(Rule(found, alternative), pairs, levels, method))


def count_rows(statistic: str, n1: SizesLike, n2: SizesLike | None, alpha: str) -> int:
    """How many cells a table would have, without computing any."""
    found, level_count = find_statistic(statistic), len(read_levels(alpha))
    return len(read_pairs(found, n1, n2, level_count)) * level_count


def read_pairs(
    statistic: Statistic, n1: SizesLike, n2: SizesLike | None, level_count: int
) -> list[Pair]:
    if n2 is None:
        n1, n2 = tee(n1) if isinstance(n1, Iterator) else (n1, n1)
    first, second = read_spans(n1, statistic.admitted[0]), read_spans(n2, statistic.admitted[1])
    if not statistic.needs_equal_sizes:
        return size_pairs(first, second, level_count)
    if pairs := equal_pairs(first, second, level_count):
        return pairs
    raise statistic.unequal_sizes(f"n1 = {quoted(n1)} with n2 = {quoted(n2)}")
