"""What a test found, before it is put into words."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import MIN_EMIN, ROUND_CEILING, Context, Decimal
from fractions import Fraction
from math import nextafter

from tablegen.critical import (
    LEAST_NORMAL,
    MOST_DIGITS,
    Share,
    is_mere_bound,
    known_digits,
    middle,
    refined,
)
from tablegen.laws.law import Bounds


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
        share, bounds = Share(alpha), refined(ladder)
        while not share.is_decided_by(bounds) and (tighter := next(ladder, None)):
            bounds = tighter
        rejects, high = share.is_proved_to_cover([bounds]), bounds[1]
        if is_mere_bound(bounds):
            return cls(float(high) if float(high) >= high else nextafter(high, 1), rejects, True)
        value = min(middle(bounds), 1.0)
        value = min(value, float(alpha)) if rejects else max(value, nextafter(float(alpha), 1))
        return cls(value, rejects, False, known_digits(bounds))

    @classmethod
    def fitted(cls, value: float, is_bound: bool, alpha: Fraction) -> "PValue":
        rejects = Share(alpha).covers(value)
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


@dataclass(frozen=True)
class Shift:
    """An estimate of x − y. An end of None is unbounded."""

    estimate: Fraction
    low: Fraction | None
    high: Fraction | None
    coverage: float | None
    method: str
    has_ties: bool


@dataclass(frozen=True)
class Summary:
    """What was read of a sample. A float is infinite, or NaN for a median between infinities."""

    name: str
    size: int
    least: Fraction | float
    median: Fraction | float
    greatest: Fraction | float


@dataclass(frozen=True)
class Source:
    """Where two samples came from. ``notes`` say what else was there, in users' text."""

    names: tuple[str, str] = ("x", "y")
    missing: tuple[int, int] = (0, 0)
    notes: tuple[str, ...] = ()
    summaries: tuple[Summary, ...] = ()

    @property
    def own_names(self) -> tuple[str, ...]:
        """For a report. Messages keep to ``names``, which in Python are those of the arguments."""
        return tuple(summary.name for summary in self.summaries) or self.names
