"""The papers' formulas against counted distributions. These back the page of errata."""

from collections import Counter
from fractions import Fraction as F  # noqa: N817
from itertools import accumulate, product
from math import comb, factorial, prod

import pytest

import tablegen
from tablegen.core.fitted import Fit
from tablegen.core.registry import find_statistic
from tablegen.core.rule import rule_for
from tests.oracles import orderings

MATHISEN_SIZES = pytest.mark.parametrize(("n", "m"), [(0, 1), (1, 2), (3, 3), (5, 2)])


@MATHISEN_SIZES
def test_mathisen_equation_5_and_its_moments(n, m):
    null = tablegen.distribution("mathisen-median", 2 * n + 1, 2 * m)
    for m1 in range(2 * m + 1):
        top = map(factorial, (2 * n + 1, 2 * m, n + m1, n + 2 * m - m1))
        bottom = map(factorial, (n, n, m1, 2 * m - m1, 2 * n + 1 + 2 * m))
        assert null.pmf(m1) == F(prod(top), prod(bottom))
    assert null.mean() == m
    assert null.var() == m + F(m * (2 * m - 1) * (n + 2), 2 * n + 3) - m**2


def equation_9(n, m):
    for counts in product(range(4 * m + 1), repeat=4):
        if sum(counts) == 4 * m:
            top = map(factorial, (4 * n + 3, 4 * m, *(n + count for count in counts)))
            bottom = map(factorial, (n, n, n, n, *counts, 4 * m + 4 * n + 3))
            yield counts, F(prod(top), prod(bottom))


@MATHISEN_SIZES
def test_mathisen_equations_1_and_9(n, m):
    expected = Counter()
    for counts, probability in equation_9(n, m):
        expected[F(sum((count - m) ** 2 for count in counts), 9 * m**2)] += probability
    null = tablegen.distribution("mathisen-quartile", 4 * n + 3, 4 * m)
    assert {value: null.pmf(value) for value in null.support} == expected
    assert null.support[-1] == F(4, 3)


@MATHISEN_SIZES
def test_mathisen_equations_18_and_19_hold_and_20_and_21_need_correcting(n, m):
    a = F(4 * m - 1, 4 * n + 5)
    b = a * F(4 * m - 2, 4 * n + 6)
    c = b * F(4 * m - 3, 4 * n + 7)
    square = m + m * a * (n + 2)
    fourth = m * (1 + (n + 2) * (7 * a + 6 * b * (n + 3) + c * (n + 4) * (n + 3)))
    mixed = m * (n + 1) * (a + 2 * b * (n + 2) + c * (n + 2) ** 2)
    joint = list(equation_9(n, m))
    assert square == sum(p * counts[0] ** 2 for counts, p in joint)
    assert fourth == sum(p * counts[0] ** 4 for counts, p in joint)
    assert mixed == sum(p * counts[0] ** 2 * counts[1] ** 2 for counts, p in joint)

    null = tablegen.distribution("mathisen-quartile", 4 * n + 3, 4 * m)
    printed_20 = F(4, 9 * m) + 4 * a * (n + 2) / (9 * m)
    assert null.mean() == printed_20 - F(4, 9)
    all_but_last, last = (fourth + 3 * mixed) / m + 4 * m**3 - 8 * m**2, 8 * m**2 * a * (n + 2)
    assert null.var() + null.mean() ** 2 == F(4, 81 * m**3) * (all_but_last - last)

    first, second = null.mean(), null.var() + null.mean() ** 2
    if second < first:
        curve = Fit(rule_for("mathisen-quartile"), (4 * n + 3, 4 * m)).curve
        r = (second - first) / (first - second / first)
        assert (curve.r, curve.s) == (r, r / first - r)


@pytest.mark.parametrize(("n", "m"), [(1, 2), (2, 7), (9, 10), (12, 12), (15, 25), (30, 4)])
def test_dixon_moments_and_equation_12(n, m):
    null = tablegen.distribution("dixon", n, m)
    assert null.mean() == F(n * (n + m + 1), m * (n + 1) * (n + 2))
    assert null.var() == F(
        4 * n * (m - 1) * (m + n + 1) * (m + n + 2), m**3 * (n + 2) ** 2 * (n + 3) * (n + 4)
    )
    a = F(m * (n + 3) * (n + 4), 2 * (m - 1) * (m + n + 2) * (n + 1))
    curve = Fit(rule_for("dixon"), (n, m)).curve
    assert curve.multiplier / n == a * m * (n + 2) / n
    assert curve.freedom == a * n * (n + m + 1) / (n + 1)


@pytest.mark.parametrize("n", [2, 3, 5])
def test_moods_printed_moments_are_those_of_the_sum_over_both_samples(n):
    first_only, both = [], []
    for ordering in orderings(n, n):
        gaps = [gap**2 for gap in accumulate(F(1 if is_x else -1, n) for is_x in ordering)]
        first_only.append(sum(gap for gap, is_x in zip(gaps, ordering, strict=True) if is_x))
        both.append(sum(gaps))
    total, printed_mean = comb(2 * n, n), F(2 * n + 1, 3 * n)
    assert sum(first_only) / total == printed_mean / 2
    assert sum(both) / total == printed_mean
    variance = sum(value**2 for value in both) / total - printed_mean**2
    assert variance == F(8 * (n - 1) * (2 * n + 1), 45 * n**2)


@pytest.mark.parametrize(
    ("size", "expected"), [(30, [0.0046, 0.0163, 0.0554]), (100, [0.0043, 0.0170, 0.0534])]
)
def test_dixons_curve_stays_liberal(size, expected):
    null = tablegen.distribution("dixon", size, size)
    table = tablegen.table("dixon", size, size, "0.001,0.01,0.05", method="fitted")
    assert [round(float(null.sf(cell.upper)), 4) for cell in table] == expected


@pytest.mark.parametrize(("n", "m"), [(1, 2), (2, 5), (5, 3), (6, 6)])
def test_dixon_section_5(n, m):
    dixon, empty = find_statistic("dixon"), find_statistic("empty-cells")
    pairs = [
        (dixon.observer.value(one), n + 1 - empty.observer.value(one)) for one in orderings(n, m)
    ]

    def covariance(i, j):
        means = [F(sum(pair[k] for pair in pairs), len(pairs)) for k in (i, j)]
        return F(sum(pair[i] * pair[j] for pair in pairs), len(pairs)) - prod(means)

    assert covariance(0, 1) == F(2 * n * (1 - m), m * (n + 2) * (m + n))
    rho_squared = covariance(0, 1) ** 2 / (covariance(0, 0) * covariance(1, 1))
    assert tablegen.distribution("dixon", n, m).moments()["rho_squared"] == rho_squared
