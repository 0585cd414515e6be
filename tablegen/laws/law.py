"""What the rejection rule asks of a null law."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from enum import IntEnum
from fractions import Fraction

Pair = tuple[int, int]
"""The sample sizes n1 and n2."""

Bounds = tuple[float, float] | tuple[Fraction, Fraction]
"""Two numbers between which a probability is proved to lie."""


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
        """Ever tighter bounds on the probability of ``score`` or beyond. The last are exact."""
        if side * score > side * self.extreme(side):
            return iter([(0.0, 0.0)])
        if side * score <= side * self.extreme(side.opposite):
            return iter([(1.0, 1.0)])
        return self._proper_tail(side, score)

    def attainable(self, side: Side, score: int) -> int | None:
        """The first attainable score from ``score`` outward, if there is one."""
        if side * score > side * self.extreme(side):
            return None
        score = min(max(score, self.lowest), self.highest)
        while not self._occurs(score):
            score += side
        return score

    @abstractmethod
    def guess(self, side: Side, share: float) -> int:
        """A score whose tail is near ``share``. The rule starts there, and checks."""

    @abstractmethod
    def counts(self) -> list[int]:
        """How many orderings give each score from ``lowest`` to ``highest``."""

    @abstractmethod
    def _proper_tail(self, side: Side, score: int) -> Iterator[Bounds]:
        """``tail``, where the probability is neither 0 nor 1."""

    @abstractmethod
    def _occurs(self, score: int) -> bool:
        """Whether some ordering gives this score, which is within the law's range."""


def exactly(count: int, total: int) -> Bounds:
    """Bounds that leave no room."""
    probability = Fraction(count, total)
    return probability, probability
