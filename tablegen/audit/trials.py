"""How well a sample of entries agrees with each of many tests."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from heapq import nsmallest
from itertools import product
from typing import NamedTuple

import numpy as np

from tablegen.audit.columnar import Flags, where
from tablegen.audit.conventions import Choice, Convention, centre
from tablegen.audit.costs import affordable, cost
from tablegen.audit.layouts.notation import has_number, says_none
from tablegen.audit.printed import PrintedCell, PrintedCells
from tablegen.audit.verdicts import (
    attainable_or_far,
    fitted_region,
    indices_that_round_to,
    innermost_rejected,
    is_moved,
    is_near_a_value,
    literal,
    matching_span,
    printed_scale,
    rejected_on_curve,
    rough_span,
)
from tablegen.core.model import Scale, Value
from tablegen.core.null import NullDistribution, Side, Sizes
from tablegen.core.rule import Rule, middle, refined, rule_for

_POOL, _SAMPLE, _COSTLY_SAMPLE, _NONES = 400, 60, 12, 12
_COSTLY, _KEPT = 2500, 900
_SLACK = 1 + 1e-9  # For a tail of exactly the level. Trials name a table; they prove no verdict.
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
    rough: int = 0
    """How many of the hits are only roughly right."""

    @property
    def merit(self) -> float:
        return len(self.hits) + (self.nones - self.rough) / 100


Trials = dict[tuple[int, Choice, bool], Agreement]
"""By the index of the series, the test, and whether the rule is strict."""


class _Tried(NamedTuple):
    choice: Choice
    level: float
    agreements: tuple[Agreement, Agreement]
    """In the inclusive rule, and in the strict one."""


def sample(cells: PrintedCells) -> list[PrintedCell]:
    """Cells from among the smaller sizes, whose distributions are cheap."""

    def smallest(count: int, flags: Flags) -> list[PrintedCell]:
        some = np.flatnonzero(flags)
        costs = list(map(cost, cells.sizes[some]))
        return list(cells.take(some[nsmallest(count, range(len(some)), costs.__getitem__)]))

    pool = smallest(_POOL, where(has_number, cells.texts))
    cheap = [cell for cell in pool if cost(cell.sizes) <= _COSTLY]
    chosen = cheap[:: -(-len(cheap) // _SAMPLE) or 1]
    chosen += pool[len(cheap) :][: max(_COSTLY_SAMPLE - len(chosen), 0)]
    return chosen + smallest(_NONES, where(says_none, cells.texts[:5000]))


def is_plausible(convention: Convention, probes: Sequence[Probe], is_rival: bool) -> bool:
    """Whether most numbers could be values of the statistic, which takes no distribution to see.

    A rival of the named one must have those very values: between wide steps, any number fits.
    """
    numbers = [probe for probe in probes if probe[1]]
    return 2 * sum(_could_be(convention, *probe, is_rival) for probe in numbers) > len(numbers)


def run_trials(
    convention: Convention,
    probes: Sequence[Sequence[Probe]],
    choices: Sequence[Sequence[Choice]],
    known: dict[object, NullDistribution],
    is_lenient: bool,
) -> Trials:
    """Tries each series of probes under each of its choices, in both rules.

    ``known`` keeps the cheap distributions, with the tails that they have worked out. If it
    ``is_lenient``, an entry of a continuous statistic need only be roughly right.
    """
    trials: Trials = {
        (series, choice, is_strict): Agreement()
        for series, some in enumerate(choices)
        for choice in some
        for is_strict in (False, True)
    }
    for alternative in {choice.alternative for some in choices for choice in some}:
        rule = rule_for(convention.statistic, alternative)
        own = [[one for one in some if one.alternative == alternative] for some in choices]
        at_sizes: defaultdict[tuple[Sizes, bool], list[tuple[int, int, str]]] = defaultdict(list)
        for series, some_probes in enumerate(probes):
            for probe, (cell, number) in enumerate(some_probes if own[series] else ()):
                if rule.design.admits(sizes := convention.sizes(cell.sizes)):
                    is_exact = rule.is_exact(sizes) and not cell.is_fitted
                    at_sizes[sizes, is_exact].append((series, probe, number))
        tried = [
            [
                _Tried(
                    choice,
                    rule.tail_level(choice.alpha).double * _SLACK,
                    (trials[series, choice, False], trials[series, choice, True]),
                )
                for choice in some
            ]
            for series, some in enumerate(own)
        ]
        smallest = min(choice.alpha for some in own for choice in some)
        for sizes in (sizes for sizes, is_exact in at_sizes if not is_exact):
            _tally(tried, rule, convention, sizes, None, at_sizes[sizes, False])
        exact = affordable(rule, (sizes for sizes, is_exact in at_sizes if is_exact))
        for sizes, null in _distributions(rule, exact, smallest, known):
            if (scale := rule.scale(sizes)).is_continuous:
                _tally_continuous(tried, scale, null, at_sizes[sizes, True], is_lenient)
            else:
                _tally(tried, rule, convention, sizes, null, at_sizes[sizes, True])
    return trials


def _distributions(
    rule: Rule, cells: Sequence[Sizes], smallest: Fraction, known: dict[object, NullDistribution]
) -> Iterator[tuple[Sizes, NullDistribution]]:
    test = rule.name, rule.statistic.directed and rule.alternative
    new = [sizes for sizes in cells if (test, rule.alike(sizes)) not in known]
    yield from ((sizes, known[test, rule.alike(sizes)]) for sizes in set(cells) - set(new))
    for sizes, null in rule.distributions(new, smallest):
        is_kept = cost(sizes) <= _KEPT or rule.statistic.further
        yield sizes, known.setdefault((test, rule.alike(sizes)), null) if is_kept else null


def _tally_continuous(
    tried: Sequence[Sequence[_Tried]],
    scale: Scale,
    null: NullDistribution,
    probes: Sequence[tuple[int, int, str]],
    is_lenient: bool,
) -> None:
    def tails(values: Iterable[Value]) -> list[float]:
        return [middle(refined(null.tail(Side.UPPER, scale.index_of(one)))) for one in values]

    for series, probe, number in (one for one in probes if one[2]):
        most, least = tails(matching_span(number, Fraction(is_lenient)))
        widest = tails(rough_span(number)) if is_lenient else (0, 0)
        for _, level, agreements in tried[series]:
            is_right = least <= level < most * _SLACK**2
            for agreement in agreements:
                if is_right or widest[1] <= level < widest[0]:
                    agreement.hits.add(probe)
                    agreement.rough += not is_right
                else:
                    agreement.misses += 1


def _tally(
    tried: Sequence[Sequence[_Tried]],
    rule: Rule,
    convention: Convention,
    sizes: Sizes,
    null: NullDistribution | None,
    probes: Sequence[tuple[int, int, str]],
) -> None:
    """Past the exact limit, the curve serves to tell what the table is, but not to judge it."""
    scale = printed_scale(rule, sizes, convention.factor(sizes))
    regions: dict[Fraction, Mapping[Side, int]] = {}
    tails: dict[tuple[Side, int | None], float] = {}

    def critical(choice: Choice) -> int | None:
        if (alpha := choice.alpha) not in regions:
            asked = alpha, convention.is_nearest
            regions[alpha] = (
                rule.region(null, *asked) if null else fitted_region(rule, sizes, *asked)
            )
        return regions[alpha].get(choice.side)

    def tail(null: NullDistribution, side: Side, index: int | None) -> float:
        if (side, index) not in tails:
            tails[side, index] = 0 if index is None else middle(next(null.tail(side, index)))
        return tails[side, index]

    for (series, probe, number), is_strict in product(probes, (False, True)):
        side = tried[series][0].choice.side
        if null is None:
            rejected = rejected_on_curve(number, side, scale, is_strict)
        else:
            rejected = innermost_rejected(number, side, null, scale, is_strict)
        levels = None
        if null is not None and not (rule.fishers_view or convention.is_nearest):
            # Two tails give every level at which the entry is right, with no search at each.
            inner: int | None = null.extreme(side)
            if rejected is not None:
                inner = attainable_or_far(null, side.opposite, rejected - side)
            levels = tail(null, side, rejected), 2 if inner is None else tail(null, side, inner)
            if not scale.is_whole and len(number.partition(".")[2]) > 1:
                # Any of the values that round to the entry may be the critical one.
                first, last = indices_that_round_to(number, scale)[::side]
                inner = attainable_or_far(null, side.opposite, first - side)
                if side * first < side * last and inner is not None:
                    outer = attainable_or_far(null, side.opposite, last) or last
                    ends = (last + side, first) if is_strict else (outer, inner)
                    least, most = (tail(null, side, end) for end in ends)
                    levels = min(levels[0], least), max(levels[1], most)
        for choice, level, agreements in tried[series]:
            agreement = agreements[is_strict]
            is_right = levels[0] <= level < levels[1] if levels else rejected == critical(choice)
            may_be_moved = not is_right and (convention.moves_outward or scale.is_continuous)
            if may_be_moved and is_moved(number, side, critical(choice), null, scale, is_strict):
                agreement.hits.add(probe)
            elif not is_right:
                agreement.misses += bool(number)
            elif rejected is not None:
                agreement.hits.add(probe)
            else:
                agreement.nones += 1


def _could_be(convention: Convention, cell: PrintedCell, number: str, is_rival: bool) -> bool:
    rule, sizes, value = convention.rule, convention.sizes(cell.sizes), literal(number)
    if not rule.design.admits(sizes):
        return False
    factor = convention.factor(sizes)
    scale = printed_scale(rule, sizes, factor)
    if not scale.value(scale.lowest - 1) <= value <= scale.value(scale.highest + 1):
        return False
    if scale.is_whole and not isinstance(value, int) and (2 * value).denominator != 1:
        return False
    if not scale.is_whole and number.isdigit() and value > 1:
        return False  # Any whole number is near some value, but few values are whole.
    if is_rival and scale.is_whole and scale.step > 1 and (value - scale.offset) % scale.step:
        return False
    if not (scale.is_whole or cell.is_fitted or is_near_a_value(number, scale)):
        return False
    if convention.only_side is Side.UPPER and 4 * value < factor * centre(rule.name, sizes):
        return not rule.null.moments(*sizes)  # It is far below the mean, if that is known.
    moments = rule.null.moments(*sizes) if cost(sizes) > _COSTLY else None
    return moments is None or (value / factor - moments[0]) ** 2 <= _FURTHEST**2 * moments[1]
