"""Dixon (1940), eq. 1."""

from fractions import Fraction

from tablegen.laws.curves import ChiSquare
from tablegen.sizes import LARGEST_SIZE
from tablegen.statistics._base import Within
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
    exact_regions = (Within(LARGEST_SIZE, 150),)

    def intervals(self, n1: int) -> int:
        return n1 + 1

    def divisor(self, n2: int) -> Fraction:
        return Fraction(n2**2)


DIXON = Dixon()
STATISTICS = (DIXON,)
