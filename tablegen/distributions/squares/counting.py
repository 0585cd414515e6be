"""The distribution in integers."""

from collections import deque
from functools import partial
from math import comb, inf, sqrt

from tablegen.distributions.counted import CountedDistribution
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.squares.occupancy import Occupancy, largest_crowd

MOST_MERGED_CELLS = 4
_MOST_BITS = 16e9


def counted_distribution(occupancy: Occupancy, balls: int) -> CountedDistribution:
    count_to = partial(_count_to, occupancy, balls)
    return CountedDistribution(*occupancy.index_range(balls), occupancy.total(balls), count_to)


def counting_seconds(occupancy: Occupancy, balls: int, index: int) -> float:
    """About how long it takes to count up to an index."""
    bits = ordering_bits(occupancy.n1, balls)
    if occupancy.cells <= MOST_MERGED_CELLS:
        return (balls / 2) ** (occupancy.cells - 1) / 3 * (2e-7 + 1e-12 * bits**2)
    reach = min(2 * index, comb(balls, 2))
    return min(_series_seconds(occupancy, balls, reach), _layers_seconds(occupancy, balls, reach))


def _series_seconds(occupancy: Occupancy, balls: int, reach: int) -> float:
    bits = ordering_bits(occupancy.n1, balls)
    weight_bits = ordering_bits(occupancy.inner, int(sqrt(2 * reach)))
    return balls * sqrt(2 * reach) * (reach * (bits + 16) * (4e-10 + 4e-12 * weight_bits) + 5e-7)


def _layers_seconds(occupancy: Occupancy, balls: int, reach: int) -> float:
    bits, cells = reach * (ordering_bits(occupancy.n1, balls) + 8), occupancy.cells
    if occupancy.inner or cells**2 / 2 * bits > _MOST_BITS:
        return inf
    return balls * cells * (cells + 6) / 2 * (3e-11 * bits + 2e-7)


def _count_to(occupancy: Occupancy, balls: int, index: int) -> list[int]:
    if occupancy.cells <= MOST_MERGED_CELLS:
        return _merged_halves(occupancy, balls)
    problem = occupancy, balls, min(index, comb(balls, 2))
    count = _by_layers if _layers_seconds(*problem) < _series_seconds(*problem) else _by_series
    # A polynomial in q is one integer, with a slot for each coefficient, or n2 times it.
    width = (balls * occupancy.total(balls)).bit_length() // 8 + 1
    packed = count(*problem, 8 * width).to_bytes(width * (problem[2] + 1), "little")
    starts = range(width * occupancy.index_range(balls)[0], len(packed), width)
    return [int.from_bytes(packed[start : start + width], "little") for start in starts]


def _merged_halves(occupancy: Occupancy, balls: int) -> list[int]:
    """All counts for up to four cells: split the balls between two groups of one or two."""
    weights = occupancy.weights(balls)
    left_cells, right_cells = occupancy.halves
    counts = [0] * (comb(balls, 2) + 1)
    for left, copies in occupancy.splits(balls):
        right_group = _group(right_cells, balls - left, weights)
        for left_pairs, left_ways in _group(left_cells, left, weights):
            left_ways *= copies
            for right_pairs, right_ways in right_group:
                counts[left_pairs + right_pairs] += left_ways * right_ways
    return counts[occupancy.index_range(balls)[0] :]


def _group(cells: int, balls: int, weights: list[int]) -> list[tuple[int, int]]:
    """Each index that one or two cells can give, with its number of orderings."""
    if cells == 1:
        return [(comb(balls, 2), weights[balls])]
    splits = ((j, balls - j) for j in range(balls // 2 + 1))
    return [
        (comb(j, 2) + comb(k, 2), weights[j] * weights[k] * (1 if j == k else 2)) for j, k in splits
    ]


def _by_series(occupancy: Occupancy, most: int, reach: int, slot: int) -> int:
    """One cell has the series G = Σ g_j·x^j with g_j = weight_j·q^C(j,2), and K cells have G^K = F.

    From G·F′ = K·G′·F follows b·F_b = Σ_j ((K + 1)·j − b)·g_j·F_(b−j), with terms of both signs.
    """
    kept, crowds = (1 << slot * (reach + 1)) - 1, range(1, largest_crowd(reach) + 1)
    weights, rows = occupancy.weights(len(crowds)), deque([1], len(crowds))
    for balls in range(1, most + 1):
        row = 0
        for j, earlier in zip(crowds, rows, strict=False):
            row += ((occupancy.cells + 1) * j - balls) * weights[j] * earlier << slot * comb(j, 2)
        # Slots past the reach may be wrong or negative; they cannot touch those below.
        rows.appendleft((row & kept) // balls)
    return rows[0]


def _by_layers(occupancy: Occupancy, most: int, reach: int, slot: int) -> int:
    """The recurrence of ``layers``, which is quicker for Dixon's distribution with few cells."""
    kept, cells = (1 << slot * (reach + 1)) - 1, occupancy.cells
    waiting = {(k, k): 1 for k in range(1, cells + 1)}
    for balls in range(1, most + 1):
        rows = [waiting.pop((k, balls), 0) for k in range(cells + 1)]
        for step in range(cells):
            for k in range(cells, step, -1):
                rows[k] += rows[k - 1]
        for k in range(1, min(cells, most - balls) + 1):
            waiting[k, balls + k] = (rows[k] << slot * balls) & kept
    return rows[cells]
