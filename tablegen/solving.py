"""The exact critical scores of many pairs of sizes, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tablegen.critical import Rule, true_size
from tablegen.decimals import SIZE_DIGITS
from tablegen.laws.law import NO_SCORE, Doubles, Integers, Pair, Side
from tablegen.laws.rounding import relative_error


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
    """Prove what can be proved in bulk, and leave the other cells to their laws."""
    solved = Solved.unfilled(rule.sides, len(pairs), len(levels))
    shares = np.array([rule.share(alpha).double for alpha in levels])
    is_open = ~_proved_in_bulk(rule, pairs, shares, solved)
    rows = {pairs[row]: row for row in np.flatnonzero(is_open.any(axis=1)).tolist()}
    for pair, law in rule.statistic.laws(list(rows), float(shares.min())):
        row = rows[pair]
        for column in np.flatnonzero(is_open[row]).tolist():
            region = rule.region(law, levels[column])
            for side, scores in solved.scores.items():
                scores[row, column] = region.get(side, NO_SCORE)
            solved.sizes[row, column] = true_size(law, region)
    np.minimum(solved.sizes, [float(alpha) for alpha in levels], out=solved.sizes)
    return solved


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
        ranges = np.array([[statistic.scale(*pair).highest] for pair in pairs])  # from 0
        mirrored = np.where(proposed.scores == NO_SCORE, NO_SCORE, ranges - proposed.scores)
        solved.scores[side.opposite][:] = mirrored
    errors = proposed.errors + relative_error(0)
    with np.errstate(all="ignore"):
        is_within = proposed.tails * (1 + errors) <= shares
        is_largest = proposed.inner_tails * (1 - errors) > shares
        # A size has its digits if it is further than its error from the nearest half unit.
        units = solved.sizes / 10 ** (np.floor(np.log10(solved.sizes)) + 1 - SIZE_DIGITS)
        has_digits = (np.abs(units % 1 - 0.5) > units * (errors + 1e-14)) & (errors < 1e-7)
    proved: NDArray[np.bool_] = is_within & is_largest & (has_digits | (solved.sizes == 0))
    return proved
