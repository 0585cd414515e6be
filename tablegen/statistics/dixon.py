"""Dixon (1940), eq. 1."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from tablegen.core.statistic import GREATER, Notation, Statistic
from tablegen.designs.two_samples import TwoSamples
from tablegen.distributions.curves import ChiSquare
from tablegen.statistics._intervals import COUNTS, interval_observer
from tablegen.statistics._squares import squares_limit, squares_model, sum_of_squares


def criterion(counts: Sequence[int]) -> Fraction:
    return sum_of_squares(counts) / sum(counts) ** 2


def _correlation(n1: int, n2: int) -> dict[str, tuple[str, Fraction]]:
    if n2 == 1:  # Neither statistic varies.
        return {}
    # Section 5. The occupied intervals are half the runs, to within one.
    total = n1 + n2
    squared = Fraction((n1 + 3) * (n1 + 4) * (total - 1), (n1 + 1) * (total + 1) * (total + 2))
    return {"rho_squared": ("$ρ²$ of $C²$ and the occupied intervals (half the runs)", squared)}


_CAUTION = (
    "The curve can reject far too often, above all at small levels. For example, with samples of "
    "30 and 1,790 its true size at the 0.001 level is 0.0043."
)
DIXON = Statistic(
    name="dixon",
    design=TwoSamples(),
    notation=Notation(
        title="Dixon's $C²$ test",
        symbol="$C²$",
        question="Do the populations differ, by how unevenly $y$ falls among $x$?",
        definition="$C² = Σ(1/(n1 + 1) − mi/n2)²$, where $mi$ counts the values of $y$ in each of "
        "the $n1 + 1$ intervals that the values of $x$ mark off (Dixon 1940).",
        source="Dixon, W. J. (1940). A criterion for testing the hypothesis that two samples are "
        "from the same population. *Annals of Mathematical Statistics* 11, 199 ff",
        caution=lambda regions: _CAUTION,
    ),
    alternatives=GREATER,
    null=replace(squares_model(lambda n2: n2**2), further_moments=_correlation),
    limit=squares_limit(),
    curve=ChiSquare,
    observer=interval_observer(criterion),
    options=COUNTS,
    place=7,
)
