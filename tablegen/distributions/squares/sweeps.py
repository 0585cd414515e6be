"""Three recurrences in doubles, in each of which no term is negative.

Each keeps the indices up to a reach. What passes it is added up apart, so that an upper tail is a
sum of positive terms and not one minus the rest.
"""

from collections.abc import Iterator, Mapping
from math import comb, isqrt

import numpy as np

from tablegen.core.null import Doubles
from tablegen.distributions.rounding import HEADROOM, Masses
from tablegen.distributions.squares.occupancy import Occupancy

_UNDERFLOW = 2.0**-1074 * HEADROOM  # what one operation on plain probabilities can lose
_BAND = 32


def by_balls(occupancy: Occupancy, reaches: Mapping[int, int]) -> Iterator[tuple[int, Masses]]:
    """The power series of ``counting``, on probabilities. It is positive up to K + 1 balls."""
    most, reach = max(reaches), max(reaches.values())
    assert most <= occupancy.cells + 1
    crowds = np.arange(1.0, most + 1)
    widest = min(_largest_crowd(reach), most)
    gains = [comb(j, 2) for j in range(1, widest + 1)]
    cuts = [reach + 1 - gain for gain in gains[::-1]]
    rows, scratch = np.zeros((widest + 1, reach + 2)), np.empty(reach + 1)  # The last is beyond.
    rows[0, 0] = HEADROOM
    crossing = np.zeros((most + 1, widest))  # [b, j − 1]: the part of row b that j balls push past
    for balls in range(1, most + 1):
        j = crowds[:balls]
        steps = (occupancy.inner + j) * (balls + 1 - j) / (j * (occupancy.n1 + balls + 1 - j))
        weights = steps.cumprod() * (((occupancy.cells + 1) * j - balls) / balls)
        row, near = rows[balls % len(rows)], min(balls, widest)
        row[:] = 0
        for crowd, weight in enumerate(weights[:near].tolist(), start=1):
            gain = gains[crowd - 1]
            length = min(reach - gain, (balls - crowd) * (balls - crowd - 1) // 2) + 1
            part = np.multiply(rows[(balls - crowd) % len(rows), :length], weight, scratch[:length])
            row[gain : gain + length] += part
        places = np.arange(near)
        row[-1] = weights[:near].dot(crossing[balls - 1 - places, places])
        row[-1] += weights[near:].sum() * HEADROOM
        crossing[balls] = np.add.reduceat(row, cuts)[::-1].cumsum()
        if balls in reaches:
            roundings = balls * (2 * widest + 16) + reach
            yield balls, _masses(occupancy, balls, row, 0, roundings, 2 * balls**3 * _UNDERFLOW)


def by_cells(occupancy: Occupancy, reaches: Mapping[int, int]) -> Iterator[tuple[int, Masses]]:
    """One cell at a time. Each ball is divided by a power of two, to keep the counts in range."""
    most, reach = max(reaches), max(reaches.values())
    unit = 1 << ((occupancy.n1 + most) // most).bit_length() - 1
    weights = [weight / unit**j for j, weight in enumerate(occupancy.weights(most))]
    rows = np.zeros((most + 1, reach + 2))
    rows[0, 0] = 1
    for _ in range(occupancy.cells):
        tails, added = rows[:, ::-1].cumsum(axis=1)[:, ::-1], rows.copy()
        for j in range(1, most + 1):
            kept, sources = max(reach + 1 - comb(j, 2), 0), most + 1 - j
            added[j:, -1] += weights[j] * tails[:sources, kept]
            length = min(kept, comb(sources - 1, 2) + 1)
            added[j:, comb(j, 2) : comb(j, 2) + length] += weights[j] * rows[:sources, :length]
        rows = added
    roundings = occupancy.cells * (most + 3) + reach + 3
    lost = 4 * occupancy.cells * most * rows.size * _UNDERFLOW
    for balls in reaches:
        row = rows[balls] * (int(HEADROOM) * unit**balls / occupancy.total(balls))
        yield balls, _masses(occupancy, balls, row, 0, roundings, lost)


def by_layers(
    asked: Mapping[int, list[int]], reaches: Mapping[int, int]
) -> Iterator[tuple[int, int, Masses]]:
    """For Dixon: (cells, balls, masses), for the cells ``asked`` at each number of balls.

    Take one ball from each of the k occupied cells, and the index falls by the b − k that are left:
    count(K, b, s) = Σ C(K, k)·count(k, b − k, s − (b − k)). For each b that is one matrix product.
    """
    most, cells = max(asked), max(map(max, asked.values()))
    pascal = np.array(
        [[float(comb(K, k)) for k in range(1, cells + 1)] for K in range(1, cells + 1)]
    )
    floors = [Occupancy(cells, 0).index_range(balls)[0] for balls in range(most + 1)]
    cuts = [reaches.get(balls, 0) for balls in range(most + 1)]
    for balls in range(most - 1, -1, -1):  # Whatever follows adds at least these balls.
        needed = max(cuts[balls], max(cuts[balls + 1 : balls + cells + 1]) - balls, floors[balls])
        cuts[balls] = min(needed, comb(balls, 2))
    waiting: dict[int, list[tuple[int, int, Doubles, float]]] = {}
    counts = np.tile([1.0, 0.0], (cells, 1))  # [K − 1, s − floor], and last what is beyond the cut
    for balls in range(most + 1):
        if balls:
            occupied = np.zeros((min(balls, cells), cuts[balls] - floors[balls] + 2))
            for k, start, kept, beyond in waiting.pop(balls):
                occupied[k - 1, start : start + len(kept)], occupied[k - 1, -1] = kept, beyond
            needed = max([min(most - balls, cells), *asked.get(balls, ())])
            counts = np.empty((needed, occupied.shape[1]))
            for top in range(0, needed, _BAND):  # In bands, to skip the zeros above the diagonal.
                band, used = slice(top, min(top + _BAND, needed)), min(top + _BAND, len(occupied))
                np.matmul(pascal[band, :used], occupied[:used], out=counts[band])
        for k in range(1, min(most - balls, cells) + 1):
            first = max(Occupancy(k, 0).index_range(balls)[0] - floors[balls], 0)
            last = min(max(cuts[balls + k] - balls - floors[balls] + 1, 0), counts.shape[1] - 1)
            start, row = floors[balls] + first + balls - floors[balls + k], counts[k - 1]
            entry = k, start, row[first:last].copy(), float(row[last:].sum())
            waiting.setdefault(balls + k, []).append(entry)
        for k in asked.get(balls, ()):
            occupancy, roundings = Occupancy(k, 0), balls * (cells + 4) + max(cuts) + 3
            row = counts[k - 1] * (int(HEADROOM) / occupancy.total(balls))
            yield k, balls, _masses(occupancy, balls, row, floors[balls], roundings, 0.0)


def _largest_crowd(reach: int) -> int:
    """The most balls that one cell can hold within this index."""
    return (1 + isqrt(8 * reach + 1)) // 2


def _masses(
    occupancy: Occupancy, balls: int, row: Doubles, first: int, roundings: int, lost: float
) -> Masses:
    """From a row that starts at the index ``first``, and ends with what is beyond."""
    lowest, highest = occupancy.index_range(balls)
    terms = row[:-1][lowest - first : highest + 1 - first].copy()
    return Masses(lowest, terms, roundings, float(row[-1]), lost)
