"""A distribution held as integer counts, and counted only as far up as it is needed."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise

from tablegen.core.null import Bounds, NullDistribution, Side
from tablegen.distributions.ladders import exactly


class CountedDistribution(NullDistribution):
    """``count_to(index)`` gives the counts from ``lowest`` to that index or further.

    An upper tail is the total less the counts below it, which loses nothing in integers.
    """

    def __init__(
        self, lowest: int, highest: int, total: int, count_to: Callable[[int], list[int]]
    ) -> None:
        super().__init__(lowest, highest)
        self._total = total
        self._count_to = count_to
        self._running = [0]

    def guess(self, side: Side, level: float) -> int:
        numerator, denominator = level.as_integer_ratio()
        allowed = self._total * numerator // denominator
        needed = allowed + 1 if side is Side.LOWER else self._total - allowed
        while self._running[-1] < needed:
            self._below(self.lowest + len(self._running))
        if side is Side.LOWER:
            return self.lowest + bisect_right(self._running, allowed) - 2
        return self.lowest + bisect_left(self._running, needed)

    def counts(self) -> list[int]:
        self._below(self.highest + 1)
        return [after - before for before, after in pairwise(self._running)]

    def _proper_tail(self, side: Side, index: int) -> Iterator[Bounds]:
        count = self._below(index + 1) if side is Side.LOWER else self._total - self._below(index)
        yield exactly(count, self._total)

    def _next_attained(self, side: Side, index: int) -> int:
        while self._below(index + 1) == self._below(index):
            index += side
        return index

    def _below(self, index: int) -> int:
        """How many orderings give less than ``index``."""
        kept = index - self.lowest
        if kept >= len(self._running):
            # Doubling keeps the work of all recounts within a constant factor of the last.
            reach = min(self.lowest + 2 * kept, self.highest)
            self._running = list(accumulate(self._count_to(reach), initial=0))
        return self._running[kept]
