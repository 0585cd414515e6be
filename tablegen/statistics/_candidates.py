"""Order statistics of the sums of two values, found exactly and without listing them."""

from fractions import Fraction
from math import inf, isqrt
from typing import Any, NamedTuple

import numpy as np

from tablegen.core.decimals import in_one_unit

_MOST_LISTED = 100_000
_DRAWS = 20_000


class Sums(NamedTuple):
    """Those of a row and a column, both rising, over ``unit``. ``total`` takes in infinite ones."""

    total: int
    rows: Any
    columns: Any
    unit: int
    infinitely_low: int | None
    """None if some are undefined."""
    is_triangle: bool = False
    """Whether each row starts at the diagonal."""

    def at(self, rank: int) -> Fraction | None:
        """The sum that has ``rank`` others before it, or None if it is infinite.

        Each round draws from the candidates, and keeps those between two draws that are likely
        to enclose the answer. Chance decides the speed alone.
        """
        rows, columns, rng = self.rows, self.columns, np.random.default_rng(0)
        starts, stops = np.arange(len(rows)) * self.is_triangle, np.full(len(rows), len(columns))
        if self.infinitely_low is None:
            return None
        if not starts.sum() <= (rank := rank - self.infinitely_low + starts.sum()) < stops.sum():
            return None
        while True:
            ends = (stops - starts).cumsum()
            left, wanted = int(ends[-1]), rank - int(starts.sum())
            picks = np.arange(left) if left <= _MOST_LISTED else rng.integers(left, size=_DRAWS)
            row = ends.searchsorted(picks, "right")
            drawn = np.sort(rows[row] + columns[stops[row] - (ends[row] - picks)]).tolist()
            if left <= _MOST_LISTED:
                return Fraction(drawn[wanted], self.unit)
            middle, margin = wanted * _DRAWS // left, isqrt(2 * _DRAWS)
            for pivot in drawn[max(middle - margin, 0)], drawn[min(middle + margin, _DRAWS - 1)]:
                below = np.maximum(starts, columns.searchsorted(pivot - rows, "left"))
                if rank < below.sum():
                    stops = np.minimum(stops, below)
                    break
                starts = np.maximum(starts, columns.searchsorted(pivot - rows, "right"))
                if rank < starts.sum():
                    return Fraction(pivot, self.unit)


def differences(x: Any, y: Any) -> Sums:
    """All x − y. The samples are both doubles or both Fractions, but for any infinities."""
    total = len(x) * len(y)
    low_x, high_x, low_y, high_y = (int((s == e).sum()) for s in (x, y) for e in (-inf, inf))
    low = None if low_x * low_y or high_x * high_y else low_x * len(y) + (len(x) - low_x) * high_y
    x, y = (sample[np.abs(sample) != inf] for sample in (x, y))
    wholes, unit = in_one_unit(np.concatenate((x, y)))
    rows, columns = sorted((np.sort(wholes[: len(x)]), np.sort(-wholes[len(x) :])), key=len)
    return Sums(total, rows, columns, unit, low)
