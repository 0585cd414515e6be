"""The whole null distribution of a statistic, in exact fractions."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from math import inf

from tablegen.core.decimals import SIZE_DIGITS, critical_decimal, number_text, quotient
from tablegen.core.errors import TablegenError, quoted
from tablegen.core.levels import read_number, read_whole
from tablegen.core.model import Value
from tablegen.core.null import NullDistribution, Side, Sizes
from tablegen.core.registry import find_statistic, keyed_sizes
from tablegen.core.rule import Rule, rule_for
from tablegen.core.sized import with_sizes
from tablegen.distributions.ladders import LONGEST_COUNT
from tablegen.render.page import Column, Grid, Section
from tablegen.render.records import Records
from tablegen.render.report import Report
from tablegen.tabulation.wording import sidedness

MOST_MEGABYTES = 250
MOST_PRECISION = 1000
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
    """How many outcomes lie below each value of the support, and last their total."""
    _sizes: Sizes = field(repr=False)
    _precision: int | None = field(default=None, repr=False, compare=False)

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
        further = self._rule().null.further_moments(*self._sizes)
        found = {key: value for key, (_, value) in further.items()}
        return {"mean": self.mean(), "variance": self.var(), **found}

    def _rule(self) -> Rule:
        return rule_for(self.statistic, self.alternative)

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

    def _rows(self, usual_digits: int) -> Iterator[list[int | Decimal]]:
        digits = self._precision or usual_digits
        scale, total = self._rule().scale(self._sizes), self._running[-1]
        for value, (below, to) in zip(self.support, pairwise(self._running), strict=True):
            probabilities = (quotient(n, total, digits) for n in (to - below, to, total - below))
            if self._precision:
                probabilities = (_with_zeros(one, digits) for one in probabilities)
            yield [critical_decimal(value, Side.UPPER, scale, usual_digits), *probabilities]

    def _records(self) -> Records:
        value = {"value": int if isinstance(self.support[0], int) else float}
        probabilities = dict.fromkeys(["probability", "at_most", "at_least"], float)
        return Records.of_rows(value | probabilities, self._rows(_RECORD_DIGITS))

    def _sections(self) -> list[Section]:
        statistic = self._rule().statistic
        symbol, sizes = statistic.notation.symbol, statistic.design.spelled(self._sizes, mark="$")
        heads = [symbol, "Probability", "At most", "At least"]
        numbers = zip(heads, zip(*self._rows(SIZE_DIGITS), strict=True), strict=True)
        columns = [
            Column(head, list(map(number_text, column)), head != symbol, has_figures=head != symbol)
            for head, column in numbers
        ]
        digits = self._precision or SIZE_DIGITS
        unit = "digit" if digits == 1 else "digits"
        note = f"Probabilities are exact, rounded to {digits:,} significant {unit}."
        if not isinstance(self.support[0], int):
            columns.insert(1, Column("As a fraction", list(map(number_text, self.support))))
            note += f" The decimals of {symbol} are cut, not rounded."
        sided = f"{sidedness(self.alternative)}, " if statistic.directed else ""
        caption = f"Null distribution of {symbol} for {statistic.notation.test}, {sided}{sizes}"
        moments = f"The mean is {self.mean()}, and the variance is {self.var()}."
        for name, value in statistic.null.further_moments(*self._sizes).values():
            moments += f" The {name} is {value}."
        grid = Grid(caption, columns, notes=[note])
        return [Section(statistic.notation.title, [statistic.description, moments], [grid])]


def distribution(
    statistic: str,
    n1: int | None = None,
    n2: int | None = None,
    *,
    alternative: str | None = None,
    precision: int | None = None,
    **sizes: int | Iterable[int],
) -> Distribution:
    """The exact null distribution of a statistic. The sizes are as in ``critical_value``.

    ``alternative`` matters only for ``ks``, whose one-sided statistics have their own.
    ``precision`` is how many significant digits ``render`` gives each probability.

    >>> null = distribution("mathisen-median", 3, 2)
    >>> null.support, null.pmf(1), null.sf(1), null.var()
    ((0, 1, 2), Fraction(2, 5), Fraction(3, 10), Fraction(3, 5))
    """
    rule = Rule(find_statistic(statistic), alternative)
    design = rule.design
    cell = design.read_cell(rule.name, keyed_sizes(statistic, (n1, n2), sizes))
    digits = None if precision is None else _read_precision(precision)
    indices, counts = zip(*countable(rule, cell, digits or 0).attained(), strict=True)
    support, running = tuple(map(rule.scale(cell).value, indices)), (0, *accumulate(counts))
    kind = with_sizes(Distribution, tuple(design.columns))
    return kind(rule.name, *design.fields(cell), rule.alternative, support, running, cell, digits)


def _with_zeros(number: Decimal, count: int) -> Decimal:
    """The same number, written with this many significant digits."""
    digits = (number.as_tuple().digits + (0,) * count)[:count]
    return Decimal((0, digits, number.adjusted() + 1 - count))


def _read_precision(given: object) -> int:
    if (digits := read_whole(given)) is None or not 1 <= digits <= MOST_PRECISION:
        raise TablegenError(
            f"precision must be a whole number from 1 to {MOST_PRECISION:,}, not {quoted(given)}"
        )
    return digits


def countable(rule: Rule, cell: Sizes, digits: int = 0) -> NullDistribution:
    """The distribution, if all its counts can be had."""
    if rule.scale(cell).is_continuous:
        raise TablegenError(
            f"{rule.name} has a continuous distribution, with no list of values; ask for its "
            f"critical values, or its plot"
        )
    if not rule.statistic.can_be_exact(cell):
        raise rule.statistic.out_of_reach(
            cell, "use smaller sizes, or ask for a fitted critical value"
        )

    def refusal(cost: str) -> TablegenError:
        return TablegenError(
            f"the whole distribution of {rule.name} at {rule.design.spelled(cell)} would take "
            f"{cost}; use smaller sizes, or ask for a critical value"
        )

    megabytes = (
        rule.most_values(cell) * (rule.design.outcome_bits(*cell) / 8 + 40 + 3 * digits) / 10**6
    )
    if megabytes > MOST_MEGABYTES:
        raise refusal(f"{int(megabytes):,} MB, and the limit is {MOST_MEGABYTES} MB")
    if (null := rule.null.distribution(*cell)).counting_seconds() > LONGEST_COUNT:
        raise refusal(f"more than about {LONGEST_COUNT} seconds to count")
    return null
