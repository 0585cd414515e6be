"""What a statistic has to say about itself."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, sqrt

from tablegen.errors import TablegenError, either, folded, quoted
from tablegen.laws.curves import Curve, DegenerateCurveError, MomentCurve
from tablegen.laws.law import Doubles, Law, Pair, Proposals, Side, sliced
from tablegen.sizes import Admitted, read_size
from tablegen.statistics._limits import Limit
from tablegen.statistics._pooled import Pooled

SAMPLES = "The sample $x$ has $n1$ values, and $y$ has $n2$."

SIDES = {"two-sided": (Side.LOWER, Side.UPPER), "less": (Side.LOWER,), "greater": (Side.UPPER,)}

Value = int | Fraction
Region = tuple[Pair, Value | None, Value | None]
"""Sizes, with their lower and upper critical values."""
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

    def region(self, lower: Value | None, upper: Value | None) -> dict[Side, int]:
        """The innermost score that each of these critical values rejects."""
        ends = zip(Side, (lower, upper), strict=True)
        return {side: self.score_from(side, end) for side, end in ends if end is not None}


@dataclass(frozen=True)
class Observation:
    """What a statistic makes of two samples."""

    statistic: "Statistic"
    """The one whose null law applies, which is conditional on the ties where they matter."""
    pair: Pair
    values: Sequence[Value]
    """In rising order: one value, or those that ways of breaking the ties give."""
    remark: str = ""


class Statistic(ABC):
    """A two-sample statistic. In its texts, formulas stand between dollar signs."""

    name: str
    aliases: tuple[str, ...] = ()
    """Its other usual names. One that two statistics list is answered with both."""
    namesake: tuple[str, str] | None = None
    """A name that it shares with a test that is not offered, and what that test is."""
    title: str
    symbol: str
    definition: str
    hypothesis: str = "both samples come from one population"
    alternatives: tuple[str, ...] = ("two-sided", "less", "greater")
    """The default comes first."""
    curve_family: type[Curve]
    exact_regions: tuple[Limit, ...]
    """A cell is exact if any of these holds its sizes."""
    first_sample_parts: int = 1
    """n1 + 1 has to be a multiple of this."""
    is_symmetric: bool = False
    """Whether the null law is symmetric about its mean."""
    is_exchangeable: bool = False
    """Whether the law of the score stays the same when the two sizes are exchanged."""
    needs_equal_sizes: bool = False
    takes_least_probable: bool = False
    """Whether its two-sided test is Fisher's, and not one of two equal tails."""
    estimates_shift: bool = False
    """Whether its score is U, so that its critical values give an interval for a shift."""
    tie_rules: tuple[str, ...] = ()
    """The ways of treating ties that a user can choose from, the default first."""

    @abstractmethod
    def value(self, ordering: Ordering) -> Value:
        """The statistic of one ordering, straight from its definition."""

    @abstractmethod
    def scale(self, n1: int, n2: int) -> Scale:
        """How the scores of its law become values."""

    def moments(self, n1: int, n2: int) -> tuple[Fraction, Fraction] | None:
        """The mean and variance of the value, where they have a closed form."""
        return None

    def further_moments(self, n1: int, n2: int) -> dict[str, tuple[str, Fraction]]:
        """Other figures of the null law, each under a key and with its name in words."""
        return {}

    @abstractmethod
    def law(self, n1: int, n2: int, smallest_share: float = 0.01) -> Law:
        """The null law at one pair of sizes.

        ``smallest_share`` tells how far into the tails the caller means to look. It is a hint
        for speed: a law has to answer any question.
        """

    def proposals(self, pairs: Sequence[Pair], side: Side, shares: Doubles) -> Proposals | None:
        """Critical scores for many sizes at once, where that is faster than law by law."""
        return None

    def batches(self, pairs: Sequence[Pair], shares: Doubles) -> list[list[Pair]]:
        """The pairs in groups that can be solved apart; those that share a sweep stay together."""
        return sliced(pairs, lambda n1, n2: self._seconds(n1, n2) + 5e-5 * len(shares))

    def _seconds(self, n1: int, n2: int) -> float:
        """Roughly how long one law takes. It sizes the batches, and never changes a result."""
        return 1e-4 + 1e-6 * sqrt(n1 + n2)

    def directed(self, alternative: str) -> "Statistic":
        """The statistic that serves an alternative, where each has its own."""
        return self

    def sides(self, alternative: str) -> tuple[Side, ...]:
        """The tails in which it rejects."""
        return SIDES[alternative]

    def meaning(self, alternative: str, x: str, y: str) -> str:
        """What a one-sided alternative says of the samples with these names."""
        return f"{x} tends to be {alternative} than {y}"

    def observe(self, pooled: Pooled, tie_rule: str | None) -> Observation:
        """The statistic of two samples. By default no value may occur in both."""
        if pooled.shared:
            raise TablegenError(
                f"{self.name} cannot take a value that occurs in both samples, and there are "
                f"{pooled.shared}; use mann-whitney, or record more digits"
            )
        return Observation(self, pooled.pair, [self.value(pooled.ordering())])

    def details(self, pair: Pair, value: Value) -> dict[str, tuple[str, Fraction | float]]:
        """Figures that a test reports beside its value, each under a key and with its name."""
        return dict(self.further_moments(*pair))

    def fitted_caution(self, regions: Iterable[Region]) -> str:
        """What a reader should know about these fitted critical values.

        A figure measured at some sizes is an example, and must not read as a bound for others.
        """
        return ""

    def fitted_remark(self, remark: str) -> str:
        """What becomes of an observation's remark when the test is fitted."""
        remark = remark.replace(_SO_CONSERVATIVE, "")  # The curve can undo that.
        return remark.replace(GIVEN_THE_TIES, "The curve's variance is corrected for the ties.")

    def grid_factor(self, n1: int, n2: int) -> int:
        """What a printed grid multiplies the value by, to show ``grid_symbol``."""
        return 1

    @property
    def grid_symbol(self) -> str:
        return self.symbol

    def curve(self, n1: int, n2: int) -> Curve:
        """The fitted curve at one pair of sizes."""
        try:
            return self._curve(n1, n2)
        except DegenerateCurveError as reason:
            raise TablegenError(
                f"{self.name} has no {self.curve_family.name} curve at n1 = {n1}, n2 = {n2}, "
                f"where {reason}; use the method auto or exact"
            ) from None

    def _curve(self, n1: int, n2: int) -> Curve:
        moments = self.moments(n1, n2)
        assert moments is not None
        assert issubclass(self.curve_family, MomentCurve)
        return self.curve_family(*moments)

    def named(self, name: str) -> "Statistic | None":
        """The statistic that a name stands for, if it is this one or of its family."""
        return self if name == self.name else None

    def listed(self) -> dict[str, str]:
        """Its entry in the list of statistics."""
        return {
            "statistic": self.name,
            "title": self.title,
            "sizes": "n1 = n2" if self.needs_equal_sizes else str(self.admitted[0]),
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
        return ", or ".join(map(str, self.exact_regions)) or "never"

    def is_exact(self, pair: Pair) -> bool:
        return any(pair in region for region in self.exact_regions)

    def out_of_reach(self, pair: Pair, remedy: str) -> TablegenError:
        """The error for a request that needs the exact law past its limit."""
        if not self.exact_regions:
            return TablegenError(
                f"{self.name} has no exact law, only its {self.curve_family.name} curve; "
                f"use the method auto in a table or test, or mann-whitney for the exact law of U"
            )
        return TablegenError(
            f"{self.name} at n1 = {pair[0]:,}, n2 = {pair[1]:,} is past the exact limit "
            f"({self.exact_limit}); {remedy}"
        )

    def read_pair(self, n1: object, n2: object) -> Pair:
        first, second = self.admitted
        pair = read_size(n1, first), read_size(n2, second)
        if self.needs_equal_sizes and pair[0] != pair[1]:
            raise self.unequal_sizes(f"n1 = {pair[0]} with n2 = {pair[1]}")
        return pair

    def unequal_sizes(self, given: str) -> TablegenError:
        return TablegenError(
            f"{self.name} needs n1 = n2, which rules out {given}; use equal sizes, or cvm"
        )

    def read_alternative(self, alternative: object) -> str:
        """The alternative that was named, or the default for None."""
        if alternative is None:
            return self.alternatives[0]
        if alternative_name(alternative) not in self.alternatives:
            raise TablegenError(
                f"{self.name} has no alternative {quoted(alternative)}; "
                f"use {either(self.alternatives)}"
            )
        return alternative_name(alternative)


def alternative_name(alternative: object) -> str:
    """As it is matched. R writes two.sided."""
    return re.sub(r"^two[ ._-]?(sided|tailed)$", "two-sided", folded(alternative))


def broken_ties(pooled: Pooled) -> str:
    """The remark for a statistic that ties between the samples leave open."""
    shared = "One value occurs" if pooled.shared == 1 else f"{pooled.shared:,} values occur"
    return (
        f"{shared} in both samples. Of all the ways to break these ties, the least significant "
        f"is reported{_SO_CONSERVATIVE}."
    )


_SO_CONSERVATIVE = ", so the test is conservative"
GIVEN_THE_TIES = (
    "The samples have ties, so the null law is taken given the ties; its critical values can "
    "differ from those of a table."
)
