"""What the rule asks of a curve that stands in for a null distribution."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Self

from tablegen.core.model import NullModel, Value
from tablegen.core.null import Side, Sizes

Region = tuple[Sizes, Value | None, Value | None]
"""Sizes, with their lower and upper critical values."""


class DegenerateCurveError(ArithmeticError):
    """No curve of the family has these moments. The message says why."""


class Curve(ABC):
    """An approximate null distribution of the statistic's value."""

    name: ClassVar[str]
    title: ClassVar[str]
    gives_whole_steps: ClassVar[bool] = False
    """Whether a critical value is a value of the statistic, and not the curve's own point."""
    end: ClassVar[int | None] = None
    """Where the curve stops, if the statistic can go further."""

    @classmethod
    def fitted_to(cls, null: NullModel, sizes: Sizes) -> Self:
        return cls(*sizes)

    @abstractmethod
    def tail(self, side: Side, value: Value) -> float:
        """The fitted probability of ``value`` or beyond. This alone decides what is rejected."""

    @abstractmethod
    def point(self, side: Side, level: float) -> Fraction:
        """The value at which ``tail`` is ``level``, as nearly as doubles give it."""


@dataclass(frozen=True)
class Approximation:
    """``caution`` says what a reader should know about some fitted critical values.

    A figure measured at some sizes is an example, and must not read as a bound for others.
    """

    family: type[Curve]
    caution: Callable[[Sequence[Region]], str] = lambda regions: ""
