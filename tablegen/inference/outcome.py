"""What data say under a rule: the p-value, the critical values, and any estimate."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from math import isnan

from tablegen.core.cells import Cells
from tablegen.core.design import Data
from tablegen.core.fitted import Fit
from tablegen.core.model import Value
from tablegen.core.null import Side
from tablegen.core.rule import EXACT, Rule, true_size
from tablegen.core.statistic import Observation
from tablegen.inference.findings import Estimate, Outcome, PValue


def outcome_of(rule: Rule, observed: Observation, alpha: Fraction, method: str) -> Outcome:
    """Of the values that the ties leave open, the one with the largest p-value."""
    rule, sizes = rule.given(observed), observed.sizes
    scale = rule.scale(sizes)
    indices = {value: scale.index_of(value) for value in _contenders(rule, observed)}
    if not rule.is_exact(sizes, method):
        fit = Fit(rule, sizes)
        pvalues = {value: PValue.fitted(*fit.pvalue(at), alpha) for value, at in indices.items()}
        (lower, upper), size, method = fit.ends(alpha), None, fit.curve.name
    else:
        null = rule.distribution(sizes, alpha)
        region = rule.region(null, alpha)
        lower, upper = (scale.value(region[side]) if side in region else None for side in Side)
        size, method = true_size(null, region), EXACT
        size = None if isnan(size) else min(size, float(alpha))
        pvalues = {one: PValue.proved(rule.pvalue(null, at), alpha) for one, at in indices.items()}
    value = max(pvalues, key=lambda value: pvalues[value].value)
    if scale.is_continuous and pvalues[value].rejects:  # It can lie within the rounding of upper.
        upper = value if upper is None else min(upper, value)
    return Outcome(value, pvalues[value], lower, upper, size, method)


def estimate_of(rule: Rule, data: Data, alpha: Fraction, method: str) -> Estimate | None:
    """The median of the candidates, and those that the test for untied data accepts.

    Ties only add to the interval's coverage. None, also if infinite values leave no estimate.
    """
    if (estimator := rule.statistic.observer.estimator) is None:
        return None
    candidates = estimator.candidates(data)
    last, ends = candidates.total - 1, list[Fraction | None]()
    middles = [candidates.at(rank) for rank in {last // 2, candidates.total // 2}]
    if None in middles:
        return None
    (cell,) = Cells(rule, [data.sizes], [alpha], "fitted" if method == "fitted" else "auto")
    region = rule.scale(data.sizes).region(cell.lower, cell.upper)
    for side in (Side.UPPER, Side.LOWER):  # A large index shows the parameter to be set too low.
        rank = last + (side is Side.UPPER) - region.get(side, 0)
        ends.append(candidates.at(min(max(rank, 0), last)) if side in region else None)
    median = sum(filter(None, middles), Fraction(0)) / len(middles)
    coverage = None if cell.size is None else 1 - cell.size
    return Estimate(median, ends[0], ends[1], coverage, cell.method, data.has_ties)


def _contenders(rule: Rule, observed: Observation) -> Sequence[Value]:
    values = observed.values
    if len(rule.sides) == 1 or len(values) == 1:
        return [values[0] if rule.sides[0] is Side.UPPER else values[-1]]
    # A two-sided p-value peaks at the median, which is within two steps of the mean.
    moments = rule.null.moments(*observed.sizes)
    assert moments is not None
    middle = bisect_left(values, moments[0])
    return values[max(middle - 3, 0) : middle + 3]
