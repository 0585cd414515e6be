"""The distribution in integers."""

from functools import partial
from math import comb, sqrt

from tablegen.distributions.counted import CountedDistribution
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.squares.occupancy import Occupancy

MOST_MERGED_CELLS = 4


def counted_distribution(occupancy: Occupancy, balls: int) -> CountedDistribution:
    count_to = partial(_count_to, occupancy, balls)
    return CountedDistribution(*occupancy.index_range(balls), occupancy.total(balls), count_to)


def counting_seconds(occupancy: Occupancy, balls: int, index: int) -> float:
    """About how long it takes to count up to an index."""
    bits = ordering_bits(occupancy.n1, balls)
    if occupancy.cells <= MOST_MERGED_CELLS:
        return (balls / 2) ** (occupancy.cells - 1) / 3 * (2e-7 + 1e-12 * bits**2)
    reach = min(2 * index, comb(balls, 2))
    weight_bits = ordering_bits(occupancy.inner, int(sqrt(2 * reach)))
    return balls * sqrt(2 * reach) * (reach * (bits + 16) * (4e-10 + 4e-12 * weight_bits) + 5e-7)


def _count_to(occupancy: Occupancy, balls: int, index: int) -> list[int]:
    if occupancy.cells > MOST_MERGED_CELLS:
        return _PowerSeries(occupancy, balls, index).counts(balls)
    return _merged_halves(occupancy, balls)


def _merged_halves(occupancy: Occupancy, balls: int) -> list[int]:
    """All counts for up to four cells: split the balls between two groups of one or two."""
    weights = occupancy.weights(balls)
    left_cells, right_cells = occupancy.cells // 2, (occupancy.cells + 1) // 2
    alike = left_cells == right_cells
    counts = [0] * (comb(balls, 2) + 1)
    for left in range(balls // 2 + 1 if alike else balls + 1):
        copies = 2 if alike and 2 * left < balls else 1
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


class _PowerSeries:
    """The counts up to the index ``reach``, for every number of balls up to ``most``.

    One cell has the series G = Σ g_j·x^j with g_j = weight_j·q^C(j,2), and K cells have F = G^K.
    From G·F′ = K·G′·F follows b·F_b = Σ_j ((K + 1)·j − b)·g_j·F_(b−j). Its terms can have both
    signs. Here each polynomial in q is one integer, a slot to a coefficient.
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
        """From the lowest index to the reach."""
        lowest, highest = self._occupancy.index_range(balls)
        width, slots = self._slot_bytes, min(highest, self._reach) + 1
        packed = self._rows[balls].to_bytes(width * slots, "little")
        starts = range(width * lowest, width * slots, width)
        return [int.from_bytes(packed[start : start + width], "little") for start in starts]
