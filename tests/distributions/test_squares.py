"""The inversion for Dixon's and Mathisen's sums of squares, and their steps in mpmath."""

import random
from fractions import Fraction
from itertools import islice
from math import comb

import mpmath
import pytest

import tablegen
from tablegen.core.null import Side
from tablegen.core.rule import rule_for
from tablegen.distributions.squares import counting
from tablegen.distributions.squares.counting import counted_distribution
from tablegen.distributions.squares.four_cells import precise_tail
from tablegen.distributions.squares.fourier import EFFORTS, Effort, Inversion
from tablegen.distributions.squares.grids import grid_for
from tablegen.distributions.squares.occupancy import Occupancy, largest_crowd
from tablegen.distributions.squares.routes import swept


def inverted(occupancy, balls, index, level=0.0, effort=EFFORTS[0]):
    return Inversion(grid_for(occupancy, balls, index, level, effort.depth), effort)


@pytest.mark.parametrize("seed", range(12))
def test_the_inversion_holds_every_counted_tail(seed):
    rng = random.Random(seed)
    cells = rng.choice([rng.randint(5, 31), rng.randint(32, 200), 10 ** rng.randint(3, 6)])
    occupancy, balls = Occupancy(cells, rng.choice([0, 1, 1000])), rng.randint(10, 45)
    null = counted_distribution(occupancy, balls)
    for level in (0.01, 0.1 ** rng.randint(3, 40)):
        reach = occupancy.likely_reach(balls, level)
        inversion = inverted(occupancy, balls, reach, level * (seed % 2))
        for index in [reach, *rng.choices(range(null.lowest + 1, reach + 1), k=20)]:
            low, high = inversion.tail(index)
            assert low <= next(null.tail(Side.UPPER, index))[0] <= high
        if level == 0.01:
            assert abs(inversion.guess(level) - null.guess(Side.UPPER, level)) <= 1


@pytest.mark.parametrize(("cells", "inner", "balls"), [(9, 500, 24), (60, 0, 25), (10**6, 3, 40)])
def test_its_terms_in_mpmath_hold_the_counted_tail_more_tightly(cells, inner, balls):
    occupancy = Occupancy(cells, inner)
    null = counted_distribution(occupancy, balls)
    truth, _ = next(null.tail(Side.UPPER, index := null.guess(Side.UPPER, 0.01)))
    efforts = EFFORTS[0], Effort(1500, 20, 0)
    (low, high), (closer, closest) = (
        inverted(occupancy, balls, index + 3, effort=one).tail(index) for one in efforts
    )
    assert low < closer < truth < closest < high
    assert closest - closer < (high - low) / 100


@pytest.mark.parametrize(("cells", "inner", "balls"), [(200, 0, 260), (900, 2, 800)])
def test_it_agrees_with_the_positive_recurrences_at_large_sizes(cells, inner, balls):
    reach = (occupancy := Occupancy(cells, inner)).likely_reach(balls, 1e-4)
    ((_, masses),) = swept({(occupancy, balls): reach})
    inversion = inverted(occupancy, balls, reach, 1e-4)
    for level in (0.1, 1e-4):
        index = masses.guess(Side.UPPER, level)
        one, other = masses.tail(Side.UPPER, index), inversion.tail(index)
        assert max(one[0], other[0]) <= min(one[1], other[1])
        assert other[1] - other[0] < 1e-6 * level


