"""A family that the user gives as a function from parameters to class probabilities."""

from collections.abc import Callable, Mapping

import numpy as np

from tablegen.core.errors import TablegenError, quoted
from tablegen.statistics.lal.differences import numerical_scores
from tablegen.statistics.lal.model import Array, Model
from tablegen.statistics.lal.reading import listed, read_named, read_real

MOST_PARAMETERS = 20
_SUM_TOLERANCE = 1e-9
# A last class computed as 1 minus the others can round to just below 0.
_ROUNDING = 1e-15


class FunctionFamily(Model):
    """The point is the user's vector, less its fixed entries."""

    def __init__(
        self, function: Callable[[Array], object], size: int, start: object, fixed: object
    ) -> None:
        if start is None:
            raise TablegenError("a function needs start; give a first guess at each parameter")
        if not isinstance(start, Mapping):
            start = {f"theta[{place}]": one for place, one in enumerate(listed(start, "start"))}
        if not 1 <= len(start) <= MOST_PARAMETERS:
            raise TablegenError(
                f"start must hold from 1 to {MOST_PARAMETERS} values, not {len(start)}"
            )
        guesses = {str(name): read_real(one, f"{name} in start") for name, one in start.items()}
        name = str(getattr(function, "__name__", ""))
        held = read_named(fixed, "fixed", list(guesses))
        super().__init__(name if name.isidentifier() else "custom", list(guesses), held, size)
        self._function, self._size = function, size
        self._vector = np.array([float(value) for value in (guesses | held).values()])
        self._is_free = np.array([name in self.free for name in guesses])
        try:
            self._checked(self._vector.copy())
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            reason = error if isinstance(error, TablegenError) else f"raises {quoted(repr(error))}"
            raise TablegenError(
                f"at start {quoted(self._vector.tolist())} the function {reason}; it must take "
                f"one vector and return {size} probabilities that add up to 1"
            ) from error

    def _checked(self, vector: Array) -> Array:
        found = np.asarray(self._function(vector), dtype=float)
        if found.shape != (self._size,):
            raise TablegenError(f"returns an array of shape {found.shape}")
        if not found.min() >= -_ROUNDING:
            raise TablegenError(f"returns the value {found.min()}")
        if not abs(found.sum() - 1) <= _SUM_TOLERANCE:
            raise TablegenError(f"returns values that add up to {found.sum()}")
        probabilities: Array = found.clip(0) / found.sum()
        return probabilities

    def probabilities(self, point: Array) -> Array:
        vector = self._vector.copy()
        vector[self._is_free] = point
        try:
            return self._checked(vector)
        except (ArithmeticError, ValueError):  # The search has left the family.
            return np.full(self._size, np.nan)

    def scores(self, point: Array, probabilities: Array) -> Array:
        return numerical_scores(self.probabilities, point, probabilities)

    def starts(self, proportions: Array) -> list[Array]:
        return [self._vector[self._is_free]]

    def values(self, point: Array) -> list[float]:
        return [float(value) for value in point]
