"""P(U ≤ u) by inverting the moment generating function along a tilted line.

U is any statistic whose generating function is a product of factors (1 − q^a)/(1 − q^b). With its
mean μ, φ(s) = E exp(−s(U − μ)), x = u + ½ − μ and s_k = θ + 2πik/M,

    (1/M)·Σ_k φ(s_k)·exp(s_k·x)/(2·sinh(s_k/2)) = Σ_l P(U ≤ u + l·M)·exp(−θ·l·M).

The term l = 0 is the tail. The tilt θ makes it a large part of the sum's first terms, so that it
keeps its relative accuracy. docs/proofs.md derives the bounds on the rest.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from math import ceil, comb, factorial, log, pi, sqrt
from typing import Any, NamedTuple

import numpy as np

from tablegen.core.null import Bounds, Doubles, Integers
from tablegen.distributions.arithmetic import Arithmetic, magnitudes

_LEAST_TILT = 2.5  # in units of 1/σ; with less, M would have to be longer
_MOST_TERMS = 90
_MOST_FACTORS = {True: 4_000_000, False: 40_000}  # in doubles, and in mpmath


class Product(ABC):
    """Such a generating function, for arrays of sizes."""

    highest: Any
    """Integers, as objects if they can pass 64 bits."""
    span: Integers
    """N, the greatest a."""
    deviation: Doubles
    factor_count: Integers
    ends: Sequence[Integers]
    """The k whose power sums 1^p + … + k^p make up Σ(a^p − b^p)."""

    @abstractmethod
    def powers(self, p: int, *sums: Any) -> Any:
        """Σ(a^p − b^p), from those of the ``ends``. It has to be linear in them."""

    @abstractmethod
    def far_modulus(self, rows: Any, tilt: Doubles) -> Any:
        """A bound on log|φ(θ + it)| for 3π/N ≤ t ≤ π."""

    def factors(self) -> tuple[Doubles, Doubles] | None:
        """For one choice of sizes, each a and each b, if ``modulus`` has a bound."""
        return None

    def modulus(self, tilt: float) -> Callable[[float], float]:
        """From t, a bound on log(|φ(θ + iu)|/φ(θ)) for every u from t to π."""
        raise NotImplementedError


class Terms(NamedTuple):
    """Of the sum, with a row for each tail. A step up from u multiplies term k by exp(s_k)."""

    arithmetic: Arithmetic
    s: Any
    periods: Doubles
    exponents: Any
    doubts: Doubles
    """A bound on each exponent's error."""
    shifts: Doubles
    left_out: Doubles
    """The logarithm of a bound on all that is not summed. A step adds at most θ to it."""

    def bounds(self) -> Bounds | None:
        """For one tail."""
        arithmetic, (terms, errors) = self.arithmetic, self._with_error(1)
        if not np.isfinite(error := float(errors[0])):
            return None
        value = arithmetic.fraction(arithmetic.real(terms.sum(axis=1))[0]) / int(self.periods[0])
        # exp(shift) can underflow, so it is the exact power of a root that cannot: e^-512 or more.
        degree = 1 << max(ceil(-self.shifts[0] / 512) - 1, 0).bit_length()
        root = arithmetic.exp(arithmetic.numbers(self.shifts / degree))[0]
        factor = arithmetic.fraction(root) ** degree
        margin = Fraction(error) + abs(value) * Fraction(16 * (degree + 8) * arithmetic.unit)
        return max(value - margin, Fraction(0)) * factor, (value + margin) * factor

    def stepped(self, steps: Integers) -> tuple[Doubles, Doubles]:
        """In doubles, the tails so many steps up, and bounds on their relative errors.

        The last axis of ``steps`` has the tails. At d steps the sum is exp(θd) times a polynomial
        in exp(2πid/M), so that one set of terms serves several levels.
        """
        terms, error = self._with_error(self.s.shape[1])
        turns = np.exp(2j * pi * (steps / self.periods))
        sums = np.zeros_like(turns)
        for term in np.ascontiguousarray(terms.T)[::-1]:
            sums *= turns
            sums += term
        values, lifts = sums.real / self.periods, self.s[:, 0].real * steps
        roundings = 8 * (np.abs(self.shifts) + lifts) + 32
        errors = error / np.abs(values) + roundings * self.arithmetic.unit
        errors /= np.where(errors < 0.5, 1 - errors, np.nan)
        return values * np.exp(self.shifts + lifts), errors

    def _with_error(self, products: int) -> tuple[Any, Doubles]:
        """The terms, and the error of their sum over M if each is multiplied so many times more."""
        arithmetic, s = self.arithmetic, self.s
        terms = arithmetic.exp(self.exponents) / arithmetic.sinh(s / 2)  # Each stands for k and −k.
        terms[:, 0] /= 2
        weights = np.expm1(self.doubts + (2 * s.shape[1] + 64 * products + 64) * arithmetic.unit)
        rounding = (magnitudes(terms) * weights).sum(axis=1) / self.periods
        # The bounds are themselves computed in doubles; twice them leaves room to spare.
        return terms, 2 * (rounding + np.exp(self.left_out - self.shifts))


