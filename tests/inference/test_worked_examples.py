"""The worked values of the papers, and inputs on which other software has failed."""

import random
from fractions import Fraction
from math import comb, inf

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tablegen
from tablegen import two_sample_test
from tablegen.reading.examples import example_samples
from tablegen.statistics._candidates import differences
from tests.results import csv_rows


def on_example(name, example, **options):
    samples = example_samples(example)
    return two_sample_test(name, *samples.values, **options)


def near(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def test_the_calculators():
    u = on_example("mann-whitney", "calculators")
    assert (u.statistic, round(u.pvalue, 6), u.estimate, u.interval) == (
        21,
        0.015871,
        -7.5,
        (-13, -2),
    )
    assert on_example("rank-sum", "calculators").statistic == 76
    samples = example_samples("calculators")
    assert two_sample_test("mann-whitney", samples.values[1], samples.values[0]).statistic == 89
    d, t = on_example("ks", "calculators"), on_example("cvm", "calculators")
    assert (d.statistic, round(d.pvalue, 6)) == (Fraction(57, 110), 0.091501)
    assert (round(float(t.statistic), 6), round(t.pvalue, 6)) == (0.592496, 0.023106)


def test_the_corn():
    assert round(on_example("median", "corn").pvalue, 6) == 0.178895
    assert round(on_example("ks", "corn").pvalue, 6) == 0.106227
    samples = example_samples("corn")
    x, y = (list(map(float, sample)) for sample in samples.values)
    table = stats.median_test(x, y, ties="ignore").table
    assert table.tolist() == [[6, 3], [1, 6]]
    assert on_example("median", "corn", ties="drop").pvalue == near(
        stats.fisher_exact(table).pvalue
    )
    # The corn data are also quoted with the table [[6, 3], [1, 5]], which lacks one low value.
    quoted = two_sample_test("median", [2] * 6 + [0, 1, 1, 1, 1], [2] * 3 + [0] * 5, ties="drop")
    assert round(quoted.pvalue, 6) == 0.118881


def test_potthoffs_example():
    result = on_example("potthoff", "potthoff")
    assert (result.statistic, result.lower, result.upper, result.reject) == (77, 81, 239, True)
    assert result.details == {"W": Fraction(77, 320), "z": near(-2.075)}
    assert (result.interval, result.method) == ((-3.03, -0.24), "normal")
    bound = on_example("potthoff", "potthoff", alpha=0.01, alternative="less")
    assert (bound.interval, bound.reject) == ((-inf, 0.3), False)
    assert "tends to 0.0768" in result.render()
    assert "tends to 0.0768" in tablegen.table("potthoff", 16, 20).render()
    differing = [
        row for row in csv_rows(tablegen.reproduce("potthoff-1")) if row["agreement"] != "same"
    ]
    assert [row["printed"] for row in differing] == ["-2.07", "66.96"]


def test_potthoffs_size_under_unequal_spreads_in_a_simulation():
    rng, cell = np.random.default_rng(0), tablegen.critical_value("potthoff", 16, 20)
    x, y = rng.normal(0, 1e6, (20_000, 16, 1)), rng.normal(0, 1, (20_000, 1, 20))
    u = (x > y).sum(axis=(1, 2))
    assert np.mean((u <= cell.lower) | (u >= cell.upper)) == pytest.approx(0.0768, abs=0.006)


def test_dixons_examples():
    first = two_sample_test("dixon", counts=[0, 0, 0, 3, 0, 4, 0, 0, 2, 1, 0], alpha=0.1)
    assert (round(float(first.statistic), 3), round(float(first.upper), 3)) == (0.209, 0.269)
    assert not first.reject
    counts = "0,1,0,0,5,4,1,3,9,0,0,1,0,1,0,0"
    exact, fitted = (two_sample_test("dixon", counts=counts, method=m) for m in ("exact", "fitted"))
    assert (15 * exact.statistic, exact.n1, exact.n2) == (Fraction("2.3025"), 15, 25)
    assert (round(exact.pvalue, 4), round(fitted.pvalue, 4)) == (0.0722, 0.0735)


def test_counts_give_what_their_samples_give():
    x, y = [10, 20, 30, 40, 50, 60, 70], [1, 2, 3, 15, 16, 45, 80]
    for name, counts in [("mathisen-4", [5, 0, 1, 1]), ("mathisen-median", [5, 2])]:
        assert two_sample_test(name, counts=counts, n1=7) == two_sample_test(name, x, y)


def test_a_tail_exactly_at_the_level():
    cell = tablegen.critical_value("runs", 3, 14, 0.025, alternative="less")
    assert (cell.lower, cell.size) == (3, 1 / 40)


@pytest.mark.parametrize(
    ("x", "y", "alternative", "pvalue"),
    [
        (np.arange(520) + 0.5, range(60, 580), "two-sided", 1.428933564e-9),
        ([1.5, 5.5], range(1, 20_001), "two-sided", 1.599760028e-7),
        (range(101, 106), range(1, 51), "greater", 1 / comb(55, 5)),
        ([2, 3, 4], [1, 5], "two-sided", 1),
        (range(1, 11), range(2, 25, 2), "less", 0.0060017382),
        (range(1, 11), range(2, 25, 2), "greater", 0.9949199407),
        (range(1, 11), range(2, 25, 2), "two-sided", 0.0120034764),
    ],
)
def test_hard_mann_whitney_cases(x, y, alternative, pvalue):
    result = two_sample_test("mann-whitney", x, y, alternative=alternative)
    assert (result.pvalue, result.method) == (
        near(pvalue, 1e-9 if pvalue < 1e-3 else 1e-8),
        "exact",
    )
    assert result.pvalue <= 1


def test_ks_does_not_ignore_a_tie():
    result = two_sample_test("ks", [2, 3, 6, 7], [0, 1, 3])
    assert (result.statistic, result.pvalue) == (Fraction(2, 3), near(12 / 35))


def test_a_tiny_ks_p_value_keeps_its_digits():
    result = two_sample_test("ks", np.arange(3500) / 3500, (np.arange(4000) + 0.3) / 4000 + 0.1651)
    assert (result.pvalue, result.method) == (near(4.745243e-45, 2e-7), "exact")


def test_the_shift_is_a_difference_of_the_typed_decimals():
    x = [1.83, 0.5, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.3]
    y = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29]
    for kind in (list, np.float32, lambda sample: pd.Series(sample, dtype="float32")):
        result = two_sample_test("mann-whitney", kind(x), kind(y))
        assert (result.estimate, csv_rows(result)[0]["estimate"]) == (0.56, "0.56")


