"""The rejection rule, written once for every statistic.

Reject when the statistic is ≤ lower or ≥ upper. Each is the attainable value that makes its tail
as large as it can be with a probability of at most alpha, or alpha/2 for each of two tails.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import inf, nan, nextafter
from sys import float_info
from typing import Any

from tablegen.core.decimals import SIZE_DIGITS
from tablegen.core.errors import TablegenError
from tablegen.core.model import Scale
from tablegen.core.null import Bounds, NullDistribution, Side, Sizes, TooFarError, added
from tablegen.core.registry import find_statistic
from tablegen.core.statistic import Observation, Statistic

EXACT = "exact"
METHODS = ("auto", EXACT, "fitted")
LEAST_NORMAL = float_info.min
"""Below this a double has fewer digits, down to none, so a probability is given as a bound."""
MOST_DIGITS = 12


class TailLevel:
    """The probability that one tail may have."""

    def __init__(self, fraction: Fraction) -> None:
        self.fraction = fraction
        nearest = float(fraction)
        # A double is at most the level exactly when it is at most this double.
        self.double = nearest if nearest <= fraction else nextafter(nearest, 0)

    def covers(self, probability: float | Fraction) -> bool:
        return probability <= (self.double if isinstance(probability, float) else self.fraction)

    def is_decided_by(self, bounds: Bounds) -> bool:
        return self.covers(bounds[1]) or not self.covers(bounds[0])

    def is_proved_to_cover(self, ladder: Iterable[Bounds]) -> bool:
        """Whether a probability is at most the level, from the first bounds that tell."""
        for bounds in ladder:
            if self.is_decided_by(bounds):
                return self.covers(bounds[1])
        raise _too_near(bounds)

    def is_proved_past_midway(self, ladders: Sequence[Iterator[Bounds]]) -> bool:
        """Whether the level is more than half the sum of these probabilities."""
        for bounds in added(ladders):
            if not bounds[0] < 2 * self.fraction <= bounds[1]:
                return bounds[1] < 2 * self.fraction
        raise _too_near(bounds)


def _too_near(bounds: Bounds) -> TablegenError:
    if bounds[1] > 1.001 * bounds[0]:
        return TooFarError(
            "the distribution cannot be followed so far into its tail at these sizes; use a "
            "larger level, or the method fitted"
        )
    return TablegenError(
        f"a probability of about {float(bounds[1]):.6g} lies too near the level to be told "
        f"from it at these sizes; use a level with fewer digits, or the method fitted"
    )


class Rule:
    """A statistic under one alternative. None is its default."""

    def __init__(self, statistic: Statistic, alternative: object = None) -> None:
        self.alternative = statistic.read_alternative(alternative)
        self.statistic = one = (statistic.directed or (lambda _: statistic))(self.alternative)
        self.name, self.design, self.null = one.name, one.design, one.null
        self.notation, self.sides = one.notation, one.alternatives[self.alternative]
        self.fishers_view = one.null.least_probable_first if len(self.sides) == 2 else None

    def __reduce__(self) -> tuple[Any, ...]:
        return rule_for, (self.name, self.alternative)

    def given(self, observed: Observation) -> "Rule":
        """With the null model and the limit that hold for these data."""
        null, curve = observed.null or self.null, observed.curve or self.statistic.curve
        statistic = replace(self.statistic, null=null, curve=curve, directed=None)
        if observed.limit:
            statistic = replace(statistic, limit=observed.limit, further=observed.further)
        return Rule(statistic, self.alternative)

    def tail_level(self, alpha: Fraction) -> TailLevel:
        """Where the tails divide alpha equally."""
        return _tail_level(alpha, len(self.sides))

    def is_exact(self, sizes: Sizes, method: str = "auto") -> bool:
        """Whether a method gives the exact distribution at these sizes."""
        if method == EXACT and not self.statistic.can_be_exact(sizes):
            remedy = "use the method auto or fitted, or smaller sizes"
            raise self.statistic.out_of_reach(sizes, remedy)
        return method == EXACT or (method != "fitted" and self.statistic.limit.holds(*sizes))

    def scale(self, sizes: Sizes) -> Scale:
        return self.null.scale(*sizes)

    def alike(self, sizes: Sizes) -> Sizes:
        """The same for all sizes whose indices have one distribution."""
        return tuple(sorted(sizes)) if self.null.is_exchangeable else sizes

    def distribution(self, sizes: Sizes, smallest_alpha: Fraction) -> NullDistribution:
        null = self.null.distribution(*sizes)
        null.smallest_level = self.tail_level(smallest_alpha).double
        return null

    def distributions(
        self, cells: Sequence[Sizes], smallest_alpha: Fraction = Fraction(1, 100)
    ) -> Iterator[tuple[Sizes, NullDistribution]]:
        """In any order."""
        if sweep := self.null.schedule.sweep:
            return sweep(cells)
        return ((sizes, self.distribution(sizes, smallest_alpha)) for sizes in cells)

    def most_values(self, sizes: Sizes) -> int:
        scale, bound = self.scale(sizes), self.null.most_values
        return bound(*sizes) if bound else scale.highest - scale.lowest + 1

    def region(
        self, null: NullDistribution, alpha: Fraction, is_nearest: bool = False
    ) -> dict[Side, int]:
        """The critical index of each tail that can reject."""
        null, tails = self._view(null)
        level = _tail_level(alpha, tails)
        indices = [(side, critical_index(null, side, level)) for side in self.sides]
        if is_nearest:
            indices = [(side, nearest_index(null, side, at, level)) for side, at in indices]
        return {side: index for side, index in indices if index is not None}

    def pvalue(self, null: NullDistribution, index: int) -> Iterator[Bounds]:
        """Ever tighter bounds on the p-value."""
        null, tails = self._view(null)
        ladders = [null.tail(side, index) for side in self.sides]
        return ladders[0] if len(ladders) == 1 else _times_the_smaller(ladders, tails)

    def _view(self, null: NullDistribution) -> tuple[NullDistribution, int]:
        """What gives the tails, and how many of them divide alpha."""
        return (self.fishers_view(null), 1) if self.fishers_view else (null, len(self.sides))


@lru_cache(64)
def rule_for(name: str, alternative: str | None = None) -> Rule:
    return Rule(find_statistic(name), alternative)


def critical_index(null: NullDistribution, side: Side, level: TailLevel) -> int | None:
    """The innermost attainable index whose tail is proved to be at most the level."""

    def rejects(index: int) -> bool:
        return level.is_proved_to_cover(null.tail(side, index))

    return null.attainable(side, first_rejected(rejects, side, null.guess(side, level.double)))


def accepted_neighbour(null: NullDistribution, side: Side, critical: int | None) -> int | None:
    """The outermost attainable index that a tail leaves accepted."""
    if critical is None:
        return null.extreme(side)
    return null.attainable(side.opposite, critical - side)


def nearest_index(
    null: NullDistribution, side: Side, critical: int | None, level: TailLevel
) -> int | None:
    """The critical index or its neighbour, whichever has the tail that is nearer the level."""
    inner = accepted_neighbour(null, side, critical)
    tails = [null.tail(side, index) for index in (critical, inner) if index is not None]
    return inner if level.is_proved_past_midway(tails) else critical


def true_size(null: NullDistribution, region: dict[Side, int]) -> float:
    """The probability of these tails together, or NaN if its printed digits cannot be proved."""
    bounds = refined(added([null.tail(side, index) for side, index in region.items()]))
    return middle(bounds) if _has_its_digits(bounds) else nan


def known_tail(null: NullDistribution, side: Side, index: int) -> float | None:
    """One tail, or None if the distribution has only a bound on it."""
    bounds = refined(null.tail(side, index))
    return middle(bounds) if _has_its_digits(bounds) and not is_mere_bound(bounds) else None


def is_mere_bound(bounds: Bounds) -> bool:
    """Whether a positive probability has fewer known digits than a size."""
    return bounds[1] > 0 and known_digits(bounds) < SIZE_DIGITS


def known_digits(bounds: Bounds) -> int:
    """The most significant digits that the bounds prove and a double holds."""
    counts = range(MOST_DIGITS, 0, -1) if bounds[0] >= LEAST_NORMAL else ()
    return next((count for count in counts if _rounds_alike(bounds, count)), 0)


def middle(bounds: Bounds) -> float:
    """The best double for a probability. Its last digits are noise, and 1/40 should be 0.025."""
    low, high = map(float, bounds)
    return min(max(float(f"{(low + high) / 2:.14g}"), low), high)


def refined(ladder: Iterable[Bounds]) -> Bounds:
    """The first bounds that agree in the digits of a size or are too small to, or else the last."""
    for bounds in ladder:
        if bounds[1] < LEAST_NORMAL or _has_its_digits(bounds):
            break
    return bounds


def first_rejected(rejects: Callable[[int], bool], side: Side, start: int) -> int:
    """The index that is rejected while its inner neighbour is not: gallop, then bisect."""
    inner = outer = start
    stride = int(side)
    if rejects(start):
        while rejects(inner := outer - stride):
            outer, stride = inner, 2 * stride
    else:
        while not rejects(outer := inner + stride):
            inner, stride = outer, 2 * stride
    while abs(outer - inner) > 1:
        between = (inner + outer) // 2
        inner, outer = (inner, between) if rejects(between) else (between, outer)
    return outer


def _has_its_digits(bounds: Bounds) -> bool:
    return bounds[0] == bounds[1] or _rounds_alike(bounds, SIZE_DIGITS)


def _rounds_alike(bounds: Bounds, digits: int) -> bool:
    # One double further out on each side covers the conversion.
    low, high = nextafter(float(bounds[0]), -inf), nextafter(float(bounds[1]), inf)
    return f"{low:.{digits}g}" == f"{high:.{digits}g}"


@lru_cache(4096)
def _tail_level(alpha: Fraction, tails: int) -> TailLevel:
    return TailLevel(alpha / tails)


def _times_the_smaller(ladders: list[Iterator[Bounds]], factor: int) -> Iterator[Bounds]:
    rungs = [next(ladder) for ladder in ladders]
    while True:
        smaller = map(min, zip(*rungs, strict=True))
        low, high = (min(factor * Fraction(end), Fraction(1)) for end in smaller)
        yield low, high
        # A tail that is surely the larger needs no more work.
        climbing = zip(ladders, rungs, strict=True)
        tighter = [next(one, None) if factor * rung[0] <= high else None for one, rung in climbing]
        if not any(tighter):
            return
        rungs = [new or old for new, old in zip(tighter, rungs, strict=True)]