class Series:
    """log φ(s) = Σ (−1)^(j+1)·a_j·s^(2j), for arrays of sizes. Its cost does not grow with them."""

    def __init__(self, product: Product, arithmetic: Arithmetic) -> None:
        self._product, self._arithmetic = product, arithmetic
        self._total, self.deviation = product.span.astype(float), product.deviation
        self._known: list[Any] = []
        self._sums: list[Any] = []

    def quantiles(self, z: Doubles) -> Integers:
        """About where the lower tail is the normal one of each −z: Cornish and Fisher's series."""
        unit = (self._total / self.deviation)[:, None]
        _, second, third = (np.asarray(b, dtype=float)[:, None] for b in self._coefficients(3))
        fourth, sixth = -24 * second * unit**4, 720 * third * unit**6
        moved = z + fourth / 24 * (z**3 - 3 * z) + sixth / 720 * (z**5 - 10 * z**3 + 15 * z)
        moved -= fourth**2 / 384 * (3 * z**5 - 24 * z**3 + 29 * z)
        highest = self._product.highest[:, None]
        below = np.floor((highest % 2 - 1).astype(int) / 2 - moved * self.deviation[:, None])
        indices: Integers = highest // 2 + below.astype(np.int64)
        return indices

    def is_good_for(self, z: float, depth: float) -> Any:
        """Whether the series converges well, and drops less than exp(−depth) of the tail at z."""
        tilted = max(z, _LEAST_TILT)
        far = self._product.far_modulus(slice(None), tilted / self.deviation) - tilted * z
        ratio = (tilted**2 + 2 * depth + 28) * (self._total / self.deviation / (2 * pi)) ** 2
        return (far + 5 < -depth - z**2 / 2) & (ratio < 0.55)

    def terms(self, rows: Integers, indices: Integers, offsets: int | Integers = 1) -> Terms:
        """Those of the tail at each index. They serve for the next ``offsets`` − 1 too."""
        arithmetic, total, deviation = self._arithmetic, self._total[rows], self.deviation[rows]
        twice_x = (2 * indices + 1 - self._product.highest[rows]).astype(np.int64)
        z = -twice_x / 2 / deviation
        tilted = np.maximum(z, _LEAST_TILT)
        tilt = tilted / deviation
        shifts = tilted**2 / 2 - tilted * z
        # U is sub-Gaussian, which bounds the tails a period or more below u.
        wrapped = np.logaddexp(0, 2 * tilted * (tilted - z) + 2 * tilt * offsets)
        periods = np.ceil((arithmetic.depth + z**2 / 2 + wrapped + 3) / tilt)
        widest = sqrt(2 * arithmetic.depth + 18)
        count = ceil((widest / deviation * periods).max() / (2 * pi))

        near = float(((tilted**2 + 4) * (total / deviation / (2 * pi)) ** 2).max())
        wanted = (arithmetic.depth + log(1 + float(tilted.max()) ** 2)) / -log(min(near, 0.6))
        coefficients = [
            b[rows, None] for b in self._coefficients(min(ceil(wanted), _MOST_TERMS) + 1)
        ]
        s = _line(arithmetic, tilt, periods, count)
        squares = -((s * arithmetic.numbers(total)[:, None]) ** 2)
        exponents = coefficients[-1] * squares
        for coefficient in coefficients[-2::-1]:
            exponents += coefficient
            exponents *= squares
        exponents = s * (arithmetic.numbers(twice_x) / 2)[:, None] - exponents
        exponents -= arithmetic.numbers(shifts)[:, None]

        # Each term of the series is at most the one before times this ratio.
        moduli, terms = magnitudes(s), len(coefficients)
        ratios = (moduli * (total / (2 * pi))[:, None]) ** 2
        series = (
            (moduli * deviation[:, None]) ** 2 / 2 / np.where(ratios < 0.95, 1 - ratios, np.nan)
        )
        parts = series + moduli * np.abs(twice_x / 2)[:, None] + np.abs(shifts)[:, None]
        doubts = series * ratios**terms / (terms + 1) + (16 * terms + 16) * arithmetic.unit * parts

        first, second = deviation**2 / 2, coefficients[1][:, 0].astype(float) * total**4
        edges = 2 * pi * count / periods, np.minimum(3 * pi / total, pi)
        quartics = (first * (tilt**2 - t**2) + second * (tilt**2 + t**2) ** 2 for t in edges)
        dropped = np.maximum.reduce([*quartics, self._product.far_modulus(rows, tilt)]) - tilted * z
        left_out = np.logaddexp(dropped + np.log(np.log(periods)), wrapped - tilt * periods)
        left_out = np.where(2 * count < periods, left_out, np.nan)
        return Terms(arithmetic, s, periods, exponents, doubts, shifts, left_out)

    def _coefficients(self, count: int) -> list[Any]:
        """a_j/N^(2j), where a_j = |B_2j|/(2j·(2j)!)·Σ(a^2j − b^2j)."""
        if len(self._known) < count:
            product = self._product
            sizes, places = np.unique([product.span, *product.ends], return_inverse=True)
            whole, *ends = places.reshape(-1, len(product.span))
            sums, sizes = self._sums, sizes.astype(object)
            _extend_power_sums(sums, sizes, 2 * count)
            for j in range(len(self._known) + 1, count + 1):
                weight, powers = _weight(j), sums[2 * j] * _weight(j).numerator
                tops = product.powers(2 * j, *(powers[end] for end in ends))
                bottoms = (sizes ** (2 * j) * weight.denominator)[whole]
                self._known.append(self._arithmetic.ratios(tops, bottoms))
        return self._known[:count]


