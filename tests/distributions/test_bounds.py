"""Each route in floating point against integer counts, at sizes where it is the one in use."""

import random
from fractions import Fraction
from itertools import accumulate, islice
from math import comb, sqrt

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tablegen
from tablegen.core.null import Side
from tablegen.core.rule import TailLevel, rule_for
from tablegen.distributions.arithmetic import DOUBLES, precise
from tablegen.distributions.inversion import Series, product_tail
from tablegen.distributions.ranks.counting import RankCounts
from tablegen.distributions.ranks.null import GaussianBinomial
from tablegen.distributions.signs.untied import SignedRanks, Signs
from tablegen.distributions.signs.weighted import SumCounts, WeightedSigns
from tablegen.distributions.squares import layers, sweeps
from tablegen.distributions.squares.counting import counted_distribution
from tablegen.distributions.squares.four_cells import four_cells
from tablegen.distributions.squares.occupancy import Occupancy

HAIR = Fraction(1, 10**30)


def gaussian(m, n):
    return GaussianBinomial(np.array([m]), np.array([n]))


def width(bounds):
    return (bounds[1] - bounds[0]) / bounds[1]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_both_inversions_hold_the_counted_tail(seed):
    rng = random.Random(seed)
    m = rng.choice([rng.randint(11, 40), rng.randint(90, 140)])
    n = rng.randint(m, 4_000_000 // m**2)
    counts, deviation = RankCounts({m: 1}, n), sqrt(m * n * (m + n + 1) / 12)
    counts.at_most(m * n // 2)
    for z in [0, *(rng.uniform(0, 7) for _ in range(6)), rng.uniform(7, 20)]:
        index = max(int(m * n / 2 - z * deviation) - 1, 0)
        truth, found = Fraction(counts.at_most(index), comb(m + n, m)), []
        for arithmetic in (DOUBLES, precise(96))[: 1 + (z == 0 and m < 30)]:
            series = Series(gaussian(m, n), arithmetic)
            with np.errstate(all="ignore"):
                found.append(series.terms(np.array([0]), np.array([index])).bounds())
                found.append(product_tail(gaussian(m, n), index, arithmetic))
        assert all(low <= truth <= high for low, high in filter(None, found))
        assert index < 1000 or min(map(width, filter(None, found))) < 1e-7


def test_the_inversions_agree_where_nothing_can_be_counted():
    for m, n, z in [(3000, 10**9, 4), (4000, 4000, 25), (500, 10**6, 9)]:
        index = int(m * n / 2 - z * sqrt(m * n * (m + n + 1) / 12))
        with np.errstate(all="ignore"):
            series = Series(gaussian(m, n), DOUBLES)
            one = series.terms(np.array([0]), np.array([index])).bounds()
            other = product_tail(gaussian(m, n), index, DOUBLES)
        assert max(one[0], other[0]) <= min(one[1], other[1])
        assert max(width(one), width(other)) < 1e-6


@pytest.mark.parametrize(("m", "n"), [(1, 70), (3, 90), (6, 400), (8, 3500)])
def test_the_periodic_count_is_the_plain_one(m, n):
    running = list(accumulate(RankCounts({m: 1}, n).all()))
    for index in random.Random(m).choices(range(m * n // 2), k=20):
        assert RankCounts({m: 1}, n).at_most(index) == running[index]


def test_a_table_of_u_across_the_sweep_and_the_series():
    levels = ["0.5", "0.1", "0.001", "1e-9"]
    table = tablegen.table("mann-whitney", "1-150", "150-230:10", levels, alternative="less")
    cells = list(table)
    for start in [*random.Random(0).sample(range(0, len(cells), 4), 3), len(cells) - 4]:
        m, n = cells[start].n1, cells[start].n2
        running = list(accumulate(RankCounts({m: 1}, n).all(), initial=0))
        for cell in cells[start : start + 4]:
            rejected = 0 if cell.lower is None else cell.lower + 1
            assert running[rejected] <= cell.alpha * running[-1] < running[rejected + 1]
            assert cell.size == pytest.approx(running[rejected] / running[-1], rel=1e-10, abs=0)


def by_route(route, occupancy, balls, reach):
    if route is four_cells:
        return four_cells(occupancy, balls, reach)
    if route is layers.by_layers:
        return next(route({balls: [occupancy.cells]}, {balls: reach}))[-1]
    return next(route(occupancy, {balls: reach}))[-1]


@pytest.mark.parametrize(
    ("route", "cells", "inner"),
    [
        (sweeps.by_balls, range(60, 90), [0, 0, 3, 10**6]),
        (layers.by_layers, range(2, 50), [0]),
        (sweeps.by_cells, range(5, 30), [1, 7, 10**7]),
        (four_cells, range(2, 5), [0, 1, 20, 10**8]),
    ],
)
def test_sums_of_squares_hold_the_counted_tails(route, cells, inner):
    rng = random.Random(route.__name__)
    for _ in range(8):
        occupancy, balls = Occupancy(rng.choice(cells), rng.choice(inner)), rng.randint(20, 45)
        null, reach = (
            counted_distribution(occupancy, balls),
            occupancy.likely_reach(balls, 0.1 ** rng.randint(1, 12)),
        )
        counts, masses = null.counts(), by_route(route, occupancy, balls, reach)
        assert [term > 0 for term in masses.terms] == [n > 0 for n in counts[: len(masses.terms)]]
        for index in [masses.last, *rng.choices(range(null.lowest, masses.last), k=10)]:
            for side, at in [(Side.LOWER, index), (Side.UPPER, index + 1)]:
                (truth, _), (low, high) = next(null.tail(side, at)), masses.tail(side, at)
                assert low <= truth <= high
                assert not truth or width((low, high)) < 1e-9


@pytest.mark.parametrize(
    ("name", "n1", "n2"),
    [
        ("mann-whitney", 150, 170),
        ("mann-whitney", 20, 3000),
        ("mann-whitney", 5, 10**6),
        ("dixon", 130, 110),
        ("dixon", 30, 90),
        ("mathisen-quartile", 203, 200),
        ("mathisen-10", 59, 70),
        ("mathisen-median", 3001, 3000),
        ("runs", 3000, 2500),
        ("empty-cells", 3000, 2500),
        ("median", 3000, 2501),
        ("ks", 300, 299),
        ("cvm", 30, 36),
    ],
)
@pytest.mark.parametrize("level", ["0.03", "1e-9"])
def test_levels_at_a_true_tail_and_a_hair_from_it(name, n1, n2, level):
    rule = rule_for(name, "greater")
    null, scale = rule.null.distribution(n1, n2), rule.null.scale(n1, n2)
    cell = tablegen.critical_value(name, n1, n2, level, alternative="greater")
    index = scale.index_from(Side.UPPER, cell.upper)
    *rungs, (tail, same) = null.tail(Side.UPPER, index)
    assert tail == same <= cell.alpha
    assert all(low <= tail <= high for low, high in rungs)
    assert f"{cell.size:.6g}" == f"{float(tail):.6g}"
    levels = [tail * (1 - HAIR), tail, tail * (1 + HAIR)]
    uppers = [one.upper for one in tablegen.table(name, n1, n2, levels, alternative="greater")]
    assert uppers == [scale.value(null.attainable(Side.UPPER, index + 1)), cell.upper, cell.upper]


@pytest.mark.parametrize(
    ("name", "n1", "n2"),
    [("mann-whitney", 10**9, 10**9), ("mann-whitney", 300, 10**8), ("runs", 10**6, 10**6)],
)
def test_mpmath_settles_what_doubles_cannot(name, n1, n2):
    lower = tablegen.critical_value(name, n1, n2, alternative="less").lower
    first, *_, last = rule_for(name).null.distribution(n1, n2).tail(Side.LOWER, lower)
    assert first[0] < last[0] < last[1] < first[1]
    levels = [last[0] * (1 - HAIR), last[1] * (1 + HAIR)]
    table = tablegen.table(name, n1, n2, levels, alternative="less")
    assert [cell.lower for cell in table] == [lower - 1, lower]


def test_a_level_that_no_bound_settles_is_refused():
    with pytest.raises(tablegen.TablegenError, match="too near the level"):
        TailLevel(Fraction(1, 20)).is_proved_to_cover([(0.04999, 0.05001)])


def test_a_size_whose_sixth_digit_is_in_doubt_is_left_out(monkeypatch):
    def straddling(self, side, index):
        return iter([(0.01234564, 0.01234566) if index > 700 else (0.5, 0.6)])

    monkeypatch.setattr("tablegen.distributions.squares.null._ManyCells._proper_tail", straddling)
    table = tablegen.table("dixon", 250, 400)
    ((*_, size, method, _, _),) = (row.split(",") for row in table.render("csv").split()[1:])
    assert (size, method, table.cells[0].size) == ("", "exact", None)
    assert "0.0123" not in table.render(true_size=True, layout="grid") + table.render(layout="tidy")
    result = tablegen.run_test("dixon", counts=[2] * 149 + [1] * 102)
    assert (result.size, result.method) == (None, "exact")
    assert "nan" not in result.render()


def test_large_hypergeometric_distributions_against_scipy():
    n = 10**6
    cell = tablegen.critical_value("empty-cells", n, n, "1e-9")
    theirs = stats.hypergeom(2 * n, n + 1, n)
    assert theirs.sf(cell.upper - 1) == pytest.approx(cell.size, rel=1e-6)
    assert theirs.sf(cell.upper - 2) > 1e-9


def test_a_sum_of_squares_past_the_affordable_reach_gets_a_true_bound():
    result = tablegen.two_sample_test("dixon", counts=[900] + [1] * 100 + [0] * 900)
    at_least = Fraction(comb(1100, 100), comb(2000, 1000))  # The first cell holds 900 or more.
    assert result.pvalue_is_bound
    assert at_least < result.pvalue < 1e-100


def test_far_tails_of_four_cells_and_of_ranks_keep_their_digits():
    result = tablegen.two_sample_test("mathisen-4", counts=[400, 0, 0, 0], n1=399)
    assert result.pvalue == pytest.approx(4 * comb(499, 400) / comb(799, 400), rel=1e-9, abs=0)
    result = tablegen.two_sample_test("mann-whitney", [0] * 300 + [1] * 50, [2] * 200 + [3] * 150)
    assert result.pvalue == pytest.approx(2 / comb(700, 350), rel=1e-9, abs=0)


def test_the_two_distributions_given_ties_agree_with_each_other(monkeypatch):
    x, y = np.random.default_rng(0).integers(5, size=(2, 120))
    few = tablegen.two_sample_test("mann-whitney", x, y + (y < 1))
    monkeypatch.setattr("tablegen.distributions.ranks.tied.MOST_GROUPS", 0)
    swept = tablegen.two_sample_test("mann-whitney", x, y + (y < 1))
    assert (few.lower, few.upper) == (swept.lower, swept.upper)
    assert (few.pvalue, few.size) == pytest.approx((swept.pvalue, swept.size), rel=1e-10)


def test_verify_gives_no_size_for_an_entry_whose_tail_is_only_bounded():
    entry = {"statistic": "dixon", "n1": 1000, "n2": 1000, "alpha": 0.05, "upper": "0.8"}
    frame = tablegen.verify(pd.DataFrame([entry | {"alternative": "greater"}])).to_frame()
    assert (frame["verdict"][0], frame["size"].isna()[0]) == ("conservative", True)


@pytest.mark.parametrize("seed", range(4))
def test_the_inversions_hold_the_counted_tails_of_signs(seed):
    rng = random.Random(seed)
    n, trials = rng.randint(251, 300), rng.randint(251, 2000)
    ranks = SumCounts(range(1, n + 1), n * (n + 1) // 2)
    below = list(accumulate(comb(trials, k) for k in range(trials // 2))) if seed < 2 else None
    cases = [(SignedRanks(np.array([n])), ranks.at_most, 2**n)]
    cases += [(Signs(np.array([trials])), below.__getitem__, 2**trials)] if below else []
    for product, at_most, total in cases:
        for z in [0, *(rng.uniform(0, 5) for _ in range(5)), rng.uniform(5, 14)]:
            index = int(product.highest[0] / 2 - z * product.deviation[0]) - 1
            found = []
            for arithmetic in (DOUBLES, precise(96))[: 1 + (z == 0 and not seed)]:
                with np.errstate(all="ignore"):
                    tails = Series(product, arithmetic).terms(np.array([0]), np.array([index]))
                    found += filter(
                        None, [tails.bounds(), product_tail(product, index, arithmetic)]
                    )
            assert all(low <= Fraction(at_most(index), total) <= high for low, high in found)
            assert z > 5 or min(map(width, found)) < 1e-7


@pytest.mark.parametrize("n", [700, 1200])
def test_signed_ranks_by_inversion_and_by_recurrence_agree(n):
    added, levels = WeightedSigns(range(1, n + 1)), ["0.4", "0.01", "1e-9", "1e-30", "1e-100"]
    for cell in tablegen.table("signed-rank", n=n, alpha=levels, alternative="less"):
        tail, inner = (next(added.tail(Side.LOWER, cell.lower + step)) for step in (0, 1))
        assert tail[1] < cell.alpha < inner[0]
        assert cell.size == pytest.approx(tail[0], rel=1e-6, abs=0)


def test_a_table_of_signs_across_the_recurrence_and_the_series():
    sizes, levels = [*range(1, 700, 7), 10**5, 2 * 10**9], ["0.9", "0.05", "1e-9"]
    for cell in tablegen.table("sign", n=sizes, alpha=levels, alternative="less"):
        tail, inner = stats.binom.cdf(
            [-1, 0] if cell.lower is None else [cell.lower, cell.lower + 1], cell.n, 0.5
        )
        assert tail <= cell.alpha < inner
        assert cell.size == pytest.approx(tail, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("name", "n"), [("sign", 2 * 10**9), ("signed-rank", 2 * 10**9), ("signed-rank", 900)]
)
def test_levels_a_hair_from_a_tail_of_signs(name, n):
    lower = tablegen.critical_value(name, n, alternative="less").lower
    ladder = islice(
        rule_for(name).null.distribution(n).tail(Side.LOWER, lower), 2 if n < 1000 else 3
    )
    first, *_, last = ladder
    assert first[0] < last[0] < last[1] < first[1]
    hair = Fraction(1, 10**18) if n < 1000 else HAIR
    levels = [last[0] * (1 - hair), last[1] * (1 + hair)]
    table = tablegen.table(name, n, alpha=levels, alternative="less")
    assert [cell.lower for cell in table] == [lower - 1, lower]


def test_tied_ranks_hold_the_counted_tails_where_doubles_underflow():
    weights = [1] * 1500 + [7] * 700
    null = WeightedSigns(weights)
    running = list(accumulate(null.counts()))
    assert running[-1] == 2**2200
    for index in (0, 5, 400, 900, 2000, 3100):
        low, high = next(null.tail(Side.LOWER, index))
        assert low <= Fraction(running[index], running[-1]) <= high
    assert WeightedSigns([4, 4, 10]).attainable(Side.UPPER, 11) == 14
