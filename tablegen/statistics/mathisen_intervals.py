"""Mathisen (1943), eq. 1 and 9: four intervals, and the same test with any number of them."""

import re
from collections.abc import Iterable
from fractions import Fraction

from tablegen.errors import TablegenError, quoted
from tablegen.laws.curves import TypeI
from tablegen.laws.squares.counting import MOST_MERGED_CELLS
from tablegen.laws.squares.law import MOST_BALLS_BY_CELLS
from tablegen.statistics._base import Region, Statistic
from tablegen.statistics._limits import Where, Within
from tablegen.statistics._squares import SumOfSquares

MOST_INTERVALS = 1_000_000


def _definition(divisor: str, intervals: str) -> str:
    return (
        f"$C = Σ(mi − m)²/({divisor})$, where $mi$ counts the values of $y$ in each of the "
        f"${intervals}$ intervals that evenly spaced order statistics of $x$ mark off, and "
        f"$m = n2/{intervals}$ (Mathisen 1943)."
    )


class MathisenIntervals(SumOfSquares):
    symbol = "$C$"
    curve_family = TypeI

    def __init__(self, intervals: int) -> None:
        self.first_sample_parts = intervals
        self.name = f"mathisen-{'quartile' if intervals == 4 else intervals}"
        self.title = f"Mathisen's test with {intervals} intervals"
        self.definition = _definition(f"{(intervals - 1) ** 2}m²", str(intervals))
        self.exact_regions = (Within(n2=MOST_BALLS_BY_CELLS),)
        if intervals <= MOST_MERGED_CELLS:
            # The work grows with the cube of a count's standard deviation.
            text = "n2·(n1 + n2)/(n1 + 5) ≤ 100,000"
            spread = Where(text, lambda n1, n2: n2 * (n1 + n2) <= 100_000 * (n1 + 5))
            self.exact_regions = (Within(n2=2000), spread)

    def fitted_caution(self, regions: Iterable[Region]) -> str:
        return (
            "The curve can reject far too often, above all at small levels and when the intervals "
            "hold few values of $x$ or of $y$. For example, with 4 intervals and samples of 3 and "
            "400 its true size at the 0.001 level is 0.011."
        )

    def divisor(self, n2: int) -> Fraction:
        intervals = self.first_sample_parts
        return Fraction((intervals - 1) * n2, intervals) ** 2


class MathisenFamily(MathisenIntervals):
    """Stands in the registry for every mathisen-K; the shared tests run it with K = 5."""

    def __init__(self) -> None:
        super().__init__(5)

    def named(self, name: str) -> Statistic | None:
        match = re.fullmatch(r"mathisen-(k|\d+)", name, re.ASCII)
        if not match:
            return None
        intervals = int(match[1]) if match[1] != "k" and len(match[1]) < 10 else 0
        if not 3 <= intervals <= MOST_INTERVALS:
            raise TablegenError(
                f"{quoted(name)} needs a number of intervals from 3 to {MOST_INTERVALS:,}, "
                f"as in mathisen-8; for two intervals use mathisen-median"
            )
        return MathisenIntervals(intervals)

    def listed(self) -> dict[str, str]:
        return super().listed() | {
            "statistic": "mathisen-K",
            "title": "Mathisen's test with $K$ intervals, for $K$ = 3, 4, 5 and so on",
            "sizes": "n1 = K(n + 1) − 1",
            "exact_limit": f"{self.exact_limit}; for K = 3, as for the quartiles",
            "definition": _definition("(K − 1)²m²", "K"),
        }


QUARTILE = MathisenIntervals(4)
STATISTICS = (QUARTILE, MathisenFamily())