@pytest.mark.parametrize("places", [0, 2, 17])
def test_selection_among_many_differences(places):
    rng = np.random.default_rng(places)
    x, y = rng.normal(0, 3, 700).round(places), rng.normal(1, 2, 900).round(places)
    listed, found = np.sort(np.subtract.outer(x, y).ravel()), differences(x, y)
    for rank in [0, 1, 12_345, 315_000, 629_999]:
        assert float(found.at(rank)) == pytest.approx(listed[rank], abs=1e-13)


SEPARATED = {
    "mann-whitney": 2, "ks": 2, "runs": 2, "median": 2, "cvm": 2, "dixon": 122, "empty-cells": 122
}  # fmt: skip


@pytest.mark.parametrize("name", SEPARATED)
def test_separated_samples_have_the_p_value_of_their_few_orderings(name):
    result = two_sample_test(name, range(121), range(121, 242))
    assert result.pvalue == near(SEPARATED[name] / comb(242, 121))


@pytest.mark.parametrize(
    "name", ["mann-whitney", "ks", "runs", "median", "empty-cells", "mathisen-median"]
)
def test_p_values_at_the_end_of_the_doubles(name):
    count = {"empty-cells": 512, "mathisen-median": 2 * comb(766, 511)}.get(name, 2)
    result = two_sample_test(name, range(511), range(511, 1022))
    assert result.pvalue == near(count / comb(1022, 511))
    beyond = two_sample_test(name, range(3001), range(3001, 6002))
    assert (beyond.pvalue, beyond.pvalue_is_bound, beyond.reject) == (5e-324, True, True)
    assert "p < 5.0e-324" in beyond.render()


def test_past_the_end_of_a_curve_the_p_value_is_a_bound():
    result = two_sample_test("mathisen-4", counts=[12, 0, 0, 0], n1=15, method="fitted")
    assert result.pvalue_is_bound
    assert 0 < result.pvalue < 1e-4


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_scipy_agrees_on_data(seed, alternative):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(0.4, 1, 23 + seed), rng.normal(0, 1, 19)

    def ours(name, x=x, y=y, **options):
        return two_sample_test(name, x, y, alternative=alternative, **options)

    theirs = stats.ks_2samp(x, y, alternative=alternative, method="exact")
    assert (ours("ks").statistic, ours("ks").pvalue) == near((theirs.statistic, theirs.pvalue))
    table = stats.median_test(x.round(), y.round()).table
    assert ours("median", x.round(), y.round()).pvalue == near(
        stats.fisher_exact(table, alternative)[1]
    )
    theirs = stats.mannwhitneyu(x.round(), y.round(), alternative=alternative, method="asymptotic")
    assert ours("mann-whitney", x.round(), y.round(), method="fitted").pvalue == near(theirs.pvalue)
    if alternative == "greater":
        theirs = stats.cramervonmises_2samp(x[:11], y[:13], method="exact")
        assert ours("cvm", x[:11], y[:13]).pvalue == near(theirs.pvalue)
        theirs = stats.cramervonmises_2samp(x, y, method="asymptotic")
        assert ours("cvm", method="fitted").pvalue == near(theirs.pvalue, 1e-5)


