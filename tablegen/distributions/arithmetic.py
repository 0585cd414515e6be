"""Arrays of doubles or of mpmath numbers, so that one formula and one error bound serve both."""

import threading
from fractions import Fraction
from functools import cached_property
from math import fsum, pi
from typing import Any

import numpy as np

_OF_THIS_THREAD = threading.local()  # mpmath changes a context's precision while it works.


class Arithmetic:
    """Doubles."""

    bits = 53
    pi: Any = pi
    exp: Any = np.exp
    expm1: Any = np.expm1
    log: Any = np.log
    sinh: Any = np.sinh
    real: Any = staticmethod(np.real)
    total: Any = staticmethod(fsum)

    @property
    def unit(self) -> float:
        return 2.0**-self.bits

    @property
    def depth(self) -> float:
        """Truncations are kept below e to the minus this, which is a little above the rounding."""
        return 0.693 * self.bits - 6

    def numbers(self, values: Any) -> Any:
        return np.asarray(values, dtype=float)

    def ratios(self, tops: Any, bottoms: Any) -> Any:
        """Quotients of arrays of integers, within two roundings."""
        return (tops / bottoms).astype(float)

    def fraction(self, number: Any) -> Fraction:
        return Fraction(float(number))


class Precise(Arithmetic):
    """An mpmath context of its own, so that the global precision is left alone."""

    def __init__(self, bits: int) -> None:
        # From the package itself: a thread that enters by a module can find it half loaded.
        from mpmath import MPContext

        self.bits, self.context = bits, MPContext()
        self.context.prec = bits
        self.pi, self.total = +self.context.pi, self.context.fsum
        for name in ("exp", "expm1", "log", "sinh"):
            setattr(self, name, np.frompyfunc(getattr(self.context, name), 1, 1))
        self.real = np.frompyfunc(self.context.re, 1, 1)

    @cached_property
    def _convert(self) -> Any:
        return np.frompyfunc(self.context.mpf, 1, 1)

    def numbers(self, values: Any) -> Any:
        return self._convert(np.asarray(values).astype(object))

    def ratios(self, tops: Any, bottoms: Any) -> Any:
        return self.numbers(tops) / bottoms

    def fraction(self, number: Any) -> Fraction:
        from mpmath import libmp

        return Fraction(*map(int, libmp.to_rational(number._mpf_)))


DOUBLES = Arithmetic()


def precise(bits: int) -> Precise:
    known: dict[int, Precise] = vars(_OF_THIS_THREAD).setdefault("known", {})
    return known.get(bits) or known.setdefault(bits, Precise(bits))


def magnitudes(numbers: Any) -> Any:
    """Absolute values in doubles, which is all that an error bound needs."""
    return np.abs(numbers.astype(complex, copy=False))
