"""The exact critical indices of many sizes, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tablegen.core.decimals import SIZE_DIGITS
from tablegen.core.null import NO_INDEX, Doubles, Integers, Side, Sizes, sliced
from tablegen.core.rule import Rule, rule_for, true_size
from tablegen.core.work import each_done

_OWN_ERROR = 6 * 2.0**-53  # of forming a bound from a tail and its relative error


@dataclass(frozen=True, eq=False)
class Solved:
    """A row for each of the sizes, and a column for each level."""

    indices: dict[Side, Integers]
    true_sizes: Doubles

    @classmethod
    def unfilled(cls, sides: Sequence[Side], rows: int, levels: int) -> "Solved":
        indices = {side: np.full((rows, levels), NO_INDEX) for side in sides}
        return cls(indices, np.full((rows, levels), np.nan))


def solve(rule: Rule, sizes: Sequence[Sizes], levels: Sequence[Fraction]) -> Solved:
    """The batches depend on the request alone, so the result is the same wherever they run."""
    solved, schedule = Solved.unfilled(rule.sides, len(sizes), len(levels)), rule.null.schedule
    if sizes and schedule.batches:
        batches = schedule.batches(sizes, _tail_levels(rule, levels))
    else:
        batches = sliced(sizes, lambda *one: schedule.seconds(*one) + 5e-5 * len(levels))
    row_of = {one: row for row, one in enumerate(sizes)}
    request = rule.name, rule.alternative, levels
    for place, part in each_done(f"{__name__}:solve_batch", batches, *request):
        rows = [row_of[one] for one in batches[place]]
        solved.true_sizes[rows] = part.true_sizes
        for side in rule.sides:
            solved.indices[side][rows] = part.indices[side]
    return solved


def solve_batch(
    sizes: Sequence[Sizes], name: str, alternative: str, levels: Sequence[Fraction]
) -> Solved:
    """Prove what can be proved in bulk, and leave the other cells to their distributions."""
    rule = rule_for(name, alternative)
    solved = Solved.unfilled(rule.sides, len(sizes), len(levels))
    is_open, smallest = ~_proved_in_bulk(rule, sizes, levels, solved), min(levels)
    for row in np.flatnonzero(is_open.any(axis=1)).tolist():
        null = rule.distribution(sizes[row], smallest)
        for column in np.flatnonzero(is_open[row]).tolist():
            region = rule.region(null, levels[column])
            for side, indices in solved.indices.items():
                indices[row, column] = region.get(side, NO_INDEX)
            solved.true_sizes[row, column] = true_size(null, region)
    np.minimum(solved.true_sizes, [float(alpha) for alpha in levels], out=solved.true_sizes)
    return solved


def _tail_levels(rule: Rule, levels: Sequence[Fraction]) -> Doubles:
    return np.array([rule.tail_level(alpha).double for alpha in levels])


def _proved_in_bulk(
    rule: Rule, sizes: Sequence[Sizes], levels: Sequence[Fraction], solved: Solved
) -> NDArray[np.bool_]:
    """Fill in a statistic's proposals, and tell which of them their bounds prove."""
    schedule, true_sizes = rule.null.schedule, solved.true_sizes
    if not schedule.proposals or not (rule.null.is_symmetric or rule.sides == (schedule.side,)):
        return np.zeros(true_sizes.shape, bool)
    proposed = schedule.proposals(sizes, tail_levels := _tail_levels(rule, levels))
    true_sizes[:] = proposed.tails * len(rule.sides)
    for side, indices in solved.indices.items():
        indices[:] = proposed.indices
        if side is not schedule.side:
            ends = np.array([[sum(rule.scale(one)[:2])] for one in sizes])
            indices[:] = np.where(indices == NO_INDEX, NO_INDEX, ends - indices)
    errors = proposed.errors + _OWN_ERROR
    with np.errstate(all="ignore"):
        is_within = proposed.tails * (1 + errors) <= tail_levels
        is_largest = proposed.inner_tails * (1 - errors) > tail_levels
        # A size has its digits if it is further than its error from the nearest half unit.
        units = true_sizes / 10 ** (np.floor(np.log10(true_sizes)) + 1 - SIZE_DIGITS)
        has_digits = (np.abs(units % 1 - 0.5) > units * (errors + 1e-14)) & (errors < 1e-7)
    proved: NDArray[np.bool_] = is_within & is_largest & (has_digits | (true_sizes == 0))
    return proved
