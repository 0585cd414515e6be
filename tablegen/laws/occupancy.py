"""The law that Dixon's and Mathisen's sums of squares share.

Order statistics of the first sample cut the line into cells, with ``inner`` of its other values
inside each. The n2 values of the second sample are balls, and a cell of j balls can be ordered in
C(inner + j, j) ways. The score is the number of pairs of balls that share a cell, Σ C(mi, 2), so
that Σ mi² = 2·score + n2.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import comb, log, perm, prod, sqrt

from tablegen.laws.counted import CountedLaw
from tablegen.laws.law import Law

MOST_MERGED_CELLS = 4


@dataclass(frozen=True)
class Occupancy:
    """The cells that a first sample makes."""

    cells: int
    inner: int

    def score_range(self, balls: int) -> tuple[int, int]:
        """The scores of the most even spread, and of all balls in one cell."""
        each, extra = divmod(balls, self.cells)
        return self.cells * comb(each, 2) + extra * each, comb(balls, 2)

    def moments(self, balls: int) -> tuple[Fraction, Fraction]:
        """The mean and variance of the score, from Dirichlet-multinomial factorial moments."""
        weight, cells = self.inner + 1, self.cells

        def factorial_moment(*orders: int) -> Fraction:
            order = sum(orders)
            rising = prod(perm(weight + one - 1, one) for one in orders)
            return Fraction(perm(balls, order) * rising, perm(cells * weight + order - 1, order))

        mean = cells * factorial_moment(2) / 2
        same_cell = factorial_moment(4) + 4 * factorial_moment(3) + 2 * factorial_moment(2)
        second = cells * (same_cell + (cells - 1) * factorial_moment(2, 2)) / 4
        return mean, second - mean**2

    def laws(self, ball_counts: Sequence[int], smallest_share: float) -> Iterator[tuple[int, Law]]:
        """The law for each number of balls. Past four cells, one recurrence serves them all."""
        most = max(ball_counts)
        series = None
        if self.cells > MOST_MERGED_CELLS:
            series = _PowerSeries(self, most, self._likely_reach(most, smallest_share))
        for balls in ball_counts:
            known = series.counts(balls) if series else None
            count_to = partial(self._count_to, balls)
            yield balls, CountedLaw(*self.score_range(balls), self.total(balls), count_to, known)

    def total(self, balls: int) -> int:
        """C(n1 + n2, n2), the number of orderings."""
        return comb(self.cells * (self.inner + 1) - 1 + balls, balls)

    def weights(self, balls: int) -> list[int]:
        """The orderings within one cell, for 0 to ``balls`` balls."""
        return [comb(self.inner + j, j) for j in range(balls + 1)]

    def _likely_reach(self, balls: int, share: float) -> int:
        """A score that is seldom below the critical one. If it is, the law counts on."""
        mean, variance = self.moments(balls)
        depth = -log(share)
        return int(mean + sqrt(variance) * (2 + depth + depth**2 / 20)) + 8

    def _count_to(self, balls: int, score: int) -> list[int]:
        if self.cells > MOST_MERGED_CELLS:
            return _PowerSeries(self, balls, score).counts(balls)
        return self._merged_halves(balls)

    def _merged_halves(self, balls: int) -> list[int]:
        """All counts for up to four cells: split the balls between two groups of one or two."""
        weights = self.weights(balls)
        left_cells, right_cells = self.cells // 2, (self.cells + 1) // 2
        alike = left_cells == right_cells
        counts = [0] * (comb(balls, 2) + 1)
        for left in range(balls // 2 + 1 if alike else balls + 1):
            copies = 2 if alike and 2 * left < balls else 1
            right_group = _group(right_cells, balls - left, weights)
            for left_pairs, left_ways in _group(left_cells, left, weights):
                left_ways *= copies
                for right_pairs, right_ways in right_group:
                    counts[left_pairs + right_pairs] += left_ways * right_ways
        return counts[self.score_range(balls)[0] :]


def _group(cells: int, balls: int, weights: list[int]) -> list[tuple[int, int]]:
    """Each score that one or two cells can give, with its number of orderings."""
    if cells == 1:
        return [(comb(balls, 2), weights[balls])]
    splits = ((j, balls - j) for j in range(balls // 2 + 1))
    return [
        (comb(j, 2) + comb(k, 2), weights[j] * weights[k] * (1 if j == k else 2)) for j, k in splits
    ]


class _PowerSeries:
    """The counts up to the score ``reach``, for every number of balls up to ``most``.

    One cell has the series G = Σ g_j·x^j with g_j = weight_j·q^C(j,2), and K cells have F = G^K.
    From G·F′ = K·G′·F follows b·F_b = Σ_j ((K + 1)·j − b)·g_j·F_(b−j). Its terms have both signs,
    so it is unstable in doubles; here each polynomial in q is one integer, a slot to a coefficient.
    """

    def __init__(self, occupancy: Occupancy, most: int, reach: int) -> None:
        self._occupancy = occupancy
        self._reach = reach = min(reach, comb(most, 2))
        self._slot_bytes = (most * occupancy.total(most)).bit_length() // 8 + 1  # holds b·F_b
        slot_bits = 8 * self._slot_bytes
        kept = (1 << slot_bits * (reach + 1)) - 1
        weights = occupancy.weights(most)
        self._rows = rows = [1]
        for balls in range(1, most + 1):
            row = 0
            for j in range(1, balls + 1):
                if comb(j, 2) > reach:
                    break
                factor = ((occupancy.cells + 1) * j - balls) * weights[j]
                row += factor * rows[balls - j] << slot_bits * comb(j, 2)
            # Slots past the reach may be wrong or negative; they cannot touch those below.
            rows.append((row & kept) // balls)

    def counts(self, balls: int) -> list[int]:
        """From the lowest score to the reach."""
        lowest, highest = self._occupancy.score_range(balls)
        width, slots = self._slot_bytes, min(highest, self._reach) + 1
        packed = self._rows[balls].to_bytes(width * slots, "little")
        starts = range(width * lowest, width * slots, width)
        return [int.from_bytes(packed[start : start + width], "little") for start in starts]
