"""The cells of a first sample, and what is known of the index in closed form."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import comb, isqrt, log, sqrt

from tablegen.distributions.ladders import ordering_bits


@dataclass(frozen=True)
class Occupancy:
    """The cells that a first sample makes."""

    cells: int
    inner: int

    @property
    def n1(self) -> int:
        return self.cells * (self.inner + 1) - 1

    @property
    def halves(self) -> tuple[int, int]:
        """The cells in two groups."""
        return self.cells // 2, (self.cells + 1) // 2

    def splits(self, balls: int) -> Iterator[tuple[int, int]]:
        """The balls of the first half, and how many splits that stands for."""
        is_even = self.cells % 2 == 0
        for left in range(balls // 2 + 1 if is_even else balls + 1):
            yield left, 2 if is_even and 2 * left < balls else 1

    def index_range(self, balls: int) -> tuple[int, int]:
        """The indices of the most even spread, and of all balls in one cell."""
        each, extra = divmod(balls, self.cells)
        return self.cells * comb(each, 2) + extra * each, comb(balls, 2)

    def moments(self, balls: int) -> tuple[Fraction, Fraction]:
        """The mean and variance of the index, under the Dirichlet-multinomial distribution."""
        pairs, weight, whole = comb(balls, 2), self.inner + 1, self.n1 + 1
        top = (
            pairs * weight * (weight + 1) * (self.cells - 1) * (balls + whole) * (balls + whole + 1)
        )
        variance = Fraction(top, (whole + 1) ** 2 * (whole + 2) * (whole + 3))
        return Fraction(pairs * (weight + 1), whole + 1), variance

    def total(self, balls: int) -> int:
        """C(n1 + n2, n2), the number of orderings."""
        return comb(self.n1 + balls, balls)

    def weights(self, balls: int) -> list[int]:
        """The orderings within one cell, for 0 to ``balls`` balls."""
        return [comb(self.inner + j, j) for j in range(balls + 1)]

    def attains(self, balls: int, index: int) -> bool:
        """Whether some filling has this index: try each content of the fullest cell."""
        lowest, highest = self.index_range(balls)
        if not lowest < index < highest:
            return index in (lowest, highest)
        others, fewest = Occupancy(self.cells - 1, 0), -(-2 * index // balls) + 1

        def is_too_full(crowd: int) -> bool:
            return comb(crowd, 2) + others.index_range(balls - crowd)[0] > index

        too_full = bisect_left(range(balls), True, lo=fewest, key=is_too_full)
        crowds = range(too_full - 1, fewest - 1, -1)
        return any(others.attains(balls - crowd, index - comb(crowd, 2)) for crowd in crowds)

    def likely_reach(self, balls: int, level: float) -> int:
        """An index that is seldom below the critical one. If it is, the distribution goes further.

        The tail comes either from many cells, like a χ², or from one crowded cell.
        """
        mean, variance = map(float, self.moments(balls))
        depth, deviation = -log(level), sqrt(variance)
        spread = mean + deviation * (0.5 + sqrt(2 * depth) + 0.6 * depth * sqrt(2 / self.cells))
        others = Occupancy(self.cells - 1, self.inner)

        def is_rare(crowd: int) -> bool:
            # The chances of fuller cells fall about geometrically, at this ratio.
            rest = balls - crowd
            ratio = (self.inner + crowd + 1) * rest / ((crowd + 1) * (others.n1 + rest))
            return self.log_holding(balls, crowd) - log(max(1 - ratio, 1e-9)) < -depth

        crowd = bisect_left(range(balls), True, lo=balls // self.cells, key=is_rare)
        mean, variance = map(float, others.moments(balls - crowd))
        crowded = comb(crowd, 2) + mean + 1.5 * sqrt(variance)
        return min(int(max(spread, crowded)) + 8, comb(balls, 2))

    def log_holding(self, balls: int, crowd: int) -> float:
        """The logarithm of the expected number of cells that have just ``crowd``."""
        rest = ordering_bits(self.n1 - self.inner - 1, balls - crowd)
        bits = ordering_bits(self.inner, crowd) + rest - ordering_bits(self.n1, balls)
        return log(self.cells) + bits * log(2)

    def log_crowded(self, balls: int, crowd: int) -> float:
        """A bound on the logarithm of the probability that some cell has ``crowd`` or more.

        Take that many out of a given cell: its weight falls by C(inner + crowd, crowd) at most.
        """
        bits = ordering_bits(self.inner, crowd) + ordering_bits(self.n1, balls - crowd)
        return log(self.cells) + (bits - ordering_bits(self.n1, balls)) * log(2)


def largest_crowd(index: int) -> int:
    """The most balls that one cell can hold within this index."""
    return (1 + isqrt(8 * index + 1)) // 2
