"""Smirnov (1939): the two-sample Kolmogorov–Smirnov test."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import gcd, sqrt

from tablegen.laws.band import BandLaw, band_proposals, band_range
from tablegen.laws.curves import Curve
from tablegen.laws.law import Doubles, Law, Pair, Proposals, Side
from tablegen.laws.limit_curves import Kolmogorov, Smirnov
from tablegen.statistics._base import GIVEN_THE_TIES, Observation, Ordering, Scale, Statistic
from tablegen.statistics._limits import Where
from tablegen.statistics._pooled import Pooled

_GAPS = {"two-sided": "|F1 − F2|", "less": "F2 − F1", "greater": "F1 − F2"}
_SIGNS = {"two-sided": (1, -1), "less": (-1,), "greater": (1,)}
_MOST_VALUES = 40_000
_MOST_STRAYING = 200_000_000


class KolmogorovSmirnov(Statistic):
    name = "ks"
    aliases = ("kolmogorov-smirnov", "smirnov", "ks-2samp")
    title = "The Kolmogorov–Smirnov test"
    symbol = "$D$"
    exact_regions = (Where(f"n1 + n2 ≤ {_MOST_VALUES:,}", lambda n1, n2: n1 + n2 <= _MOST_VALUES),)
    is_exchangeable = True

    def __init__(self, alternative: str = "two-sided", tied: Pooled | None = None) -> None:
        self._alternative, self._tied = alternative, tied
        self._is_two_sided = alternative == "two-sided"
        self.curve_family = Kolmogorov if self._is_two_sided else Smirnov
        self.definition = (
            f"$D$ is the greatest value of ${_GAPS[alternative]}$, where $F1$ and $F2$ are the "
            f"empirical distribution functions of $x$ and $y$."
        )
        if not self._is_two_sided:
            order = "less" if alternative == "greater" else "greater"
            self.definition += f" It is large when $x$ tends to be {order} than $y$."
        if tied is not None and int(tied.sizes.max()) * sum(tied.pair) > _MOST_STRAYING:
            text = f"with ties, (n1 + n2)·(largest tie) ≤ {_MOST_STRAYING:,}"
            self.exact_regions = (Where(text, lambda n1, n2: False),)

    def value(self, ordering: Ordering) -> Fraction:
        n1, n2 = sum(ordering), len(ordering) - sum(ordering)
        gaps = accumulate(Fraction(1, n1) if is_x else Fraction(-1, n2) for is_x in ordering)
        return max(sign * gap for gap in gaps for sign in _SIGNS[self._alternative])

    def scale(self, n1: int, n2: int) -> Scale:
        lowest, highest = band_range(n1, n2, self._is_two_sided)
        return Scale(0 if self._tied else lowest, highest, step=Fraction(gcd(n1, n2), n1 * n2))

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        if self._tied is None:
            return BandLaw(min(n1, n2), max(n1, n2), self._is_two_sided)
        # The band's upper edge is an excess of the sample that is named first.
        m, n = (n2, n1) if self._alternative == "less" else (n1, n2)
        return BandLaw(m, n, self._is_two_sided, self._tied.ends)

    def proposals(self, pairs: Sequence[Pair], side: Side, shares: Doubles) -> Proposals:
        return band_proposals(pairs, shares, self._is_two_sided)

    def _seconds(self, n1: int, n2: int) -> float:
        return 1e-6 * (n1 + n2) * sqrt(min(n1, n2))

    def directed(self, alternative: str) -> Statistic:
        return KolmogorovSmirnov(alternative, self._tied)

    def sides(self, alternative: str) -> tuple[Side, ...]:
        return (Side.UPPER,)

    def meaning(self, alternative: str, x: str, y: str) -> str:
        lies, tends = ("above", "less") if alternative == "greater" else ("below", "greater")
        return (
            f"{super().meaning(tends, x, y)}, so that its distribution function lies {lies} "
            f"the other's"
        )

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        (n1, n2), gaps = pooled.pair, pooled.differences()
        widest = max(int((sign * gaps).max()) for sign in _SIGNS[self._alternative])
        values = [Fraction(widest, n1 * n2)]
        if not pooled.has_ties:
            return Observation(self, pooled.pair, values)
        tied = KolmogorovSmirnov(self._alternative, pooled)
        return Observation(tied, pooled.pair, values, GIVEN_THE_TIES)

    def fitted_remark(self, remark: str) -> str:
        return remark and "The curve takes no account of ties, which can only lower the true size."

    def grid_factor(self, n1: int, n2: int) -> int:
        return n1 * n2

    @property
    def grid_symbol(self) -> str:
        return "$n1·n2·D$"

    def listed(self) -> dict[str, str]:
        one_sided = " For less it is that of $F2 − F1$, and for greater that of $F1 − F2$."
        curves = f"{Kolmogorov.name}, {Smirnov.name}"
        return super().listed() | {
            "fitted_curve": curves,
            "definition": self.definition + one_sided,
        }

    def _curve(self, n1: int, n2: int) -> Curve:
        return (Kolmogorov if self._is_two_sided else Smirnov)(n1, n2)


STATISTICS = (KolmogorovSmirnov(),)
