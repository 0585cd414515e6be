"""Probabilities near and below the least double: every digit is right, or a bound is given."""

import json
from fractions import Fraction
from math import comb

import mpmath
import numpy as np
import pandas as pd
import pytest

import tablegen
from tablegen.core.rule import rule_for
from tablegen.distributions.arithmetic import DOUBLES
from tablegen.distributions.inversion import product_tail
from tablegen.distributions.ranks.null import GaussianBinomial
from tablegen.inference.findings import PValue

ALPHA = Fraction(1, 20)


def printed_pvalue(result):
    (record,) = json.loads(result.render("json"), parse_float=str)
    assert result.render("csv").splitlines()[1].split(",")[4] == record["pvalue"]
    return record["pvalue"]


def is_rounded_from(text, truth):
    digits, _, exponent = text.partition("e")
    unit = Fraction(10) ** (int(exponent or 0) - len(digits.partition(".")[2]))
    return abs(Fraction(text) - truth) <= unit / 2


def orderings_up_to(index):
    """While both sizes exceed u, the orderings with U = u are the partitions of u."""
    ways = [1] + [0] * index
    for part in range(1, index + 1):
        for total in range(part, index + 1):
            ways[total] += ways[total - part]
    return sum(ways)


@pytest.mark.parametrize("n", [10**4, 10**6, 10**7, 13_000_000, 16_000_000, 2 * 10**9])
def test_the_inversion_holds_a_tail_far_below_any_double(n):
    truth = Fraction(orderings_up_to(300), comb(533 + n, 533))
    low, high = product_tail(GaussianBinomial(np.array([533]), np.array([n])), 300, DOUBLES)
    assert low <= truth <= high < 1000 * truth


def test_an_exact_p_value_is_never_zero():
    rule = rule_for("mann-whitney")
    pvalue = PValue.proved(rule.pvalue(rule.null.distribution(533, 16_000_000), 300), ALPHA)
    assert (pvalue.value, pvalue.is_bound, pvalue.rejects) == (5e-324, True, True)


@pytest.mark.parametrize("n", [513, 515, 527, 539, 541])
@pytest.mark.parametrize(
    "name", ["mann-whitney", "rank-sum", "ks", "runs", "median", "empty-cells", "mathisen-median"]
)
def test_a_p_value_has_its_digits_or_is_a_bound(name, n):
    n2 = n if name != "mathisen-median" else 2 * n * n // 150
    count = {"empty-cells": n + 1, "mathisen-median": 2 * comb(n // 2 + n2, n2)}.get(name, 2)
    truth = Fraction(count, comb(n + n2, n))
    result = tablegen.two_sample_test(name, range(n), range(n, n + n2))
    text = printed_pvalue(result)
    assert result.pvalue_is_bound == (truth < 2.0**-1022) == ("p < " in result.render())
    if result.pvalue_is_bound:
        assert truth <= result.pvalue <= Fraction(text) < max(2 * truth, 1e-323)
    else:
        assert is_rounded_from(text, truth)


@pytest.mark.parametrize("n", [900, 960, 980, 1100])
def test_so_has_a_fitted_one(n):
    result = tablegen.two_sample_test("mann-whitney", range(n), range(n, 2 * n), method="fitted")
    curve = 2 * mpmath.ncdf((0.5 - n * n / 2) / mpmath.sqrt(n * n * (2 * n + 1) / 12))
    printed = mpmath.mpf(printed_pvalue(result))
    assert result.pvalue_is_bound == (n > 900)
    assert curve < printed < 3e-308 if n > 900 else abs(printed / curve - 1) < 1e-10


def test_verify_gives_no_size_that_a_double_cannot_hold():
    entries = [
        {"statistic": "runs", "n1": n, "n2": n, "alpha": 0.05, "alternative": "less", "lower": 2}
        for n in (500, 539)
    ]
    sizes = tablegen.verify(pd.DataFrame(entries)).to_frame()["size"]
    assert sizes[0] == pytest.approx(2 / comb(1000, 500), rel=1e-5, abs=0)
    assert pd.isna(sizes[1])


@pytest.mark.parametrize(
    ("low", "high", "text"),
    [
        ("0.1234567890134996", "0.1234567890134997", "0.123456789013"),  # not rounded twice
        ("0.12345649", "0.12345651", "0.1234565"),  # The sixth digit alone is in doubt.
        ("0.9876510", "0.9876590", "0.99"),  # a bound
    ],
)
def test_only_proved_digits_are_printed(low, high, text):
    pvalue = PValue.proved(iter([(Fraction(low), Fraction(high))]), ALPHA)
    assert (str(pvalue.decimal(ALPHA)), pvalue.is_bound) == (text, text == "0.99")


def test_a_p_value_beside_the_level_has_the_digits_of_the_bounds_that_decided():
    truth = Fraction("0.05000000002")
    pvalue = PValue.proved(iter([(0.0499999999, 0.0500000001), (truth, truth)]), ALPHA)
    assert (pvalue.decimal(ALPHA, 4), pvalue.rejects) == (truth, False)
