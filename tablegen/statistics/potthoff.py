"""Potthoff (1962): U, referred to the greatest variance that two symmetric populations give it."""

from collections.abc import Iterable
from copy import copy
from fractions import Fraction
from math import sqrt

from tablegen.laws.curves import UncorrectedNormal
from tablegen.laws.law import Pair
from tablegen.statistics._base import Observation, Region, Scale, Value
from tablegen.statistics._pooled import Pooled
from tablegen.statistics.mann_whitney import MannWhitney


class Potthoff(MannWhitney):
    name = "potthoff"
    aliases = ()
    title = "Potthoff's test of two medians"
    definition = (
        "$U$ counts the pairs of one $x$ and one $y$ in which $x > y$, a tie counting one half. "
        "It is referred to the variance $(n1·n2)²/(4m)$, where $m$ is the smaller size, so that "
        "two symmetric populations may differ in shape and spread (Potthoff 1962)."
    )
    hypothesis = "the two populations have one median"
    curve_family = UncorrectedNormal
    exact_regions = ()
    _counts_halves = False

    def scale(self, n1: int, n2: int) -> Scale:
        if self._counts_halves:
            return Scale(0, 2 * n1 * n2, step=Fraction(1, 2))
        return Scale(0, n1 * n2)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        return Fraction(n1 * n2, 2), Fraction((n1 * n2) ** 2, 4 * min(n1, n2))

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        observed = copy(self)
        observed._counts_halves = bool(pooled.shared)
        return Observation(observed, pooled.pair, [self._value_of(pooled)])

    def meaning(self, alternative: str, x: str, y: str) -> str:
        return f"the median of {x} is {alternative} than that of {y}"

    def details(self, pair: Pair, value: Value) -> dict[str, tuple[str, Fraction | float]]:
        share = Fraction(value, pair[0] * pair[1])
        z = 2 * sqrt(min(pair)) * (share - Fraction(1, 2))
        return {"W": ("$W = U/(n1·n2)$", share), "z": ("$z$", z)}

    def fitted_caution(self, regions: Iterable[Region]) -> str:
        sizes = [(unequal_spread_size(*region), region[0]) for region in regions]
        size, (n1, n2) = max(sizes, key=lambda found: found[0])
        where = f", the most here, at $n1 = {n1}$, $n2 = {n2}$" if len(sizes) > 1 and size else ""
        return (
            "The test is conservative only in the limit of large samples. When the smaller sample "
            f"has far the greater spread, its true size tends to {size:.3g}{where}."
        )


def unequal_spread_size(pair: Pair, lower: Value | None, upper: Value | None) -> float:
    """U then tends to the larger size times a Binomial(smaller size, ½) variable."""
    from scipy.special import betainc

    smaller, larger = sorted(pair)
    mirrored = None if upper is None else smaller * larger - upper
    counts = (int(end // larger) for end in (lower, mirrored) if end is not None)
    return sum(float(betainc(smaller - k, k + 1, 0.5)) if k < smaller else 1.0 for k in counts)


POTTHOFF = Potthoff()
STATISTICS = (POTTHOFF,)
