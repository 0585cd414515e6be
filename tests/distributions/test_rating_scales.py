"""Rank sums with ties in large samples, by the inversion of tilted binomials."""

import random
from collections import Counter
from fractions import Fraction
from itertools import accumulate, product
from math import comb, prod

import numpy as np
import pytest

import tablegen
from tablegen.core.null import Side
from tablegen.core.work import Progress, working
from tablegen.designs._ranked import doubled_ranks
from tablegen.distributions.ranks import many_groups
from tablegen.distributions.ranks.groups import Groups
from tablegen.distributions.ranks.many_groups import ManyGroupsDistribution
from tablegen.distributions.ranks.tied import ScoreSums

HAIR = Fraction(1, 10**20)


def samples(xs, ys):
    return [np.repeat(np.arange(len(counts)), counts) for counts in (xs, ys)]


def both_routes(ties, m):
    """The inversion, and the sums of positive terms, where m is at most half of all."""
    sums = ScoreSums(ties := np.array(ties), doubled_ranks(ties), m)
    groups = Groups(ties, sums._values, m)
    return ManyGroupsDistribution(groups, sums._estimate, sums._spread), sums.distribution()


def counts_of_u(ties, m):
    """Of 2U, over every way of sharing out the groups."""
    counts, largest = Counter(), ties.index(max(ties))
    for xs in product(*(range(1 if at == largest else tie + 1) for at, tie in enumerate(ties))):
        xs = [*xs[:largest], m - sum(xs), *xs[largest + 1 :]]
        ys = [tie - x for tie, x in zip(ties, xs, strict=True)]
        won = sum(x * (2 * below - y) for x, y, below in zip(xs, ys, accumulate(ys), strict=True))
        counts[won] += prod(map(comb, ties, xs))
    return counts


@pytest.mark.parametrize("seed", range(2))
def test_the_bounds_and_the_attainable_sums_are_those_of_the_counts(seed):
    rng = random.Random(seed)
    ties = rng.choices([1, 2, 5, 9, 16], k=7 + seed)
    null, summed = both_routes(ties, rng.randint(3, sum(ties) // 2))
    counts = summed.counts()
    assert null.counts() == counts
    assert null._groups.attained == sum(1 << at for at, count in enumerate(counts) if count)
    for index, side in product([0, null.highest - 1, *rng.sample(range(null.highest), 2)], Side):
        tail = counts[index:] if side is Side.UPPER else counts[index::-1]
        low, high = next(null.tail(side, index))
        assert low <= Fraction(sum(tail), sum(counts)) <= high <= low * (1 + 1e-7)
        steps = next(step for step, count in enumerate(tail) if count)
        assert null.attainable(side, index) == index + side * steps


def test_mpmath_and_then_the_slower_route_tighten_the_bounds(monkeypatch):
    monkeypatch.setattr(many_groups, "_MOST_PRODUCTS", 0)
    null, summed = both_routes([2, 1, 3, 1, 2, 2], 5)
    null._summed = lambda: summed
    doubles, precise, exact = null.tail(Side.LOWER, 6)
    assert doubles[0] < precise[0] < exact[0] == exact[1] < precise[1] < doubles[1]
    assert precise[1] - precise[0] < 1e-17


@pytest.mark.slow
def test_rare_categories_at_full_size_against_every_table():
    xs, ys = [1, 0, 2, 996, 0, 1, 0], [0, 1, 0, 994, 3, 0, 2]
    counts, total = counts_of_u([1, 1, 2, 1990, 3, 1, 2], 1000), comb(2000, 1000)
    values = sorted(counts)
    tails = [Fraction(count, total) for count in accumulate(map(counts.get, values))]
    for alpha, critical in (tails[20], 20), (tails[20] * (1 - HAIR), 19):
        result = tablegen.run_test(
            "mann-whitney", *samples(xs, ys), alpha=alpha, alternative="less"
        )
        assert (result.method, 2 * result.lower) == ("exact", values[critical])
        truths = tails[critical], tails[values.index(2 * result.statistic)]
        assert (result.size, result.pvalue) == pytest.approx(truths, rel=1e-9)


def test_far_tails_of_five_values_agree_with_the_sum_of_their_terms():
    null, summed = both_routes([31, 97, 41, 613, 449], 600)
    for side, share in (Side.LOWER, 0.1), (Side.UPPER, 0.7):
        index = int(share * null.highest)
        low, high = next(null.tail(side, index))
        theirs = summed._pass(side, index, 0.0)[0]
        assert max(low, theirs[0]) <= min(high, theirs[1])
        assert 0 < high < min(low * (1 + 1e-9), 1e-10)


def test_a_tail_below_the_least_double_is_a_bound():
    xs, ys = [300, 301, 299, 100, 0, 0, 0], [0, 0, 0, 97, 311, 293, 299]
    result = tablegen.run_test("rank-sum", *samples(xs, ys))
    assert (result.method, result.pvalue_is_bound, result.reject) == ("exact", True, True)
    assert 0 < result.pvalue < 1e-308
    assert result.lower + result.upper == 1000 * 2001


def test_half_of_a_symmetric_distribution_is_exactly_one_half():
    null, _ = both_routes([101, 97, 89, 105, 93, 93], 289)
    middle, is_odd = divmod(null.highest, 2)
    assert is_odd
    assert list(null.tail(Side.LOWER, middle))[-1] == (Fraction(1, 2),) * 2


def test_the_method_exact_goes_further_with_ties_and_shows_its_progress():
    class Heard(Progress):
        added = done = 0

        def add(self, amount, activity):
            self.added += amount

        def advance(self, amount):
            self.done += amount

    xs, ys = np.array([[201, 230, 260, 270, 251, 240, 211], [220, 241, 263, 250, 249, 222, 208]])
    fitted = tablegen.run_test("mann-whitney", *samples(xs, ys))
    with working(progress=(heard := Heard())):
        exact = tablegen.run_test("mann-whitney", *samples(xs, ys), method="exact")
    assert (fitted.method, exact.method) == ("normal", "exact")
    assert exact.pvalue == pytest.approx(fitted.pvalue, rel=1e-3)
    assert heard.done == heard.added > 1
    with pytest.raises(tablegen.TablegenError, match=r"past the exact limit \(with ties"):
        tablegen.run_test("mann-whitney", *samples(2 * xs, 2 * ys), method="exact")
