"""Statistics that are a multiple of Σ(mi − n2/K)², over K intervals cut by the first sample."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from tablegen.laws.law import Law, Pair
from tablegen.laws.occupancy import Occupancy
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

    def laws(self, pairs: Sequence[Pair], smallest_share: float) -> Iterator[tuple[Pair, Law]]:
        second_sizes = defaultdict(list)
        for n1, n2 in pairs:
            second_sizes[n1].append(n2)
        for n1, row in second_sizes.items():
            for n2, law in self._occupancy(n1).laws(row, smallest_share):
                yield (n1, n2), law

    def _occupancy(self, n1: int) -> Occupancy:
        cells = self.intervals(n1)
        return Occupancy(cells, inner=(n1 + 1) // cells - 1)
