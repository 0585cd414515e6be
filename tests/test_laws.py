"""One suite of laws, run against every registered statistic."""

import random
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import accumulate
from math import comb, inf

import pytest

import tablegen
from tablegen.laws.law import Side
from tablegen.statistics import find_statistic
from tests.oracles import NAMES, admitted, brute_force, rule_by_hand, small_pairs
from tests.reading import csv_rows

pytestmark = pytest.mark.parametrize("name", NAMES)

LEVELS = [Fraction(level) for level in ("0.9", "0.5", "0.2", "0.1", "0.05", "0.01", "0.001")]


def random_pairs(name, count, largest=45):
    rng = random.Random(name)
    return [(rng.choice(admitted(name, largest)), rng.randint(2, largest)) for _ in range(count)]


def test_distribution_agrees_with_brute_force(name):
    for n1, n2 in small_pairs(name):
        law = tablegen.distribution(name, n1, n2)
        assert {value: law.pmf(value) for value in law.support} == brute_force(name, n1, n2)


def test_critical_values_agree_with_brute_force(name):
    for n1, n2 in small_pairs(name):
        probabilities = brute_force(name, n1, n2)
        masses = list(probabilities.values())
        # A level that equals a tail, from either end, is where a rounded comparison goes wrong.
        tails = [*accumulate(masses[:4]), *accumulate(masses[::-1][:4])]
        levels = LEVELS + [k * tail for tail in tails for k in (1, 2) if k * tail < 1]
        for alternative in find_statistic(name).alternatives:
            for cell in tablegen.table(name, n1, n2, levels, alternative=alternative):
                lower, upper, size = rule_by_hand(probabilities, cell.alpha, alternative)
                assert (cell.lower, cell.upper, cell.method) == (lower, upper, "exact")
                assert cell.size == pytest.approx(size, rel=1e-12, abs=0)


def test_total_probability_range_and_moments(name):
    statistic = find_statistic(name)
    for n1, n2 in small_pairs(name) + random_pairs(name, 8):
        law, scale = tablegen.distribution(name, n1, n2), statistic.scale(n1, n2)
        counts = statistic.law(n1, n2).counts()
        assert sum(counts) == comb(n1 + n2, n1)
        assert sum(map(law.pmf, law.support)) == 1
        assert law.support[0] == scale.value(scale.lowest)
        assert law.support[-1] == scale.value(scale.highest)
        assert (law.mean(), law.var()) == statistic.moments(n1, n2)


def test_size_is_at_most_alpha_and_one_step_further_is_more(name):
    rng = random.Random(1)
    for n1, n2 in random_pairs(name, 12):
        law = tablegen.distribution(name, n1, n2)
        levels = [Fraction(rng.randint(1, 999), 10 ** rng.randint(3, 12)) for _ in range(8)]
        for alternative in find_statistic(name).alternatives:
            for cell in tablegen.table(name, n1, n2, levels, alternative=alternative):
                share = cell.alpha / 2 if alternative == "two-sided" else cell.alpha
                size = 0
                if alternative != "greater":
                    rejected = 0 if cell.lower is None else law.support.index(cell.lower) + 1
                    further = law.support[rejected]
                    size += (tail := law.cdf(further) - law.pmf(further))
                    assert tail <= share < law.cdf(further)
                if alternative != "less":
                    kept = len(law.support) if cell.upper is None else law.support.index(cell.upper)
                    further = law.support[kept - 1]
                    size += (tail := law.sf(further))
                    assert tail <= share < tail + law.pmf(further)
                assert cell.size == pytest.approx(size, rel=1e-9, abs=0)
                assert cell.size <= float(cell.alpha)


def test_every_bound_holds_the_counted_tail(name):
    statistic, rng = find_statistic(name), random.Random(2)
    # So many sizes that they are swept together, with a hint that falls short of the questions.
    pairs = [(n1, n2) for n1 in admitted(name, 60) for n2 in range(1, 61, 7)]
    chosen = rng.sample(pairs, 12)
    for pair, law in statistic.laws(pairs, 0.4):
        if pair not in chosen:
            continue
        counts = statistic.law(*pair).counts()
        for index in [0, len(counts) - 1, *rng.choices(range(len(counts)), k=8)]:
            for side, tail in [(Side.LOWER, counts[: index + 1]), (Side.UPPER, counts[index:])]:
                truth = Fraction(sum(tail), sum(counts))
                ladder = list(law.tail(side, law.lowest + index))
                assert all(low <= truth <= high for low, high in ladder)
                assert ladder[-1] == (truth, truth)


