"""The criterion and the goodness of fit."""

import warnings
from collections.abc import Sequence
from math import fsum
from typing import Any, NamedTuple

import numpy as np

from tablegen.core.errors import TablegenError, listed, quoted
from tablegen.statistics.lal.classes import read_classes
from tablegen.statistics.lal.families import choose_model
from tablegen.statistics.lal.fitting import Fit, NoFitError, maximise
from tablegen.statistics.lal.model import LEAST_PROBABILITY, Array, Model
from tablegen.statistics.lal.reading import Counts, read_samples

SMALL_EXPECTED = 5


class GoodnessOfFit(NamedTuple):
    """How well the family fits one sample, as two chi-squares on ``freedom`` degrees.

    ``partitioned`` is the term of Lal's section 5, and assumes that the samples are alike.
    ``own`` is Pearson's sum for a fit to this sample alone, or None if there is no such fit.
    """

    freedom: int
    partitioned: float
    own: float | None


class LalFit(NamedTuple):
    """The criterion (eq. 17), a chi-square on ``freedom`` degrees, and the fit behind it.

    ``parameters`` are the pooled estimates (eq. 18). ``expected`` has a row for each sample.
    ``fits`` is empty when the parameters leave no degree of freedom.
    """

    family: str
    sizes: tuple[int, int]
    criterion: float
    freedom: int
    parameters: tuple[tuple[str, float], ...]
    expected: tuple[tuple[float, ...], ...]
    fits: list[GoodnessOfFit]
    warnings: list[str]


def lal_test(
    x: Any, y: Any, family: Any = None, classes: Any = None, start: Any = None, fixed: Any = None
) -> LalFit:
    """Compare the counts ``x`` and ``y`` of the same classes within one family of distributions.

    >>> fit = lal_test([30, 50, 20], [20, 50, 30], family="binomial")
    >>> round(fit.criterion, 9), fit.freedom, fit.parameters
    (4.0, 1, (('p', 0.5),))
    """
    from scipy import special

    first, second = read_samples(x, y)
    given = None if classes is None else read_classes(classes, len(first))
    # The search tries points outside the family, and judges them by the NaN that they give.
    with (
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
        special.errstate(all="ignore"),  # type: ignore[arg-type]  # The stub misspells it.
    ):
        proportions = np.add(first, second, dtype=float) / (sum(first) + sum(second))
        model, names = choose_model(family, given, proportions, start, fixed)
        if model is None:
            return _free_test(first, second, names)
        return _fitted_test(model, maximise(model, proportions, names), first, second, names)


def _fitted_test(model: Model, pooled: Fit, x: Counts, y: Counts, names: tuple[str, ...]) -> LalFit:
    n1, n2 = sum(x), sum(y)
    # Eq. 17, with n1 n2 times each difference of proportions taken in integers.
    differences = np.array([float(a * n2 - b * n1) for a, b in zip(x, y, strict=True)])
    criterion = float(np.sum((differences @ pooled.scores) ** 2)) / (n1 * n2 * (n1 + n2))
    expected = tuple(tuple((n * pooled.probabilities).tolist()) for n in (n1, n2))
    notes = [*model.warnings, *_small_counts(expected, names, "expected counts")]
    fits = []
    for sample, counts in (("x", x), ("y", y)) if len(x) > len(model.free) + 1 else ():
        fit, own_notes = _goodness(model, pooled, np.array(counts, dtype=float), names, sample)
        fits.append(fit)
        notes += own_notes
    impossible = [name for name, p in zip(names, pooled.probabilities, strict=True) if p == 0]
    if impossible and fits:
        notes.append(
            f"The fit gives no probability to {_some(impossible)}, so the degrees of freedom for "
            f"goodness of fit are too many."
        )
    estimates = tuple(zip(model.free, model.values(pooled.point), strict=True))
    return LalFit(model.name, (n1, n2), criterion, len(estimates), estimates, expected, fits, notes)


def _goodness(
    model: Model, pooled: Fit, counts: Array, names: Sequence[str], sample: str
) -> tuple[GoodnessOfFit, list[str]]:
    freedom, size = len(counts) - len(model.free) - 1, counts.sum()
    # Section 5 subtracts X' P^-1 X / N from Pearson's sum. Taking that part out of the residuals
    # gives the same, without cancellation when the samples differ widely.
    residuals = counts - size * pooled.probabilities
    explained = pooled.probabilities * (pooled.scores @ (residuals @ pooled.scores))
    partitioned = _pearson(residuals - explained, size, pooled)
    try:
        own = maximise(model, counts / size, names, [pooled.point])
    except NoFitError as error:
        reason = str(error).rpartition("; ")[0]
        note = f"Sample {sample} has no fit of its own: {reason}."
        return GoodnessOfFit(freedom, partitioned, None), [note]
    expected = size * own.probabilities
    fit = GoodnessOfFit(freedom, partitioned, _pearson(counts - expected, size, own))
    if size * pooled.probabilities.min() < SMALL_EXPECTED:  # The pooled warning has said it.
        return fit, []
    return fit, _small_counts([list(expected)], names, f"counts that {sample}'s own fit expects")


def _pearson(residuals: Array, size: float, fit: Fit) -> float:
    possible = fit.probabilities > LEAST_PROBABILITY
    return fsum(residuals[possible] ** 2 / (size * fit.probabilities[possible]))


def _free_test(x: Counts, y: Counts, names: tuple[str, ...]) -> LalFit:
    """Section 4: with a parameter for each class, eq. 17 is Pearson's statistic of 1911."""
    n1, n2 = sum(x), sum(y)
    totals = [a + b for a, b in zip(x, y, strict=True)]
    kept = [place for place, total in enumerate(totals) if total]
    if len(kept) < 2:
        raise TablegenError(
            f"all the counts are in class {quoted(names[kept[0]])}; use classes that divide them"
        )
    expected = tuple(tuple(n * total / (n1 + n2) for total in totals) for n in (n1, n2))
    notes = _small_counts(
        [[row[i] for i in kept] for row in expected], [names[i] for i in kept], "expected counts"
    )
    if empty := [name for name, total in zip(names, totals, strict=True) if not total]:
        notes.insert(0, f"The test leaves out {_some(empty)}, where both samples are empty.")
    criterion = fsum((x[i] * n2 - y[i] * n1) ** 2 / (n1 * n2 * totals[i]) for i in kept)
    estimates = tuple((f"p[{names[i]}]", totals[i] / (n1 + n2)) for i in kept)
    return LalFit("free", (n1, n2), criterion, len(kept) - 1, estimates, expected, [], notes)


def _small_counts(rows: Sequence[Sequence[float]], names: Sequence[str], what: str) -> list[str]:
    table = np.array(rows)
    is_small = table < SMALL_EXPECTED * (1 - 1e-9)  # A fitted 5 can round to just below 5.
    small = [names[place] for place in np.flatnonzero(is_small.any(axis=0)).tolist()]
    note = (
        f"The {what} fall below {SMALL_EXPECTED} in {_some(small)} (the least is "
        f"{table.min():.3g}), so the chi-square curve may be inaccurate; consider merging classes."
    )
    return [note] if small else []


def _some(names: Sequence[str]) -> str:
    return f"{'class' if len(names) == 1 else 'classes'} {listed(names)}"
