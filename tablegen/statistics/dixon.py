"""Dixon (1940), eq. 1."""

from collections.abc import Iterable
from fractions import Fraction

from tablegen.laws.curves import ChiSquare
from tablegen.laws.squares.law import MOST_BALLS_BY_LAYERS
from tablegen.statistics._base import Region
from tablegen.statistics._limits import Where
from tablegen.statistics._squares import SumOfSquares


class Dixon(SumOfSquares):
    name = "dixon"
    title = "Dixon's $C²$ test"
    symbol = "$C²$"
    definition = (
        "$C² = Σ(1/(n1 + 1) − mi/n2)²$, where $mi$ counts the values of $y$ in each of the "
        "$n1 + 1$ intervals that the values of $x$ mark off (Dixon 1940)."
    )
    curve_family = ChiSquare
    exact_regions = (
        Where("n2 ≤ min(n1 + 2, 10,000)", lambda n1, n2: n2 <= min(n1 + 2, 10_000)),
        Where(
            f"n2 ≤ {MOST_BALLS_BY_LAYERS:,} and n1·n2² ≤ 120,000,000",
            lambda n1, n2: n2 <= MOST_BALLS_BY_LAYERS and n1 * n2**2 <= 120_000_000,
        ),
    )

    def divisor(self, n2: int) -> Fraction:
        return Fraction(n2**2)

    def fitted_caution(self, regions: Iterable[Region]) -> str:
        return (
            "The curve can reject far too often, above all at small levels and when few intervals "
            "hold two or more values of $y$. For example, with samples of 1,000,000,000 and 10,000 "
            "its true size at the 0.01 level is 0.095."
        )

    def further_moments(self, n1: int, n2: int) -> dict[str, tuple[str, Fraction]]:
        if n2 == 1:  # Neither statistic varies.
            return {}
        # Section 5. The occupied intervals are half the runs, to within one.
        total = n1 + n2
        squared = Fraction((n1 + 3) * (n1 + 4) * (total - 1), (n1 + 1) * (total + 1) * (total + 2))
        return {"rho_squared": ("$ρ²$ of $C²$ and the occupied intervals (half the runs)", squared)}


DIXON = Dixon()
STATISTICS = (DIXON,)
