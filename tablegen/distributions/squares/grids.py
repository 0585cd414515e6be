"""Where to sample the generating function: its tilts, and how many frequencies keep wrapping small.

With c = n2 // K, a cell of j balls has the score C(j − c, 2). The scores add up to the index less
its lowest value. Cutting each at a reach changes no tail up to that reach.
"""

from bisect import bisect_left
from dataclasses import dataclass
from math import ceil, inf, isqrt, log, log2, sqrt
from typing import Any

import numpy as np

from tablegen.core.null import Doubles, Integers
from tablegen.distributions.ladders import ordering_bits
from tablegen.distributions.squares.occupancy import Occupancy

_POINT_SECONDS = 1.2e-8
_LEAST_LOG = -760  # Smaller tails are below every double.


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells are made independent, and tilted by exp(per_ball·j + per_score·score).

    Under that law, the chance is below 4·exp(−depth) that their balls miss n2 by ``columns`` or
    more, or meet it with a total score outside the ``rows`` values from ``first`` on.
    """

    occupancy: Occupancy
    balls: int
    reach: int
    level: float
    scores: Integers
    """Of a cell with 0, 1, … balls. Fuller cells are left out."""
    depth: float
    per_ball: float
    per_score: float
    columns: int
    first: int
    rows: int
    log_chernoff: float
    """Of a bound on the tail that the tilts are for, but for the fuller cells."""

    @property
    def log_left_out(self) -> float:
        """Of a bound on the chance of a fuller cell. The 1 covers its rounding."""
        if len(self.scores) > self.balls:
            return -inf
        return self.occupancy.log_crowded(self.balls, len(self.scores)) + 1

    @property
    def seconds(self) -> float:
        return self.columns * self.rows / 2 * _POINT_SECONDS


def rough_seconds(occupancy: Occupancy, balls: int, index: int) -> float:
    """About how long an inversion up to an index takes, without planning it."""
    mean, variance = map(float, occupancy.moments(balls))
    rows = min(10 * sqrt(variance) + 2 * max(index - mean, 0), balls**2 / 3)
    return 0.1 + 8 * _ball_deviation(occupancy, balls) * rows / 2 * _POINT_SECONDS


def grid_for(occupancy: Occupancy, balls: int, index: int, level: float, deeper: float) -> Grid:
    """The smallest grid whose tilts suit the tail from an index, or ``level`` if that is greater.

    What wraps is as small as the rounding of doubles, times exp(−deeper).
    """
    from scipy.fft import next_fast_len

    lowest, highest = occupancy.index_range(balls)
    reach, noise = max(index - lowest, 1), 1e-14 * max(min(occupancy.cells, balls), 20)
    depth = log(2.5 * _ball_deviation(occupancy, balls) / noise) + deeper
    offsets = np.arange(_fullest_cell(occupancy, balls, index, level, depth) + 1)
    offsets -= balls // occupancy.cells
    law = _Cumulants(occupancy, balls, np.minimum(offsets * (offsets - 1) // 2, reach))
    least_tilt = 1 / min(reach, 10 * sqrt(occupancy.moments(balls)[1]) + 1)
    tilts, centres, profile, bounds = law.around_saddle(reach, least_tilt, level)
    # Chernoff's bound scales the rounding error. Some of it is given up for a smaller grid.
    best = len(tilts) // 2
    allowed = bounds[best] + max(log((3e-11 if level else 3e-12) / noise), 0.5)
    shifts, options = _both_ways(0.3 / balls, 10, 4), []
    for at in np.flatnonzero(bounds[: best + 1] <= allowed)[::2]:
        logs = law.logs(centres[at] + shifts, tilts[at])
        is_allowed = (bounds[at] + logs - profile[at] <= allowed + 1e-3) & (shifts <= 0)
        for shift in np.flatnonzero(is_allowed)[[0, -1]]:
            fewer, more = _chernoff_range(shifts - shifts[shift], logs - logs[shift] + depth)
            low, high = _chernoff_range(tilts - tilts[at], profile - logs[shift] + depth)
            columns = ceil(max(min(-fewer, balls + 1), more, len(offsets)))
            first = int(min(max(low, 0), reach))
            rows = ceil(max(min(high, highest - lowest), reach)) + 1 - first
            tilt = float(centres[at] + shifts[shift]), float(tilts[at])
            options.append((columns * rows, tilt, columns, first, rows))
    _, tilt, columns, first, rows = min(options)
    if columns * rows < 2**50:  # Far larger grids are only ever priced.
        columns, rows = next_fast_len(columns, True), next_fast_len(rows, True)
    shape = columns, first, rows, bounds[best] - law.log_total + 1
    return Grid(occupancy, balls, reach, level, law.scores, depth, *tilt, *shape)


class _Cumulants:
    """K·log Σ weight·exp(u·j + θ·score) − u·n2, for arrays of the tilts u and θ."""

    def __init__(self, occupancy: Occupancy, balls: int, scores: Integers) -> None:
        self.scores, self._cells, self._balls = scores, occupancy.cells, balls
        self.log_total = ordering_bits(occupancy.n1, balls) * log(2)
        self._crowds = np.arange(len(scores), dtype=float)
        self._log_weights = np.append(0, np.log1p(occupancy.inner / self._crowds[1:]).cumsum())

    def logs(self, per_ball: Doubles, per_score: Any) -> Doubles:
        largest, terms = self._terms(per_ball, per_score)
        logs: Doubles = self._cells * (largest + np.log(terms.sum(axis=1))) - per_ball * self._balls
        return logs

    def around_saddle(self, reach: int, least: float, level: float) -> tuple[Doubles, ...]:
        """Rising θ, with the best for the tail in the middle. For each, the best u; the logs; and
        those of Chernoff's bound on the tail from the reach, or from where it can be the level."""
        tilt, steps, target = least, _both_ways(0.25 / reach, 30, 2), float(reach)
        for _ in range(30):  # A few rounds do. Any tilt gives true bounds.
            tilts = tilt + steps
            centres, is_usable = self._centres(tilts), tilts >= least
            profile = self.logs(centres, tilts)
            if level:
                points = (profile - self.log_total - log(level))[is_usable] / tilts[is_usable]
                target = min(target, points.min())
            bounds = np.where(is_usable, profile - tilts * target, inf)
            # Without its fuller cells a tail can be empty, and then the bound falls for ever.
            wanted = max(bounds.min(), self.log_total + 2 * _LEAST_LOG)
            if bounds[len(steps) // 2] <= wanted + 0.3:
                break
            tilt = tilts[np.argmax(bounds <= wanted)]
        return tilts, centres, profile, bounds

    def _centres(self, tilts: Doubles) -> Doubles:
        """The u at which the cells hold n2 balls on average, by bisection."""
        centres, step = np.zeros(len(tilts)), np.abs(tilts) * len(self.scores) + 40
        for _ in range(int(log2(40 * self._balls)) + 14):
            terms, step = self._terms(centres, tilts)[1], step / 2
            centres -= step * np.sign(terms @ (self._cells * self._crowds - self._balls))
        return centres

    def _terms(self, per_ball: Doubles, per_score: Any) -> tuple[Doubles, Doubles]:
        logs = np.outer(per_ball, self._crowds) + np.outer(per_score, self.scores)
        logs += self._log_weights
        largest = logs.max(axis=1)
        return largest, np.exp(np.maximum(logs - largest[:, None], -700))


def _chernoff_range(shifts: Doubles, logs: Doubles) -> tuple[float, float]:
    """Where exp(log − shift·x) first falls to 1, going down and going up."""
    below, above = shifts < 0, shifts > 0
    low = (logs[below] / shifts[below]).max(initial=-1e30)
    return float(low), float((logs[above] / shifts[above]).min(initial=1e30))


def _both_ways(least: float, most: float, per_doubling: int) -> Doubles:
    steps = np.geomspace(least, most, ceil(per_doubling * log2(most / least)))
    return np.concatenate((-steps[::-1], [0], steps))


def _ball_deviation(occupancy: Occupancy, balls: int) -> float:
    """Of the balls in K independent cells that hold n2 on average."""
    return sqrt(balls * (1 + balls / (occupancy.n1 + 1)))


def _fullest_cell(occupancy: Occupancy, balls: int, index: int, level: float, depth: float) -> int:
    """Fuller ones are far rarer than the tail, be that due to many cells or to one."""
    mean, variance = map(float, occupancy.moments(balls))
    excess, even = max(index - mean, 0), balls // occupancy.cells
    by_one = occupancy.log_holding(balls, min(even + 2 + isqrt(int(2 * excess)), balls))
    by_many = -(excess**2) / (2 * variance) - 3
    rare = min(max(by_one, by_many, log(level) if level else _LEAST_LOG), 0) - depth

    def is_rare(crowd: int) -> bool:
        return occupancy.log_crowded(balls, crowd + 1) < rare

    return bisect_left(range(balls), True, lo=min(even + 2, balls), key=is_rare)
