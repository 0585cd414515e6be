"""How well a sample of entries agrees with each of many tests."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from heapq import nsmallest
from itertools import product
from typing import NamedTuple

from tablegen.audit.conventions import Choice, Convention
from tablegen.audit.layouts.notation import has_number, says_none
from tablegen.audit.printed import PrintedCell
from tablegen.audit.verdicts import (
    admits,
    attainable_or_far,
    fitted_region,
    innermost_rejected,
    is_near_a_score,
    literal,
    printed_scale,
    rejected_on_curve,
    rule_for,
)
from tablegen.critical import Rule, middle
from tablegen.laws.law import Law, Pair, Side

_POOL, _SAMPLE, _COSTLY_SAMPLE, _NONES = 400, 60, 12, 12
_COSTLY = 2500  # n1·n2
_SLACK = 1 + 1e-9  # For a tail of exactly the share. Trials name a table; they prove no verdict.
_FURTHEST = 12  # standard deviations

Probe = tuple[PrintedCell, str]
"""A cell, and the number of one of its entries."""


@dataclass
class Agreement:
    hits: set[int] = field(default_factory=set)
    """Which numbers reject as the test does."""
    misses: int = 0
    nones: int = 0
    """How many entries rightly give no test. They would at many levels, so count for little."""

    @property
    def merit(self) -> float:
        return len(self.hits) + self.nones / 100


Trials = dict[tuple[int, Choice, bool], Agreement]
"""By the index of the series, the test, and whether the rule is strict."""


class _Tried(NamedTuple):
    choice: Choice
    share: float
    agreements: tuple[Agreement, Agreement]
    """In the inclusive rule, and in the strict one."""


def sample(cells: Sequence[PrintedCell]) -> list[PrintedCell]:
    """Cells from among the smaller sizes, whose laws are cheap."""

    def smallest(count: int, some: Iterable[PrintedCell]) -> list[PrintedCell]:
        return nsmallest(count, some, key=lambda cell: cell.first * cell.second)

    pool = smallest(_POOL, (cell for cell in cells if has_number(cell.text)))
    cheap = [cell for cell in pool if cell.first * cell.second <= _COSTLY]
    chosen = cheap[:: -(-len(cheap) // _SAMPLE) or 1]
    chosen += pool[len(cheap) :][: max(_COSTLY_SAMPLE - len(chosen), 0)]
    return chosen + smallest(_NONES, (cell for cell in cells[:5000] if says_none(cell.text)))


def is_plausible(convention: Convention, probes: Sequence[Probe]) -> bool:
    """Whether most numbers could be values of the statistic, which takes no law to see."""
    numbers = [probe for probe in probes if probe[1]]
    return 2 * sum(_could_be(convention, *probe) for probe in numbers) > len(numbers)


def run_trials(
    convention: Convention,
    probes: Sequence[Sequence[Probe]],
    choices: Sequence[Sequence[Choice]],
) -> Trials:
    """Tries each series of probes under each of its choices, in both rules."""
    trials: Trials = {
        (series, choice, is_strict): Agreement()
        for series, some in enumerate(choices)
        for choice in some
        for is_strict in (False, True)
    }
    for alternative in {choice.alternative for some in choices for choice in some}:
        rule = rule_for(convention.statistic, alternative)
        own = [[one for one in some if one.alternative == alternative] for some in choices]
        at_pair: defaultdict[tuple[Pair, bool], list[tuple[int, int, str]]] = defaultdict(list)
        for series, some_probes in enumerate(probes):
            for index, (cell, number) in enumerate(some_probes if own[series] else ()):
                if admits(rule, pair := convention.pair(cell)):
                    is_exact = rule.statistic.is_exact(pair) and not cell.is_fitted
                    at_pair[pair, is_exact].append((series, index, number))
        tried = [
            [
                _Tried(
                    choice,
                    rule.share(choice.alpha).double * _SLACK,
                    (trials[series, choice, False], trials[series, choice, True]),
                )
                for choice in some
            ]
            for series, some in enumerate(own)
        ]
        share = rule.share(min(choice.alpha for some in own for choice in some)).double
        for (pair, is_exact), found in at_pair.items():
            law = rule.statistic.law(*pair, share) if is_exact else None
            _score(tried, rule, convention, pair, law, found)
    return trials


def _score(
    tried: Sequence[Sequence[_Tried]],
    rule: Rule,
    convention: Convention,
    pair: Pair,
    law: Law | None,
    probes: Sequence[tuple[int, int, str]],
) -> None:
    """With no law, the fitted curve serves to tell what the table is, though not to judge it."""
    scale = printed_scale(rule, pair, convention.factor(pair))
    regions: dict[Fraction, Mapping[Side, int]] = {}
    tails: dict[tuple[Side, int | None], float] = {}

    def critical(choice: Choice) -> int | None:
        if (alpha := choice.alpha) not in regions:
            regions[alpha] = rule.region(law, alpha) if law else fitted_region(rule, pair, alpha)
        return regions[alpha].get(choice.side)

    def tail(law: Law, side: Side, score: int | None) -> float:
        if (side, score) not in tails:
            tails[side, score] = 0 if score is None else middle(next(law.tail(side, score)))
        return tails[side, score]

    for (series, index, number), is_strict in product(probes, (False, True)):
        side = tried[series][0].choice.side
        if law is None:
            rejected = rejected_on_curve(number, side, scale, is_strict)
        else:
            rejected = innermost_rejected(number, side, law, scale, is_strict)
        shares = None
        if law is not None and not rule.takes_least_probable:
            # Two tails give every share at which the entry is right, with no search at each.
            inner = (
                law.extreme(side)
                if rejected is None
                else attainable_or_far(law, side.opposite, rejected - side)
            )
            shares = tail(law, side, rejected), 2 if inner is None else tail(law, side, inner)
        for choice, share, agreements in tried[series]:
            agreement = agreements[is_strict]
            if not (shares[0] <= share < shares[1] if shares else rejected == critical(choice)):
                agreement.misses += bool(number)
            elif rejected is not None:
                agreement.hits.add(index)
            else:
                agreement.nones += 1


def _could_be(convention: Convention, cell: PrintedCell, number: str) -> bool:
    rule, pair, value = convention.rule, convention.pair(cell), literal(number)
    if not admits(rule, pair):
        return False
    factor = convention.factor(pair)
    scale = printed_scale(rule, pair, factor)
    if not scale.value(scale.lowest - 1) <= value <= scale.value(scale.highest + 1):
        return False
    if scale.is_whole and not isinstance(value, int) and (2 * value).denominator != 1:
        return False
    if not (scale.is_whole or cell.is_fitted or is_near_a_score(number, scale)):
        return False
    moments = rule.statistic.moments(*pair) if pair[0] * pair[1] > _COSTLY else None
    return moments is None or (value - factor * moments[0]) ** 2 <= _FURTHEST**2 * moments[1]
