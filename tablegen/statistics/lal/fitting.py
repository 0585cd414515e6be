"""Grouped maximum likelihood (eq. 18).

General optimisers stop when the likelihood stops changing, which settles half the digits and
also happens on the way to a boundary. So the fit solves eq. 18 itself, by scoring, and counts as
found only when a further step would change no class's log probability. On the way to a boundary
some probability keeps falling by a constant factor.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tablegen.core.errors import TablegenError, quoted
from tablegen.statistics.lal.model import LEAST_PROBABILITY, Array, Model

_MOST_STEPS = 150
_MOST_HALVINGS = 40
# Changes in log p: at which to stop, to accept when rounding stops progress, and below which the
# likelihood is too flat to judge a step.
_SETTLED, _ACCEPTED, _SHORT = 1e-13, 1e-8, 1e-5
# The least ratio of singular values, with each parameter scaled to unit information.
_SINGULAR = 1e-6
_NUDGE = 1e-5
_VANISHING = 1e-250


class NoFitError(TablegenError):
    """The likelihood has no regular maximum that the search can reach."""


@dataclass(frozen=True)
class Fit:
    """A model at a point, in coordinates in which Lal's matrix P is the identity.

    The columns of ``axes`` are those coordinates' unit steps, and ``scores`` holds the
    derivatives of log p along them. So v' P^-1 v is a plain sum of squares.
    """

    point: Array
    probabilities: Array
    axes: Array
    scores: Array


def maximise(
    model: Model, proportions: Array, names: Sequence[str], also_from: Sequence[Array] = ()
) -> Fit:
    """The fit to the ``proportions`` of a sample in the classes called ``names``."""
    start = min(
        [*model.starts(proportions), *also_from], key=lambda one: _loss(model, proportions, one)
    )
    search = _Search(model, proportions, names)
    search.require_calculable(model.probabilities(start) > LEAST_PROBABILITY)
    try:
        return search.climb(start)
    except NoFitError as failure:
        if model.has_one_peak:
            raise
        try:
            return search.climb(_simplex(model, proportions, start))
        except NoFitError:
            raise failure from None


def _loss(model: Model, proportions: Array, point: Array) -> float:
    """The log likelihood ratio against a perfect fit, for each observation."""
    seen = proportions > 0
    probabilities = model.probabilities(point)
    if not (probabilities[seen] > LEAST_PROBABILITY).all() or np.isnan(probabilities).any():
        return np.inf
    return float(proportions[seen] @ np.log(proportions[seen] / probabilities[seen]))


def _simplex(model: Model, proportions: Array, start: Array) -> Array:
    """A better start, found without derivatives, which mislead at saddles and corners."""
    from scipy.optimize import minimize

    def loss(point: Array) -> float:
        return _loss(model, proportions, point)

    found = minimize(loss, start, method="Nelder-Mead", options={"xatol": np.inf, "fatol": 1e-10})
    return np.asarray(found.x, dtype=float)


@dataclass(frozen=True)
class _Search:
    model: Model
    proportions: Array
    names: Sequence[str]

    def climb(self, point: Array) -> Fit:
        """Fisher's scoring, with Newton's steps where a poor fit makes scoring slow."""
        previous = np.inf
        use_newton = False
        for steps in range(_MOST_STEPS):
            fit = self._at(point, is_start=steps == 0)
            gradient = fit.scores.T @ (self.proportions - fit.probabilities)
            sizes = np.maximum(1, -np.log(fit.probabilities))
            change = float(np.max(np.abs(fit.scores @ gradient) / sizes))
            if change <= _SETTLED or (use_newton and previous / 2 < change <= _ACCEPTED):
                if not self.model.has_one_peak and self._curvature(fit) is None:
                    break
                self.require_calculable(~self.model.incalculable(point))
                return fit
            use_newton = use_newton or previous / 10 < change < 0.1 or steps >= 20
            curvature = self._curvature(fit) if use_newton else None
            step = gradient if curvature is None else np.linalg.solve(curvature, gradient)
            length = max(1.0, float(np.linalg.norm(step)))
            ahead = self._advance(point, fit.axes @ step / length, change)
            if ahead is None:
                break
            point, previous = ahead, change
        raise self._diverges(point)

    def require_calculable(self, is_calculable: NDArray[np.bool_]) -> None:
        """Refuse counts in a class to which the family gives next to no probability."""
        lost = np.flatnonzero((self.proportions > 0) & ~is_calculable)
        if len(lost):
            raise NoFitError(
                f"class {quoted(self.names[lost[0]])} has counts, but its probability under the "
                f"{self.model.name} family is 0 or too small to compute; merge it with its "
                f"neighbours or choose another {'family' if self.model.has_one_peak else 'start'}"
            )

    def _at(self, point: Array, is_start: bool) -> Fit:
        probabilities = self.model.probabilities(point)
        scores = self.model.scores(point, probabilities)
        root = np.sqrt(probabilities)[:, None] * scores  # P = root' root
        if not np.isfinite(root).all():
            raise self._diverges(point)
        lengths = np.linalg.norm(root, axis=0)
        if lengths.all():
            _, values, rotation = np.linalg.svd(root / lengths, full_matrices=False)
            if values[-1] > _SINGULAR * values[0]:
                axes = rotation.T / values / lengths[:, None]
                return Fit(point, probabilities, axes, scores @ axes)
        if self.model.has_one_peak or not is_start:
            raise self._diverges(point)
        raise NoFitError(
            f"the information matrix of the {self.model.name} family is singular, so these classes "
            f"do not determine {', '.join(self.model.free)}; hold a parameter fixed or give "
            f"another start"
        )

    def _curvature(self, fit: Fit) -> Array | None:
        """The observed information along the fit's axes, if it is that of a peak."""

        def gradient(point: Array) -> Array:
            probabilities = self.model.probabilities(point)
            return (self.proportions - probabilities) @ self.model.scores(point, probabilities)

        here = fit.scores.T @ (self.proportions - fit.probabilities)
        rows = [here - gradient(fit.point + _NUDGE * axis) @ fit.axes for axis in fit.axes.T]
        matrix: Array = np.add(rows, np.transpose(rows)) / (2 * _NUDGE)
        is_peak = np.isfinite(matrix).all() and np.linalg.eigvalsh(matrix)[0] > 0
        return matrix if is_peak else None

    def _advance(self, point: Array, step: Array, change: float) -> Array | None:
        """The point after the longest part of ``step`` that improves the fit."""
        bar = np.inf if change < _SHORT else _loss(self.model, self.proportions, point) + 1e-15
        for halvings in range(_MOST_HALVINGS):
            ahead: Array = point + step / 2**halvings
            if _loss(self.model, self.proportions, ahead) < bar:
                return ahead
        return None

    def _diverges(self, point: Array) -> NoFitError:
        self.require_calculable(~(self.model.probabilities(point) <= _VANISHING))
        remedy = "use classes that spread the counts more, or another family"
        if not self.model.has_one_peak:
            remedy = "hold a parameter fixed, or try another start or family"
        return NoFitError(
            f"the fit of the {self.model.name} family does not converge, or runs to a boundary "
            f"of its parameters; {remedy}"
        )
