"""Statistics that are a multiple of Σ(mi − n2/K)², over K intervals cut by the first sample."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain
from math import comb

from tablegen.core.model import Limit, NullModel, Scale, Schedule
from tablegen.core.null import Doubles, Sizes, sliced
from tablegen.distributions.squares.null import squares_distribution
from tablegen.distributions.squares.occupancy import Occupancy
from tablegen.distributions.squares.routes import proposals, shared_sweeps
from tablegen.statistics._intervals import intervals

MOST_BALLS, MOST_PAIRS = 1000, 100_000


def squares_limit(parts: int = 1) -> Limit:
    def has_few_pairs(n1: int, n2: int) -> bool:
        weight = (n1 + 1) // intervals(parts, n1)
        return comb(n2, 2) * (weight + 1) <= MOST_PAIRS * (n1 + 2)

    pairs = f"at most {MOST_PAIRS:,} pairs of y are expected to share an interval"
    return Limit(f"n2 ≤ {MOST_BALLS:,}", lambda _, n2: n2 <= MOST_BALLS) | Limit(
        pairs, has_few_pairs
    )


def sum_of_squares(counts: Sequence[int]) -> Fraction:
    n2, cells = sum(counts), len(counts)
    return Fraction(sum((cells * count - n2) ** 2 for count in counts), cells**2)


def squares_model(divisor: Callable[[int], Fraction | int], parts: int = 1) -> NullModel:
    """``divisor`` gives, from n2, what the sum of squares is divided by."""

    def problem(sizes: Sizes) -> tuple[Occupancy, int]:
        cells = intervals(parts, sizes[0])
        return Occupancy(cells, inner=(sizes[0] + 1) // cells - 1), sizes[1]

    def scale(*sizes: int) -> Scale:
        occupancy, n2 = problem(sizes)  # Σ(mi − n2/K)² = 2·index + n2 − n2²/K
        offset = (n2 - Fraction(n2**2, occupancy.cells)) / divisor(n2)
        return Scale(*occupancy.index_range(n2), offset, Fraction(2, divisor(n2)))

    def moments(*sizes: int) -> tuple[Fraction, Fraction]:
        (mean, variance), own = Occupancy.moments(*problem(sizes)), scale(*sizes)
        return own.offset + own.step * mean, own.step**2 * variance

    def batches(cells: Sequence[Sizes], levels: Doubles) -> list[list[Sizes]]:
        sweeps = shared_sweeps(list(map(problem, cells)), levels.min())
        together = [[cells[row] for row in rows] for rows in sweeps]
        shared = set(chain.from_iterable(together))
        alone = (sizes for sizes in cells if sizes not in shared)
        return together + sliced(alone, lambda n1, n2: 1e-3 + 1e-4 * n2)

    return NullModel(
        scale=scale,
        moments=moments,
        distribution=lambda *sizes: squares_distribution(*problem(sizes)),
        schedule=Schedule(
            batches=batches,
            proposals=lambda cells, levels: proposals(list(map(problem, cells)), levels),
        ),
    )
