"""The tails of many Kolmogorov–Smirnov bands without ties, as all paths less those that stay in.

The bands lie end to end in one array, so that a step of them all is one addition. The error is
absolute, which suits a search at ordinary levels and not a far tail.
"""

from math import comb

import numpy as np

from tablegen.core.null import Doubles, Integers
from tablegen.distributions.rounding import relative_error

_MOST_EDGES = 400_000
_MOST_NODES = 20_000  # on one diagonal, for the cache
_SCALING_STEPS = 128
_LEAST = 2.0**-900  # Above this, nothing that matters has underflowed.


class CountedBands:
    """For these sizes, each taken so many times in a row."""

    def __init__(self, m: Integers, n: Integers, is_two_sided: bool, copies: int) -> None:
        totals = list(map(comb, (m + n).tolist(), m.tolist()))
        self._bits = np.repeat([total.bit_length() for total in totals], copies)
        self._fractions = np.repeat([total / (1 << total.bit_length()) for total in totals], copies)
        self._m, self._n, self._is_two_sided = m.repeat(copies), n.repeat(copies), is_two_sided

    def tails(self, which: Integers, heights: Integers) -> tuple[Doubles, Doubles]:
        """The probabilities of these heights or more, and bounds on their absolute errors."""
        m, n, bits, whole = (one[which] for one in (self._m, self._n, self._bits, self._fractions))
        lengths = m + n
        above = below = heights * np.gcd(m, n)
        if not self._is_two_sided:  # By Hoeffding, under N·e^-50 < 2^-53 of the paths go so low.
            depths = np.ceil(5 * np.sqrt(np.minimum(m, n))).astype(np.int64)
            below = np.minimum(depths * lengths, m * n + 1)
        widths = (above + below) // lengths + 3
        counts, exponents = np.empty(len(m)), np.empty(len(m), np.int64)
        waiting = np.argsort(-lengths)
        while len(waiting):
            most = max(_MOST_EDGES // (2 * int(lengths[waiting[0]])), 8)
            taken = int(widths[waiting[:most]].cumsum().searchsorted(_MOST_NODES)) + 1
            some, waiting = np.split(waiting, [min(taken, most)])
            some = some[np.argsort(m[some] / lengths[some])]
            bands = (one[some] for one in (m, lengths, below, above))
            counts[some], exponents[some] = _staying(*bands, is_halved=self._is_two_sided)
        tails = (whole - np.ldexp(counts, (exponents - bits).astype(np.int32))) / whole
        # Below 2^53 every count is exact, and only the quotient is rounded.
        errors = relative_error(lengths + widths + 4)
        return tails, np.where(bits <= 53, tails * relative_error(1), errors)


def _staying(
    m: Integers, lengths: Integers, below: Integers, above: Integers, *, is_halved: bool
) -> tuple[Doubles, Integers]:
    """The paths with −below < i·N − k·m < above throughout, as doubles times powers of 2.

    The bands come in rising order of m/N, so none runs into the next. Short ones start late, and
    all end together. A symmetric band is swept to its middle, and joined to its own reverse.
    """
    steps = (lengths + 1) // 2 if is_halved else lengths
    delays = steps.max() - steps
    origins, edges = _layout(m, lengths, below + delays * m, above - delays * m, int(steps.max()))
    starting = {delay: origins[delays == delay] for delay in set(delays.tolist())}
    lows, highs = edges[:, 0].tolist(), edges[:, -1].tolist()
    old, new = both = np.zeros((2, highs[-1] + 1))
    exponents, is_sound = np.zeros(len(m), np.int64), np.ones(len(m), bool)
    # So that neither a count nor the product of two halves overflows between scalings.
    peak_bits = (488 if is_halved else 1000) - _SCALING_STEPS
    for step, (low, high) in enumerate(zip(lows[1:], highs[1:], strict=True)):
        if step in starting:
            old[starting[step]] = 1
        if step > peak_bits and not step % _SCALING_STEPS:
            shifts, least = _scale_down(old[: highs[step]], edges[step, : len(m)], peak_bits)
            exponents, is_sound = exponents + shifts, is_sound & (least > _LEAST)
        np.add(old[low:high], old[low - 1 : high - 1], new[low:high])
        new[edges[step + 1]] = 0
        old, new = new, old
    if is_halved:
        # Node i is joined to node m − i: on the same diagonal, or if N is odd on the one before.
        bottoms, low, high = edges[-1, : len(m)], lows[-1], highs[-1]
        mirrors = 2 * origins + m + (steps.max() + lengths) % 2 * len(old)
        places = mirrors.repeat(np.diff(bottoms, append=high)) - np.arange(low, high)
        counts = np.add.reduceat(old[low:high] * both.take(places, mode="clip"), bottoms - low)
    else:
        counts = old[origins + m]
    return np.where(is_sound & (counts > _LEAST), counts, np.nan), exponents * (1 + is_halved)


def _layout(
    m: Integers, lengths: Integers, below: Integers, above: Integers, steps: int
) -> tuple[Integers, Integers]:
    """The place of each band's i = 0; and at each step those just under the bands, then over."""
    bottoms, tops = -below // lengths, -(-above // lengths)
    origins = (tops - bottoms + 1).cumsum() - tops
    # Each (k·m + c + ½)/N is 1/2N or more from a whole number, so doubles give its floor.
    offsets = np.array([-below, above + lengths - 1]) + origins * lengths + 0.5
    places = np.arange(steps + 1.0)[:, None] * np.tile(m / lengths, 2)
    places += (offsets / lengths).ravel()
    return origins, places.astype(np.int64)


def _scale_down(counts: Doubles, bottoms: Integers, peak_bits: int) -> tuple[Integers, Doubles]:
    """Divide each band by a power of 2. Gives the exponents, and the least counts but for 0."""
    shifts = np.maximum(np.frexp(np.maximum.reduceat(counts, bottoms))[1] - peak_bits, 0)
    factors, inside = np.ldexp(1.0, -shifts), counts[bottoms[0] :]
    least = np.minimum.reduceat(np.where(inside > 0, inside, np.inf), bottoms - bottoms[0])
    inside *= factors.repeat(np.diff(bottoms, append=len(counts)))
    return shifts, least * factors
