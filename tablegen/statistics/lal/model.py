"""A family as the fit sees it: class probabilities as a function of a point."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tablegen.core.errors import TablegenError

Array = NDArray[np.float64]

# A smaller probability is treated as 0, so that Pearson's sum cannot overflow.
LEAST_PROBABILITY = 1e-290


class Model(ABC):
    """A point has a coordinate for each free parameter, on any scale that suits the search."""

    # Whether the likelihood is known to have no peak but the highest.
    has_one_peak = False

    def __init__(
        self, name: str, parameters: Sequence[str], fixed: Mapping[str, Fraction], size: int
    ) -> None:
        self.name = name
        self.fixed = dict(fixed)
        self.free = [parameter for parameter in parameters if parameter not in fixed]
        self.warnings: tuple[str, ...] = ()
        if not self.free:
            raise TablegenError(
                f"the {name} family has no parameter left to compare; leave at least one free"
            )
        if len(self.free) >= size:
            raise TablegenError(
                f"the {name} family has {len(self.free)} parameters, but {size} classes determine "
                f"at most {size - 1}; use more classes or hold a parameter fixed"
            )

    @abstractmethod
    def probabilities(self, point: Array) -> Array:
        """The probability of each class; NaN where the point is outside the family."""

    @abstractmethod
    def scores(self, point: Array, probabilities: Array) -> Array:
        """The derivatives of log p, with a row for each class and a column for each coordinate."""

    @abstractmethod
    def starts(self, proportions: Array) -> list[Array]:
        """Points from which to seek the fit to these proportions of a sample."""

    @abstractmethod
    def values(self, point: Array) -> list[float]:
        """The free parameters in the user's units."""

    def incalculable(self, point: Array) -> NDArray[np.bool_]:
        """The classes whose probability is too small to have reliable digits."""
        return ~(self.probabilities(point) > LEAST_PROBABILITY)


@dataclass(frozen=True)
class Ruler:
    """An origin and a unit. It converts exactly, so a shift of the limits costs no digits."""

    origin: Fraction
    unit: Fraction

    def measure(self, values: Sequence[Fraction]) -> Array:
        return np.array([float((value - self.origin) / self.unit) for value in values])

    def location(self, measured: float) -> float:
        return float(self.origin + self.unit * Fraction(measured))

    def scale(self, logarithm: float) -> float:
        return float(self.unit) * float(np.exp(logarithm))


def ruler_for(
    edges: Sequence[Fraction], proportions: Array, origin: Fraction | None, unit: Fraction | None
) -> Ruler:
    """A ruler on which the data are of size about 1, unless its origin or unit is given."""
    places = np.searchsorted(np.cumsum(proportions), [0.25, 0.5, 0.75]).clip(0, len(edges) - 1)
    low, middle, high = (edges[place] for place in places)
    origin = middle if origin is None else origin
    distances = [abs(edge - origin) for edge in edges if edge != origin]
    spread = max(abs(low - origin), abs(high - origin)) or min(distances, default=Fraction(1))
    return Ruler(origin, unit or spread)


def from_tails(below: Array, above: Array) -> Array:
    """Class probabilities from both tails at each boundary. Each comes from its smaller tail."""
    below, above = np.concatenate([[0], below, [1]]), np.concatenate([[1], above, [0]])
    return np.where(below[1:] < above[:-1], below[1:] - below[:-1], above[:-1] - above[1:]).clip(0)


def scores_from(tail_slopes: Array, probabilities: Array) -> Array:
    """Scores from the derivatives of the upper tail at each boundary, a row for each coordinate."""
    ends = np.zeros((len(tail_slopes), 1))
    slopes = -np.diff(np.concatenate([ends, tail_slopes, ends], axis=1))
    return np.where(probabilities > LEAST_PROBABILITY, slopes / probabilities, 0).T


def midpoints(edges: Array) -> Array:
    """A typical value for each class. An outer class is taken to be as wide as its neighbour."""
    first, last = np.diff(edges)[[0, -1]] if len(edges) > 1 else (1, 1)
    limits = np.concatenate([[edges[0] - first], edges, [edges[-1] + last]])
    middles: Array = (limits[:-1] + limits[1:]) / 2
    return middles