def few_pairs_at_most(n1, n2, pairs):
    """P(index ≤ pairs), from how many cells hold 2, 3 and 4. Five in a cell make ten pairs."""
    total = 0
    for fours in range(pairs // 6 + 1):
        for threes in range((pairs - 6 * fours) // 3 + 1):
            for twos in range(pairs - 6 * fours - 3 * threes + 1):
                ones = n2 - 2 * twos - 3 * threes - 4 * fours
                kinds = ones, twos, threes, fours
                orders = mpmath.fprod(map(mpmath.factorial, kinds))
                total += mpmath.ff(n1 + 1, sum(kinds)) / orders
    return total / mpmath.binomial(n1 + n2, n2)


@pytest.mark.parametrize(("n1", "n2"), [(10**9, 10_001), (2 * 10**9, 60_000)])
def test_few_pairs_against_a_direct_sum_and_levels_too_near_for_doubles(n1, n2):
    scale = rule_for("dixon").scale((n1, n2))
    cell = tablegen.critical_value("dixon", n1, n2, 0.01)
    index = scale.index_of(cell.upper)
    with mpmath.workdps(60):
        tail, inner = (Fraction(str(1 - few_pairs_at_most(n1, n2, index - k))) for k in (1, 2))
    assert cell.method == "exact"
    assert tail <= cell.alpha < inner
    assert f"{cell.size:.6g}" == f"{float(tail):.6g}"
    levels = [tail * (1 + Fraction(sign, 10**25)) for sign in (-1, 1)]
    uppers = [one.upper for one in tablegen.table("dixon", n1, n2, levels)]
    assert uppers == [scale.value(index + 1), cell.upper]


@pytest.mark.parametrize(("cells", "inner"), [(2, 0), (3, 0), (3, 9), (4, 0), (4, 1), (4, 10**8)])
def test_four_cells_in_mpmath_hold_the_counted_tails(cells, inner):
    null = counted_distribution(occupancy := Occupancy(cells, inner), 121)
    for level in (0.3, 0.02, 1e-60):
        index = min(null.guess(Side.UPPER, level), null.highest)
        truth, _ = next(null.tail(Side.UPPER, index))
        low, high = precise_tail(occupancy, 121, index, truth)
        assert (
            truth * (1 - Fraction(1, 10**35)) < low < truth < high < low * (1 + Fraction(1, 10**35))
        )


@pytest.mark.slow
def test_mpmath_settles_a_level_for_the_quartiles_where_nothing_can_be_counted():
    rule, sizes = rule_for("mathisen-quartile"), (2003, 2000)
    index = rule.scale(sizes).index_of(upper := tablegen.critical_value(rule.name, *sizes).upper)
    first, last = rule.null.distribution(*sizes).tail(Side.UPPER, index)
    assert first[0] < last[0] < last[1] < first[1]
    below, above = tablegen.table(rule.name, *sizes, [last[0] - (last[1] - last[0]), last[1]])
    assert below.upper > above.upper == upper


def test_the_search_finds_just_the_attained_indices():
    for cells, balls in [(2, 9), (3, 20), (4, 31), (5, 26), (9, 30), (40, 25), (10**6, 18)]:
        null = counted_distribution(occupancy := Occupancy(cells, 0), balls)
        found = [at for at in range(-1, null.highest + 2) if occupancy.attains(balls, at)]
        assert found == [index for index, _ in null.attained()]


def test_both_counts_in_integers_agree():
    for cells, balls, reach in [(5, 30, 435), (7, 41, 200), (20, 12, 30)]:
        problem = Occupancy(cells, 0), balls, reach, 80
        assert counting._by_layers(*problem) == counting._by_series(*problem) > 0


def test_a_far_tail_keeps_its_digits():
    result = tablegen.two_sample_test("dixon", counts=[250] + [0] * 150)
    assert result.pvalue == pytest.approx(151 / comb(400, 150), rel=1e-6, abs=0)


@pytest.mark.parametrize(("cells", "balls", "index"), [(5, 50, 608), (1001, 1000, 404_550)])
def test_chernoffs_bound_is_found_however_far_out(cells, balls, index):
    grid = grid_for(occupancy := Occupancy(cells, 0), balls, index, 0.0, 0.0)
    by_one_cell = occupancy.log_holding(balls, largest_crowd(index) + 1)
    assert by_one_cell <= max(grid.log_chernoff, grid.log_left_out) < by_one_cell / 2 + 10


def test_bounds_only_narrow():
    null = rule_for("dixon").null.distribution(5000, 2000)
    rungs = list(islice(null.tail(Side.UPPER, null.guess(Side.UPPER, 0.05)), 2))
    assert rungs[0][0] < rungs[1][0] < rungs[1][1] < rungs[0][1]
