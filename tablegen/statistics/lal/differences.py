"""Scores by central differences, for families whose derivatives are not known."""

from collections.abc import Callable
from math import log2

import numpy as np

from tablegen.statistics.lal.model import LEAST_PROBABILITY, Array

# The first step changes some log p by about this share, whatever the parameter's unit.
_CHANGE = 4e-3
# A rarer class may be mere rounding error, so it has no say in the step.
_RARE = 1e-10
_AGREEMENT = 1e-9
_MOST_RESIZINGS = 40
_MOST_HALVINGS = 10


def numerical_scores(function: Callable[[Array], Array], point: Array, centre: Array) -> Array:
    """The derivatives of log ``function`` at ``point``, where its value is ``centre``."""
    return np.array([_along(function, point, centre, axis) for axis in np.eye(len(point))]).T


def _along(function: Callable[[Array], Array], point: Array, centre: Array, axis: Array) -> Array:
    def quotient(step: float) -> Array:
        ahead, behind = function(point + step * axis), function(point - step * axis)
        # Far in a tail log p is nearly a polynomial, and p is not.
        positive = np.minimum(ahead, behind) > LEAST_PROBABILITY
        change = np.where(positive, np.log(ahead / behind), (ahead - behind) / centre)
        return np.where(centre > LEAST_PROBABILITY, change, 0) / (2 * step)

    step, coarse = _first_step(quotient, centre, abs(float(point @ axis)))
    fine = quotient(step / 2)
    previous = best = (4 * fine - coarse) / 3
    least_error = np.inf
    # Richardson's extrapolation, until two rounds agree or rounding error takes over.
    for halvings in range(2, _MOST_HALVINGS):
        coarse, fine = fine, quotient(step / 2**halvings)
        current = (4 * fine - coarse) / 3
        error = float(np.sqrt(centre @ (current - previous) ** 2 / (centre @ current**2)))
        if error < least_error:
            best, least_error = (16 * current - previous) / 15, error
        if not _AGREEMENT < error <= 4 * least_error:
            break
        previous = current
    return best


def _first_step(
    quotient: Callable[[float], Array], centre: Array, size: float
) -> tuple[float, Array]:
    """A step that stays inside the family, and its quotient. A power of 2 is added exactly."""
    weights = np.where(centre > _RARE, 1 / np.maximum(1, -np.log(centre)), 0)
    step, too_long = 2.0 ** (round(log2(size or 1)) - 8), np.inf
    found = step, np.full(len(centre), np.nan)
    for _ in range(_MOST_RESIZINGS):
        slopes = quotient(step)
        ratio = step * np.max(weights * np.abs(slopes)) / _CHANGE
        if not np.isfinite(ratio):
            step, too_long = step / 16, step
            continue
        found = step, slopes
        if ratio > 4:
            too_long = step
        resized = step * 2.0 ** np.clip(-np.round(np.log2(ratio)), -10, 10)
        if 1 / 4 <= ratio <= 4 or resized >= too_long:
            break
        step = resized
    return found
