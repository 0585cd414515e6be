"""Two independent samples."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import combinations, tee
from typing import Any, ClassVar

import numpy as np

from tablegen.core.design import Blame, Design, Given, Remark, Shape, difference
from tablegen.core.errors import TablegenError, folded, quoted
from tablegen.core.null import Integers, Sizes
from tablegen.core.sizes import Admitted, combined, read_spans
from tablegen.distributions.ladders import ordering_bits

Ordering = Sequence[bool]
"""The pooled sample from least to greatest: True for a value of x, False for one of y."""


class Pooled:
    """``xs`` and ``ys`` count each distinct value in each sample, from the least value up."""

    def __init__(self, x: Any, y: Any) -> None:
        self.x, self.y, self.sizes = x, y, (len(x), len(y))
        distinct, groups = np.unique(np.concatenate((x, y)), return_inverse=True)
        parts = np.split(groups, [len(x)])
        self.xs, self.ys = (np.bincount(part, minlength=len(distinct)) for part in parts)
        self.ties = self.xs + self.ys
        self.ends = self.ties.cumsum()
        self.has_ties = len(distinct) < len(groups)
        self.in_both = int(np.count_nonzero(self.xs * self.ys))

    def outcome(self, name: str) -> Ordering:
        if self.in_both:
            raise TablegenError(
                f"{name} cannot take a value that occurs in both samples, and there are "
                f"{self.in_both}; use mann-whitney, or record more digits"
            )
        return list(np.repeat(self.xs > 0, self.ties).tolist())

    def differences(self) -> Integers:
        """n1·n2·(F1 − F2) at each distinct value."""
        n1, n2 = self.sizes
        return (n2 * self.xs - n1 * self.ys).cumsum()

    def broken_ties(self) -> Remark:
        """For a statistic that ties between the samples leave open."""
        some = "One value occurs" if self.in_both == 1 else f"{self.in_both:,} values occur"
        text = (
            f"{some} in both samples. Of all the ways to break these ties, the least significant "
            f"is reported"
        )
        return Remark(f"{text}, so the test is conservative.", f"{text}.")


class TwoSamples(Design):
    kind = "two-sample"
    columns: ClassVar = {"n1": int, "n2": int}
    ranges: ClassVar = {"n1": "size of the first sample", "n2": "of the second (default: as n1)"}
    example = 12, 9
    samples = "The sample $x$ has $n1$ values, and $y$ has $n2$."
    assumptions = (
        "independent samples from continuous populations, so they assume that no two values are "
        "tied"
    )
    hypothesis = "both samples come from one population"
    meaning = "{x} tends to be {alternative} than {y}"
    shape = Shape("two independent samples", range(2, 3))
    lone_head = "n2=n1"

    def __init__(self, parts: int = 1, are_equal: bool = False) -> None:
        """Order statistics may have to cut x into equal ``parts``, or the sizes to be equal."""
        self.parts, self._are_equal = parts, are_equal
        if are_equal or parts > 1:
            self.restriction = "n1 = n2" if are_equal else str(self.admitted("")[0])
        first_ten = f"{parts - 1}-{10 * parts - 1}:{parts}"
        self.usual = {"n1": "1-20" if parts == 1 else first_ten, "n2": "1-20"}

    def admitted(self, name: str) -> list[Admitted]:
        return [Admitted("n1", self.parts, name), Admitted("n2")]

    def admits(self, sizes: Sizes) -> bool:
        return (sizes[0] + 1) % self.parts == 0 and not (self._are_equal and sizes[0] != sizes[1])

    def read_cell(self, name: str, given: Given) -> Sizes:
        if not self.admits(sizes := super().read_cell(name, given)):
            raise _unequal(name, self.spelled(sizes, " with "))
        return sizes

    def read_table(
        self, name: str, given: Given, level_count: int, blamed: Blame = nullcontext
    ) -> list[Sizes]:
        """n2 is by default as n1. The word n1 in its place asks for equal sizes only."""
        n1, n2 = given.get("n1"), given.get("n2")
        if n2 is None or folded(n2) == "n1":
            n1, n2 = tee(n1) if isinstance(n1, Iterator) else (n1, n1)
        if not self._are_equal and folded(given.get("n2")) != "n1":
            return super().read_table(name, {"n1": n1, "n2": n2}, level_count, blamed)
        with blamed("n1"):
            first = read_spans(n1, self.admitted(name)[0])
        with blamed("n2"):
            spans = first, read_spans(n2, Admitted("n2"))
            shorter, longer = sorted(spans, key=lambda some: sum(map(len, some)))
            singles = {span[0] for span in longer if len(span) == 1}
            longer = [span for span in longer if len(span) > 1]
            sizes = (n for (n,) in combined({"n1": shorter}, level_count))
            if common := [n for n in sizes if n in singles or any(n in span for span in longer)]:
                return [(n, n) for n in common]
            raise _unequal(name, f"n1 = {quoted(n1)} with n2 = {quoted(n2)}")

    def as_printed(self, sizes: Sizes) -> Sizes | None:
        return sizes * 2 if len(sizes) == 1 else super().as_printed(sizes)

    def grid(self, cells: Sequence[Sizes]) -> list[list[int]] | None:
        return None if self._are_equal else super().grid(cells)

    def stub(self, cells: Sequence[Sizes]) -> dict[str, list[int | str]]:
        return super().stub(cells) if self.grid(cells) else {"n1 = n2": [n for n, _ in cells]}

    def outcomes(self, *sizes: int) -> Iterator[Ordering]:
        for places in combinations(range(sum(sizes)), sizes[0]):
            yield [place in places for place in range(sum(sizes))]

    def outcome_bits(self, *sizes: int) -> float:
        return ordering_bits(*sizes)

    def words(self, names: Sequence[str], options: Given) -> dict[str, str]:
        return {"x": names[0], "y": names[1], "difference": difference(names)}

    def arrange(self, name: str, samples: Sequence[Any], options: Given) -> Pooled:
        try:
            self.read_cell(name, self.named(tuple(map(len, samples))))
        except TablegenError as error:
            other = "" if self._are_equal else " values in the first sample, or use dixon"
            raise TablegenError(f"{error}{other}") from None
        return Pooled(*samples)


def _unequal(name: str, given: str) -> TablegenError:
    return TablegenError(f"{name} needs n1 = n2, which rules out {given}; use equal sizes, or cvm")
