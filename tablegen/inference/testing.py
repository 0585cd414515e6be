"""Any of the tests, on two samples or on counts."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

from tablegen.critical import EXACT, METHODS, Rule
from tablegen.errors import TablegenError, choose, folded, quoted
from tablegen.inference.data import MOST_VALUES, alike, pool, read_sample, summary
from tablegen.inference.findings import Source
from tablegen.inference.ranked import outcome_of, result_of, shift_of
from tablegen.inference.result import TwoSampleResult
from tablegen.levels import LevelLike, members, read_level, read_whole
from tablegen.statistics import LAL, Statistic, find_statistic
from tablegen.statistics._base import Observation
from tablegen.statistics._intervals import IntervalStatistic


def two_sample_test(
    statistic: str,
    x: Iterable[Any] | None = None,
    y: Iterable[Any] | None = None,
    alpha: LevelLike = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
    ties: str | None = None,
    counts: Iterable[int] | str | None = None,
    n1: int | None = None,
    family: Any = None,
    classes: Iterable[Any] | None = None,
    start: Any = None,
    fixed: Mapping[str, float] | None = None,
) -> TwoSampleResult:
    """Test whether two samples come from one population.

    ``x`` and ``y`` are lists, arrays or Series; missing values are dropped and counted. ``alpha``,
    ``alternative`` and ``method`` are as in ``critical_value``.

    For ``median``, ``ties`` says whether values equal to the median count as ``below`` it or are
    left out (``drop``). ``dixon``, ``empty-cells`` and the Mathisen tests take ``counts``, the
    number of y in each interval, in place of samples; the Mathisen tests then need ``n1``. For
    ``lal``, ``x`` and ``y`` are counts in ``classes``, and ``family`` is fitted to them, from
    ``start`` and with the parameters in ``fixed`` held.

    >>> result = two_sample_test("mann-whitney", [1.1, 2.3, 2.9, 3.4], [3.1, 4.5, 5.2, 6.0, 6.6])
    >>> result.statistic, round(result.pvalue, 4), result.reject, result.estimate
    (1, 0.0317, True, -2.75)
    """
    options = {
        "ties": ties, "counts": counts, "n1": n1,
        "family": family, "classes": classes, "start": start, "fixed": fixed,
    }  # fmt: skip
    return run_test(statistic, x, y, alpha, alternative, method, options, Source())


def run_test(
    name: object,
    x: object,
    y: object,
    alpha: object,
    alternative: object,
    method: object,
    options: Mapping[str, Any],
    source: Source,
) -> TwoSampleResult:
    """``source`` names the samples, and counts the values that were missing before now."""
    options = {key: value for key, value in options.items() if value is not None}
    level, method = read_level(alpha), choose("method", method, METHODS)
    if is_grouped(name):
        return _grouped(x, y, level, alternative, method, options, source)
    statistic = find_statistic(name)
    alternative = statistic.read_alternative(alternative)
    statistic = statistic.directed(alternative)
    by_counts = ["counts", "n1"] if isinstance(statistic, IntervalStatistic) else []
    _refuse_others(statistic.name, options, by_counts + ["ties"] * bool(statistic.tie_rules))
    shift = None
    if "counts" in options or "n1" in options:
        if x is not None or y is not None or "counts" not in options:
            raise TablegenError(
                "counts, with n1, take the place of the samples; give one or the other"
            )
        observed = _from_counts(statistic, options["counts"], options.get("n1"))
        pair, outcome = observed.pair, outcome_of(observed, alternative, level, method)
    else:
        first, second = read_sample(x, source.names[0]), read_sample(y, source.names[1])
        missing = source.missing[0] + first.missing, source.missing[1] + second.missing
        values = alike(first, second)
        summaries = tuple(map(summary, _own_names(x, y) or source.names, values))
        source = replace(source, missing=missing, summaries=summaries)
        pooled = pool(*values)
        pair = _admitted(statistic, pooled.pair)
        ties = choose("tie rule", options["ties"], statistic.tie_rules) if options else None
        observed = statistic.observe(pooled, ties)
        outcome = outcome_of(observed, alternative, level, method)
        if statistic.estimates_shift:
            shift = shift_of(Rule(statistic, alternative), *values, level, method, pooled.has_ties)
    return result_of(observed, pair, alternative, level, outcome, shift, source)


def _own_names(x: object, y: object) -> list[str]:
    """Those of two Series, if they tell them apart."""
    names = [getattr(sample, "name", None) for sample in (x, y)]
    found = [name for name in dict.fromkeys(names) if isinstance(name, str) and name.strip()]
    return found if len(found) == 2 else []


def is_grouped(name: object) -> bool:
    return folded(name) == LAL["statistic"]


def _grouped(
    x: Any,
    y: Any,
    alpha: Fraction,
    alternative: object,
    method: str,
    options: Mapping[str, Any],
    source: Source,
) -> TwoSampleResult:
    from tablegen.inference.grouped import grouped_result  # Here, since few requests need it.
    from tablegen.inference.lal import lal_test

    _refuse_others("lal", options, ["family", "classes", "start", "fixed"])
    if alternative is not None and folded(alternative) != LAL["alternatives"]:
        raise TablegenError(f"lal has no alternative {quoted(alternative)}; use greater")
    if method == EXACT:
        raise TablegenError("lal has no exact law, only its chi-square curve; use the method auto")
    return grouped_result(lal_test(x, y, **{"family": None, **options}), alpha, source)


def _refuse_others(name: str, options: Mapping[str, Any], allowed: list[str]) -> None:
    for option in options:
        if option not in allowed:
            raise TablegenError(f"the option {option} does not apply to {name}; leave it out")


def _admitted(statistic: Statistic, pair: tuple[int, int]) -> tuple[int, int]:
    try:
        return statistic.read_pair(*pair)
    except TablegenError as error:
        other = "" if statistic.needs_equal_sizes else " values in the first sample, or use dixon"
        raise TablegenError(f"{error}{other}") from None


def _from_counts(statistic: Statistic, given: object, n1: object) -> Observation:
    assert isinstance(statistic, IntervalStatistic)
    items = given.replace(",", " ").split() if isinstance(given, str) else members(given)
    counts = []
    for item in islice(items, MOST_VALUES):
        count = read_whole(item)
        if count is None or count < 0:
            raise TablegenError(f"counts must be whole numbers from 0, not {quoted(item)}")
        counts.append(count)
    if len(counts) < 2 or not any(counts):
        raise TablegenError("counts needs two intervals or more, not all empty, such as 0,3,1")
    if n1 is None and statistic.first_sample_parts > 1:
        raise TablegenError(f"{statistic.name} needs the size of the first sample too; give n1")
    pair = statistic.read_pair(len(counts) - 1 if n1 is None else n1, sum(counts))
    if len(counts) != (intervals := statistic.intervals(pair[0])):
        raise TablegenError(
            f"{statistic.name} with n1 = {pair[0]} has {intervals} intervals, and counts has "
            f"{len(counts)}; give one count for each"
        )
    return Observation(statistic, pair, [statistic.value_of_counts(counts)])
