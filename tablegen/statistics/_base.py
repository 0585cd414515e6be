"""What a statistic has to say about itself."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from tablegen.errors import TablegenError, either, folded, quoted
from tablegen.laws.curves import Curve, DegenerateCurveError
from tablegen.laws.law import Law, Pair, Side
from tablegen.sizes import LARGEST_SIZE, Admitted, read_size

SAMPLES = "The sample $x$ has $n1$ values, and $y$ has $n2$."

Value = int | Fraction
Ordering = Sequence[bool]
"""The pooled sample from least to greatest: True for a value of x, False for one of y."""


@dataclass(frozen=True)
class Scale:
    """value = offset + step·score, for whole scores from ``lowest`` to ``highest``.

    Laws and the rule work on scores, so that no comparison of values is ever rounded.
    """

    lowest: int
    highest: int
    offset: Value = 0
    step: Value = 1

    @property
    def is_whole(self) -> bool:
        """Whether the statistic is a count. Its values are then ints, and otherwise Fractions."""
        return isinstance(self.offset, int) and isinstance(self.step, int)

    def value(self, score: int) -> Value:
        return self.offset + self.step * score

    def score_from(self, side: Side, value: Value) -> int:
        """The first score whose value is ``value`` or lies beyond it on this side."""
        score = Fraction(value - self.offset, self.step)
        return ceil(score) if side is Side.UPPER else floor(score)


@dataclass(frozen=True)
class Within:
    """A limit on both sizes."""

    n1: int
    n2: int

    def __contains__(self, pair: Pair) -> bool:
        return pair[0] <= self.n1 and pair[1] <= self.n2

    def __str__(self) -> str:
        second = f"n2 ≤ {self.n2:,}"
        return second if self.n1 >= LARGEST_SIZE else f"n1 ≤ {self.n1:,} and {second}"


@dataclass(frozen=True)
class ProductWithin:
    """A limit on n1·n2."""

    product: int

    def __contains__(self, pair: Pair) -> bool:
        return pair[0] * pair[1] <= self.product

    def __str__(self) -> str:
        return f"n1·n2 ≤ {self.product:,}"


class Statistic(ABC):
    """A two-sample statistic. In its texts, formulas stand between dollar signs."""

    name: str
    title: str
    symbol: str
    definition: str
    alternatives: tuple[str, ...] = ("two-sided", "less", "greater")
    """The default comes first."""
    curve_family: type[Curve]
    exact_regions: tuple[Within | ProductWithin, ...]
    """A cell is exact if any of these holds its sizes."""
    first_sample_parts: int = 1
    """n1 + 1 has to be a multiple of this."""
    is_symmetric: bool = False
    """Whether the null law is symmetric about its mean."""

    @abstractmethod
    def value(self, ordering: Ordering) -> Value:
        """The statistic of one ordering, straight from its definition."""

    @abstractmethod
    def scale(self, n1: int, n2: int) -> Scale:
        """How the scores of its law become values."""

    @abstractmethod
    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction]:
        """The mean and variance of the value, in closed form."""

    @abstractmethod
    def laws(self, pairs: Sequence[Pair], smallest_share: float) -> Iterator[tuple[Pair, Law]]:
        """The null law at each pair of sizes, in any order, so that one sweep can serve them all.

        ``smallest_share`` tells how far into the tails the caller means to look. It is a hint
        for speed: a law has to answer any question.
        """

    def law(self, n1: int, n2: int) -> Law:
        """The null law at one pair of sizes."""
        return next(self.laws([(n1, n2)], 0.01))[1]

    def curve(self, n1: int, n2: int) -> Curve:
        """The fitted curve at one pair of sizes."""
        try:
            return self.curve_family(*self.moments(n1, n2))
        except DegenerateCurveError as reason:
            raise TablegenError(
                f"{self.name} has no {self.curve_family.name} curve at n1 = {n1}, n2 = {n2}, "
                f"where {reason}; use the method auto or exact"
            ) from None

    def named(self, name: str) -> "Statistic | None":
        """The statistic that a name stands for, if it is this one or of its family."""
        return self if name == self.name else None

    def listed(self) -> dict[str, str]:
        """Its entry in the list of statistics."""
        return {
            "statistic": self.name,
            "title": self.title,
            "sizes": str(self.admitted[0]),
            "alternatives": ", ".join(self.alternatives),
            "fitted_curve": self.curve_family.name,
            "exact_limit": self.exact_limit,
            "definition": self.definition,
        }

    @property
    def description(self) -> str:
        """The definition, for a reader who has nothing else at hand."""
        return f"{SAMPLES} {self.definition}"

    @property
    def admitted(self) -> tuple[Admitted, Admitted]:
        """The sizes that n1 and n2 can have."""
        return Admitted("n1", self.first_sample_parts, self.name), Admitted("n2")

    @property
    def exact_limit(self) -> str:
        return ", or ".join(map(str, self.exact_regions))

    def is_exact(self, pair: Pair) -> bool:
        return any(pair in region for region in self.exact_regions)

    def out_of_reach(self, pair: Pair, remedy: str) -> TablegenError:
        """The error for a request that needs the exact law past its limit."""
        return TablegenError(
            f"{self.name} at n1 = {pair[0]:,}, n2 = {pair[1]:,} is past the exact limit "
            f"({self.exact_limit}); {remedy}"
        )

    def read_pair(self, n1: object, n2: object) -> Pair:
        first, second = self.admitted
        return read_size(n1, first), read_size(n2, second)

    def read_alternative(self, alternative: object) -> str:
        """The alternative that was named, or the default for None."""
        if alternative is None:
            return self.alternatives[0]
        if folded(alternative) not in self.alternatives:
            raise TablegenError(
                f"{self.name} has no alternative {quoted(alternative)}; "
                f"use {either(self.alternatives)}"
            )
        return folded(alternative)


def interval_counts(ordering: Ordering, intervals: int) -> list[int]:
    """How many of y fall in each interval, when evenly spaced values of x cut the line."""
    stride = (sum(ordering) + 1) // intervals
    counts, passed = [0] * intervals, 0
    for is_x in ordering:
        if is_x:
            passed += 1
        else:
            counts[passed // stride] += 1
    return counts
