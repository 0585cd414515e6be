"""What the rejection rule asks of a null law."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from math import fsum, lgamma, log, nextafter

import numpy as np
from numpy.typing import NDArray

from tablegen.errors import TablegenError

Pair = tuple[int, int]
"""The sample sizes n1 and n2."""

Bounds = tuple[float, float] | tuple[Fraction, Fraction]
"""Two numbers between which a probability is proved to lie."""

Doubles = NDArray[np.float64]
Integers = NDArray[np.int64]

NO_SCORE = -1
"""In an array of critical scores, a tail that cannot reject."""

LONGEST_COUNT = 120
"""No count in integers is begun that is estimated to take more seconds than this."""


class TooFarError(TablegenError):
    """A law was asked about a score further out than it can afford to go."""


class Side(IntEnum):
    """A tail. Its value is the step that leads outward along it."""

    LOWER = -1
    UPPER = 1

    @property
    def opposite(self) -> "Side":
        return Side(-self)


class Law(ABC):
    """The law of a whole-number score when all orderings of the pooled sample are equally likely.

    A law need not know all its probabilities, nor any of them exactly, until it is asked. The
    rule draws on ``tail`` only as far as it must to decide, so costly arithmetic runs only for a
    level that is very near a tail.
    """

    def __init__(self, lowest: int, highest: int) -> None:
        self.lowest = lowest
        self.highest = highest

    def extreme(self, side: Side) -> int:
        """The outermost attainable score."""
        return self.highest if side is Side.UPPER else self.lowest

    def tail(self, side: Side, score: int) -> Iterator[Bounds]:
        """Ever tighter bounds on the probability of ``score`` or beyond.

        The last are exact, unless counting would take longer than ``LONGEST_COUNT``.
        """
        if side * score > side * self.extreme(side):
            return iter([(0.0, 0.0)])
        if side * score <= side * self.extreme(side.opposite):
            return iter([(1.0, 1.0)])
        return self._proper_tail(side, score)

    def attainable(self, side: Side, score: int) -> int | None:
        """The first attainable score from ``score`` outward, if there is one."""
        if side * score > side * self.extreme(side):
            return None
        return self._next_attained(side, min(max(score, self.lowest), self.highest))

    @abstractmethod
    def guess(self, side: Side, share: float) -> int:
        """A score whose tail is near ``share``. The rule starts there, and checks."""

    @abstractmethod
    def counts(self) -> list[int]:
        """Whole numbers in proportion to the probabilities, from ``lowest`` to ``highest``."""

    def counting_seconds(self) -> float:
        """An estimate of the time that ``counts`` takes."""
        return 0.0

    @abstractmethod
    def _proper_tail(self, side: Side, score: int) -> Iterator[Bounds]:
        """``tail``, where the probability is neither 0 nor 1."""

    def _next_attained(self, side: Side, score: int) -> int:
        """``attainable``, for a score within the law's range. By default no score is skipped."""
        return score


@dataclass(frozen=True)
class Proposals:
    """Likely critical scores on one side, with a row for each law and a column for each share.

    They let a large table be proved in a few operations on arrays. A score is attainable, or is
    ``NO_SCORE``. Whatever the bounds leave in doubt, NaN included, goes back to the law itself.
    """

    scores: Integers
    tails: Doubles
    inner_tails: Doubles
    """The tail from the next attainable score inward."""
    errors: Doubles
    """A bound on the relative error of both tails."""

    @classmethod
    def unfilled(cls, laws: int, shares: int) -> "Proposals":
        tails, inner_tails, errors = np.full((3, laws, shares), np.nan)
        return cls(np.full((laws, shares), NO_SCORE), tails, inner_tails, errors)

    def fill(self, rows: Integers, part: "Proposals") -> None:
        self.scores[rows], self.errors[rows] = part.scores, part.errors
        self.tails[rows], self.inner_tails[rows] = part.tails, part.inner_tails


def mirrored(scores: Integers, highest: Sequence[int]) -> Integers:
    """The critical scores on the other side of laws that are symmetric from 0 to ``highest``."""
    return np.where(scores == NO_SCORE, NO_SCORE, np.array(highest)[:, None] - scores)


def sliced(pairs: Iterable[Pair], seconds: Callable[[int, int], float]) -> list[list[Pair]]:
    """The pairs in order, cut into batches of about a second's work."""
    batches: list[list[Pair]] = []
    spent = 1.0
    for pair in pairs:
        if spent >= 1:
            batches.append([])
            spent = 0.0
        batches[-1].append(pair)
        spent += seconds(*pair)
    return batches


def exactly(count: int, total: int) -> Bounds:
    """Bounds that leave no room."""
    probability = Fraction(count, total)
    return probability, probability


def complement(bounds: Bounds) -> Bounds:
    """Bounds on one minus the probability."""
    return 1 - Fraction(bounds[1]), 1 - Fraction(bounds[0])


def added(ladders: Sequence[Iterator[Bounds]]) -> Iterator[Bounds]:
    """Ever tighter bounds on a sum of probabilities, from such bounds on each."""
    rungs = [next(ladder) for ladder in ladders]
    while True:
        yield _total([low for low, _ in rungs], [high for _, high in rungs])
        tighter = [next(ladder, None) for ladder in ladders]
        if not any(tighter):
            return
        rungs = [new or old for new, old in zip(tighter, rungs, strict=True)]


def _total(lows: list[float | Fraction], highs: list[float | Fraction]) -> Bounds:
    if lows != highs and all(isinstance(low, float) for low in lows):
        return nextafter(fsum(lows), 0), nextafter(fsum(highs), 2)
    low, high = (sum((Fraction(end) for end in ends), Fraction(0)) for ends in (lows, highs))
    return low, high


def ordering_bits(n1: int, n2: int) -> float:
    """The binary logarithm of C(n1 + n2, n1)."""
    return (lgamma(n1 + n2 + 1) - lgamma(n1 + 1) - lgamma(n2 + 1)) / log(2)


def integer_seconds(operations: float, bits: float) -> float:
    """About how long Python takes to add integers of this length so many times."""
    return operations * (5e-8 + 1e-10 * bits)


def secant_guess(law: Law, side: Side, share: float, start: int, stride: int) -> int:
    """A score whose tail is near the share, by the secant method on its logarithm."""
    last, score = start, start + max(stride, 1)
    for _ in range(8):
        before, now = (float(next(law.tail(side, at))[1]) for at in (last, score))
        if before == now or not before or not now:
            break
        step = round(log(share / now) * (score - last) / log(now / before))
        last, score = score, score + max(-8 * stride, min(step, 8 * stride))
        if abs(step) <= 1:
            break
    return score
