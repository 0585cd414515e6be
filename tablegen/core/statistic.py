"""A statistic, as the parts that its file puts together. Formulas stand between dollar signs."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from tablegen.core.design import Design, Option, Remark
from tablegen.core.errors import TablegenError, either, folded, quoted
from tablegen.core.model import NEVER, Curve, Figures, Limit, NullModel, Region, Value
from tablegen.core.null import Side, Sizes

Alternatives = Mapping[str, tuple[Side, ...]]
"""The tails in which each rejects. The default comes first."""
LESS: Alternatives = {"less": (Side.LOWER,)}
GREATER: Alternatives = {"greater": (Side.UPPER,)}
EITHER: Alternatives = {"two-sided": (Side.LOWER, Side.UPPER), **LESS, **GREATER}
ORDERED: Alternatives = {**GREATER, **LESS, **EITHER}


@dataclass(frozen=True, kw_only=True)
class Notation:
    title: str
    symbol: str
    definition: str
    question: str = ""
    """The one that it answers."""
    in_practice: str = ""
    """A formula to work it out by, where the definition is in words alone."""
    source: str = ""
    """The reference, as in "Mood, A. M. (1950). *Title in italics*. Publisher", with any pages."""
    mirror: str = ""
    """If it is symmetric, a formula for its mirror image about the middle."""
    hypothesis: str = ""
    meanings: Mapping[str, str] = field(default_factory=dict)
    """Of the one-sided alternatives. Without these or a hypothesis, the design's words serve."""
    multiples: Mapping[str, Callable[..., int]] = field(default_factory=dict)
    """What tables multiply it by, so as to have whole numbers."""
    multiple_in_grids: str = ""
    """The one of those that our own grids take, if any."""
    caution: Callable[[Sequence[Region]], str] = lambda regions: ""
    """On these fitted values. A figure measured at other sizes must not read as a bound."""
    mentions: str = ""
    """A pattern for how a caption speaks of it. By default, the first word of its name."""

    @property
    def test(self) -> str:
        """The title as it stands in a sentence that has the symbol already."""
        return re.sub("^The ", "the ", self.title.replace(f" {self.symbol} ", " "))


@dataclass(frozen=True)
class Observation:
    """What a statistic makes of data. Given ties, it can have another null model and limit."""

    sizes: Sizes
    values: Sequence[Value]
    """In rising order: one value, or those that ways of breaking the ties give."""
    remarks: Sequence[Remark] = ()
    null: NullModel | None = None
    limit: Limit | None = None
    details: Figures = field(default_factory=dict)
    curve: type[Curve] | None = None
    is_rounded: bool = False
    """Whether its values are irrational or measured, so that fractions only stand in for them."""
    further: Limit | None = None
    """With ``limit``, how far the method exact goes."""


class Candidates(Protocol):
    @property
    def total(self) -> int: ...
    def at(self, rank: int) -> Fraction | None:
        """The one that has ``rank`` others before it, or None if it is not finite."""


class Estimator(NamedTuple):
    """For a statistic whose index counts the candidates that exceed the parameter."""

    title: str
    parameter: str
    """It is filled in with the design's words."""
    candidates: Callable[[Any], Candidates]


@dataclass(frozen=True)
class Observer:
    """How a statistic is found from its design's data."""

    value: Callable[[Any], Value]
    """Of one of the design's outcomes, straight from the definition."""
    observe: Callable[..., Observation] | None = None
    """Of data that may have ties. It gets the statistic's options as keywords."""
    from_counts: Callable[..., Observation] | None = None
    """From the statistic and its options alone, where they take the place of the samples."""
    estimator: Estimator | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Procedure:
    """A test, as users name it and ``list`` shows it."""

    name: str
    aliases: tuple[str, ...] = ()
    """Its other usual names. One that two tests list is answered with both."""
    design: Design
    notation: Notation
    alternatives: Alternatives = field(default_factory=lambda: EITHER)
    limit: Limit
    further: Limit | None = None
    """How far the method exact goes, if that is further than auto."""
    curve: type[Curve]
    options: tuple[Option, ...] = ()
    run: Callable[..., Any] | None = None
    """If it has no table by size, its result from the samples, alpha and their source."""
    member: "Callable[[str], Procedure | None] | None" = None
    """If it stands for a family, the member that a name means."""
    usual_members: tuple[str, ...] = ()
    listing: Mapping[str, str] = field(default_factory=dict)
    """What ``list`` says of a family, in place of what it would say of this member."""

    def read_alternative(self, alternative: object) -> str:
        """The alternative that was named, or the default for None."""
        allowed = list(self.alternatives)
        name = allowed[0] if alternative is None else alternative_name(alternative)
        if name not in allowed:
            raise TablegenError(
                f"{self.name} has no alternative {quoted(alternative)}; use {either(allowed)}"
            )
        return name

    def out_of_reach(self, sizes: Sizes, remedy: str) -> TablegenError:
        """The error for a request that needs the exact distribution past its limit."""
        if self.limit is NEVER:
            return TablegenError(
                f"{self.name} has no exact distribution, only its {self.curve.name} curve; "
                f"use the method auto in a table or test, or the plot of one cell"
            )
        return TablegenError(
            f"{self.name} at {self.design.spelled(sizes)} is past the exact limit "
            f"({(self.further or self.limit).text}); {remedy}"
        )

    def can_be_exact(self, sizes: Sizes) -> bool:
        return (self.further or self.limit).holds(*sizes)


@dataclass(frozen=True, kw_only=True, eq=False)
class Statistic(Procedure):
    """A test that has critical values by size."""

    null: NullModel
    observer: Observer
    directed: "Callable[[str], Statistic] | None" = None
    """The statistic that serves an alternative, where each has its own."""
    place: int | None = None
    """Among the tables of the default appendix, if it is one of them."""
    is_common: bool = False
    """Whether ``verify`` should think of it first, for a table that has no name."""

    @property
    def description(self) -> str:
        """The definition, for a reader who has nothing else at hand."""
        return f"{self.design.samples} {self.notation.definition}"

    def hypothesis(self, words: Mapping[str, str]) -> str:
        return (self.notation.hypothesis or self.design.hypothesis).format_map(words)


def alternative_name(alternative: object) -> str:
    """As it is matched. R writes two.sided."""
    return re.sub(r"^two[ ._-]?(sided|tailed)$", "two-sided", folded(alternative))
