"""A SciPy distribution as a family."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.core.errors import TablegenError
from tablegen.reading.intervals import Span
from tablegen.statistics.lal.boundaries import real_edges, require_within, whole_cuts
from tablegen.statistics.lal.differences import numerical_scores
from tablegen.statistics.lal.model import Array, Model, Ruler, from_tails, midpoints, ruler_for
from tablegen.statistics.lal.reading import listed, read_named, read_real, require_positive, shown

_TRIAL_SHAPES = (2.0, 0.5, 5.0, 0.1, 1.0, 20.0, -0.2, 0.9, 0.01)
_MOST_TRIALS = 130
# A tail that SciPy finds as 1 - cdf keeps seven digits down to here.
_LEAST_SUBTRACTED_TAIL = 1e-9


def unfrozen(family: object) -> Any:
    """The SciPy distribution that ``family`` is or was frozen from, or None."""
    from scipy.stats import rv_continuous, rv_discrete

    candidates = family, getattr(family, "dist", None)
    return next((one for one in candidates if isinstance(one, rv_continuous | rv_discrete)), None)


class ScipyFamily(Model):
    """The point is the free shapes, then the location and the log of the scale on the ruler."""

    def __init__(
        self, family: Any, spans: Sequence[Span], proportions: Array, start: object, fixed: object
    ) -> None:
        from scipy.stats import rv_discrete

        self._law = unfrozen(family)
        self._is_discrete = isinstance(self._law, rv_discrete)
        self._shapes: list[str] = (self._law.shapes or "").replace(",", " ").split()
        self._names = [*self._shapes, "loc", *([] if self._is_discrete else ["scale"])]
        frozen = _frozen_values(family, self._names) if family is not self._law else {}
        held = read_named(fixed, "fixed", self._names)
        if self._is_discrete:
            held.setdefault("loc", frozen.get("loc", Fraction(0)))
        super().__init__(str(self._law.name), self._names, held, len(spans))
        self._guesses = frozen | _read_start(start, self.free) | held
        require_positive(self._guesses, "scale")
        if self._is_discrete:
            if held["loc"].denominator != 1:
                raise TablegenError(f"loc must be a whole number, not {shown(held['loc'])}")
            self._ruler = Ruler(held["loc"], Fraction(1))
            self._edges = np.array(whole_cuts(spans, int(held["loc"])), dtype=float) - 1
        else:
            edges, self.warnings = real_edges(spans)
            self._ruler = ruler_for(edges, proportions, held.get("loc"), held.get("scale"))
            self._edges = self._ruler.measure(edges)
        self._is_free = np.array([name in self.free for name in self._names])
        self._given = np.array([self._coordinate(name) for name in self._names])
        self._check(spans, self.starts(proportions))

    def _coordinate(self, name: str) -> float:
        """The coordinate of a value that the user gave, or NaN."""
        if name not in self._guesses:
            return np.nan
        value = self._guesses[name]
        if name == "loc":
            return float(self._ruler.measure([value])[0])
        return float(np.log(float(value / self._ruler.unit)) if name == "scale" else value)

    def _arguments(self, point: Array) -> Array:
        arguments = self._given.copy()
        arguments[self._is_free] = point
        if not self._is_discrete:
            arguments[-1] = np.exp(arguments[-1])
        return arguments

    def _support(self, point: Array) -> Array:
        return np.array(self._law.support(*self._arguments(point)), dtype=float)

    def _check(self, spans: Sequence[Span], starts: list[Array]) -> None:
        """Refuse parameters that cannot be fitted, and classes that no parameters can reach."""
        if not starts:
            raise TablegenError(
                f"found no valid values of {', '.join(self._shapes)} for the {self.name} family; "
                f"give valid ones in start or fixed"
            )
        supports = [self._support(point) for point in starts]
        for name, axis in zip(self.free, np.eye(len(self.free)), strict=True):
            nudged = [self._support(starts[0] + nudge * axis) for nudge in (-1e-3, 1e-3)]
            if np.isnan(nudged).all():
                raise TablegenError(
                    f"{name} of the {self.name} family takes only whole values and cannot be "
                    f"fitted; hold it with fixed={{'{name}': ...}}"
                )
            supports += nudged
        least, greatest = np.nanmin(supports, axis=0), np.nanmax(supports, axis=0)
        lowest, highest = np.where(least == greatest, least, [-np.inf, np.inf])
        # A discrete edge is the last value of its class, so the lowest value may be one.
        require_within(spans, list(self._edges), lowest - self._is_discrete, highest, self.name)

    def _tails(self, point: Array) -> tuple[Array, Array]:
        arguments = self._arguments(point)
        try:
            return self._law.cdf(self._edges, *arguments), self._law.sf(self._edges, *arguments)
        except (ArithmeticError, RuntimeError, ValueError):  # SciPy gives up at wild parameters.
            return self._edges * np.nan, self._edges * np.nan

    def probabilities(self, point: Array) -> Array:
        return from_tails(*self._tails(point))

    def incalculable(self, point: Array) -> NDArray[np.bool_]:
        below, above = self._tails(point)
        is_rough = (above == 1 - below) & (above < _LEAST_SUBTRACTED_TAIL)
        return np.asarray(super().incalculable(point) | np.append(False, is_rough), dtype=bool)

    def scores(self, point: Array, probabilities: Array) -> Array:
        return numerical_scores(self.probabilities, point, probabilities)

    def starts(self, proportions: Array) -> list[Array]:
        given = self._given[self._is_free]
        points = [] if np.isnan([*given, *self._support(given)]).any() else [given]
        for shapes in self._trial_shapes(proportions):
            if not np.isnan(self._law.support(*shapes)).any():
                placings = self._placings(shapes, proportions)
                points += [np.array([*shapes, *placing])[self._is_free] for placing in placings]
        return points

    def _trial_shapes(self, proportions: Array) -> list[tuple[float, ...]]:
        trials: Sequence[float] = _TRIAL_SHAPES
        if self._is_discrete:
            mean = max(abs(float(proportions @ midpoints(self._edges + 0.5))), 0.01)
            trials = [*trials, mean, 1 / (1 + mean)]
        given = self._given[: len(self._shapes)]
        each = max(2, int(_MOST_TRIALS ** (1 / max(1, np.isnan(given).sum()))))
        return list(product(*(trials[:each] if np.isnan(one) else [one] for one in given)))

    def _placings(self, shapes: Sequence[float], proportions: Array) -> list[tuple[float, ...]]:
        """Locations and log scales that put the family's bulk where the sample's is."""
        if self._is_discrete:
            return [(0.0,)]
        cumulative = np.cumsum(proportions)[:-1]
        places = np.searchsorted(cumulative, [0.1, 0.5, 0.9]).clip(0, len(cumulative) - 1)
        edges = self._edges[places]
        try:
            quantiles = self._law.ppf(cumulative[places].clip(0.01, 0.99), *shapes)
        except (ArithmeticError, RuntimeError, ValueError):
            return [(0.0, 0.0)]
        if "loc" in self.free:
            scale = np.ptp(edges) / np.ptp(quantiles)
        else:
            scale = np.linalg.norm(edges) / np.linalg.norm(quantiles)
        if "scale" not in self.free or not 0 < scale < np.inf:
            scale = 1
        # The wider ones serve when the family's range would miss a class that has counts.
        scales = [scale, 3 * scale, 30 * scale] if "scale" in self.free else [scale]
        return [(edges[at] - one * quantiles[at], np.log(one)) for one in scales for at in (0, 1)]

    def values(self, point: Array) -> list[float]:
        convert = {"loc": self._ruler.location, "scale": self._ruler.scale}
        return [convert.get(name, float)(one) for name, one in zip(self.free, point, strict=True)]


def _frozen_values(frozen: Any, names: Sequence[str]) -> dict[str, Fraction]:
    given = {"loc": 0, "scale": 1} | dict(zip(names, frozen.args, strict=False)) | frozen.kwds
    return {name: read_real(given[name], f"{name} of the frozen distribution") for name in names}


def _read_start(start: object, free: Sequence[str]) -> dict[str, Fraction]:
    if start is not None and not isinstance(start, Mapping):
        values = listed(start, "start")
        if len(values) != len(free):
            raise TablegenError(
                f"start has {len(values)} values; give one for each of {', '.join(free)}"
            )
        start = dict(zip(free, values, strict=True))
    return read_named(start, "start", free)
