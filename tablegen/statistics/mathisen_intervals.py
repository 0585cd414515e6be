"""Mathisen (1943), eq. 1 and 9: four intervals, and the same test with any number of them."""

import re
from dataclasses import replace
from fractions import Fraction

from tablegen.core.errors import TablegenError, quoted
from tablegen.core.model import Limit
from tablegen.core.statistic import GREATER, Notation, Statistic
from tablegen.designs.two_samples import TwoSamples
from tablegen.distributions.curves import TypeI
from tablegen.distributions.squares.counting import MOST_MERGED_CELLS
from tablegen.statistics._intervals import COUNTS, interval_observer
from tablegen.statistics._squares import squares_limit, squares_model, sum_of_squares
from tablegen.statistics.mathisen_median import MATHISEN_MEDIAN

MOST_INTERVALS = 1_000_000
_DEFINITION = (
    "$C = Σ(mi − m)²/({0}m²)$, where $mi$ counts the values of $y$ in each of the ${1}$ intervals "
    "that evenly spaced order statistics of $x$ mark off, and $m = n2/{1}$ (Mathisen 1943)."
)
_CAUTION = (
    "The curve can reject far too often, above all at small levels and when the intervals hold few "
    "values of $x$. For example, with 3 intervals and samples of 2 and 2,001 its true size at the "
    "0.001 level is 0.047."
)
# The work grows with the cube of a count's standard deviation.
_FEW = Limit("n2 ≤ 2,000", lambda n1, n2: n2 <= 2000) | Limit(
    "n2·(n1 + n2)/(n1 + 5) ≤ 100,000", lambda n1, n2: n2 * (n1 + n2) <= 100_000 * (n1 + 5)
)


def _statistic(parts: int, place: int | None = None) -> Statistic:
    def divisor(n2: int) -> Fraction:
        return Fraction((parts - 1) * n2, parts) ** 2

    return Statistic(
        name=f"mathisen-{'quartile' if parts == 4 else parts}",
        design=TwoSamples(parts),
        notation=Notation(
            title=f"Mathisen's test with {parts} intervals",
            symbol="$C$",
            question="Do the populations differ, by counts between the quantiles of $x$?",
            definition=_DEFINITION.format((parts - 1) ** 2, parts),
            source=MATHISEN_MEDIAN.notation.source,
            caution=lambda regions: _CAUTION,
        ),
        alternatives=GREATER,
        null=squares_model(divisor, parts),
        limit=_FEW if parts <= MOST_MERGED_CELLS else squares_limit(parts),
        curve=TypeI,
        observer=interval_observer(lambda ms: sum_of_squares(ms) / divisor(sum(ms)), parts),
        options=COUNTS,
        place=place,
    )


def _member(name: str) -> Statistic | None:
    match = re.fullmatch(r"mathisen-(k|\d+)", name, re.ASCII)
    if not match:
        return None
    parts = int(match[1]) if match[1] != "k" and len(match[1]) < 10 else 0
    if not 3 <= parts <= MOST_INTERVALS:
        raise TablegenError(
            f"{quoted(name)} needs a number of intervals from 3 to {MOST_INTERVALS:,}, "
            f"as in mathisen-8; for two intervals use mathisen-median"
        )
    return _statistic(parts)


QUARTILE = _statistic(4, place=12)
FAMILY = replace(
    _statistic(5, place=13),
    member=_member,
    usual_members=("mathisen-3", "mathisen-6", "mathisen-8", "mathisen-10"),
    listing={
        "statistic": "mathisen-K",
        "title": "Mathisen's test with $K$ intervals, for $K$ = 3, 4, 5 and so on",
        "sizes": "n1 = K(n + 1) − 1",
        "exact_limit": f"{squares_limit().text}; for K = 3, as for the quartiles",
        "definition": _DEFINITION.format("(K − 1)²", "K"),
    },
)
