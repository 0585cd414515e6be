"""Exact numbers as printed decimals. Nothing here depends on the caller's decimal context."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import ceil, floor, isinf, lcm, log10
from typing import Any

import numpy as np

from tablegen.core.model import Scale, Value
from tablegen.core.null import Side

SIZE_DIGITS = 6
_LONGEST_UNIT = 4000  # bits


def critical_decimal(value: Value, side: Side, scale: Scale, places: int = 4) -> int | Decimal:
    """A critical value, rounded toward the acceptance region so that it decides as it did.

    It has at least ``places``, and enough that the nearest accepted value is still accepted when
    the reader rounds it to as many, whichever way a half goes.

    >>> critical_decimal(Fraction(2, 3), Side.UPPER, Scale(0, 45, step=Fraction(1, 30)))
    Decimal('0.6666')
    """
    if scale.is_whole:
        return int(value)
    if scale.is_continuous:
        return entry_decimal(value, None, side, last_place(scale), False, True)
    rejected = scale.index_from(side, value)
    accepted = scale.value(rejected - side)
    places = least_places(*scale.step.as_integer_ratio(), places)
    # A fitted point can lie nearer than a step to the accepted value; two more places mostly do.
    if value != scale.value(rejected):
        places += 2
    while 2 * (floor(side * value * 10**places) - side * accepted * 10**places) <= 1:
        places += 1
    return _shifted(side * floor(side * value * 10**places), places)


def least_places(top: int, bottom: int, places: int = 4) -> int:
    """Enough for any value of a scale with the step top/bottom, so that a column has one width."""
    while 2 * top * 10**places <= 3 * bottom:
        places += 1
    return places


def last_place(scale: Scale) -> int:
    """Of a continuous statistic's critical values."""
    return len(str(scale.step.denominator)) - 1


def entry_decimal(
    critical: Value, accepted: Value | None, side: Side, places: int, is_strict: bool,
    is_continuous: bool = False,
) -> Decimal:  # fmt: skip
    """An entry of just so many places. It may reject less than the critical value, but never more,
    even if the reader first rounds the statistic to as many. A continuous one is rounded outward.

    >>> [str(entry_decimal(Fraction(2, 3), Fraction(13, 20), Side.UPPER, n, False)) for n in (3, 1)]
    ['0.666', '0.8']
    """
    units = floor(side * critical * 10**places)
    if is_continuous:
        units = ceil(side * critical * 10**places)
    elif accepted is not None:
        limit = side * accepted * 10**places
        units = ceil(limit) if is_strict else max(units, floor(limit + Fraction(1, 2)) + 1)
    return _Fixed(_shifted(side * units, places))


class _Fixed(Decimal):
    """It shows all its places, however small it is."""

    def __str__(self) -> str:
        return f"{self:f}"


def rounded(value: Value | float, places: int) -> Decimal:
    """To the nearest at so many places, a half going up."""
    top, bottom = value.as_integer_ratio()
    return _Fixed(_shifted((2 * top * 10**places + bottom) // (2 * bottom), places))


def size_text(size: float) -> str:
    """A true size, to the digits that are proved."""
    text = f"{size:.{SIZE_DIGITS}g}"
    return text if size >= 1e-4 else number_text(Decimal(text))


def quotient(numerator: int, denominator: int, digits: int) -> Decimal:
    """A ratio from 0 to 1 to so many significant digits, however far below any double it is."""
    # Dividing in integers first spares the conversion of thousands of digits to decimal.
    places = digits + 3 + int((denominator.bit_length() - numerator.bit_length()) * log10(2))
    whole, rest = divmod(numerator * 10**places, denominator)
    # One more digit records a remainder, so that only a true half is rounded as one.
    longer = _shifted(10 * whole + (rest > 0), places + 1)
    return Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[]).normalize(longer)


def level_text(alpha: Fraction) -> str:
    """A level in full.

    >>> [level_text(Fraction(1, n)) for n in (20, 30, 10**9)]
    ['0.05', '1/30', '1e-9']
    """
    return number_text(level_number(alpha))


def level_number(alpha: Fraction) -> Decimal | Fraction:
    """A level as a decimal if it has one that ends, and else as the fraction."""
    if pow(10, alpha.denominator.bit_length(), alpha.denominator):
        return alpha
    places = 1
    while 10**places % alpha.denominator:
        places += 1
    return Decimal(rounded(alpha, places))


def number_text(number: int | Decimal | Fraction) -> str:
    """Plain notation down to a millionth, and scientific below."""
    if isinstance(number, Fraction):
        # Through Decimal, which has no limit on the digits of an integer.
        parts = (number.numerator,) if number.denominator == 1 else number.as_integer_ratio()
        return "/".join(str(Decimal(part)) for part in parts)
    return str(number).lower() if number or isinstance(number, int) else f"{number:f}"


def as_written(values: Any) -> Any:
    """An array with each finite double as the Fraction of its shortest decimal."""
    return np.array([_exact(one) for one in values.tolist()], dtype=object)


def _exact(number: float | Fraction) -> float | Fraction:
    is_finite_double = isinstance(number, float) and not isinf(number)
    return Fraction(Decimal(repr(number))) if is_finite_double else number


def in_one_unit(values: Any) -> tuple[Any, int]:
    """Finite doubles or Fractions times a common denominator, and that denominator."""
    if values.dtype == float:
        for places in range(16):
            if np.abs(values).max(initial=0) >= 10.0 ** (15 - places):
                break
            # A decimal of 15 digits that rounds to a double is that double's shortest decimal.
            if np.array_equal((wholes := np.rint(values * 10**places)) / 10**places, values):
                return wholes.astype(np.int64), 10**places
    numbers = (Decimal(repr(one)) if isinstance(one, float) else one for one in values.tolist())
    ratios, unit = [number.as_integer_ratio() for number in numbers], 1
    for denominator in {denominator for _, denominator in ratios}:
        if (unit := lcm(unit, denominator)).bit_length() > _LONGEST_UNIT:
            return values, 1
    return np.array([top * (unit // bottom) for top, bottom in ratios], dtype=object), unit


def _shifted(digits: int, places: int) -> Decimal:
    sign, coefficient, _ = Decimal(digits).as_tuple()
    return Decimal((sign, coefficient, -places))
