"""Tails that share the terms of one inversion, against counts in integers."""

from fractions import Fraction
from math import comb

import numpy as np
import pytest

from tablegen.distributions.quantiles import lower_quantiles
from tablegen.distributions.ranks.counting import RankCounts
from tablegen.distributions.ranks.null import GaussianBinomial


@pytest.mark.parametrize(("m", "n"), [(130, 131), (101, 199)])
def test_shared_terms_hold_the_counted_tails(m, n):
    levels = np.array([0.05, 0.4, 1e-5, 0.1, 0.001])
    with np.errstate(all="ignore"):
        proposed = lower_quantiles(GaussianBinomial(np.array([m]), np.array([n])), levels)
    counts = RankCounts({m: 1}, n)
    counts.at_most(m * n // 2)
    for at, index in enumerate(proposed.indices[0].tolist()):
        truths = [Fraction(counts.at_most(index + step), comb(m + n, m)) for step in (0, 1)]
        assert truths[0] <= levels[at] < truths[1]
        assert (error := proposed.errors[0, at]) < 1e-7
        for truth, tails in zip(truths, (proposed.tails, proposed.inner_tails), strict=True):
            assert abs(Fraction(tails[0, at]) / truth - 1) <= error