def test_levels_within_one_part_in_ten_to_the_thirty_of_a_tail(name):
    rng, hair = random.Random(3), Fraction(1, 10**30)
    first_sizes = admitted(name, 50)
    for _ in range(3):
        n1, n2 = rng.choice(first_sizes[len(first_sizes) // 2 :]), rng.randint(20, 40)
        law = tablegen.distribution(name, n1, n2)
        index = rng.randrange(len(law.support) // 4, len(law.support) - 1)
        tail = law.sf(law.support[index - 1])
        levels = [tail * (1 - hair), tail, tail * (1 + hair)]
        sizes = range(n2 - 5, n2 + 1)
        table = tablegen.table(name, first_sizes, sizes, levels, alternative="greater")
        uppers = [cell.upper for cell in table if (cell.n1, cell.n2) == (n1, n2)]
        assert uppers == [law.support[index + 1], law.support[index], law.support[index]]


def test_a_cell_is_the_same_alone_and_in_a_table(name):
    table = tablegen.table(name, range(1, 41), range(1, 41, 3), ["0.05", "0.001"])
    for cell in random.Random(4).sample(table.cells, 25):
        alone = tablegen.critical_value(name, cell.n1, cell.n2, cell.alpha)
        assert alone == cell
        assert f"{alone.size:.6g}" == f"{cell.size:.6g}"


def test_symmetry_holds_exactly_where_it_is_claimed(name):
    mirrored = []
    for n1, n2 in random_pairs(name, 5):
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
        n1, n2 = rng.choice(admitted(name, 60)[2:]), rng.choice([rng.randint(6, 40), 100])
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
    statistic = find_statistic(name)
    n1, n2 = admitted(name, 60)[-1], 50
    curve, scale = statistic.curve(n1, n2), statistic.scale(n1, n2)
    for cell in tablegen.table(name, n1, n2, LEVELS, alternative="greater", method="fitted"):
        assert (cell.method, cell.size, cell.lower) == (curve.name, None, None)
        first = scale.score_from(Side.UPPER, cell.upper)
        assert curve.tail(Side.UPPER, scale.value(first)) <= cell.alpha
        assert curve.tail(Side.UPPER, scale.value(first - 1)) > cell.alpha
        if Fraction("0.05") <= cell.alpha <= Fraction("0.2"):
            true_size = tablegen.distribution(name, n1, n2).sf(scale.value(first - 1))
            assert cell.alpha / 2 < true_size < 3 * cell.alpha / 2


def test_fitted_values_fall_as_the_level_rises_at_extreme_sizes_and_levels(name):
    levels = ["1e-100", "1e-30", "1e-9", "0.05", "0.5", "0.999", "0." + "9" * 40]
    first = find_statistic(name).admitted[0]
    extremes = [admitted(name, 9)[0], *(first.within(range(n, 0, -1))[0] for n in (10**5, 10**9))]
    for n1, n2 in [(extremes[0], 100), (extremes[1], 3), (extremes[1], 100), (extremes[2], 10**9)]:
        table = tablegen.table(name, n1, n2, levels, alternative="greater", method="fitted")
        uppers = [inf if cell.upper is None else cell.upper for cell in table]
        assert uppers == sorted(uppers, reverse=True)
        assert uppers[-1] < inf


@pytest.mark.parametrize("format", ["markdown", "latex", "csv", "json"])
def test_past_the_limit_every_format_marks_the_fitted_cell(name, format):
    n1 = admitted(name, 60)[-1]
    table = tablegen.table(name, n1, [20, 10**6])
    curve = find_statistic(name).curve_family.name
    assert [cell.method for cell in table] == ["exact", curve]
    mark = {"markdown": "† |", "latex": r"\rlap{$^\dagger$}"}.get(format, curve)
    for layout in ["tidy"] if format == "json" else ["tidy", "grid"]:
        assert table.render(format, layout).count(mark) >= 1
        assert mark not in tablegen.table(name, n1, 20).render(format, layout)
    with pytest.raises(tablegen.TablegenError, match="past the exact limit"):
        tablegen.table(name, n1, [20, 10**6], method="exact")
