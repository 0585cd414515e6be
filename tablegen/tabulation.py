"""Critical values: one cell, or a table of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import tee

from tablegen.critical import METHODS, CriticalValue, critical_values
from tablegen.errors import choose
from tablegen.levels import LevelLike, read_level, read_levels
from tablegen.render.critical_values import TableViews
from tablegen.render.formats import read_format, read_layout
from tablegen.render.page import Section
from tablegen.render.records import Records
from tablegen.render.report import Report, render
from tablegen.sizes import SizesLike, read_spans, size_pairs
from tablegen.statistics import find_statistic


@dataclass(frozen=True, repr=False)
class Table(Report):
    """Critical values in order of n1, then n2, then the levels as they were given."""

    cells: tuple[CriticalValue, ...]

    def render(self, format: str = "markdown", layout: str | None = None) -> str:
        """The table as ``markdown``, ``latex``, ``csv`` or ``json``.

        ``layout`` is ``grid`` (n1 down, n2 across; the default for Markdown and LaTeX) or
        ``tidy`` (a row for each cell, with its true size; the default for CSV and JSON).
        """
        format = read_format(format)
        if read_layout(layout, format) == "tidy":
            return render(format, self._views().tidy_sections, self._records)
        return render(format, self._sections, self._views().grid_records)

    def __iter__(self) -> Iterator[CriticalValue]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def __repr__(self) -> str:
        return f"<Table of {self.cells[0].statistic}, {len(self):,} cells>"

    def _sections(self) -> list[Section]:
        return self._views().grid_sections()

    def _records(self) -> Records:
        return self._views().tidy_records()

    def _views(self) -> TableViews:
        return TableViews(find_statistic(self.cells[0].statistic), self.cells)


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
    return critical_values(found, [pair], [level], alternative, method)[0]


def table(
    statistic: str,
    n1: SizesLike,
    n2: SizesLike | None = None,
    alpha: LevelLike | Iterable[LevelLike] = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
) -> Table:
    """Critical values for every combination of the sizes and levels.

    Sizes are a number, a range, text such as ``"5-20,25-100:5"``, or a list of these. A range
    skips the sizes that the statistic does not admit. Without ``n2``, it is the same as ``n1``.
    The other arguments are those of ``critical_value``.

    >>> cells = table("mann-whitney", 10, range(10, 13), alpha=[0.05, 0.01])
    >>> [cell.lower for cell in cells]
    [23, 16, 26, 18, 29, 21]
    """
    found = find_statistic(statistic)
    levels = read_levels(alpha)
    alternative, method = found.read_alternative(alternative), choose("method", method, METHODS)
    if n2 is None:
        n1, n2 = tee(n1) if isinstance(n1, Iterator) else (n1, n1)
    first, second = read_spans(n1, found.admitted[0]), read_spans(n2, found.admitted[1])
    pairs = size_pairs(first, second, len(levels))
    return Table(tuple(critical_values(found, pairs, levels, alternative, method)))
