"""Upper tails by inverting G^K, the generating function of the balls and the score, on a grid.

A row of the grid is a frequency of the score, and a column one of the balls.
"""

from fractions import Fraction
from math import exp, isqrt, log2, sqrt
from typing import Any, NamedTuple

import numpy as np

from tablegen.core.null import Bounds, Doubles
from tablegen.distributions.arithmetic import precise
from tablegen.distributions.rounding import UNIT_ROUNDOFF
from tablegen.distributions.squares.grids import Grid

_BITS = 192
_MANY_CELLS = 32  # From here on, nearly all terms are negligible.
_BLOCK = 16_384  # points that stay in the cache
_USUAL_CROWDS = 400  # A term that has more costs more than one of an effort's points.


class Effort(NamedTuple):
    points: int
    """How many terms may be taken in mpmath: those whose errors count most."""
    depth: float
    """It aims at the error of doubles, times exp(−depth)."""
    width: float
    """The relative width of the bounds, when all goes well."""

    def seconds(self, in_doubles: float, balls_per_cell: float) -> float:
        in_mpmath = 3e-4 * self.points * min(0.02 + balls_per_cell / 8, 1)
        return in_doubles * sqrt(1 + self.depth / 25) ** 3 + in_mpmath


EFFORTS = Effort(0, 0, 1e-3), Effort(4000, 12, 1e-12), Effort(100_000, 50, 1e-27)


