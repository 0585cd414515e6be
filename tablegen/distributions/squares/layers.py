"""Dixon's distribution in doubles, a layer of balls at a time. No term is negative.

Take one ball from each of the k occupied cells, and the index falls by the b − k that are left:
count(K, b, s) = Σ C(K, k)·count(k, b − k, s − (b − k)).
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from math import comb

import numpy as np

from tablegen.core.null import Doubles
from tablegen.distributions.rounding import HEADROOM, Masses
from tablegen.distributions.squares.occupancy import Occupancy
from tablegen.distributions.squares.sweeps import masses_from

MOST_ADDED_CELLS = 15
_BAND = 32
_HEADROOM_BITS = int(HEADROOM).bit_length() - 1

Rows = Iterator[Callable[[int], Doubles]]
"""For 1, 2, … balls: given the cells, the counts from floor to cut, and last what is beyond.

Each ball halves them, which keeps them in range up to 1,000 balls.
"""


def by_layers(
    asked: Mapping[int, list[int]], reaches: Mapping[int, int]
) -> Iterator[tuple[int, int, Masses]]:
    """(cells, balls, masses), for the cells ``asked`` at each number of balls."""
    most, cells = max(asked), max(map(max, asked.values()))
    floors = [Occupancy(cells, 0).index_range(balls)[0] for balls in range(most + 1)]
    cuts = [reaches.get(balls, 0) for balls in range(most + 1)]
    for balls in range(most - 1, -1, -1):  # Whatever follows adds at least these balls.
        needed = max(cuts[balls], max(cuts[balls + 1 : balls + cells + 1]) - balls, floors[balls])
        cuts[balls] = min(needed, comb(balls, 2))
    sweep = _by_additions if cells <= MOST_ADDED_CELLS else _by_products
    for balls, row_of in enumerate(sweep(cells, floors, cuts), start=1):
        for k in asked.get(balls, ()):
            occupancy, roundings = Occupancy(k, 0), balls * (cells + 4) + max(cuts) + 3
            bits = (total := occupancy.total(balls)).bit_length()
            row = np.ldexp(row_of(k) * (2**bits / total), _HEADROOM_BITS + balls - bits)
            yield k, balls, masses_from(occupancy, balls, row, floors[balls], roundings, 0.0)


def _by_products(cells: int, floors: list[int], cuts: list[int]) -> Rows:
    """Each number of balls is one product with Pascal's triangle."""
    most, numbers = len(cuts) - 1, range(1, cells + 1)
    pascal = np.array([[comb(K, k) / 2**k for k in numbers] for K in numbers])
    waiting: dict[int, list[tuple[int, int, Doubles, float]]] = {}
    counts = np.tile([1.0, 0.0], (cells + 1, 1))
    for balls in range(most):
        for k in numbers[: most - balls]:
            first = max(Occupancy(k, 0).index_range(balls)[0] - floors[balls], 0)
            last = min(max(cuts[balls + k] - balls - floors[balls] + 1, 0), counts.shape[1] - 1)
            start, row = floors[balls] + first + balls - floors[balls + k], counts[k]
            entry = k, start, row[first:last].copy(), float(row[last:].sum())
            waiting.setdefault(balls + k, []).append(entry)
        occupied = np.zeros((min(balls + 1, cells), cuts[balls + 1] - floors[balls + 1] + 2))
        for k, start, kept, beyond in waiting.pop(balls + 1):
            occupied[k - 1, start : start + len(kept)], occupied[k - 1, -1] = kept, beyond
        counts = np.empty((cells + 1, occupied.shape[1]))
        for top in range(0, cells, _BAND):  # In bands, to skip the zeros above the diagonal.
            band, used = slice(top, top + _BAND), min(top + _BAND, len(occupied))
            np.matmul(pascal[band, :used], occupied[:used], out=counts[1:][band])
        yield counts.__getitem__


def _by_additions(cells: int, floors: list[int], cuts: list[int]) -> Rows:
    """Pascal's rule, in place. A row is shifted by moving its start, so nothing is copied."""
    most, widest = len(cuts) - 1, max(cuts) + 1
    # For each k, k rows take turns: its storage, where index 0 lies there, and what is beyond.
    waiting: dict[tuple[int, int], tuple[Doubles, int, float]] = {}

    def fresh(k: int, balls: int) -> tuple[Doubles, int, float]:
        storage = np.zeros((start := most * (most + k) // (2 * k)) + widest)
        storage[start] = balls == k
        return storage, start, 0.0

    def row_of(rows: list[Doubles], beyond: list[float], balls: int, k: int) -> Doubles:
        row: Doubles = np.append(rows[k - 1][floors[balls] :], beyond[k - 1]) * 0.5**balls
        return row

    for balls in range(1, most + 1):
        held = [waiting.get((k, balls % k)) or fresh(k, balls) for k in range(1, cells + 1)]
        rows = [storage[start : start + cuts[balls] + 1] for storage, start, _ in held]
        beyond = [crossed for _, _, crossed in held]
        lows = [Occupancy(k, 0).index_range(balls)[0] for k in range(1, cells + 1)]
        for step in range(cells):
            for k in range(cells - 1, max(step - 1, 0), -1):
                rows[k][lows[k - 1] :] += rows[k - 1][lows[k - 1] :]
                beyond[k] += beyond[k - 1]
        yield partial(row_of, rows, beyond, balls)
        for k, (storage, start, _) in enumerate(held[: most - balls], start=1):
            crossing = rows[k - 1][max(cuts[balls + k] - balls + 1, 0) :]
            waiting[k, balls % k] = storage, start - balls, beyond[k - 1] + float(crossing.sum())
            crossing[:] = 0
