"""Lal's test against the paper's special cases, SciPy, mpmath and simulation."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

from tablegen.core.errors import TablegenError
from tablegen.statistics.lal.analysis import lal_test

X, Y = [12, 31, 45, 28, 14], [21, 44, 38, 22, 9]
EDGES = [10, 20, 30, 40]


def run(x=X, y=Y, family="normal", classes=EDGES, **options):
    return lal_test(x, y, family=family, classes=classes, **options)


def chi_squares(fit):
    return [fit.criterion, *(value for one in fit.fits for value in (one.partitioned, one.own))]


def estimates(parameters):
    return [value for _, value in parameters]


def close(expected, tolerance=1e-9):
    return pytest.approx(expected, rel=tolerance, abs=0)


def normal_classes(theta):
    return np.diff([0, *special.ndtr((np.array(EDGES) - theta[0]) / theta[1]), 1])


def test_the_free_family_is_pearsons_test():
    for x, y in np.random.default_rng(1).integers(1, 90, (20, 2, 6)):
        fit = lal_test(x, y, family=None)
        pearson = stats.chi2_contingency([x, y], correction=False)
        assert (fit.criterion, fit.freedom, fit.fits) == (close(pearson.statistic), pearson.dof, [])
        assert np.array(fit.expected) == close(pearson.expected_freq)


def test_the_free_family_drops_empty_classes():
    fit = run([9, 0, 20], [15, 0, 8], None, ["red", "green", "blue"])
    assert (fit.freedom, fit.criterion) == (1, run([9, 20], [15, 8], "FREE", None).criterion)
    assert fit.warnings == ["The test leaves out class 'green', where both samples are empty."]


def test_a_function_of_free_probabilities_is_pearsons_test():
    fit = run(family=lambda p: [*p, 1 - sum(p)], start=[0.2] * 4)
    assert chi_squares(fit) == close([run(family="free").criterion])


@pytest.mark.parametrize(("x", "y"), [(X, Y), ([3, 9], [8, 5]), ([0, 1, 10**9], [1, 7, 10**9])])
def test_the_binomial_is_formula_b(x, y):
    trials, n1, n2 = len(x) - 1, sum(x), sum(y)
    total1, total2 = (sum(r * count for r, count in enumerate(row)) for row in (x, y))
    p = Fraction(total1 + total2, (n1 + n2) * trials)
    shift = Fraction(total1, n1) - Fraction(total2, n2)
    criterion = shift**2 / (trials * p * (1 - p) * Fraction(n1 + n2, n1 * n2))
    fit = run(x, y, "Binomial", None)
    assert fit.criterion == close(float(criterion))
    assert fit.parameters == (("p", close(float(p))),)


def test_one_parameter_is_formula_a_with_its_numerator_squared():
    fit = run(family="exponential")
    rate, lower = 1 / fit.parameters[0][1], np.array([0, *EDGES])
    tails = np.exp(-rate * lower)
    p, slopes = -np.diff([*tails, 0]), np.diff([*(lower * tails), 0])
    numerator = slopes / p @ (np.divide(X, sum(X)) - np.divide(Y, sum(Y)))
    assert fit.criterion == close(numerator**2 / ((1 / sum(X) + 1 / sum(Y)) * sum(slopes**2 / p)))


def test_section_5_adds_up_only_with_the_corrected_sign():
    fit = run()
    mean, sd = estimates(fit.parameters)
    p, z = normal_classes([mean, sd]), (np.array(EDGES) - mean) / sd
    slopes = np.array([np.diff([0, *(-stats.norm.pdf(z) * z**k / sd), 0]) for k in (0, 1)])
    pearson, explained = [], []
    for counts in (X, Y):
        score = slopes / p @ (counts - sum(counts) * p)
        pearson.append(stats.chisquare(counts, sum(counts) * p).statistic)
        explained.append(score @ np.linalg.solve(slopes / p @ slopes.T, score) / sum(counts))
    corrected = np.subtract(pearson, explained)
    assert [one.partitioned for one in fit.fits] == close(corrected)
    assert sum(corrected) + fit.criterion == close(sum(pearson))
    printed = pearson[0] + explained[0] + corrected[1] + fit.criterion
    assert printed > sum(pearson) + 1


def test_the_criterion_holds_its_level():
    draws = np.random.default_rng(2).multinomial([150, 250], normal_classes([24, 11]), (300, 2))
    p_values = stats.chi2.sf([run(x, y).criterion for x, y in draws], 2)
    assert 0.02 < np.mean(p_values < 0.05) < 0.08
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


def test_the_own_fit_holds_its_level_when_the_samples_differ():
    nulls = [normal_classes([18, 8]), normal_classes([31, 13])]
    draws = np.random.default_rng(3).multinomial(2000, nulls, (150, 2))
    fits = [one for x, y in draws for one in run(x, y).fits]
    p_values = stats.chi2.sf([one.own for one in fits], 2)
    assert 0.02 < np.mean(p_values < 0.05) < 0.08
    assert stats.kstest(p_values, "uniform").pvalue > 0.01
    assert np.mean(stats.chi2.sf([one.partitioned for one in fits], 2) < 0.05) > 0.5


@pytest.mark.parametrize(
    ("family", "fixed", "cdf", "guess"),
    [
        ("normal", None, lambda t: stats.norm.cdf(EDGES, *t), [20, 9]),
        ("poisson", None, lambda t: stats.poisson.cdf(np.subtract(EDGES, 1), *t), [20]),
        (stats.gamma, {"loc": 0}, lambda t: stats.gamma.cdf(EDGES, t[0], 0, t[1]), [3, 9]),
        (stats.nbinom, None, lambda t: stats.nbinom.cdf(np.subtract(EDGES, 1), *t), [5, 0.2]),
    ],
)
def test_estimates_agree_with_an_independent_maximisation(family, fixed, cdf, guess):
    def best(counts):
        def loss(theta):
            return -np.dot(counts, np.log(np.diff([0, *cdf(theta), 1])))

        return optimize.minimize(loss, guess, method="Nelder-Mead", tol=1e-7).x

    fit, own = run(family=family, fixed=fixed), best(X)
    assert estimates(fit.parameters) == close(best(np.add(X, Y)), 1e-5)
    pearson = stats.chisquare(X, sum(X) * np.diff([0, *cdf(own), 1])).statistic
    assert fit.fits[0].own == close(pearson, 1e-5)


@pytest.mark.parametrize(
    ("named", "other"),
    [
        ({}, {"family": stats.norm}),
        ({}, {"family": stats.norm(1e4, scale=0.1)}),
        ({}, {"family": normal_classes, "start": [15, 20]}),
        ({"fixed": {"sd": 9}}, {"family": stats.norm, "fixed": {"scale": 9}}),
        (
            {"fixed": {"mean": 22}},
            {"family": normal_classes, "start": {"m": 0, "s": 5}, "fixed": {"m": 22}},
        ),
        ({"family": "exponential"}, {"family": stats.gamma, "fixed": {"a": 1, "loc": 0}}),
        ({"family": "poisson"}, {"family": stats.poisson}),
        ({"family": "binomial", "fixed": {"n": 44}}, {"family": stats.binom, "fixed": {"n": 44}}),
    ],
)
def test_other_forms_of_a_family_agree_with_the_named_one(named, other):
    fit, expected = run(**other), run(**named)
    assert chi_squares(fit) == close(chi_squares(expected), 1e-8)
    assert estimates(fit.parameters) == close(estimates(expected.parameters))


@pytest.mark.parametrize("family", ["normal", stats.logistic])
@pytest.mark.parametrize(("shift", "unit"), [("1e9", "0.001"), ("0", "1e-9"), ("-7e20", "1e19")])
def test_shifting_and_scaling_the_limits_changes_nothing(family, shift, unit):
    edges = [float(Fraction(shift) + Fraction(unit) * edge) for edge in EDGES]
    fit, plain = run(family=family, classes=edges), run(family=family)
    location, scale = estimates(plain.parameters)
    assert chi_squares(fit) == chi_squares(plain)
    moved = [float(shift) + float(unit) * location, float(unit) * scale]
    assert estimates(fit.parameters) == close(moved, 1e-14)


@pytest.mark.parametrize("family", ["normal", stats.norm])
def test_both_tails_keep_their_relative_accuracy(family):
    x, y = [1, 1600, 3400, 3400, 1600, 0], [0, 1500, 3500, 3300, 1700, 1]
    with np.errstate(all="raise"), special.errstate(all="raise"):
        fit = run(x, y, family, [-20, -1, 0, 1, 20])
    mean, sd = estimates(fit.parameters)
    tails = [float(sum(x) * mpmath.ncdf((limit - 20) / sd)) for limit in (-mean, mean)]
    assert [fit.expected[0][0], fit.expected[0][-1]] == close(tails, 1e-11)
    assert max(tails) < 1e-60


@pytest.mark.parametrize(
    "classes",
    [
        [0, 10, 20, 30, 40, 50],
        np.array([-np.inf, 10, 20, 30, 40, np.inf]),
        [(None, 10), (10, 20), (20, 30), (30, 40), (40, np.inf)],
        ["<10", "10-20", "20 – 30", "[30, 40)", "40+"],
        ["-5-10", "10 to 20", "(20, 30]", "3e1-4e1", "≥ 40"],
        pd.interval_range(0, 50, 5),
        pd.DataFrame({"lower": [0, *EDGES], "upper": [*EDGES, 50]}),
    ],
)
def test_forms_of_continuous_classes(classes):
    fit = run(pd.Series(X), np.array(Y, dtype=float), classes=classes)
    assert (fit.parameters, fit.warnings) == (run().parameters, [])


@pytest.mark.parametrize(
    "classes",
    [
        ["<=2", "3", "4-5", "6", ">6"],
        ["<3", "[3, 4)", "(3, 5]", 6, "7 or more"],
        [(0, 2), (3, 3), (4, 5), (6, 6), (7, None)],
        [2.5, 3.5, 5.5, 6.5],
    ],
)
def test_forms_of_whole_classes(classes):
    expected = run(family="poisson", classes=[3, 4, 6, 7])
    assert run(family="poisson", classes=classes).parameters == expected.parameters


@pytest.mark.parametrize(("first", "last"), [("0-9", "40-49"), ("<10", ">39"), ("<=9", "40+")])
def test_rounded_classes_meet_halfway(first, last):
    fit = run(classes=[first, "10-19", "20-29", "30-39", last])
    assert fit.parameters == run(classes=[9.5, 19.5, 29.5, 39.5]).parameters
    assert " is 9.5," in fit.warnings[0]


def test_limits_that_differ_by_rounding_error_meet():
    fit = run(classes=[(0.1 * k, 0.1 * k + 0.1) for k in range(4, 9)])
    assert (chi_squares(fit), fit.warnings) == (close(chi_squares(run())), [])


def test_a_sample_without_a_fit_of_its_own():
    fit = run([0, 9, 8, 0, 0])
    assert fit.fits[0].own is None
    assert fit.fits[1].own == close(run().fits[1].own)
    assert "fall below 5" in fit.warnings[0]
    assert fit.warnings[1].startswith("Sample x has no fit of its own")


def test_a_class_that_the_fit_rules_out_is_named():
    fit = run([*X, 0], [*Y, 0], lambda t: [*normal_classes(t), 0], None, start=[20, 9])
    assert fit.criterion == close(run().criterion)
    assert "no probability to class '6'" in fit.warnings[-1]


def test_a_tail_that_scipy_finds_by_subtraction_is_refused():
    class OnlyCdf(stats.rv_continuous):
        def _cdf(self, x):
            return special.ndtr(x)

    counts = [10**9, 10**9, 10**9, 1]
    with pytest.raises(TablegenError, match="too small to compute"):
        run(counts, counts, OnlyCdf(), [-0.43, 0.43, 6.3], fixed={"scale": 1})


def test_the_result_is_plain_and_picklable():
    fit = run(np.array(X), family=stats.norm)
    assert pickle.loads(pickle.dumps(fit)) == fit
    assert "np." not in repr(fit)


def three(*classes, family="normal"):
    return {"x": X[:3], "y": Y[:3], "classes": classes, "family": family}


def both(counts, **options):
    return {"x": counts, "y": counts, **options}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": [1, 2.5, 3, 4, 5]}, "count 2 of x must be a whole number"),
        ({"y": [1, 2, -3, 4, 5]}, "count 3 of y"),
        ({"x": [np.nan] * 5}, "not 'nan'"),
        ({"x": [1, 2]}, "x has 2 counts and y has 5"),
        ({"x": [5]}, "from 2 to 10,000 counts"),
        ({"x": range(10**12)}, "from 2 to 10,000 counts"),
        ({"x": [0] * 5}, "must add up to"),
        ({"x": [10**10] * 5}, "must add up to"),
        ({"x": {1: 2, 3: 4}}, "x is a dict"),
        ({"x": np.ones((5, 2))}, "x is a table"),
        ({"x": pd.Series(X), "y": pd.Series(Y)[::-1]}, "reindex"),
        ({"family": None}, "use normal, exponential, poisson, binomial or free"),
        ({"family": "gauss"}, "unknown family 'gauss'"),
        ({"family": stats.multivariate_normal}, "kind that can be fitted"),
        ({"classes": None}, "needs classes"),
        ({"classes": [1, 2]}, "5 classes, 6 edges or 4 inner edges"),
        ({"classes": [1, 2, 3, 4, 5]}, "not one value"),
        ({"classes": [1, 2, 2, 3]}, "has no width"),
        ({"classes": [1, 3, 2, 4]}, "runs backwards"),
        ({"classes": [1, 2, 3, np.nan]}, "finite number"),
        ({"classes": [1, 2, 3, 1e300]}, "change the unit"),
        (three("low", "mid", "high"), "limits of class 'low'"),
        (three((0, 1, 2), (2, 3), (3, 4)), "must be a pair"),
        (three("0-10", "10-20", "21-30"), "gap between classes '10-20' and '21-30'"),
        (three("0-10", "20-30", "40-50"), "gap between"),
        (three("0-10", "9-20", "20-30"), "'9-20' overlaps '0-10'"),
        (three("10-20", "0-10", "20-30"), "'0-10' comes after"),
        (three("0-10", "10+", "20-30"), "is open towards"),
        (three("0-2", "2-4", "5+", family="poisson"), "includes both its limits"),
        (three(0, 1, 3, family="poisson"), "gap between classes '1' and '3'"),
        (three(0, 0.5, 1, family="poisson"), "holds no whole number"),
        (three(-1, 0, 1, family="poisson"), "'-1' lies outside"),
        (three(0, 1, 2, family=stats.geom), "'0' lies outside"),
        (three(0, 1, family="exponential"), "lies outside"),
        (three(5, 10**6, family="poisson"), "beyond 100,000"),
        (three("0", "1", "2+", family="binomial"), "number of trials"),
        (three(0, 1, 2, 3, family="binomial"), "number of trials"),
        (three(1, 2, family=stats.gamma), "3 parameters, but 3 classes"),
        ({"family": "binomial", "fixed": {"n": 39}}, "lies outside"),
        ({"family": "binomial", "fixed": {"n": 50.5}}, "n must be a whole number"),
        ({"family": "binomial", "fixed": {"n": 10**7}}, "from 1 to 1,000,000"),
        ({"family": stats.binom}, "takes only whole values"),
        ({"family": stats.poisson, "fixed": {"loc": 0.5}}, "loc must be a whole number"),
        ({"family": stats.gamma, "fixed": {"a": -1}}, "no valid values"),
        ({"family": stats.gamma, "start": [1]}, "one for each of a, loc, scale"),
        ({"fixed": {"loc": 0}}, "use mean or sd"),
        ({"fixed": [0]}, "must map names"),
        ({"fixed": {"sd": 0}}, "sd must be above 0"),
        ({"fixed": {"mean": 0, "sd": 1}}, "no parameter left"),
        ({"start": [1, 2]}, "takes no start"),
        ({"family": normal_classes}, "needs start"),
        ({"family": normal_classes, "start": []}, "from 1 to 20"),
        ({"family": normal_classes, "start": [1]}, "IndexError"),
        ({"family": normal_classes, "start": [20, -5]}, "returns the value -"),
        ({"family": normal_classes, "start": [900, 1]}, "another start"),
        ({"family": lambda t: [0.5, 0.5], "start": [1]}, r"shape \(2,\)"),
        ({"family": lambda t: [0.5] * 5, "start": [1]}, "add up to 2.5"),
        ({"family": lambda t: normal_classes([sum(t), 9]), "start": [9, 7]}, "singular"),
        (both([0, 9, 0, 0, 0], family="free"), "all the counts are in"),
        (both([0, 9, 8, 0, 0]), "boundary"),
        (both([9, 0, 0, 0, 8]), "boundary"),
        (both([9, 0, 0, 0, 0], family="poisson", classes=None), "boundary"),
        (both([0, 0, 0, 0, 9], family="binomial", classes=None), "boundary"),
        (both([0, 0, 0, 0, 9], family="exponential"), "boundary"),
        (both([0, 9, 8, 0, 0], family=normal_classes, start=[20, 9]), "boundary"),
        (both([10**6, 10**6, 1, 1, 1], classes=[0, 1, 2, 10**4], fixed={"sd": 1}), "too small"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(TablegenError, match=message):
        run(**arguments)
