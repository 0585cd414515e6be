"""The exact critical indices of many sizes, as arrays."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from fractions import Fraction
from itertools import starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.core.conventions import NEAREST, STRICT, Conventions
from tablegen.core.decimals import SIZE_DIGITS, entry_decimal
from tablegen.core.model import Scale
from tablegen.core.null import NO_INDEX, Doubles, Integers, NullDistribution, Side, Sizes, sliced
from tablegen.core.rule import (
    Rule,
    accepted_neighbour,
    rule_for,
    true_size,
)
from tablegen.core.sizes import LARGEST_SIZE
from tablegen.core.work import each_done

_OWN_ERROR = 6 * 2.0**-53  # of forming a bound from a tail and its relative error


@dataclass(frozen=True, eq=False)
class Solved:
    """A row for each of the sizes, and a column for each level."""

    indices: dict[Side, Integers]
    true_sizes: Doubles
    neighbours: dict[Side, Integers]
    """The nearest accepted indices, if the conventions need them."""
    exceeding: dict[Side, NDArray[np.bool_]]
    """Under the rule nearest, whether a tail has more than its share of the level."""

    @classmethod
    def unfilled(
        cls, rule: Rule, asked: Conventions, sizes: Sequence[Sizes], levels: int
    ) -> "Solved":
        # More than two of the largest samples can take an index past 64 bits.
        is_wide = max(map(sum, sizes), default=0) > 2 * LARGEST_SIZE
        shape, none = (len(sizes), levels), np.array(NO_INDEX, object if is_wide else np.int64)

        def each(value: object, is_needed: bool = True) -> dict[Side, Any]:
            return {side: np.full(shape, value) for side in rule.sides if is_needed}

        more = each(none, asked.needs_neighbours), each(False, asked.rule == NEAREST)
        return cls(each(none), np.full(shape, np.nan), *more)

    def arrays(self) -> list[NDArray[Any]]:
        by_side = self.indices, self.neighbours, self.exceeding
        return [self.true_sizes, *(array for some in by_side for array in some.values())]


def solve(
    rule: Rule, sizes: Sequence[Sizes], levels: Sequence[Fraction], asked: Conventions
) -> Solved:
    """The batches depend on the request alone, so the result is the same wherever they run."""
    solved, schedule = Solved.unfilled(rule, asked, sizes, len(levels)), rule.null.schedule
    if sizes and schedule.batches:
        batches = schedule.batches(sizes, _tail_levels(rule, levels))
    else:
        batches = sliced(sizes, lambda *one: schedule.seconds(*one) + 5e-5 * len(levels))
    row_of = {one: row for row, one in enumerate(sizes)}
    request = rule.name, rule.alternative, levels, astuple(asked)
    for place, part in each_done(f"{__name__}:solve_batch", batches, *request):
        rows = [row_of[one] for one in batches[place]]
        for whole, some in zip(solved.arrays(), part.arrays(), strict=True):
            whole[rows] = some
    return solved


def solve_batch(
    sizes: Sequence[Sizes], name: str, alternative: str, levels: Sequence[Fraction], options: Any
) -> Solved:
    """Prove what can be proved in bulk, and leave the other cells to their distributions."""
    rule, asked = rule_for(name, alternative), Conventions(*options)
    solved = Solved.unfilled(rule, asked, sizes, len(levels))
    is_open, smallest = ~_proved_in_bulk(rule, sizes, levels, solved), min(levels)
    is_restated = bool(solved.neighbours or solved.exceeding)
    rows = {sizes[row]: row for row in np.flatnonzero(is_open.any(axis=1) | is_restated).tolist()}
    for cell, null in rule.distributions(list(rows), smallest):
        row = rows[cell]
        for column in np.flatnonzero(is_open[row]).tolist():
            region = rule.region(null, levels[column])
            for side, indices in solved.indices.items():
                indices[row, column] = region.get(side, NO_INDEX)
            if solved.exceeding:
                usual, region = region, rule.region(null, levels[column], is_nearest=True)
                for side, exceeding in solved.exceeding.items():
                    exceeding[row, column] = region.get(side) != usual.get(side)
            solved.true_sizes[row, column] = true_size(null, region)
        if is_restated:
            scale = rule.scale(sizes[row])
            for column in range(len(levels)):
                _restate(solved, (row, column), null, scale, asked)
    if not solved.exceeding:
        np.minimum(solved.true_sizes, [float(alpha) for alpha in levels], out=solved.true_sizes)
    return solved


def _restate(
    solved: Solved, at: tuple[int, int], null: NullDistribution, scale: Scale, asked: Conventions
) -> None:
    """One cell under other conventions. Its true size is that of the entries as printed."""
    usual = {side: int(it[at]) for side, it in solved.indices.items() if it[at] != NO_INDEX}
    for side in (side for side, exceeding in solved.exceeding.items() if exceeding[at]):
        inner = accepted_neighbour(null, side, usual.get(side))
        assert inner is not None
        usual[side] = solved.indices[side][at] = inner
    region = dict(usual)
    for side, index in region.items() if solved.neighbours else ():
        if (inner := accepted_neighbour(null, side, index)) is None:
            continue
        solved.neighbours[side][at] = inner
        if asked.digits is not None:
            is_strict = asked.rule == STRICT
            values = scale.value(index), scale.value(inner)
            entry = entry_decimal(*values, side, asked.digits, is_strict, scale.is_continuous)
            first = scale.first_rejected(side, Fraction(entry), is_strict)
            region[side] = side * max(side * first, side * index)
    if region != usual:
        solved.true_sizes[at] = true_size(null, region)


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
            scales = starmap(rule.null.scale, sizes)
            ends = np.array([scale.lowest + scale.highest for scale in scales])[:, None]
            indices[:] = np.where(indices == NO_INDEX, NO_INDEX, ends - indices)
    errors = proposed.errors + _OWN_ERROR
    with np.errstate(all="ignore"):
        is_within = proposed.tails * (1 + errors) <= tail_levels
        is_largest = proposed.inner_tails * (1 - errors) > tail_levels
        if solved.exceeding:
            midway, room = (proposed.tails + proposed.inner_tails) / 2, errors + _OWN_ERROR
            is_past = midway * (1 + room) < tail_levels
            is_largest &= is_past | (midway * (1 - room) > tail_levels)
            true_sizes[is_past] = proposed.inner_tails[is_past] * len(rule.sides)
            for exceeding in solved.exceeding.values():
                exceeding[:] = is_past
        # A size has its digits if it is further than its error from the nearest half unit.
        units = true_sizes / 10 ** (np.floor(np.log10(true_sizes)) + 1 - SIZE_DIGITS)
        has_digits = (np.abs(units % 1 - 0.5) > units * (errors + 1e-14)) & (errors < 1e-7)
    proved: NDArray[np.bool_] = is_within & is_largest & (has_digits | (true_sizes == 0))
    return proved
