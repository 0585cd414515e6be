"""A test on the order of two samples: the p-value, the critical values and the shift."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import Any

from tablegen.cells import Cells
from tablegen.critical import EXACT, Rule, true_size
from tablegen.decimals import critical_decimal, number_text, size_decimal
from tablegen.fitted import Fit
from tablegen.inference import wording
from tablegen.inference.findings import PValue, Shift, Source
from tablegen.inference.read_back import names_in_text, samples_grids
from tablegen.inference.result import TwoSampleResult
from tablegen.inference.shift import Differences
from tablegen.laws.law import Pair, Side
from tablegen.render.critical_values import sidedness
from tablegen.render.page import Section
from tablegen.statistics import Value
from tablegen.statistics._base import Observation


@dataclass(frozen=True)
class Outcome:
    value: Value
    pvalue: PValue
    lower: Value | None
    upper: Value | None
    size: float | None
    method: str


def outcome_of(observed: Observation, alternative: str, alpha: Fraction, method: str) -> Outcome:
    """Of the values that the ties leave open, the one with the largest p-value."""
    rule, pair = Rule(observed.statistic, alternative), observed.pair
    scale = rule.statistic.scale(*pair)
    scores = {value: scale.score_from(Side.UPPER, value) for value in _contenders(rule, observed)}
    if not rule.is_exact(pair, method):
        fit = Fit(rule, pair)
        pvalues = {value: PValue.fitted(*fit.pvalue(at), alpha) for value, at in scores.items()}
        (lower, upper), size, method = fit.ends(alpha), None, fit.curve.name
    else:
        law = rule.statistic.law(*pair, rule.share(alpha).double)
        region = rule.region(law, alpha)
        lower, upper = (scale.value(region[side]) if side in region else None for side in Side)
        size, method = min(true_size(law, region), float(alpha)), EXACT
        pvalues = {
            value: PValue.proved(rule.pvalue(law, at), alpha) for value, at in scores.items()
        }
    value = max(pvalues, key=lambda value: pvalues[value].value)
    return Outcome(value, pvalues[value], lower, upper, size, method)


def shift_of(
    rule: Rule, x: Any, y: Any, alpha: Fraction, method: str, has_ties: bool
) -> Shift | None:
    """The shifts that the test for untied samples accepts. Ties only add to its coverage.

    None, if infinite values leave no estimate.
    """
    pair, differences = (len(x), len(y)), Differences(x, y)
    if not differences.are_defined or (estimate := differences.median()) is None:
        return None
    (cell,) = Cells(rule, [pair], [alpha], "fitted" if method == "fitted" else "auto")
    scale, low, high = rule.statistic.scale(*pair), None, None
    # U counts the differences above the shift, so a large U puts the shift too low.
    if cell.upper is not None:
        rank = differences.count - scale.score_from(Side.UPPER, cell.upper)
        low = differences.at(min(rank, differences.count - 1))
    if cell.lower is not None:
        high = differences.at(
            max(differences.count - 1 - scale.score_from(Side.LOWER, cell.lower), 0)
        )
    coverage = None if cell.size is None else 1 - cell.size
    return Shift(estimate, low, high, coverage, cell.method, has_ties)


def result_of(
    observed: Observation,
    pair: Pair,
    alternative: str,
    alpha: Fraction,
    outcome: Outcome,
    shift: Shift | None,
    source: Source,
) -> TwoSampleResult:
    statistic = observed.statistic
    warnings = wording.missing_warnings(source)
    details = statistic.details(observed.pair, outcome.value)
    ends = (None,) * 3 if shift is None else (shift.estimate, shift.low, shift.high)
    figures = [None if end is None else wording.figure(end) for end in ends]
    interval = None
    if shift is not None:
        low, high = shift.low, shift.high
        interval = -inf if low is None else float(low), inf if high is None else float(high)
    answer = [_verdict(observed, alternative, alpha, outcome, source)]
    if statistic.estimates_shift:
        answer.append(wording.shift_sentence(shift, alpha, names_in_text(source)))
    paragraphs = [
        f"{wording.samples_sentence(source, *pair)} {statistic.definition}",
        _region(observed, outcome),
        " ".join(f"{_opening(name)} is {wording.spelled(at)}." for name, at in details.values()),
        _method(observed, outcome),
    ]
    return TwoSampleResult(
        name=statistic.name,
        n1=pair[0],
        n2=pair[1],
        statistic=outcome.value,
        pvalue=outcome.pvalue.value,
        alpha=alpha,
        alternative=alternative,
        reject=outcome.pvalue.rejects,
        method=outcome.method,
        lower=outcome.lower,
        upper=outcome.upper,
        size=outcome.size,
        pvalue_is_bound=outcome.pvalue.is_bound,
        estimate=None if shift is None else float(shift.estimate),
        interval=interval,
        coverage=None if shift is None else shift.coverage,
        interval_method=None if shift is None else shift.method,
        missing=source.missing,
        warnings=tuple(warnings),
        _details=tuple((key, value) for key, (_, value) in details.items()),
        _figures=(wording.figure(Fraction(outcome.value)), outcome.pvalue.decimal(alpha), *figures),
        _pages=(
            Section(statistic.title, list(filter(None, answer)), samples_grids(source)),
            Section(wording.DETAILS, list(filter(None, paragraphs))),
        ),
    )


def _contenders(rule: Rule, observed: Observation) -> Sequence[Value]:
    values = observed.values
    if len(rule.sides) == 1 or len(values) == 1:
        return [values[0] if rule.sides[0] is Side.UPPER else values[-1]]
    # A two-sided p-value peaks at the median, which is within two steps of the mean.
    moments = rule.statistic.moments(*observed.pair)
    assert moments is not None
    middle = bisect_left(values, moments[0])
    return values[max(middle - 3, 0) : middle + 3]


def _opening(name: str) -> str:
    return name if name.endswith("$") else f"The {name}"


def _verdict(
    observed: Observation, alternative: str, alpha: Fraction, outcome: Outcome, source: Source
) -> str:
    statistic, is_sided = observed.statistic, len(observed.statistic.alternatives) > 1
    text = (
        f"{statistic.symbol} = {wording.spelled(Fraction(outcome.value))}, with "
        f"{wording.pvalue_phrase(outcome.pvalue, alpha)}"
        f"{wording.FITTED * (outcome.method != EXACT)}{f', {sidedness(alternative)}' * is_sided}. "
        f"{wording.decision_sentence(outcome.pvalue.rejects, alpha, statistic.hypothesis)}"
    )
    if outcome.lower is None and outcome.upper is None:
        text += f" With these samples, no value of {statistic.symbol} could reject it."
    if is_sided and alternative != "two-sided":
        meaning = statistic.meaning(alternative, *names_in_text(source))
        text += f" The alternative is that {meaning}."
    return text


def _region(observed: Observation, outcome: Outcome) -> str:
    ends = [
        f"${sign}$ {_critical_text(observed, outcome, side, end)}"
        for side, sign, end in [(Side.LOWER, "≤", outcome.lower), (Side.UPPER, "≥", outcome.upper)]
        if end is not None
    ]
    if not ends:
        return ""
    size = size_decimal(outcome.size)
    chance = "" if size is None else f", which has a probability of {number_text(size)}"
    return f"The test rejects when {observed.statistic.symbol} is {' or '.join(ends)}{chance}."


def _critical_text(observed: Observation, outcome: Outcome, side: Side, end: Value) -> str:
    statistic = observed.statistic
    is_point = outcome.method != EXACT and not statistic.curve_family.gives_whole_steps
    if not is_point and "/" not in (text := wording.spelled(Fraction(end))):
        return text
    decimal = number_text(critical_decimal(end, side, statistic.scale(*observed.pair)))
    return decimal if is_point else f"{number_text(end)} ({decimal})"


def _method(observed: Observation, outcome: Outcome) -> str:
    statistic = observed.statistic
    if outcome.method == EXACT:
        sentences = ["The $p$-value and the critical values are exact.", observed.remark]
    else:
        sentences = [
            f"The $p$-value and the critical values are fitted, not exact: they come from "
            f"{statistic.curve_family.title}.",
            statistic.fitted_remark(observed.remark),
            statistic.fitted_caution([(observed.pair, outcome.lower, outcome.upper)]),
        ]
    if outcome.pvalue.is_bound:
        sentences.append("So far out in the tail, only an upper bound on $p$ is given.")
    return " ".join(filter(None, sentences))
