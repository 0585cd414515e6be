"""Lower tails of a sum of tied scores, by inverting its characteristic function.

The numbers of x in the groups of equal scores are independent binomials, given their total. They
are tilted so that the tail starts near their mean, which makes the error relative at any depth.
The total and the sum each have a frequency, and few pairs of frequencies count.
"""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import ceil, exp, expm1, floor, log, pi, sqrt
from typing import Any

import numpy as np

from tablegen.core.null import Bounds, Doubles, Integers
from tablegen.core.work import current_progress
from tablegen.distributions.arithmetic import Arithmetic, precise
from tablegen.distributions.ranks.groups import Groups

_GRAIN = 2**28  # Tilts are multiples of one over this, so that the log odds are exact in doubles.
_STEEPEST = 32 * _GRAIN
_CHERNOFF_RATES = 2.0 ** np.arange(-26, 6.5, 0.5)
_FACTOR_BITS = 192
_BLOCK = 8192  # terms, so that a block's arrays stay in the cache


class Tilt:
    """Each member is drawn with the log odds level − rate·value, for the tails near ``index``.

    A group counts whichever is the less likely, its members drawn (sign 1) or those left (sign −1).
    The signed counts have to add up to ``count``. The index is then origin + Σ gain·(its count).
    """

    def __init__(self, groups: Groups, index: int, spread: float) -> None:
        self.groups, self.index = groups, index
        sizes, values = groups.sizes, groups.values
        self._level, rate = _saddle_point(groups, groups.least + index + 0.5, spread)
        self.rate = rate / _GRAIN
        odds = (self._level - rate * values) / _GRAIN
        self.signs, self.odds = np.where(odds > 0, -1, 1), -np.abs(odds)
        self.chances = _logistic(self.odds)
        self.variances = sizes * self.chances * (1 - self.chances)
        full = sizes * (odds > 0)
        self.count, self._base = groups.m - int(full.sum()), int(full.dot(values)) - groups.least
        centre = round(self.variances.dot(values) / self.variances.sum())
        self.gains, self.origin = self.signs * (values - centre), self._base + centre * self.count
        reach = int(sqrt(self.variances.dot(self.gains**2)))
        self.serves = range(max(index - reach, 0), min(index + reach, groups.highest) + 1)

    def span(self, gains: Integers, depth: float) -> tuple[int, int]:
        """Σ gain·count passes each end with a chance of at most exp(−depth), by Chernoff."""

        def end(gains: Integers) -> float:
            raised = np.logaddexp(0, self.odds + np.outer(_CHERNOFF_RATES, gains))
            cumulants = (raised - np.logaddexp(0, self.odds)) @ self.groups.sizes
            return float(((cumulants + depth) / _CHERNOFF_RATES).min())

        return floor(-end(-gains)), ceil(end(gains))

    def factor(self, index: int) -> Fraction:
        """An index's probability over its tilted one, within one part in 2^140."""
        arithmetic = precise(_FACTOR_BITS)
        exponent = self._log_factor + arithmetic.context.mpf(self.rate) * (index - self._base)
        return arithmetic.fraction(arithmetic.exp(exponent)) / self.groups.draws

    @cached_property
    def _log_factor(self) -> Any:
        arithmetic = precise(_FACTOR_BITS)
        logs = arithmetic.log(1 + arithmetic.exp(arithmetic.numbers(self.odds)))
        shift = arithmetic.context.mpf(self._level * self.count) / _GRAIN
        return arithmetic.total(logs * self.groups.sizes) - shift


