"""SciPy as a second opinion."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from math import floor, sqrt

import pytest
from scipy import stats

import tablegen
from tablegen.core.fitted import Fit
from tablegen.core.registry import find_statistic
from tablegen.core.rule import rule_for


@pytest.mark.parametrize("seed", range(12))
def test_mann_whitney_on_data(seed):
    rng = random.Random(seed)
    x = [rng.gauss(0.5, 1) for _ in range(rng.randint(1, 25))]
    y = [rng.gauss(0, 1) for _ in range(rng.randint(1, 25))]
    ordering = [value in x for value in sorted(x + y)]
    u = find_statistic("mann-whitney").observer.value(ordering)
    assert find_statistic("rank-sum").observer.value(ordering) == sum(
        stats.rankdata(x + y)[: len(x)]
    )
    for alternative, (method, theirs) in product(
        ["two-sided", "less", "greater"], [("exact", "exact"), ("fitted", "asymptotic")]
    ):
        result = stats.mannwhitneyu(x, y, alternative=alternative, method=theirs)
        assert result.statistic == u
        levels = [a for a in (result.pvalue * 0.999, result.pvalue * 1.001) if a < 0.99]
        for alpha in levels:
            cell = tablegen.critical_value(
                "mann-whitney", len(x), len(y), alpha, alternative=alternative, method=method
            )
            low, high = cell.lower is not None, cell.upper is not None
            rejects = (low and u <= cell.lower) or (high and u >= cell.upper)
            assert rejects == (result.pvalue <= alpha)


@pytest.mark.parametrize(("n1", "n2"), [(1, 7), (11, 10), (401, 800), (7, 5000), (100_001, 99_999)])
def test_mathisen_median_is_beta_binomial(n1, n2):
    theirs = stats.betabinom(n2, (n1 + 1) // 2, (n1 + 1) // 2)
    cell = tablegen.critical_value("mathisen-median", n1, n2, 0.2, alternative="less")
    assert theirs.cdf(cell.lower) <= 0.2 < theirs.cdf(cell.lower + 1)
    assert cell.size == pytest.approx(theirs.cdf(cell.lower), rel=1e-7)

    fitted = tablegen.critical_value("mathisen-median", n1, n2, 0.4, method="fitted")
    assert fitted.lower == floor(theirs.mean() - 0.5 + stats.norm.ppf(0.2) * sqrt(theirs.var()))


@pytest.mark.parametrize(("name", "n1", "cells"), [("mathisen-4", 23, 4), ("mathisen-5", 14, 5)])
def test_interval_counts_are_dirichlet_multinomial(name, n1, cells):
    n2 = 8
    theirs, expected = stats.dirichlet_multinomial([(n1 + 1) // cells] * cells, n2), Counter()
    mean = Fraction(n2, cells)
    for counts in product(range(n2 + 1), repeat=cells):
        if sum(counts) == n2:
            value = sum((count - mean) ** 2 for count in counts) / ((cells - 1) * mean) ** 2
            expected[value] += theirs.pmf(counts)
    null = tablegen.distribution(name, n1, n2)
    assert {value: float(null.pmf(value)) for value in null.support} == pytest.approx(expected)


def test_fitted_points_are_scipys_quantiles():
    null = tablegen.distribution("dixon", 20, 30)
    shape, scale = float(null.mean() ** 2 / null.var()), float(null.var() / null.mean())
    fitted = tablegen.critical_value("dixon", 20, 30, 0.01, method="fitted")
    assert float(fitted.upper) == pytest.approx(stats.gamma.isf(0.01, shape, scale=scale))

    null = tablegen.distribution("mathisen-6", 23, 30)
    curve = Fit(rule_for("mathisen-6"), (23, 30)).curve
    theirs = stats.beta(float(curve.r), float(curve.s))
    assert (theirs.mean(), theirs.var()) == pytest.approx((float(null.mean()), float(null.var())))
    fitted = tablegen.critical_value("mathisen-6", 23, 30, 0.01, method="fitted")
    assert float(fitted.upper) == pytest.approx(theirs.isf(0.01))
