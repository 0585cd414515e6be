"""Statistics that are a multiple of Σ(mi − n2/K)², over K intervals cut by the first sample."""

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction

from tablegen.laws.law import Doubles, Law, Pair, Proposals, Side, sliced
from tablegen.laws.squares.law import Problem, SquaresLaw, sharing_a_sweep, squares_proposals
from tablegen.laws.squares.occupancy import Occupancy
from tablegen.statistics._base import Scale
from tablegen.statistics._intervals import IntervalStatistic


class SumOfSquares(IntervalStatistic):
    @abstractmethod
    def divisor(self, n2: int) -> Fraction:
        """What the sum of squares is divided by."""

    def value_of_counts(self, counts: Sequence[int]) -> Fraction:
        n2, cells = sum(counts), len(counts)
        squares = sum((cells * count - n2) ** 2 for count in counts)
        return Fraction(squares, cells**2) / self.divisor(n2)

    def scale(self, n1: int, n2: int) -> Scale:
        # Σ(mi − n2/K)² = 2·score + n2 − n2²/K
        divisor = self.divisor(n2)
        offset = (n2 - Fraction(n2**2, self.intervals(n1))) / divisor
        return Scale(*self._occupancy(n1).score_range(n2), offset, 2 / divisor)

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        scale = self.scale(n1, n2)
        mean, variance = self._occupancy(n1).moments(n2)
        return scale.offset + scale.step * mean, scale.step**2 * variance

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        return SquaresLaw(self._occupancy(n1), n2, smallest_share)

    def proposals(self, pairs: Sequence[Pair], side: Side, shares: Doubles) -> Proposals:
        return squares_proposals(self._problems(pairs), shares)

    def batches(self, pairs: Sequence[Pair], shares: Doubles) -> list[list[Pair]]:
        groups = [[pairs[row] for row in rows] for rows in sharing_a_sweep(self._problems(pairs))]
        alone = (group[0] for group in groups if len(group) == 1)
        shared = [group for group in groups if len(group) > 1]
        return shared + sliced(alone, lambda n1, n2: 1e-3 + 1e-4 * n2)

    def _problems(self, pairs: Sequence[Pair]) -> list[Problem]:
        return [(self._occupancy(n1), n2) for n1, n2 in pairs]

    def _occupancy(self, n1: int) -> Occupancy:
        cells = self.intervals(n1)
        return Occupancy(cells, inner=(n1 + 1) // cells - 1)
