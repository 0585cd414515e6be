"""The whole null distribution of a statistic, in exact fractions."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from math import inf

from tablegen.decimals import SIZE_DIGITS, critical_decimal, number_text, quotient
from tablegen.errors import TablegenError, quoted
from tablegen.laws.law import LONGEST_COUNT, Side, ordering_bits
from tablegen.levels import read_number
from tablegen.render.page import Column, Grid, Section
from tablegen.render.records import Records
from tablegen.render.report import Report
from tablegen.statistics import Statistic, Value, find_statistic

MOST_COUNT_BYTES = 250_000_000
_RECORD_DIGITS = 15

ValueLike = float | str | Fraction | Decimal


@dataclass(frozen=True)
class Distribution(Report):
    """A null distribution. ``support`` holds the attainable values, in rising order.

    A value is given as a number or as text such as ``"44/81"``. A float stands for the attainable
    value whose nearest float it is, and otherwise for its decimal.
    """

    statistic: str
    n1: int
    n2: int
    alternative: str
    support: tuple[Value, ...] = field(repr=False)
    _running: tuple[int, ...] = field(repr=False)
    """How many orderings lie below each value of the support, and last their total."""

    def pmf(self, value: ValueLike) -> Fraction:
        """P(X = value)."""
        exact = self._read(value)
        below, to = bisect_left(self.support, exact), bisect_right(self.support, exact)
        return Fraction(self._running[to] - self._running[below], self._running[-1])

    def cdf(self, value: ValueLike) -> Fraction:
        """P(X ≤ value)."""
        at_most = self._running[bisect_right(self.support, self._read(value))]
        return Fraction(at_most, self._running[-1])

    def sf(self, value: ValueLike) -> Fraction:
        """P(X > value)."""
        return 1 - self.cdf(value)

    def mean(self) -> Fraction:
        """The expected value."""
        return self._moment(1)

    def var(self) -> Fraction:
        """The variance."""
        return self._moment(2) - self._moment(1) ** 2

    def moments(self) -> dict[str, Fraction]:
        """``mean`` and ``variance``; for ``dixon`` also ``rho_squared``, from his section 5."""
        further = self._statistic().further_moments(self.n1, self.n2)
        found = {key: value for key, (_, value) in further.items()}
        return {"mean": self.mean(), "variance": self.var(), **found}

    def _statistic(self) -> Statistic:
        return find_statistic(self.statistic).directed(self.alternative)

    def _moment(self, power: int) -> Fraction:
        steps = zip(self.support, pairwise(self._running), strict=True)
        weighted = sum(value**power * (to - below) for value, (below, to) in steps)
        return Fraction(weighted, self._running[-1])

    def _read(self, value: object) -> Fraction | float:
        if isinstance(value, float):
            index = bisect_left(self.support, value, key=float)
            if index < len(self.support) and float(self.support[index]) == value:
                return self.support[index]
            if abs(value) == inf:
                return value
        number = read_number(value)
        if number is None:
            raise TablegenError(f"the value must be a number such as 3/4, not {quoted(value)}")
        return number

    def _rows(self, digits: int) -> Iterator[list[int | Decimal]]:
        scale, total = self._statistic().scale(self.n1, self.n2), self._running[-1]
        for value, (below, to) in zip(self.support, pairwise(self._running), strict=True):
            probabilities = (quotient(n, total, digits) for n in (to - below, to, total - below))
            yield [critical_decimal(value, Side.UPPER, scale, digits), *probabilities]

    def _records(self) -> Records:
        value = {"value": int if isinstance(self.support[0], int) else float}
        probabilities = dict.fromkeys(["probability", "at_most", "at_least"], float)
        return Records(value | probabilities, self._rows(_RECORD_DIGITS))

    def _sections(self) -> list[Section]:
        statistic = self._statistic()
        heads = [statistic.symbol, "Probability", "At most", "At least"]
        numbers = zip(heads, zip(*self._rows(SIZE_DIGITS), strict=True), strict=True)
        columns = [
            Column(head, list(map(number_text, column)), flush_left=head != statistic.symbol)
            for head, column in numbers
        ]
        note = f"Probabilities are exact, rounded to {SIZE_DIGITS} significant digits."
        if not isinstance(self.support[0], int):
            columns.insert(1, Column("As a fraction", list(map(number_text, self.support))))
            note += f" The decimals of {statistic.symbol} are cut, not rounded."
        caption = (
            f"Null distribution of {statistic.symbol} ({self.statistic}) "
            f"for $n1 = {self.n1}$, $n2 = {self.n2}$"
        )
        moments = f"The mean is {self.mean()}, and the variance is {self.var()}."
        for name, value in statistic.further_moments(self.n1, self.n2).values():
            moments += f" The {name} is {value}."
        grid = Grid(caption, columns, notes=[note])
        return [Section(statistic.title, [statistic.description, moments], [grid])]


def distribution(
    statistic: str, n1: int, n2: int, *, alternative: str | None = None
) -> Distribution:
    """The exact distribution of a statistic when both samples come from one population.

    ``alternative`` matters only for ``ks``, whose one-sided statistics have a law of their own.

    >>> law = distribution("mathisen-median", 3, 2)
    >>> law.support, law.pmf(1), law.sf(1), law.var()
    ((0, 1, 2), Fraction(2, 5), Fraction(3, 10), Fraction(3, 5))
    """
    found = find_statistic(statistic)
    alternative = found.read_alternative(alternative)
    found = found.directed(alternative)
    n1, n2 = pair = found.read_pair(n1, n2)
    if not found.is_exact(pair):
        raise found.out_of_reach(pair, "use smaller sizes, or ask for a fitted critical value")
    scale = found.scale(n1, n2)
    count_bytes = int((scale.highest - scale.lowest + 1) * (ordering_bits(n1, n2) / 8 + 40))
    if count_bytes > MOST_COUNT_BYTES:
        raise TablegenError(
            f"the whole distribution of {found.name} at n1 = {n1:,}, n2 = {n2:,} would take "
            f"{count_bytes // 10**6:,} MB, and the limit is {MOST_COUNT_BYTES // 10**6} MB; "
            f"use smaller sizes, or ask for a critical value"
        )
    law = found.law(n1, n2)
    if law.counting_seconds() > LONGEST_COUNT:
        raise TablegenError(
            f"the whole distribution of {found.name} at n1 = {n1:,}, n2 = {n2:,} would take more "
            f"than about {LONGEST_COUNT} seconds to count; use smaller sizes, or ask for a "
            f"critical value"
        )
    counts = law.counts()
    support = (scale.value(score) for score, count in enumerate(counts, scale.lowest) if count)
    running = accumulate(filter(None, counts), initial=0)
    return Distribution(found.name, n1, n2, alternative, tuple(support), tuple(running))
