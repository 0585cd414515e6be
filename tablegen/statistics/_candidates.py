"""Order statistics of the n1·n2 differences x − y, found exactly and without listing them."""

from decimal import Decimal
from fractions import Fraction
from math import inf, isqrt, lcm
from typing import Any

import numpy as np

_MOST_LISTED = 100_000
_DRAWS = 20_000
_LONGEST_UNIT = 4000  # bits


class Differences:
    def __init__(self, x: Any, y: Any) -> None:
        """The samples are both doubles or both Fractions, but for any infinities."""
        self.count = len(x) * len(y)
        low_x, high_x, low_y, high_y = (int((s == e).sum()) for s in (x, y) for e in (-inf, inf))
        self._are_defined = not (low_x * low_y or high_x * high_y)
        self._infinitely_low = low_x * len(y) + (len(x) - low_x) * high_y
        x, y = (sample[np.abs(sample) != inf] for sample in (x, y))
        wholes, self._unit = _in_one_unit(np.concatenate((x, y)))
        parts = np.sort(wholes[: len(x)]), np.sort(-wholes[len(x) :])
        # The differences are the sums of a row and a column; both rise.
        self._rows, self._columns = sorted(parts, key=len)

    def at(self, rank: int) -> Fraction | None:
        """The difference that has ``rank`` others before it, or None if it is infinite.

        Each round draws from the candidates, and keeps those between two draws that are likely
        to enclose the answer. Chance decides the speed alone.
        """
        rows, columns, rng = self._rows, self._columns, np.random.default_rng(0)
        rank -= self._infinitely_low
        if not (self._are_defined and 0 <= rank < len(rows) * len(columns)):
            return None
        starts, stops = np.zeros(len(rows), np.int64), np.full(len(rows), len(columns))
        while True:
            ends = (stops - starts).cumsum()
            left, wanted = int(ends[-1]), rank - int(starts.sum())
            picks = np.arange(left) if left <= _MOST_LISTED else rng.integers(left, size=_DRAWS)
            row = ends.searchsorted(picks, "right")
            drawn = np.sort(rows[row] + columns[stops[row] - (ends[row] - picks)]).tolist()
            if left <= _MOST_LISTED:
                return Fraction(drawn[wanted], self._unit)
            middle, margin = wanted * _DRAWS // left, isqrt(2 * _DRAWS)
            for pivot in drawn[max(middle - margin, 0)], drawn[min(middle + margin, _DRAWS - 1)]:
                below = columns.searchsorted(pivot - rows, "left")
                if rank < below.sum():
                    stops = np.minimum(stops, below)
                    break
                starts = np.maximum(starts, columns.searchsorted(pivot - rows, "right"))
                if rank < starts.sum():
                    return Fraction(pivot, self._unit)


def _in_one_unit(values: Any) -> tuple[Any, int]:
    """The values times a common denominator, and that denominator."""
    if values.dtype == float:
        for places in range(16):
            if np.abs(values).max(initial=0) >= 10.0 ** (15 - places):
                break
            # A decimal of 15 digits that rounds to a double is that double's shortest decimal.
            if np.array_equal((wholes := np.rint(values * 10**places)) / 10**places, values):
                return wholes.astype(np.int64), 10**places
    numbers = (Decimal(repr(one)) if isinstance(one, float) else one for one in values.tolist())
    ratios, unit = [number.as_integer_ratio() for number in numbers], 1
    for denominator in {denominator for _, denominator in ratios}:
        if (unit := lcm(unit, denominator)).bit_length() > _LONGEST_UNIT:
            return values, 1
    return np.array([top * (unit // bottom) for top, bottom in ratios], dtype=object), unit
