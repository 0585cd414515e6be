"""One suite of laws, run against every registered statistic."""

import random
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import pairwise, product
from math import comb, inf

import pytest

import tablegen
from tablegen.laws.law import Side
from tablegen.statistics import find_statistic
from tests.oracles import (
    NAMES,
    admitted,
    brute_force,
    pvalues_by_hand,
    rule_by_hand,
    sized,
    small_pairs,
    upper_alternative,
)
from tests.reading import csv_rows

pytestmark = pytest.mark.parametrize("name", NAMES)

LEVELS = [Fraction(level) for level in ("0.9", "0.5", "0.2", "0.1", "0.05", "0.01", "0.001")]


def largest(name, usual):
    """The laws on a lattice have many more values, so they are counted at smaller sizes."""
    return usual // 2 if name in ("cvm", "mood-d2", "ks") else usual


def random_pairs(name, count):
    rng, most = random.Random(name), largest(name, 40)
    return [
        sized(name, rng.choice(admitted(name, most)), rng.randint(2, most)) for _ in range(count)
    ]


def probabilities_of(name, n1, n2, alternative=None):
    law = tablegen.distribution(name, n1, n2, alternative=alternative)
    running = pairwise(law._running)
    masses = (Fraction(to - below, law._running[-1]) for below, to in running)
    return dict(zip(law.support, masses, strict=True))


def assert_follows_the_rule(name, pair, probabilities, levels, alternative):
    pvalues = pvalues_by_hand(name, probabilities, alternative)
    for cell in tablegen.table(name, *pair, levels, alternative=alternative):
        lower, upper, size = rule_by_hand(name, probabilities, cell.alpha, alternative, pvalues)
        assert (cell.lower, cell.upper, cell.method) == (lower, upper, "exact")
        assert cell.size == pytest.approx(size, rel=1e-9, abs=0)
        assert cell.size <= float(cell.alpha)


def test_distribution_agrees_with_brute_force(name):
    for pair, alternative in product(small_pairs(name), find_statistic(name).alternatives):
        law = tablegen.distribution(name, *pair, alternative=alternative)
        expected = brute_force(name, *pair, alternative if name == "ks" else "greater")
        assert {value: law.pmf(value) for value in law.support} == expected


def test_critical_values_agree_with_brute_force(name):
    for pair, alternative in product(small_pairs(name), find_statistic(name).alternatives):
        probabilities = brute_force(name, *pair, alternative if name == "ks" else "greater")
        # A level that equals a p-value is where a rounded comparison goes wrong.
        pvalues = sorted(set(pvalues_by_hand(name, probabilities, alternative).values()))
        levels = LEVELS + [pvalue for pvalue in pvalues[:5] if pvalue < 1]
        assert_follows_the_rule(name, pair, probabilities, levels, alternative)


