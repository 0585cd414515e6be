"""The normal, exponential, Poisson and binomial families, with their derivatives in closed form."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from tablegen.core.errors import TablegenError, quoted
from tablegen.reading.intervals import Span
from tablegen.statistics.lal.boundaries import last_value, real_edges, require_within, whole_cuts
from tablegen.statistics.lal.model import (
    Array,
    Model,
    from_tails,
    midpoints,
    ruler_for,
    scores_from,
)
from tablegen.statistics.lal.reading import read_named, require_positive, shown

# SciPy's binomial tails have a relative error of about 1e-16 for each trial.
MOST_TRIALS = 10**6
# Added to the logarithm of a first guess, since midpoints mislead when classes are very unequal.
_SHIFTS = (0.0, -3.0, 3.0)


class Normal(Model):
    """The point is the mean and the logarithm of the standard deviation, on the ruler."""

    has_one_peak = True

    def __init__(self, spans: Sequence[Span], proportions: Array, fixed: object) -> None:
        names = ("mean", "sd")
        super().__init__("normal", names, read_named(fixed, "fixed", names), len(spans))
        require_positive(self.fixed, "sd")
        edges, self.warnings = real_edges(spans)
        self._ruler = ruler_for(edges, proportions, self.fixed.get("mean"), self.fixed.get("sd"))
        self._edges = self._ruler.measure(edges)
        self._is_free = np.array([name in self.free for name in names])

    def _both(self, point: Array) -> Array:
        both = np.zeros(2)  # A fixed value is the ruler's origin or unit.
        both[self._is_free] = point
        return both

    def probabilities(self, point: Array) -> Array:
        from scipy.special import ndtr

        mean, log_sd = self._both(point)
        z = (self._edges - mean) / np.exp(log_sd)
        return from_tails(ndtr(z), ndtr(-z))

    def scores(self, point: Array, probabilities: Array) -> Array:
        mean, log_sd = self._both(point)
        z = (self._edges - mean) / np.exp(log_sd)
        density = np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
        slopes = np.array([density / np.exp(log_sd), z * density])
        return scores_from(slopes[self._is_free], probabilities)

    def starts(self, proportions: Array) -> list[Array]:
        values = midpoints(self._edges)
        mean = proportions @ values if "mean" in self.free else 0
        log_sd = np.log(proportions @ (values - mean) ** 2 or 1) / 2
        guesses = [(mean, log_sd + shift) for shift in _SHIFTS] + [(0, 0)]
        return [np.array(guess, dtype=float)[self._is_free] for guess in guesses]

    def values(self, point: Array) -> list[float]:
        mean, log_sd = self._both(point)
        found = {"mean": self._ruler.location(mean), "sd": self._ruler.scale(log_sd)}
        return [found[name] for name in self.free]


class Exponential(Model):
    """The point is the logarithm of the scale, on the ruler."""

    has_one_peak = True

    def __init__(self, spans: Sequence[Span], proportions: Array, fixed: object) -> None:
        super().__init__("exponential", ["scale"], read_named(fixed, "fixed", ["loc"]), len(spans))
        edges, self.warnings = real_edges(spans)
        self._ruler = ruler_for(edges, proportions, self.fixed.get("loc", Fraction(0)), None)
        self._edges = self._ruler.measure(edges)
        require_within(spans, list(self._edges), 0, np.inf, self.name)

    def probabilities(self, point: Array) -> Array:
        z = self._edges / np.exp(point[0])
        return from_tails(-np.expm1(-z), np.exp(-z))

    def scores(self, point: Array, probabilities: Array) -> Array:
        z = self._edges / np.exp(point[0])
        return scores_from(np.array([z * np.exp(-z)]), probabilities)

    def starts(self, proportions: Array) -> list[Array]:
        mean = proportions @ midpoints(self._edges).clip(self._edges[0] / 2)
        return [np.array([np.log(mean) + shift]) for shift in _SHIFTS]

    def values(self, point: Array) -> list[float]:
        return [self._ruler.scale(point[0])]


class Poisson(Model):
    """The point is the logarithm of the mean."""

    has_one_peak = True

    def __init__(self, spans: Sequence[Span], proportions: Array, fixed: object) -> None:
        super().__init__("poisson", ["mean"], read_named(fixed, "fixed", []), len(spans))
        self._cuts = np.array(whole_cuts(spans), dtype=float)
        require_within(spans, list(self._cuts), 0, np.inf, self.name)

    def probabilities(self, point: Array) -> Array:
        from scipy.special import gammainc, gammaincc

        mean = np.exp(point[0])
        return from_tails(gammaincc(self._cuts, mean), gammainc(self._cuts, mean))

    def scores(self, point: Array, probabilities: Array) -> Array:
        from scipy.stats import poisson

        # d P(X >= c) / d log mean = c P(X = c)
        slopes = self._cuts * poisson.pmf(self._cuts, np.exp(point[0]))
        return scores_from(np.array([slopes]), probabilities)

    def starts(self, proportions: Array) -> list[Array]:
        return [np.log([mean]) for mean in _whole_means(self._cuts, proportions)]

    def values(self, point: Array) -> list[float]:
        return [float(np.exp(point[0]))]


class Binomial(Model):
    """The point is the log odds of a success."""

    has_one_peak = True

    def __init__(self, spans: Sequence[Span], proportions: Array, fixed: object) -> None:
        self._cuts = np.array(whole_cuts(spans), dtype=float)
        trials = read_named(fixed, "fixed", ["n"]).get("n", last_value(spans))
        if trials is None:
            raise TablegenError(
                f"the last class, {quoted(spans[-1].name)}, does not give the number of trials; "
                f"end it at that number, or give --trials, or fixed={{'n': ...}}"
            )
        if trials.denominator != 1 or not 1 <= trials <= MOST_TRIALS:
            raise TablegenError(
                f"n must be a whole number from 1 to {MOST_TRIALS:,}, not {shown(trials)}"
            )
        super().__init__("binomial", ["p"], {"n": Fraction(trials)}, len(spans))
        self._trials = int(trials)
        require_within(spans, list(self._cuts), 0, self._trials + 1, self.name)

    def _rarer(self, point: Array) -> tuple[Array, float]:
        """The cuts and the chance for the rarer outcome, since 1 - p loses digits near 1."""
        cuts = self._cuts if point[0] <= 0 else self._trials + 1 - self._cuts
        return cuts, 1 / (1 + np.exp(abs(point[0])))

    def probabilities(self, point: Array) -> Array:
        from scipy.stats import binom

        cuts, chance = self._rarer(point)
        fewer, more = (tail(cuts - 1, self._trials, chance) for tail in (binom.cdf, binom.sf))
        return from_tails(fewer, more) if point[0] <= 0 else from_tails(more, fewer)

    def scores(self, point: Array, probabilities: Array) -> Array:
        from scipy.stats import binom

        # d P(X >= c) / d log odds = c q P(X = c)
        cuts, chance = self._rarer(point)
        slopes = cuts * (1 - chance) * binom.pmf(cuts, self._trials, chance)
        return scores_from(np.array([slopes]), probabilities)

    def starts(self, proportions: Array) -> list[Array]:
        means = np.clip(_whole_means(self._cuts, proportions), 0, self._trials - 0.01)
        return [np.log([mean / (self._trials - mean)]) for mean in means]

    def values(self, point: Array) -> list[float]:
        return [float(1 / (1 + np.exp(-point[0])))]


def _whole_means(cuts: Array, proportions: Array) -> list[float]:
    """Guesses at a mean: from the middle, the least and the greatest value of each class."""
    middle = midpoints(cuts - 0.5).clip(0)
    least, greatest = np.append(cuts[0] - 1, cuts), np.append(cuts - 1, cuts[-1])
    return [max(float(proportions @ values), 1e-12) for values in (middle, least, greatest)]