class Spectrum:
    """The tilted characteristic function, at the frequencies where it can exceed exp(−depth)."""

    def __init__(self, tilt: Tilt, arithmetic: Arithmetic) -> None:
        self.tilt, self._arithmetic = tilt, arithmetic
        self._depth = depth = log(16 / arithmetic.unit)
        fewest, most = tilt.span(tilt.signs, depth)
        self._turns = max(most - tilt.count, tilt.count - fewest)
        low, high = (tilt.origin + end for end in tilt.span(tilt.gains, depth))
        self._first = min(max(low, 0), tilt.serves[0])
        last = max(min(high, tilt.groups.highest), tilt.serves[-1])
        self._period = 2 << ((last - self._first) // 2).bit_length()
        # |φ(θ, t)| ≤ exp(Re(exp(iθ)·conj(pull(t))) − variance), so each t leaves an arc of θ.
        self._variance = float(tilt.variances.sum())
        places = tilt.signs * tilt.gains % self._period
        pulls = np.fft.rfft(np.bincount(places, tilt.variances, self._period))
        steps = np.flatnonzero(np.abs(pulls) > self._variance - depth)
        pulls = pulls[steps]
        cosines = (self._variance - depth) / np.maximum(np.abs(pulls), 1e-9)
        arcs = np.arccos(cosines.clip(-1, 1))
        starts, ends = ((np.angle(pulls) + arc) * self._turns / (2 * pi) for arc in (-arcs, arcs))
        starts = np.floor(starts).astype(np.int64)
        widths = np.minimum(np.ceil(ends).astype(np.int64) - starts, self._turns)
        order = np.argsort(-widths, kind="stable")
        self._steps, self._pulls = steps[order], pulls[order]
        self._starts, self._widths = starts[order], widths[order].clip(1)
        self._tails: dict[int, Bounds] = {}

    @property
    def multiplications(self) -> int:
        """About how many the first tail takes."""
        sizes = self.tilt.groups.sizes.tolist()
        each = sum(size.bit_count() + 2 for size in sizes) + 2 * max(sizes).bit_length()
        return int(self._widths.sum() * each)

    def at_most(self, index: int) -> Bounds:
        """Bounds on the lower tail from an index that the tilt serves."""
        if index not in self._tails:
            arithmetic, factor = self._arithmetic, self.tilt.factor(index)
            with np.errstate(under="ignore"):
                decay = arithmetic.exp(arithmetic.numbers(self._first - 1 - index) * self.tilt.rate)
                tail = arithmetic.fraction(self._running(index) - decay * self._before_first)
            margin = Fraction(self._coefficients[1])
            low, high = factor * (tail - margin), factor * (tail + margin)
            self._tails[index] = max(low, Fraction(0)), min(high, Fraction(1))
        return self._tails[index]

    def _running(self, index: int) -> Any:
        """Σ exp(−rate·d)·P(index − d) over d ≥ 0, for the tilted distribution made periodic."""
        roots = self._roots(self._steps * (self.tilt.origin - index), self._period)
        return self._arithmetic.total(self._arithmetic.real(self._coefficients[0] * roots))

    @cached_property
    def _before_first(self) -> Any:
        return self._running(self._first - 1)

    @cached_property
    def _coefficients(self) -> tuple[Any, float]:
        """Those of ``_running``, and a bound on the error of a tilted tail."""
        arithmetic, tilt, period, steps = self._arithmetic, self.tilt, self._period, self._steps
        sums, moduli = map(np.concatenate, zip(*self._blocks(), strict=True))
        halves = (arithmetic.numbers(steps) * (-2j * arithmetic.pi / period) + tilt.rate) / 2
        copies = np.where(2 * steps % period, 2, 1)  # A frequency stands for its negative too.
        kernel = arithmetic.exp(halves) / arithmetic.sinh(halves) * copies
        kernel /= 2 * period * self._turns
        sizes = tilt.groups.sizes
        roundings = 6 * sizes.sum() + 100 * sizes.dot(tilt.chances) + self._turns + 160
        rounding = roundings * arithmetic.unit * moduli.dot(np.abs(kernel.astype(complex)))
        dropped = exp(-self._depth) * (1 + log(period) - 1 / (period * expm1(-tilt.rate)))
        # A tail takes two running sums. The last factor covers the rounding of the bounds above.
        return sums * kernel, float(2 * (rounding + dropped) + 4 * exp(-self._depth)) * 1.25

    def _blocks(self) -> Iterator[tuple[Any, Doubles]]:
        """For some t at a time, Σ φ(θ, t)·exp(−iθ·count) over the arc, and a bound on Σ |φ|."""
        arithmetic, tilt, turns = self._arithmetic, self.tilt, self._turns
        circle = self._roots(np.arange(turns), turns)
        odds = arithmetic.exp(arithmetic.numbers(tilt.odds))
        chances, sizes = odds / (1 + odds), tilt.groups.sizes.tolist()
        (progress := current_progress()).add(len(self._steps), "computing")
        rows = slice(0, 0)
        while rows.stop < len(self._steps):
            width = int(self._widths[rows.stop])
            rows = slice(rows.stop, rows.stop + max(_BLOCK // width, 1))
            arcs = (self._starts[rows] + np.arange(width)[:, None]) % turns
            turned = {sign: circle[sign * arcs] for sign in (1, -1)}
            # The product of the powers, by Horner's rule on the binary digits of the sizes.
            by_digit: list[Any] = [1] * max(sizes).bit_length()
            for size, chance, sign, gain in zip(
                sizes, chances, tilt.signs, tilt.gains, strict=True
            ):
                member = turned[sign] * (
                    self._roots(self._steps[rows] * gain, self._period) * chance
                )
                member += 1 - chance
                for digit in range(size.bit_length()):
                    if size >> digit & 1:
                        by_digit[digit] *= member
            terms = by_digit.pop()
            while by_digit:
                terms = terms * terms * by_digit.pop()
            pulled = (turned[1].astype(complex) * self._pulls[rows].conj()).real
            terms *= circle[-tilt.count * arcs % turns]
            yield terms.sum(axis=0), np.exp(pulled - self._variance).sum(axis=0)
            progress.advance(arcs.shape[1])

    def _roots(self, powers: Integers, order: int) -> Any:
        """exp(2πi·power/order), within 18 roundings, since the angle is reduced in integers."""
        arithmetic, reduced = self._arithmetic, (powers + order // 2) % order - order // 2
        return arithmetic.exp(arithmetic.numbers(reduced) * (2j * arithmetic.pi / order))


def _logistic(odds: Doubles) -> Doubles:
    return np.exp(-np.logaddexp(0, -odds))


def _saddle_point(groups: Groups, target: float, spread: float) -> tuple[int, int]:
    """The level and the rate, in grains, at which m are drawn and sum to the target, on average.

    Any others would give true bounds too. A rate near 0 would make the two running sums cancel.
    """

    def drawn(level: int, rate: int) -> Doubles:
        return groups.sizes * _logistic((level - rate * groups.values) / _GRAIN)

    def level_at(rate: int) -> int:
        levels = range(-_STEEPEST, _STEEPEST + rate * int(groups.values[-1]), _GRAIN >> 20)
        return levels[bisect_left(levels, groups.m, key=lambda level: drawn(level, rate).sum())]

    def is_steep_enough(rate: int) -> bool:
        return bool(drawn(level_at(rate), rate).dot(groups.values) <= target)

    rates = np.geomspace(_GRAIN / (2 * spread + 1), _STEEPEST, 2**14).astype(np.int64)
    rate = int(rates[bisect_left(rates, True, hi=len(rates) - 1, key=is_steep_enough)])
    return level_at(rate), rate