def test_lal_from_python_and_from_a_file(run, tmp_path):
    x, y = [12, 30, 41, 17], [25, 35, 28, 12]
    free, theirs = two_sample_test("lal", x, y), stats.chi2_contingency([x, y], correction=False)
    assert (free.statistic, free.pvalue, free.details["freedom"]) == near(tuple(theirs)[:3])
    assert free.upper == near(stats.chi2.isf(0.05, 3))
    normal = two_sample_test("lal", x, y, family="normal", classes=[10, 20, 30])
    assert normal.details["own_pvalue_y"] == near(stats.chi2.sf(normal.details["own_fit_y"], 1))
    rows = zip(["<10", "10-20", "20-30", "30+"], x, y, strict=True)
    (tmp_path / "a.csv").write_text("age,A,B\n" + "".join(f"{c},{a},{b}\n" for c, a, b in rows))
    assert run("test lal a.csv --family normal --format csv")[:2] == (0, normal.render("csv"))


def test_missing_values_are_counted_aloud(run, tmp_path):
    x = pd.Series([1, None, 3, 4], dtype="Int64")
    y = np.ma.masked_equal([5.0, 6, -1, np.nan], -1)
    result = two_sample_test("runs", x, y)
    assert (result.n1, result.n2, result.missing) == (3, 2, (1, 2))
    assert "2 missing values were dropped from y" in result.render()
    (tmp_path / "a.csv").write_text("$a*,b\n1,5\nNA,6\n3,7\n")
    status, output, error = run("test ks --alpha 5% a.csv")
    assert (status, error) == (0, "tablegen: 1 missing value was dropped from $a*.\n")
    assert r"x (\$a\*) has 2 values" in output


def test_values_that_a_double_cannot_tell_apart_do_not_tie():
    result = two_sample_test("mann-whitney", [10**20 + 1, 10**20 + 4], [10**20, 1e20])
    assert (result.statistic, result.estimate) == (4, 2.5)


def test_large_samples_with_many_ties_in_both():
    rng = random.Random(0)
    x, y = rng.choices(range(3000), k=5003), rng.choices(range(3000), k=5000)
    for name in ("runs", "empty-cells", "median", "mathisen-median"):
        assert not two_sample_test(name, x, y, "0.001").reject


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("ks", [], [1]), {}, "x is empty"),
        (("ks", [1], [None]), {}, "y has only missing values"),
        (("ks", [1, "a"], [1]), {}, r"x\[1\] is 'a'"),
        (("ks", [1, 10**400], [1]), {}, "must lie within"),
        (("ks", [1j], [1]), {}, "no number"),
        (("ks", np.ones((2, 2)), [1]), {}, "one dimension"),
        (("ks", "123", [1]), {}, "not '123'"),
        (("ks", [1]), {}, "y must be a list"),
        (("ks", [1], [2]), {"ties": "drop"}, "ties does not apply to ks"),
        (("median", [1], [2]), {"ties": "above"}, "use below or drop"),
        (("mood-d2", [1], [2, 3]), {}, "needs n1 = n2"),
        (("mathisen-median", [1, 2], [3]), {}, "use 1 or 3 values in the first sample"),
        (("potthoff", [1], [2]), {"method": "exact"}, "no exact distribution"),
        (("mann-whitney", [1], [1]), {"method": "fitted"}, "only one value"),
        (("dixon", [1], [2]), {"counts": [1, 2]}, "one or the other"),
        (("dixon",), {"counts": [1, -2]}, "not '-2'"),
        (("dixon",), {"counts": [0, 0]}, "not all empty"),
        (("mathisen-4",), {"counts": [1, 2, 3, 4]}, "give n1"),
        (("mathisen-4",), {"counts": [1, 2, 3], "n1": 7}, "has 4 intervals"),
        (("lal", [5, 6], [7, 8]), {"method": "exact"}, "no exact distribution"),
    ],
)
def test_bad_input(arguments, options, message):
    with pytest.raises(tablegen.TablegenError, match=message):
        two_sample_test(*arguments, **options)
