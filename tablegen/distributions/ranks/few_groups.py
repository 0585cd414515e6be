"""The distribution of a rank sum when the pooled sample has at most five distinct values.

The numbers of x in the groups of equal values are independent binomials, given their total. A tail
runs over the numbers in three groups, and looks up the other two in a table of running sums.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import comb, prod
from typing import Any

import numpy as np

from tablegen.core.null import Bounds, Doubles, NullDistribution, Side
from tablegen.distributions.ladders import (
    LONGEST_COUNT,
    exactly,
    integer_seconds,
    ordering_bits,
    secant_guess,
)
from tablegen.distributions.ratios import Terms
from tablegen.distributions.rounding import HEADROOM, bounds_on

MOST_GROUPS = 5
_GROUP_HEADROOM = 2.0**180  # Five of these make HEADROOM.
_SLIGHT = 2.0**-80  # The first pass leaves out what is less likely than this.


def few_groups_work(sizes: Sequence[int], m: int) -> int:
    """About how many terms a tail has, counting the table as ten to an entry."""
    a, b, c, d, e = sorted(min(size, m) + 1 for size in [*sizes, 0, 0, 0, 0][:MOST_GROUPS])
    return a * b * c + 10 * (d * (a + b + c) + e)


class FewGroupsDistribution(NullDistribution):
    """The index is Σ value·(number of x), less its least. Doubles twice over, then integers."""

    def __init__(
        self,
        groups: Sequence[tuple[int, int]],
        m: int,
        estimate: Callable[[Side, float], int],
        spread: float,
    ) -> None:
        """``groups`` holds the size and the value of each; values differ, and rise."""
        self._least, most = (_filled(groups[::step], m) for step in (1, -1))
        super().__init__(0, most - self._least)
        self._groups = sorted([*groups, *[(0, -1)] * (MOST_GROUPS - len(groups))])
        self._m, self._n = m, sum(size for size, _ in groups) - m
        self._estimate, self._spread = estimate, spread
        self._in_doubles: dict[Side, _Arranged] = {}
        self._passes: dict[tuple[Side, int, float], tuple[Bounds, int | None]] = {}

    def guess(self, side: Side, level: float) -> int:
        return secant_guess(self, side, level, self._estimate(side, level), int(self._spread / 16))

    def counts(self) -> list[int]:
        arranged = self._arranged(Side.LOWER, self._exact_weights())
        at_most = [self._sum(Side.LOWER, index, arranged)[0] for index in range(self.highest + 1)]
        return [after - before for before, after in zip([0, *at_most], at_most, strict=False)]

    def counting_seconds(self) -> float:
        return (self.highest + 1) * self._tail_seconds()

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        yield self._pass(side, index, _SLIGHT)[0]
        yield self._pass(side, index, 0.0)[0]
        if self._tail_seconds() <= LONGEST_COUNT:
            count, _ = self._sum(side, index, self._arranged(side, self._exact_weights()))
            yield exactly(count, comb(self._m + self._n, self._m))

    def _next_attained(self, side: Side, index: int) -> int:
        if self._pass(side, index, _SLIGHT)[1] == index:
            return index
        found = self._pass(side, index, 0.0)[1]
        assert found is not None
        return found

    def _pass(self, side: Side, index: int, slight: float) -> tuple[Bounds, int | None]:
        """A tail and its innermost index, without the terms less likely than ``slight``."""
        if (side, index, slight) not in self._passes:
            weights, total, roundings = self._binomials
            with np.errstate(under="ignore"):
                if side not in self._in_doubles:
                    self._in_doubles[side] = self._arranged(side, weights)
                least = slight * _GROUP_HEADROOM**3
                tail, nearest = self._sum(side, index, self._in_doubles[side], least)
            # Underflow before the last products is below 2^-1170 of the total in any one term.
            left_out = prod(map(len, weights)) * 2.0**-270
            left_out += prod(map(len, weights[:3])) * slight * HEADROOM
            bounds = bounds_on(float(tail) / total, roundings, left_out / total)
            self._passes[side, index, slight] = bounds, nearest
        return self._passes[side, index, slight]

    @cached_property
    def _binomials(self) -> tuple[list[Doubles], float, int]:
        """Each group's probabilities; the chance that they add up to m; the roundings in a tail."""
        m, n, weights, roundings = self._m, self._n, [], 0
        for size, _ in self._groups:
            top = min(size, m)

            def ratio(count: Any, size: int = size) -> tuple[Any, Any]:
                return (size - count) * m, (count + 1) * n

            masses = Terms(0, top, min((size + 1) * m // (m + n), top), ratio).masses()
            weights.append(np.zeros(top + 1))
            with np.errstate(under="ignore"):
                weights[-1][masses.first : masses.last + 1] = masses.terms * 2.0**-720
            roundings += masses.roundings
        with np.errstate(under="ignore"):
            sums = np.ones(1)
            for weight in weights[:-1]:
                sums = np.convolve(sums, weight)[: m + 1]
            rest = m - np.arange(len(sums))
            fits = rest < len(weights[-1])
            total = float(sums[fits].dot(weights[-1][rest[fits]])) / HEADROOM
        lengths = [len(weight) for weight in weights]
        return weights, total, 2 * (roundings + sum(lengths) + lengths[1] * lengths[2]) + m

    def _arranged(self, side: Side, weights: Sequence[Any]) -> "_Arranged":
        # An upper tail is a lower one with the values turned round.
        return _Arranged([-side * value for _, value in self._groups], weights, self._m)

    def _sum(
        self, side: Side, index: int, arranged: "_Arranged", least: float = 0.0
    ) -> tuple[Any, int | None]:
        """The weight of a tail and its innermost index, from terms of ``least`` or more."""
        total, innermost = arranged.at_most(-side * (index + self._least), least)
        return total, None if innermost is None else -side * innermost - self._least

    def _exact_weights(self) -> list[Any]:
        return [
            np.array([comb(size, count) for count in range(min(size, self._m) + 1)], dtype=object)
            for size, _ in self._groups
        ]

    def _tail_seconds(self) -> float:
        work = few_groups_work([size for size, _ in self._groups], self._m)
        bits = ordering_bits(self._m, self._n)
        return integer_seconds(work * (1 + bits / 100), bits)


def _filled(groups: Sequence[tuple[int, int]], m: int) -> int:
    """The sum of the values of the first m members."""
    total = 0
    for size, value in groups:
        total, m = total + min(size, m) * value, m - min(size, m)
    return total


class _Arranged:
    """The groups, made ready for sums: one to loop over, two as a list of pairs, two as a table."""

    def __init__(self, values: Sequence[int], weights: Sequence[Any], m: int) -> None:
        self._first, self._first_value, self._m = weights[0], values[0], m
        pairs = np.multiply.outer(weights[1], weights[2]).ravel()
        order = np.arange(len(pairs)) if pairs.dtype == object else np.argsort(-pairs)
        second, third = np.divmod(order, len(weights[2]))
        low, high = sorted((3, 4), key=values.__getitem__)
        self._pairs, self._used = pairs[order], second + third
        self._gained = values[1] * second + values[2] * third
        self._low_value, self._gap = values[low], max(values[high] - values[low], 1)
        # For each number left to the last two groups, the running weight as more lie in the high.
        lows, highs = weights[low], weights[high]
        self._least_rest = max(m - sum(len(one) - 1 for one in weights[:3]), 0)
        rests = np.arange(self._least_rest, min(m, len(lows) + len(highs) - 2) + 1)
        self._fewest = np.maximum(rests - len(lows) + 1, 0)
        self._most = np.minimum(rests, len(highs) - 1)
        in_high = self._fewest[:, None] + np.arange(min(len(lows), len(highs)))
        terms = highs.take(in_high, mode="clip") * lows.take(rests[:, None] - in_high, mode="clip")
        self._running = terms.cumsum(axis=1)

    def at_most(self, limit: int, least: float) -> tuple[Any, int | None]:
        """The weight of the sums up to the limit, and the greatest of them."""
        total, greatest, falling = 0, [], -self._pairs
        for count, weight in enumerate(self._first):
            if least and not weight:
                continue
            kept = int(falling.searchsorted(-least / weight, "right")) if least else None
            rows = self._m - count - self._least_rest - self._used[:kept]
            fits = np.flatnonzero((rows >= 0) & (rows < len(self._running)))
            rows = rows[fits]
            base = self._gained[fits] + self._low_value * rows
            base += self._first_value * count + self._low_value * self._least_rest
            in_high = np.minimum((limit - base) // self._gap, self._most[rows])
            steps = in_high - self._fewest[rows]
            if len(inside := np.flatnonzero(steps >= 0)):
                others = self._running[rows[inside], steps[inside]]
                total += weight * (self._pairs[fits[inside]] * others).sum()
                greatest.append(int((base + self._gap * in_high)[inside].max()))
        return total, max(greatest, default=None)
