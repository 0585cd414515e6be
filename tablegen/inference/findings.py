"""What a test found, before it is put into words."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import MIN_EMIN, ROUND_CEILING, Context, Decimal
from fractions import Fraction
from math import nextafter
from typing import NamedTuple

from tablegen.core.model import Value
from tablegen.core.null import Bounds
from tablegen.core.rule import (
    LEAST_NORMAL,
    MOST_DIGITS,
    TailLevel,
    is_mere_bound,
    known_digits,
    middle,
    refined,
)


@dataclass(frozen=True)
class PValue:
    value: float
    rejects: bool
    is_bound: bool
    """Whether the true one is only known to be less."""
    digits: int = MOST_DIGITS

    @classmethod
    def proved(cls, ladder: Iterator[Bounds], alpha: Fraction) -> "PValue":
        """From ever tighter bounds: to six digits at least, and on the proved side of alpha."""
        level, bounds = TailLevel(alpha), refined(ladder)
        while not level.is_decided_by(bounds) and (tighter := next(ladder, None)):
            bounds = tighter
        rejects, high = level.is_proved_to_cover([bounds]), bounds[1]
        if is_mere_bound(bounds):
            return cls(float(high) if float(high) >= high else nextafter(high, 1), rejects, True)
        value = min(middle(bounds), 1.0)
        value = min(value, float(alpha)) if rejects else max(value, nextafter(float(alpha), 1))
        return cls(value, rejects, False, known_digits(bounds))

    @classmethod
    def fitted(cls, value: float, is_bound: bool, alpha: Fraction) -> "PValue":
        rejects = TailLevel(alpha).covers(value)
        # A double just past alpha can be alpha's own nearest double.
        value = value if rejects else max(value, nextafter(float(alpha), 1))
        # Below the normal doubles a curve's tail loses its digits, or is flushed to 0.
        return cls(max(value, LEAST_NORMAL), rejects, is_bound or value < LEAST_NORMAL)

    def decimal(self, alpha: Fraction, digits: int = MOST_DIGITS) -> Decimal:
        """To so many digits, or as many more as keep it on its own side of alpha."""
        if self.is_bound:
            top = Context(2, ROUND_CEILING, MIN_EMIN).create_decimal_from_float(self.value)
            if (top <= alpha) == self.rejects:
                return top
        for count in range(min(digits, self.digits), 18):
            if ((number := Decimal(f"{self.value:.{count}g}")) <= alpha) == self.rejects:
                break
        return number


class Outcome(NamedTuple):
    value: Value
    pvalue: PValue
    lower: Value | None
    upper: Value | None
    size: float | None
    method: str


class Estimate(NamedTuple):
    """With its interval, of which an end of None is unbounded."""

    value: Fraction
    low: Fraction | None
    high: Fraction | None
    coverage: float | None
    method: str
    has_ties: bool


class Summary(NamedTuple):
    """What was read of a sample. A float is infinite, or NaN for a median between infinities."""

    name: str
    size: int
    least: Fraction | float
    median: Fraction | float
    greatest: Fraction | float


class Source(NamedTuple):
    """Where the samples came from. ``notes`` say what else was there, in users' text."""

    names: tuple[str, ...] = ("x", "y")
    missing: tuple[int, ...] = (0, 0)
    notes: tuple[str, ...] = ()
    summaries: tuple[Summary, ...] = ()
    matched: str = ""
    """What a row is, if a missing value takes its whole row with it."""

    @property
    def own_names(self) -> tuple[str, ...]:
        """For a report. Messages keep to ``names``, which in Python are those of the arguments."""
        return tuple(summary.name for summary in self.summaries) or self.names


def symbols(count: int) -> tuple[str, ...]:
    """What so many samples are called in a formula."""
    return ("x", "y")[:count] if count <= 2 else tuple(f"x{place + 1}" for place in range(count))
