"""One sample, or pairs. Under the null hypothesis, each difference is as likely of either sign."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import inf
from typing import Any, ClassVar

import numpy as np

from tablegen.core.decimals import as_written, in_one_unit, level_number, number_text
from tablegen.core.design import Design, Given, Option, Remark, Shape, difference
from tablegen.core.errors import TablegenError, quoted
from tablegen.core.levels import read_number
from tablegen.core.model import Figures
from tablegen.core.sizes import LARGEST_VALUE

Signs = Sequence[bool]
"""The differences from the least size to the greatest: True for a positive one."""


class Differences:
    """x − y, or x alone, taken from the decimals that were written, so that ties stay ties.

    ``finite`` has them in rising order, times ``unit``; ``low`` and ``high`` count the infinite.
    Less mu, ``zeros`` of them are 0. For each other size, from the least up, ``ties`` counts those
    that have it, and ``positive`` those of them above 0.
    """

    def __init__(self, samples: Sequence[Any], mu: Fraction) -> None:
        self.sizes = (len(samples[0]),)
        far = np.array([(one == inf).astype(np.int8) - (one == -inf) for one in samples])
        for place in np.flatnonzero((far[:1] * far[1:] > 0).any(axis=0))[:1]:
            raise TablegenError(
                f"a pair has {samples[0][place]} twice, and so no difference; leave it out"
            )
        signs = far[0] - far[1:].sum(axis=0)
        self.low, self.high = int((signs < 0).sum()), int((signs > 0).sum())
        values = np.concatenate([*(one[signs == 0] for one in samples), [float(mu)]])
        if values.dtype != float or as_written(values[-1:])[0] != mu:
            values = np.append(as_written(values[:-1]), np.array(mu))
        wholes, self.unit = in_one_unit(values)
        x, *y = np.split(wholes[:-1], len(samples))
        self.finite = np.sort(x - sum(y))
        moved = self.finite[self.finite != wholes[-1]] - wholes[-1]
        self.zeros = len(self.finite) - len(moved)
        _, groups, ties = np.unique(np.abs(moved), return_inverse=True, return_counts=True)
        positive = np.bincount(groups[moved > 0], minlength=len(ties))
        kept = len(ties) + bool(self.low + self.high)
        self.ties = np.append(ties, self.low + self.high)[:kept]
        self.positive = np.append(positive, self.high)[:kept]
        self.has_ties = len(self.ties) < self.sizes[0]

    def outcome(self, name: str) -> Signs:
        if self.has_ties:
            raise TablegenError(f"{name} cannot take zeros or ties; use signed-rank")
        return list((self.positive > 0).tolist())

    def on_zeros(self, fate: str = "") -> tuple[list[Remark], Figures]:
        """What a report says of them. By default they are dropped."""
        fate = fate or f"dropped, which leaves $n$ = {self.sizes[0] - self.zeros:,}"
        some = "One difference is zero, and is"
        if self.zeros > 1:
            some = f"{self.zeros:,} differences are zero, and are"
        remarks = [Remark(*[f"{some} {fate}."] * 2)] * bool(self.zeros)
        return remarks, {"zeros": ("", Fraction(self.zeros))}


class OneSample(Design):
    kind = "one-sample and paired"
    columns: ClassVar = {"n": int}
    ranges: ClassVar = {"n": "for one sample or pairs, their number"}
    example = (12,)
    restriction = "any n"
    samples = (
        "There are $n$ differences other than 0: within pairs, $x − y$, or between the values of "
        "one sample and a supposed median."
    )
    assumptions = (
        "independent differences from a continuous population, so they assume that none is 0 and "
        "no two are of one size"
    )
    hypothesis = "the distribution of {difference} is symmetric about {mu}"
    meaning = "{difference} tends to be {alternative} than {mu}"
    shape = Shape("one sample, or pairs", range(1, 3), matched="pair")
    options = (Option("mu", "NUMBER", "the supposed median, of x or of x − y (default: 0)"),)

    def __init__(self) -> None:
        self.usual = {"n": "5-50"}

    def outcomes(self, *sizes: int) -> Iterator[Signs]:
        return product((False, True), repeat=sizes[0])

    def outcome_bits(self, *sizes: int) -> float:
        return sizes[0]

    def arrange(self, name: str, samples: Sequence[Any], options: Given) -> Differences:
        return Differences(samples, _read_mu(options))

    def words(self, names: Sequence[str], options: Given) -> dict[str, str]:
        mu, shown = _read_mu(options), difference(names)
        text = number_text(abs(mu) if mu.denominator == 1 else level_number(abs(mu)))
        less_mu = f" ${'+' if mu < 0 else '−'}$ {text}" * bool(mu)
        data = f"The differences are {shown}{less_mu}. " * bool(names[1:] or mu)
        return {"difference": shown, "mu": "−" * (mu < 0) + text, "data": data}


def _read_mu(options: Given) -> Fraction:
    mu = read_number(given := options.get("mu", 0))
    if mu is None or abs(mu) > LARGEST_VALUE:
        raise TablegenError(
            f"mu must be a number such as 2.5, within ±{LARGEST_VALUE:g}, not {quoted(given)}"
        )
    return mu
