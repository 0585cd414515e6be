"""The median test: Fisher's exact test on the numbers above the pooled median."""

from fractions import Fraction

from tablegen.laws.curves import Normal
from tablegen.laws.law import Law
from tablegen.laws.ratios import hypergeometric, hypergeometric_moments
from tablegen.statistics._base import GIVEN_THE_TIES, Observation, Ordering, Scale, Statistic
from tablegen.statistics._limits import EVERY_SIZE
from tablegen.statistics._pooled import Pooled


class Median(Statistic):
    name = "median"
    aliases = ("mood-median", "moods-median", "mood")
    title = "The median test"
    symbol = "$A$"
    definition = (
        "$A$ counts the values of $x$ that lie above the median of the pooled sample. "
        "It is small when $x$ tends to be less than $y$."
    )
    curve_family = Normal
    exact_regions = EVERY_SIZE
    takes_least_probable = True
    tie_rules = ("below", "drop")

    def __init__(self, above: int | None = None) -> None:
        """``above`` is how many of the pooled sample lie above its median, if ties decide that."""
        self._above = above

    def value(self, ordering: Ordering) -> int:
        return sum(ordering[(len(ordering) + 1) // 2 :])

    def scale(self, n1: int, n2: int) -> Scale:
        _, _, above = self._urn(n1, n2)
        return Scale(max(above - n2, 0), min(above, n1))

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        return hypergeometric_moments(*self._urn(n1, n2))

    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        return hypergeometric(*self._urn(n1, n2))

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        (n1, n2), total = pooled.pair, sum(pooled.pair)
        middle, next_middle = pooled.ends.searchsorted([(total + 1) // 2, total // 2 + 1])
        above = total - int(pooled.ends[middle])
        equal = int(pooled.sizes[middle]) if middle == next_middle else 0
        remark = f"{equal:,} values equal the pooled median, and are"
        if equal == 1:
            remark = "One value equals the pooled median, and is"
        if equal and tie_rule == "drop":
            n1, n2 = n1 - int(pooled.xs[middle]), n2 - int(pooled.ys[middle])
            remark += f" dropped, which leaves {n1:,} and {n2:,}."
        else:
            remark += " counted as below it."
        if above != (n1 + n2) // 2:
            remark += f" {GIVEN_THE_TIES}"
        count = int(pooled.xs[middle + 1 :].sum())
        return Observation(Median(above), (n1, n2), [count], remark if equal else "")

    def _urn(self, n1: int, n2: int) -> tuple[int, int, int]:
        return n1 + n2, n1, (n1 + n2) // 2 if self._above is None else self._above


STATISTICS = (Median(),)
