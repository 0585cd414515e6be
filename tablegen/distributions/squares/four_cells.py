"""Up to four cells: split the balls between two groups of one or two cells."""

from fractions import Fraction
from math import comb, isqrt
from typing import Any

import numpy as np

from tablegen.core.null import Bounds, Doubles, Integers, Side
from tablegen.distributions.arithmetic import precise
from tablegen.distributions.ratios import Terms
from tablegen.distributions.rounding import HEADROOM, Masses
from tablegen.distributions.squares.occupancy import Occupancy

_TO_A_THIRD = 2.0**-600  # Three factors that are so scaled make HEADROOM.
_LEAST = 2.0**-1000  # An attainable index keeps a positive mass, however unlikely it is.


def four_cells(occupancy: Occupancy, balls: int, reach: int, is_listed: bool = True) -> Masses:
    """Without ``is_listed``, it finds only the mass beyond the reach, which is far quicker."""
    lowest, weight = occupancy.index_range(balls)[0], occupancy.inner + 1
    sizes = occupancy.halves
    split = _split(balls, sizes[0] * weight, sizes[1] * weight)
    terms = np.zeros(reach + 1 - lowest if is_listed else 0)
    beyond, roundings, pairs = 0.0, 0, 0
    for left, copies in occupancy.splits(balls):
        chance = copies * float(_at(split, np.array([left]))[0])
        least = _least_index(sizes[0], left), _least_index(sizes[1], balls - left)
        if sum(least) > reach or not (chance or is_listed):
            beyond += chance / _TO_A_THIRD
            continue
        one = _Group(sizes[0], left, weight, reach - least[1])
        other = _Group(sizes[1], balls - left, weight, reach - least[0])
        fitting = other.indices.searchsorted(reach - one.indices, "right")
        beyond += chance * (one.chances.dot(other.tails[fitting]) + one.tails[-1] * other.tails[0])
        roundings = max(roundings, one.roundings + other.roundings)
        for start in range(0, len(fitting) if is_listed else 0, 64):
            block, width = slice(start, start + 64), fitting[start]
            indices = one.indices[block, None] + other.indices[:width]
            masses = (chance * one.chances[block, None]) * other.chances[:width]
            inside = indices <= reach
            np.add.at(terms, indices[inside] - lowest, np.maximum(masses[inside], _LEAST))
        pairs += len(fitting)  # Each adds to an index at most once.
    roundings += split.roundings + pairs + 2 * balls + 8
    lost = (3 * split.lost + 2.0**-400) * (balls + 1) ** 2
    return Masses(reach + 1 - len(terms), terms, roundings, beyond, lost)


def precise_tail(occupancy: Occupancy, balls: int, index: int, near: float | Fraction) -> Bounds:
    """The upper tail to about 40 digits of ``near``. The weights come from mpmath, and are then
    multiplied and added as long integers."""
    weight, mp = occupancy.inner + 1, precise(192).context
    with np.errstate(under="ignore"):
        one_cell = _split(balls, weight, (occupancy.cells - 1) * weight)
    least = max(float(Fraction(near) * int(HEADROOM)) * 2.0**-150, 2.0**-250)
    first, last = (one_cell.first + np.flatnonzero(one_cell.terms > least)[[0, -1]]).tolist()
    weights, tilt = [mp.one], mp.mpf(balls) / (balls + occupancy.n1 + 1)
    for crowd in range(first, last):
        weights.append(weights[-1] * tilt * (weight + crowd) / (crowd + 1))
    unit = mp.ldexp(min(weights), -160)
    ways = np.array([0] * first + [int(one / unit) for one in weights], dtype=object)

    def group(cells: int, held: int) -> tuple[Integers, Any]:
        if cells == 1:
            j = np.arange(max(held, first), min(held, last) + 1)
            return j * (j - 1) // 2, ways[j]
        j = np.arange((held + 1) // 2, min(held - first, last) + 1)
        indices = (j * (j - 1) + (held - j) * (held - j - 1)) // 2
        return indices, ways[j] * ways[held - j] * np.where(2 * j == held, 1, 2)

    sizes, beyond, total = occupancy.halves, 0, 0
    for left, copies in occupancy.splits(balls):
        (indices, one), (others, other) = group(sizes[0], left), group(sizes[1], balls - left)
        tails = np.append(other[::-1].cumsum()[::-1], 0)
        beyond += copies * one.dot(tails[others.searchsorted(index - indices)])
        total += copies * one.sum() * tails[0]
    tail = Fraction(beyond, total)
    lost = Fraction(8 * (least * len(one_cell.terms) + one_cell.lost)) / int(HEADROOM)
    return tail - tail / 2**150 - lost, tail + tail / 2**150 + lost


def points_within(occupancy: Occupancy, balls: int, reach: int) -> float:
    """About how many ways of filling the cells ``four_cells`` lists."""
    radius = isqrt(2 * (reach - occupancy.index_range(balls)[0])) + 1
    return float(min(radius, balls) ** (occupancy.cells - 1)) / 4


class _Group:
    """The rising indices of a group up to a reach, their chances, and the tails from each on."""

    def __init__(self, cells: int, balls: int, weight: int, reach: int) -> None:
        self.indices: Integers = np.array([comb(balls, 2)])
        self.chances, beyond, self.roundings = np.array([HEADROOM * _TO_A_THIRD]), 0.0, 0
        if cells == 2:
            # With j in the fuller cell, the index is ((2j − balls)² + balls² − 2·balls)/4.
            most = min((balls + isqrt(4 * reach - balls**2 + 2 * balls)) // 2, balls)
            j, split = np.arange((balls + 1) // 2, most + 1), _split(balls, weight, weight)
            self.indices = (j * (j - 1) + (balls - j) * (balls - j - 1)) // 2
            self.chances = _at(split, j) * np.where(2 * j == balls, 1, 2)
            beyond = 2 * _TO_A_THIRD * float(split.running(Side.UPPER)[max(split.last - most, 0)])
            self.roundings = split.roundings + len(j)
        self.tails = np.concatenate(([beyond], self.chances[::-1])).cumsum()[::-1]


def _least_index(cells: int, balls: int) -> int:
    return Occupancy(cells, 0).index_range(balls)[0]


def _split(balls: int, weight: int, other: int) -> Masses:
    """How many balls go to the first of two groups with these weights: beta-binomial."""

    def ratio(j: Any) -> tuple[Any, Any]:
        return (weight + j) * (balls - j), (j + 1) * (other + balls - 1 - j)

    mode = balls // 2 if weight == other else balls * (weight - 1) // (weight + other - 2)
    return Terms(0, balls, mode, ratio).masses()


def _at(masses: Masses, indices: Integers) -> Doubles:
    is_held = (masses.first <= indices) & (indices <= masses.last)
    return (
        np.where(is_held, masses.terms.take(indices - masses.first, mode="clip"), 0) * _TO_A_THIRD
    )