class Inversion:
    def __init__(self, grid: Grid, effort: Effort) -> None:
        from scipy.fft import irfft

        self.grid, self.effort, self._cells = grid, effort, grid.occupancy.cells
        self._lowest = grid.occupancy.index_range(grid.balls)[0]
        self.last = self._lowest + grid.reach
        self._mp = precise(_BITS).context
        self._chances, self._log_scale = _tilted(grid)
        # The empty cell is left without a phase, so that G − 1 keeps its digits where G is near 1.
        self._steps = (grid.scores - grid.scores[0]) % grid.rows
        self._base = self._cells >= _MANY_CELLS
        self._inputs = np.array([self._chances[0] - self._base, *self._chances[1:]], dtype=float)
        self._roots = _roots(grid.rows)
        self._phases = _roots(grid.columns)[-grid.balls * np.arange(grid.columns) % grid.columns]
        point_error = (6 * log2(grid.columns) + 72) * np.abs(self._inputs).sum()
        self._noise = (2 * self._cells * point_error + grid.columns + 40) * UNIT_ROUNDOFF
        rows = np.arange(grid.rows // 2 + 1)
        # A tail adds up the masses from an index on, each untilted by one step more.
        divisors = -np.expm1(2j * np.pi * rows / grid.rows - grid.per_score)
        gains = 2 / grid.rows / np.abs(divisors)
        with np.errstate(under="ignore"):
            sums, errors = self._all_rows()
            self._precise_rows = self._refine(sums, errors, gains) if effort.points else {}
            errors += np.abs(sums) * (6 * log2(grid.rows) + 30) * UNIT_ROUNDOFF
            self._running = irfft(sums / divisors, grid.rows)
            self._error = 2 * float(errors @ gains) + 10 * exp(-grid.depth)
        self._left_out = self._mp.exp(grid.log_left_out)

    def tail(self, index: int) -> Bounds:
        """For an index up to ``last``."""
        grid, mp, score = self.grid, self._mp, index - self._lowest
        if score < grid.first:
            return Fraction(self.tail(self._lowest + grid.first)[0]), Fraction(1)
        end, tilt = grid.first + grid.rows, mp.mpf(grid.per_score)
        tilted = self._from(score) - mp.exp(tilt * (score - end)) * self._from(end)
        scale, exact = mp.exp(self._log_scale - tilt * score), precise(_BITS).fraction
        high = min((tilted + self._error) * scale + self._left_out, mp.one)
        return exact(max((tilted - self._error) * scale, mp.zero)), exact(high)

    def guess(self, level: float) -> int:
        """In doubles: the first index whose tail is surely within the level, or ``last`` + 1."""
        grid, scores = self.grid, np.arange(self.grid.first, self.grid.reach + 1)
        end = grid.first + grid.rows
        with np.errstate(under="ignore"):
            wrapped = np.exp(grid.per_score * (scores - end)) * self._running[self._place(end)]
        tails = self._running[self._place(scores)] - wrapped + self._error
        is_within = np.log(tails) + float(self._log_scale) - grid.per_score * scores <= np.log(
            level
        )
        return self._lowest + grid.first + int(np.append(is_within, True).argmax())

    def _place(self, score: Any) -> Any:
        return (score - self._cells * int(self.grid.scores[0])) % self.grid.rows

    def _from(self, score: int) -> Any:
        mp, place, count = self._mp, self._place(score), self.grid.rows
        turns = (mp.expjpi(mp.mpf(2 * (row * place % count)) / count) for row in self._precise_rows)
        return mp.fdot(self._precise_rows.values(), turns).real + float(self._running[place])

    def _turns(self, rows: Any) -> Any:
        return self._roots[np.outer(rows, self._steps) % self.grid.rows]

    def _values(self, inputs: Any) -> Any:
        """G at every column, less 1 if there are many cells."""
        from scipy.fft import fft

        return fft(inputs, self.grid.columns)

    def _all_rows(self) -> tuple[Any, Doubles]:
        count, height = self.grid.rows // 2 + 1, _BLOCK // self.grid.columns + 2
        block = self._inputs * self._turns(np.arange(height))
        starts = range(0, count, height)
        parts = [self._sums(self._values(block * self._turns(start))) for start in starts]
        sums, errors = (np.concatenate(some)[:count] for some in zip(*parts, strict=True))
        return sums, errors

    def _sums(self, values: Any) -> tuple[Any, Doubles]:
        """The coefficient of the n2-th power in G^K for each row, and a bound on its error."""
        cells, columns = self._cells, self.grid.columns
        if self._base:
            negligible = self.grid.depth + 3
            less_one = values.real * (values.real + 2) + values.imag**2  # |G|² − 1
            rows, at = np.nonzero(less_one > np.expm1(-2 * negligible / cells))
            kept, logs = values[rows, at], np.log1p(less_one[rows, at]) / 2
            terms = np.exp(cells * (logs + 1j * np.arctan2(kept.imag, kept.real + 1)))
            sums = np.zeros(len(values), complex)
            np.add.at(sums, rows, terms * self._phases[at])
            sizes = np.bincount(rows, np.exp((cells - 2) * logs), len(values))
            return sums / columns, self._noise * sizes / columns + 2 * exp(-negligible)
        half = values
        for bit in bin((cells - 1) // 2)[3:]:
            half = half * half * values if bit == "1" else half * half
        sizes = np.einsum("ij,ij->i", half.view(float), half.view(float))
        values *= half
        values *= half if cells % 2 else values
        return values @ self._phases / columns, self._noise * sizes / columns

    def _refine(self, sums: Any, errors: Doubles, gains: Doubles) -> dict[int, Any]:
        """Take the worst terms out of the sums, and give what they add to each row of a tail."""
        grid, mp = self.grid, self._mp
        rows = np.argsort(-errors * gains)[: 60 * self.effort.points // grid.columns + 200]
        values = self._values(self._inputs * self._turns(rows))
        worth = np.abs(values + self._base) ** (self._cells - 2) * gains[rows, None]
        most = min(
            int(self.effort.points / max(len(grid.scores) / _USUAL_CROWDS, 1)), worth.size - 1
        )
        least = np.partition(worth.ravel(), -most - 1)[-most - 1]
        is_chosen = worth > max(least, exp(-grid.depth) / self._noise / 100)
        values[is_chosen] = -int(self._base)
        sums[rows], errors[rows] = self._sums(values)
        chances = np.array([int(mp.ldexp(one, _BITS)) for one in self._chances], dtype=object)
        by_score, by_ball, found = _long_roots(grid.rows), _long_roots(grid.columns), {}
        for row, is_taken in zip(rows.tolist(), is_chosen, strict=True):
            if not len(at := np.flatnonzero(is_taken)):
                continue
            real, imag = by_score[:, row * self._steps % grid.rows] * chances >> _BITS
            cos, sin = by_ball[:, np.outer(at, np.arange(len(chances))) % grid.columns]
            points = map(mp.mpc, cos.dot(real) - sin.dot(imag), cos.dot(imag) + sin.dot(real))
            powers = [(point / 4**_BITS) ** self._cells for point in points]
            total = mp.fdot(powers, map(mp.mpc, *by_ball[:, -grid.balls * at % grid.columns]))
            divisor = -mp.expm1(2j * mp.pi * row / grid.rows - grid.per_score)
            copies = 2 if 2 * row % grid.rows else 1
            found[row] = copies * total / divisor / (grid.rows * grid.columns << _BITS)
        return found


def _tilted(grid: Grid) -> tuple[list[Any], Any]:
    """One cell's probabilities, and the logarithm of the factor that undoes the tilts."""
    mp, occupancy = precise(_BITS).context, grid.occupancy
    per_ball, per_score, weight, terms = mp.mpf(grid.per_ball), mp.mpf(grid.per_score), mp.one, []
    for crowd, score in enumerate(grid.scores.tolist()):
        terms.append(weight * mp.exp(per_ball * crowd + per_score * score))
        weight = weight * (occupancy.inner + crowd + 1) / (crowd + 1)
    total, orderings = mp.fsum(terms), mp.binomial(occupancy.n1 + grid.balls, grid.balls)
    log_scale = occupancy.cells * mp.log(total) - per_ball * grid.balls - mp.log(orderings)
    return [term / total for term in terms], log_scale


def _roots(count: int) -> Any:
    return np.exp(np.arange(count) * (-2j * np.pi / count))


def _long_roots(count: int) -> Any:
    """The real and the imaginary parts of ``_roots``, as integers with ``_BITS`` binary places."""
    mp, stride = precise(_BITS).context, isqrt(count) + 1

    def parts(step: int) -> Any:
        roots = (mp.expjpi(mp.mpf(-2 * step * n) / count) * 2**_BITS for n in range(stride))
        return np.array([(int(root.real), int(root.imag)) for root in roots], dtype=object).T

    (a, b), (c, d) = parts(stride)[:, :, None], parts(1)
    return (np.array([a * c - b * d, a * d + b * c]) >> _BITS).reshape(2, -1)
