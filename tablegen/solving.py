"""The exact critical scores of many pairs of sizes, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tablegen.critical import Rule, true_size
from tablegen.decimals import SIZE_DIGITS
from tablegen.laws.law import NO_SCORE, Doubles, Integers, Pair, Side, mirrored
from tablegen.laws.rounding import relative_error
from tablegen.statistics import find_statistic
from tablegen.work import each_done


@dataclass(frozen=True, eq=False)
class Solved:
    """A row for each pair of sizes, and a column for each level."""

    scores: dict[Side, Integers]
    sizes: Doubles

    @classmethod
    def unfilled(cls, sides: Sequence[Side], pairs: int, levels: int) -> "Solved":
        scores = {side: np.full((pairs, levels), NO_SCORE) for side in sides}
        return cls(scores, np.full((pairs, levels), np.nan))


def solve(rule: Rule, pairs: Sequence[Pair], levels: Sequence[Fraction]) -> Solved:
    """The batches depend on the request alone, so the result is the same wherever they run."""
    batches = rule.statistic.batches(pairs, _shares(rule, levels))
    solved = Solved.unfilled(rule.sides, len(pairs), len(levels))
    row_of = {pair: row for row, pair in enumerate(pairs)}
    request = rule.statistic.name, rule.alternative, levels
    for index, part in each_done(f"{__name__}:solve_batch", batches, *request):
        rows = [row_of[pair] for pair in batches[index]]
        solved.sizes[rows] = part.sizes
        for side in rule.sides:
            solved.scores[side][rows] = part.scores[side]
    return solved


def solve_batch(
    pairs: Sequence[Pair], name: str, alternative: str, levels: Sequence[Fraction]
) -> Solved:
    """Prove what can be proved in bulk, and leave the other cells to their laws."""
    rule = Rule(find_statistic(name), alternative)
    solved = Solved.unfilled(rule.sides, len(pairs), len(levels))
    shares = _shares(rule, levels)
    is_open = ~_proved_in_bulk(rule, pairs, shares, solved)
    for row in np.flatnonzero(is_open.any(axis=1)).tolist():
        law = rule.statistic.law(*pairs[row], float(shares.min()))
        for column in np.flatnonzero(is_open[row]).tolist():
            region = rule.region(law, levels[column])
            for side, scores in solved.scores.items():
                scores[row, column] = region.get(side, NO_SCORE)
            solved.sizes[row, column] = true_size(law, region)
    np.minimum(solved.sizes, [float(alpha) for alpha in levels], out=solved.sizes)
    return solved


def _shares(rule: Rule, levels: Sequence[Fraction]) -> Doubles:
    return np.array([rule.share(alpha).double for alpha in levels])


def _proved_in_bulk(
    rule: Rule, pairs: Sequence[Pair], shares: Doubles, solved: Solved
) -> NDArray[np.bool_]:
    """Fill in a statistic's proposals, and tell which of them their bounds prove."""
    statistic, side = rule.statistic, rule.sides[0]
    is_mirrored = len(rule.sides) == 2
    if is_mirrored and not statistic.is_symmetric:
        return np.zeros(solved.sizes.shape, bool)
    proposed = statistic.proposals(pairs, side, shares)
    if proposed is None:
        return np.zeros(solved.sizes.shape, bool)
    solved.scores[side][:], solved.sizes[:] = proposed.scores, proposed.tails * len(rule.sides)
    if is_mirrored:
        highest = [statistic.scale(*pair).highest for pair in pairs]
        solved.scores[side.opposite][:] = mirrored(proposed.scores, highest)
    errors = proposed.errors + relative_error(0)
    with np.errstate(all="ignore"):
        is_within = proposed.tails * (1 + errors) <= shares
        is_largest = proposed.inner_tails * (1 - errors) > shares
        # A size has its digits if it is further than its error from the nearest half unit.
        units = solved.sizes / 10 ** (np.floor(np.log10(solved.sizes)) + 1 - SIZE_DIGITS)
        has_digits = (np.abs(units % 1 - 0.5) > units * (errors + 1e-14)) & (errors < 1e-7)
    proved: NDArray[np.bool_] = is_within & is_largest & (has_digits | (solved.sizes == 0))
    return proved