def test_total_probability_range_and_moments(name):
    statistic = find_statistic(name)
    for n1, n2 in small_pairs(name) + random_pairs(name, 5):
        law, scale = tablegen.distribution(name, n1, n2), statistic.scale(n1, n2)
        counts = statistic.law(n1, n2).counts()
        assert sum(counts) in [comb(n1 + n2, k) for k in (n1, n1 + 1, (n1 + n2) // 2)]
        assert law.support[0] == scale.value(scale.lowest)
        assert law.support[-1] == scale.value(scale.highest)
        assert statistic.moments(n1, n2) in [None, (law.mean(), law.var())]


def test_critical_values_agree_with_the_counted_distribution(name):
    rng = random.Random(1)
    for pair, alternative in product(random_pairs(name, 6), find_statistic(name).alternatives):
        levels = [Fraction(rng.randint(1, 999), 10 ** rng.randint(3, 12)) for _ in range(6)]
        probabilities = probabilities_of(name, *pair, alternative)
        assert_follows_the_rule(name, pair, probabilities, levels, alternative)


def test_every_bound_holds_the_counted_tail(name):
    statistic, rng = find_statistic(name), random.Random(2)
    most = largest(name, 60)
    pairs = sorted({sized(name, n1, n2) for n1 in admitted(name, most) for n2 in range(1, most, 4)})
    chosen = rng.sample(pairs, 8)
    for pair in sorted(chosen):
        law = statistic.law(*pair, 0.4)  # The hint falls short of the questions.
        counts = statistic.law(*pair).counts()
        for index in [0, len(counts) - 1, *rng.choices(range(len(counts)), k=8)]:
            for side, tail in [(Side.LOWER, counts[: index + 1]), (Side.UPPER, counts[index:])]:
                truth = Fraction(sum(tail), sum(counts))
                ladder = list(law.tail(side, law.lowest + index))
                assert all(low <= truth <= high for low, high in ladder)
                assert ladder[-1] == (truth, truth)


def test_levels_within_one_part_in_ten_to_the_thirty_of_a_tail(name):
    rng, hair = random.Random(3), Fraction(1, 10**30)
    most, alternative = largest(name, 40), upper_alternative(name)
    first_sizes = admitted(name, most)
    for _ in range(3):
        n1 = rng.choice(first_sizes[len(first_sizes) // 2 :])
        n1, n2 = sized(name, n1, rng.randint(most // 2, most))
        law = tablegen.distribution(name, n1, n2)
        index = rng.randrange(len(law.support) // 4, len(law.support) - 1)
        tail = law.sf(law.support[index - 1])
        levels = [tail * (1 - hair), tail, tail * (1 + hair)]
        sizes = range(n2 - 2, n2 + 1)
        table = tablegen.table(name, first_sizes, sizes, levels, alternative=alternative)
        uppers = [cell.upper for cell in table if (cell.n1, cell.n2) == (n1, n2)]
        assert uppers == [law.support[index + 1], law.support[index], law.support[index]]


def test_a_cell_is_the_same_alone_and_in_a_table(name):
    sizes = range(1, largest(name, 42))
    table = tablegen.table(name, sizes, sizes[::3], ["0.05", "0.001"])
    for cell in random.Random(4).choices(table.cells, k=25):
        alone = tablegen.critical_value(name, cell.n1, cell.n2, cell.alpha)
        assert alone == cell
        assert f"{alone.size:.6g}" == f"{cell.size:.6g}"


def test_the_sizes_can_be_exchanged_where_that_is_claimed(name):
    statistic = find_statistic(name)
    pairs = [pair for pair in small_pairs(name) if pair[::-1] in small_pairs(name)]
    laws = (
        [brute_force(name, *sizes, "greater").values() for sizes in (p, p[::-1])] for p in pairs
    )
    assert not statistic.is_exchangeable or all(list(one) == list(other) for one, other in laws)


def test_symmetry_holds_exactly_where_it_is_claimed(name):
    mirrored = []
    for n1, n2 in random_pairs(name, 8):
        law = tablegen.distribution(name, n1, n2)
        twice_mean = 2 * law.mean()
        mirrored.append(all(law.pmf(v) == law.pmf(twice_mean - v) for v in law.support))
        if find_statistic(name).is_symmetric:
            cell = tablegen.critical_value(name, n1, n2, "0.3", alternative="two-sided")
            assert cell.lower is cell.upper is None or cell.lower + cell.upper == twice_mean
    assert all(mirrored) == find_statistic(name).is_symmetric


@pytest.mark.parametrize("method", ["exact", "fitted"])
def test_printed_decimals_decide_as_the_fractions_do(name, method):
    statistic, rng = find_statistic(name), random.Random(5)
    for _ in range(10):
        n1 = rng.choice(admitted(name, largest(name, 60))[2:])
        n1, n2 = sized(
            name, n1, rng.choice([rng.randint(6, 40), largest(name, 100) if name != "cvm" else 30])
        )
        scale = statistic.scale(n1, n2)
        table = tablegen.table(name, n1, n2, LEVELS, alternative="greater", method=method)
        for cell, row in zip(table, csv_rows(table), strict=True):
            if cell.upper is None:
                assert row["upper"] == ""
                continue
            printed = Decimal(row["upper"])
            first = scale.score_from(Side.UPPER, cell.upper)
            for value in map(scale.value, range(first - 3, first + 3)):
                decimal = Decimal(value.numerator) / value.denominator
                halves = (
                    decimal.quantize(printed, way) for way in (ROUND_HALF_UP, ROUND_HALF_DOWN)
                )
                assert {read >= printed for read in (value, *halves)} == {value >= cell.upper}


def test_fitted_values_follow_the_curves_tail(name):
    statistic = find_statistic(name).directed("greater")
    n1, n2 = sized(name, admitted(name, 60)[-1], 50)
    law = statistic.law(n1, n2)
    curve, scale = statistic.curve(n1, n2), statistic.scale(n1, n2)
    for cell in tablegen.table(name, n1, n2, LEVELS, alternative="greater", method="fitted"):
        assert (cell.method, cell.size, cell.lower) == (curve.name, None, None)
        first = scale.score_from(Side.UPPER, cell.upper)
        assert curve.tail(Side.UPPER, scale.value(first)) <= cell.alpha
        assert curve.tail(Side.UPPER, scale.value(first - 1)) > cell.alpha
        if Fraction("0.05") <= cell.alpha <= Fraction("0.2"):
            true_size = next(law.tail(Side.UPPER, first))[0]
            assert cell.alpha / 3 < true_size < 3 * cell.alpha / 2


def test_fitted_values_fall_as_the_level_rises_at_extreme_sizes_and_levels(name):
    levels = ["1e-100", "1e-30", "1e-9", "0.05", "0.5", "0.999", "0." + "9" * 40]
    first = find_statistic(name).admitted[0]
    extremes = [admitted(name, 9)[0], *(first.within(range(n, 0, -1))[0] for n in (10**5, 10**9))]
    for n1, n2 in [(extremes[0], 100), (extremes[1], 3), (extremes[1], 100), (extremes[2], 10**9)]:
        pair = sized(name, n1, n2)
        table = tablegen.table(name, *pair, levels, alternative="greater", method="fitted")
        uppers = [inf if cell.upper is None else cell.upper for cell in table]
        assert uppers == sorted(uppers, reverse=True)
        assert uppers[-1] < inf or (name == "runs" and n2 == 3)  # Then 7 runs are all but certain.


@pytest.mark.parametrize("format", ["markdown", "latex", "csv", "json"])
def test_every_format_marks_a_fitted_cell(name, format):
    pair, curve = sized(name, admitted(name, 20)[-1], 20), find_statistic(name).curve_family.name
    exact, fitted = (tablegen.table(name, *pair, method=method) for method in ("auto", "fitted"))
    assert (exact.cells[0].method, fitted.cells[0].method) == ("exact", curve)
    for layout in ["tidy"] if format == "json" else ["tidy", "grid"]:
        mark = {"markdown": "†", "latex": r"\dagger"}.get(format, curve)
        assert mark in fitted.render(format, layout)
        assert mark not in exact.render(format, layout)


def test_past_the_limit_a_cell_is_fitted_or_refused(name):
    statistic = find_statistic(name)
    pair = sized(name, admitted(name, 60)[-1], 10**8)
    if statistic.exact_limit == "every size":
        assert tablegen.critical_value(name, *pair).method == "exact"
        return
    assert tablegen.critical_value(name, *pair).method == statistic.curve_family.name
    with pytest.raises(tablegen.TablegenError, match="past the exact limit"):
        tablegen.critical_value(name, *pair, method="exact")
