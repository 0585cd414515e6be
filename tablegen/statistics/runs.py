"""Wald and Wolfowitz (1940)."""

from fractions import Fraction
from itertools import groupby
from typing import Any

import numpy as np

from tablegen.laws.curves import Normal
from tablegen.laws.law import Law
from tablegen.laws.ratios import RatioLaw, Terms
from tablegen.statistics._base import Observation, Ordering, Scale, Statistic, broken_ties
from tablegen.statistics._limits import EVERY_SIZE
from tablegen.statistics._pooled import Pooled


class Runs(Statistic):
    name = "runs"
    aliases = ("wald-wolfowitz", "wald-wolfowitz-runs")
    title = "The Wald–Wolfowitz runs test"
    symbol = "$R$"
    definition = (
        "$R$ counts the runs of values from one sample, when the pooled sample is put in order "
        "(Wald and Wolfowitz 1940). It is small when the populations differ in any way."
    )
    alternatives = ("less", "two-sided", "greater")
    curve_family = Normal
    exact_regions = EVERY_SIZE
    is_exchangeable = True

    def value(self, ordering: Ordering) -> int:
        return sum(1 for _ in groupby(ordering))

    def scale(self, n1: int, n2: int) -> Scale:
        return Scale(2, 2 * min(n1, n2) + (n1 != n2))

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        changes = Fraction(2 * n1 * n2, n1 + n2)
        return changes + 1, changes * (changes - 1) / (n1 + n2 - 1)

    def meaning(self, alternative: str, x: str, y: str) -> str:
        if alternative == "less":
            return f"{x} and {y} differ in any way, and so form few runs"
        return f"{x} and {y} alternate more often than chance would have them"

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        if not pooled.shared:
            return super().observe(pooled, tie_rule)
        return Observation(self, pooled.pair, _possible_runs(pooled), broken_ties(pooled))

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        """2·C(n1 − 1, k − 1)·C(n2 − 1, k − 1) orderings have 2k runs.

        Those with 2k + 1 runs are (n1 + n2 − 2k)/2k times as many.
        """

        def ratio(runs: Any) -> tuple[Any, Any]:
            k, is_even = runs // 2, runs % 2 == 0
            rise = np.where(is_even, n1 + n2 - 2 * k, 2 * (n1 - k) * (n2 - k))
            return rise, np.where(is_even, 2 * k, k * (n1 + n2 - 2 * k))

        highest = self.scale(n1, n2).highest
        centre = min(2 * n1 * n2 // (n1 + n2) + 1, highest)
        return RatioLaw(Terms(2, highest, centre, ratio), (n1, n2), lambda: 2)


def _possible_runs(pooled: Pooled) -> list[int]:
    """Every number of runs that some way of breaking the ties gives.

    The first and last samples fix its parity, and between its least and most it takes every value
    of that parity: exchanging two neighbours changes it by at most two.
    """
    spans: dict[tuple[int, int], tuple[int, int]] = {}
    for sizes in zip(pooled.xs.tolist(), pooled.ys.tolist(), strict=True):
        within = _within_a_tie(sizes)
        joined = {} if spans else within
        for (first, last), (least, most) in spans.items():
            for (start, end), (fewest, longest) in within.items():
                low, high = least + fewest - (last == start), most + longest - (last == start)
                known_low, known_high = joined.get((first, end), (low, high))
                joined[first, end] = min(low, known_low), max(high, known_high)
        spans = joined
    return sorted({runs for low, high in spans.values() for runs in range(low, high + 1, 2)})


def _within_a_tie(sizes: tuple[int, int]) -> dict[tuple[int, int], tuple[int, int]]:
    """For each first and last sample (0 or 1), the fewest and most runs among equal values."""
    if not all(sizes):
        return {(0, 0) if sizes[0] else (1, 1): (1, 1)}
    spans = dict.fromkeys([(0, 1), (1, 0)], (2, 2 * min(sizes)))
    for end in (0, 1):
        if sizes[end] > 1:
            spans[end, end] = 3, 2 * min(sizes[end] - 1, sizes[1 - end]) + 1
    return spans


STATISTICS = (Runs(),)