def product_tail(product: Product, index: int, arithmetic: Arithmetic) -> Bounds | None:
    """The tail from the m factors themselves: for lopsided sizes, and far out in the tail."""
    if (pairs := product.factors()) is None:
        return None
    (tops, j), m = pairs, len(pairs[0])
    tilt = _saddle(j, tops, float(product.deviation[0]), index)

    def chernoff(at: float) -> float:
        return float(np.log(np.expm1(-tops * at) / np.expm1(-j * at) * j / tops).sum()) + at * index

    shift = chernoff(tilt) + tilt / 2
    wrapped = float(np.logaddexp(0, chernoff(2 * tilt)))
    period = 2 * ceil((arithmetic.depth + max(-shift, 0) + wrapped + 8) / tilt / 2) + 1
    beyond = product.modulus(tilt)
    enough = max(-arithmetic.depth - 10, beyond(pi) + 1)
    count, most = 16, _MOST_FACTORS[arithmetic.bits == 53] // m
    while count < min(period // 2, most) and beyond(2 * pi * count / period) > enough:
        count += count // 4
    count = min(count, period // 2)
    dropped = beyond(2 * pi * count / period) if count < period // 2 else -np.inf
    if dropped > (0 if arithmetic.bits == 53 else -35):  # No better than what is known already.
        return None
    left_out = np.logaddexp(dropped + shift + log(log(period)), wrapped - tilt * period)

    periods = np.array([float(period)])
    s = _line(arithmetic, np.array([tilt]), periods, count)
    arguments = [s.T * arithmetic.numbers(-sizes) for sizes in (tops, j)]
    upper, lower = map(arithmetic.expm1, arguments)
    factors = upper / lower
    # As ratios to the factors at t = 0 the logarithms are small, and so is the error of their sum.
    logs = arithmetic.log(factors / factors[0])
    at_zero = arithmetic.log(arithmetic.real(factors[0]) * j / tops)
    position = arithmetic.numbers([2 * index + 1])[0] / 2
    exponents = logs.sum(axis=1) + s * position + (arithmetic.total(at_zero) - shift)
    # An argument w that is off by a level e moves log(1 − exp(−w)) by e·|w|/|1 − exp(−w)| at most.
    moved = sum(
        magnitudes(w) / magnitudes(f) for w, f in zip(arguments, (upper, lower), strict=True)
    )
    parts = np.sum(moved + 8, axis=1) + magnitudes(s) * (index + 1) + magnitudes(at_zero).sum()
    doubts = arithmetic.unit * (
        16 * (parts + abs(shift)) + 2 * (m + 16) * magnitudes(logs).sum(axis=1)
    )
    terms = Terms(arithmetic, s, periods, exponents, doubts, *np.array([[shift], [left_out]]))
    return terms.bounds()


def _saddle(bottoms: Doubles, tops: Doubles, deviation: float, index: int) -> float:
    """About the tilt that moves the mean to the index, and no less than 3/σ."""
    low, high = 3 / deviation, 2.0
    while high > low * 1.002:
        tilt = sqrt(low * high)
        means = [(a / np.expm1(np.minimum(a * tilt, 700))).sum() for a in (bottoms, tops)]
        low, high = (tilt, high) if means[0] - means[1] > index + 0.5 else (low, tilt)
    return low


def _line(arithmetic: Arithmetic, tilts: Doubles, periods: Doubles, count: int) -> Any:
    """s_k for k = 0…count, with a row for each tilt."""
    steps = 2 * arithmetic.pi / arithmetic.numbers(periods)
    return arithmetic.numbers(tilts)[:, None] + steps[:, None] * (1j * np.arange(count + 1))


def _extend_power_sums(sums: list[Any], sizes: Any, highest: int) -> None:
    """1^p + … + k^p for each k, in rising order, and each p up to ``highest``."""
    for p in range(len(sums), highest + 1):
        if sizes[-1] < p * len(sizes):  # They are so dense that adding is quicker.
            sums.append((np.arange(sizes[-1] + 1, dtype=object) ** p).cumsum()[sizes.astype(int)])
        else:  # Pascal's identity
            lower = sum(comb(p + 1, i) * sums[i] for i in range(p))
            sums.append(((sizes + 1) ** (p + 1) - 1 - lower) // (p + 1))


@cache
def _weight(j: int) -> Fraction:
    from mpmath import bernfrac

    return abs(Fraction(*map(int, bernfrac(2 * j)))) / (2 * j * factorial(2 * j))
