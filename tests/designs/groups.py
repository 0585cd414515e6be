"""A design whose sizes vary in number, and a statistic of it, to try the core with."""

from fractions import Fraction
from itertools import combinations_with_replacement, permutations
from math import factorial, log2, prod
from types import SimpleNamespace

import numpy as np

from tablegen.core.design import Design, Shape
from tablegen.core.levels import members
from tablegen.core.model import EVERY_SIZE, NullModel, Scale
from tablegen.core.sizes import Admitted, read_size, read_spans
from tablegen.core.statistic import Notation, Observer, Statistic
from tablegen.distributions.curves import Normal
from tablegen.distributions.ranks.null import rank_distribution


class Groups(Design):
    kind = "k-sample"
    columns = {"sizes": str}  # noqa: RUF012
    ranges = {"k": "the number of groups", "n": "the size of a group"}  # noqa: RUF012
    usual = {"k": 3, "n": "2-6"}  # noqa: RUF012
    example = 5, 5, 4
    samples = "The groups have the given sizes."
    assumptions = "independent groups"
    hypothesis = "all groups come from one population"
    meaning = "the first group tends to be {alternative} than the rest"
    shape = Shape("groups", range(2, 100))

    def read_cell(self, name, given):
        return tuple(read_size(size, Admitted("sizes")) for size in members(given.get("sizes")))

    def read_table(self, name, given, level_count, blamed=None):
        if "sizes" in given:
            return [self.read_cell(name, given)]
        ks, ns = ([n for span in read_spans(given[a], Admitted(a)) for n in span] for a in "kn")
        choices = (one for k in ks if k > 1 for one in combinations_with_replacement(ns, k))
        return sorted(one[::-1] for one in choices)

    def fields(self, sizes):
        return [tuple(sizes)]

    def admits(self, sizes):
        return len(sizes) > 1

    def as_printed(self, sizes):
        return sizes if len(sizes) > 1 else None

    def outcomes(self, *sizes):
        return set(permutations(np.repeat(range(len(sizes)), sizes).tolist()))

    def outcome_bits(self, *sizes):
        return log2(factorial(sum(sizes)) // prod(map(factorial, sizes)))

    def arrange(self, name, samples, options):
        sizes = tuple(map(len, samples))
        labels = np.repeat(range(len(sizes)), sizes)[np.concatenate(samples).argsort()].tolist()
        return SimpleNamespace(sizes=sizes, has_ties=False, outcome=lambda name: labels)


def _moments(first, *rest):
    product = first * sum(rest)
    return Fraction(product, 2), Fraction(product * (first + sum(rest) + 1), 12)


FIRST = Statistic(
    name="leader",
    design=Groups(),
    notation=Notation(title="The first group", symbol="$U$", definition="$U$ counts its wins."),
    null=NullModel(
        scale=lambda first, *rest: Scale(0, first * sum(rest)),
        distribution=lambda first, *rest: rank_distribution(first, sum(rest)),
        moments=_moments,
    ),
    limit=EVERY_SIZE,
    curve=Normal,
    observer=Observer(lambda a: sum(sum(map(bool, a[:at])) for at in range(len(a)) if not a[at])),
)
