"""Statistics of how many of y fall in each of the intervals that values of x mark off."""

from abc import abstractmethod
from collections.abc import Sequence

from tablegen.statistics._base import Observation, Ordering, Statistic, Value, broken_ties
from tablegen.statistics._pooled import Pooled


class IntervalStatistic(Statistic):
    """Every value of x makes a cut, unless ``first_sample_parts`` fixes the number of intervals."""

    alternatives: tuple[str, ...] = ("greater",)

    @abstractmethod
    def value_of_counts(self, counts: Sequence[int]) -> Value:
        """The statistic, from how many of y fall in each interval."""

    def intervals(self, n1: int) -> int:
        return self.first_sample_parts if self.first_sample_parts > 1 else n1 + 1

    def value(self, ordering: Ordering) -> Value:
        n1 = sum(ordering)
        stride = (n1 + 1) // self.intervals(n1)
        counts, passed = [0] * self.intervals(n1), 0
        for is_x in ordering:
            if is_x:
                passed += 1
            else:
                counts[passed // stride] += 1
        return self.value_of_counts(counts)

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        intervals = self.intervals(pooled.pair[0])
        fewest, most = pooled.below_cuts(intervals)
        remark = broken_ties(pooled) if fewest != most else ""
        return Observation(self, pooled.pair, self._open_values(pooled, intervals), remark)

    def _open_values(self, pooled: Pooled, intervals: int) -> Sequence[Value]:
        """Only large values are significant, so the least will do."""
        return [self.value_of_counts(pooled.evenest_counts(intervals))]
