"""The engines for lattice paths, against counts that share no code with them."""

import random
from collections import Counter
from fractions import Fraction
from math import comb, gcd

import numpy as np
import pytest

import tablegen
from tablegen.core.null import NO_INDEX, Side
from tablegen.core.rule import rule_for
from tablegen.distributions import path_sums
from tablegen.distributions.band import BandDistribution
from tablegen.distributions.band_counts import CountedBands
from tablegen.distributions.band_search import band_proposals
from tablegen.distributions.band_sweeps import band_range
from tablegen.distributions.folded import Folded
from tablegen.distributions.lattice import Lattice


def band_tail(m, n, height, is_two_sided):
    reach, paths = height * gcd(m, n), [1] + [0] * n
    for i in range(m + 1):
        for j in range(n + 1):
            gap = i * n - j * m
            is_out = (abs(gap) if is_two_sided else gap) >= reach
            paths[j] = 0 if is_out else paths[j] + (paths[j - 1] if j else 0)
    return 1 - Fraction(paths[n], comb(m + n, m))


def sums_of(lattice):
    sums = {0: Counter([0])}
    for k in range(1, lattice.m + lattice.n + 1):
        before, sums = sums, {}
        for i, gain in enumerate(lattice.increments[k].tolist(), lattice.first(k)):
            both = before.get(i, Counter()) + before.get(i - 1, Counter())
            sums[i] = Counter({total + gain: count for total, count in both.items()})
    return sums[lattice.m]


@pytest.mark.parametrize("is_two_sided", [True, False])
def test_bands_counted_together_hold_each_tail(is_two_sided):
    rng = random.Random(0)
    pairs = [(1, 2), (150, 151), *(sorted(rng.choices(range(2, 50), k=2)) for _ in range(30))]
    ranges = [band_range(m, n, is_two_sided) for m, n in pairs]
    heights = [rng.randint(low + 1, max(high // 2, low + 1)) for low, high in ranges]
    bands = CountedBands(*np.array(pairs).T, is_two_sided, 1)
    tails, errors = bands.tails(np.arange(len(pairs)), np.array(heights))
    for pair, height, tail, error in zip(pairs, heights, tails, errors, strict=True):
        assert abs(Fraction(tail) - band_tail(*pair, height, is_two_sided)) <= error < 1e-12


@pytest.mark.parametrize("is_two_sided", [True, False])
def test_counts_too_large_for_doubles_hold_the_tails_of_equal_sizes(is_two_sided):
    """Gnedenko and Korolyuk's sums of reflections."""
    n, heights = 1100, [20, 60, 110]
    bands = CountedBands(np.array([n]), np.array([n]), is_two_sided, len(heights))
    tails, errors = bands.tails(np.arange(len(heights)), np.array(heights))
    for height, tail, error in zip(heights, tails, errors, strict=True):
        terms = [comb(2 * n, below) for below in range(n - height, -1, -height)]
        count = 2 * (sum(terms[::2]) - sum(terms[1::2])) if is_two_sided else terms[0]
        assert abs(Fraction(tail) - Fraction(count, comb(2 * n, n))) <= error < 1e-12


@pytest.mark.parametrize("is_two_sided", [True, False])
def test_proposals_are_attained_and_hold_both_tails(is_two_sided):
    pairs = [(1, 1), (3, 3), (19, 1), (4, 30), (12, 18), (41, 40)]
    levels = np.array([0.9, 0.05, 1e-8, 1e-15])
    found = band_proposals(pairs, levels, is_two_sided)
    for (row, column), index in np.ndenumerate(found.indices):
        null = BandDistribution(*pairs[row], is_two_sided)
        inner = null.highest if index == NO_INDEX else null.attainable(Side.LOWER, index - 1)
        truths = [
            band_tail(*pairs[row], at, is_two_sided)
            for at in (null.highest + 1 if index == NO_INDEX else index, inner)
        ]
        assert index == NO_INDEX or null.attainable(Side.UPPER, index) == index
        assert truths[0] <= levels[column] < truths[1]
        for tails, truth in zip((found.tails, found.inner_tails), truths, strict=True):
            error = found.errors[row, column]
            assert abs(Fraction(tails[row, column]) - truth) <= error * truth <= 2e-8 * truth


def test_counts_that_would_underflow_give_no_tail():
    bands = CountedBands(np.array([500]), np.array([5000]), True, 1)
    assert np.isnan(bands.tails(np.array([0]), np.array([4500]))[0]).all()


@pytest.mark.parametrize("seed", range(10))
def test_windows_sort_every_path_into_under_inside_and_over(seed):
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 7, 2).tolist()
    lattice = Lattice.of(m, n, lambda k, i: rng.integers(0, 30, len(i)) ** 2 // 30 * (k > 0))
    sums = sums_of(lattice)
    floor, reach = sorted(rng.integers(min(sums), max(sums) + 1, 2).tolist())
    windows = lattice.windows(m + n, floor, reach)
    row = windows.sweep(object)[0][m]
    assert row.counts.tolist() == [sums[total] for total in range(floor, reach + 1)]
    assert row.under == sum(count for total, count in sums.items() if total < floor)
    assert row.over == sum(count for total, count in sums.items() if total > reach)


@pytest.mark.parametrize(("m", "n"), [(8, 11), (9, 10), (9, 11), (10, 12)])
@pytest.mark.parametrize("allowance", [1e-3, 30])
def test_a_folded_sweep_loses_no_more_than_it_says(m, n, allowance):
    null = rule_for("cvm").null.distribution(m, n)
    counts, index = null.counts(), null.guess(Side.UPPER, 0.01)
    folded = Folded(null._lattice, index - 20, index + 20, null._spread, allowance)
    asked = range(index - 20, index + 21)
    worst = max(abs(folded.tail(Side.UPPER, at) - sum(counts[at:])) for at in asked)
    assert worst <= folded.lost < 100 * allowance
    assert (worst > 0) == (allowance > 1)
    for at in asked:
        assert folded.nearest(Side.UPPER, at) in (None, null.attainable(Side.UPPER, at))


@pytest.mark.parametrize("level", ["1e-7", "1e-16"])
def test_folding_changes_no_cell(monkeypatch, level):
    halved = tablegen.critical_value("cvm", 30, 33, level)
    monkeypatch.setattr(path_sums, "_FAR_WINDOW", 500)
    monkeypatch.setattr(
        path_sums.PathSumDistribution, "_fits", lambda self, *_: self._spread < 1000
    )
    folded = tablegen.critical_value("cvm", 30, 33, level)
    assert folded.upper == halved.upper
    assert folded.size == pytest.approx(halved.size, rel=1e-8, abs=0)
