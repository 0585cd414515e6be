"""Two recurrences in doubles, in each of which no term is negative.

Each keeps the indices up to a reach. What passes it is added up apart, so that an upper tail is a
sum of positive terms and not one minus the rest.
"""

from collections.abc import Iterator, Mapping
from math import comb

import numpy as np

from tablegen.core.null import Doubles
from tablegen.distributions.rounding import HEADROOM, Masses
from tablegen.distributions.squares.occupancy import Occupancy, largest_crowd

_UNDERFLOW = 2.0**-1074 * HEADROOM  # what one operation on plain probabilities can lose


def by_balls(occupancy: Occupancy, reaches: Mapping[int, int]) -> Iterator[tuple[int, Masses]]:
    """The power series of ``counting``, on probabilities. It is positive up to K + 1 balls."""
    most, reach = max(reaches), max(reaches.values())
    assert most <= occupancy.cells + 1
    crowds = np.arange(1.0, most + 1)
    widest = min(largest_crowd(reach), most)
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
            yield balls, masses_from(occupancy, balls, row, 0, roundings, 2 * balls**3 * _UNDERFLOW)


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
        yield balls, masses_from(occupancy, balls, row, 0, roundings, lost)


def masses_from(
    occupancy: Occupancy, balls: int, row: Doubles, first: int, roundings: int, lost: float
) -> Masses:
    """From a row that starts at the index ``first``, and ends with what is beyond."""
    lowest, highest = occupancy.index_range(balls)
    terms = row[:-1][lowest - first : highest + 1 - first].copy()
    return Masses(lowest, terms, roundings, float(row[-1]), lost)
