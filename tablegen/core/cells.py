"""The cells of a table, held as columns. A cell becomes an object only when it is asked for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from itertools import chain, compress, groupby, product, repeat, starmap
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from tablegen.core.conventions import (
    INCLUSIVE,
    NEAREST,
    STRICT,
    USUAL,
    Conventions,
    read_conventions,
)
from tablegen.core.decimals import SIZE_DIGITS, entry_decimal
from tablegen.core.design import Given
from tablegen.core.errors import choose
from tablegen.core.fitted import Ends, Fit
from tablegen.core.levels import read_levels
from tablegen.core.model import Value
from tablegen.core.null import NO_INDEX, Doubles, Integers, Side, Sizes
from tablegen.core.registry import find_statistic
from tablegen.core.rule import EXACT, METHODS, Rule
from tablegen.core.sized import with_sizes
from tablegen.core.solving import solve
from tablegen.core.work import current_progress

Objects = NDArray[Any]
ALL = slice(None)
_BLOCK = 20_000  # cells
_FRACTIONS = np.frompyfunc(lambda number: None if number is None else Fraction(number), 1, 1)


@dataclass(frozen=True, slots=True)
class CriticalValue:
    """One cell of a table: reject when the statistic is ≤ ``lower`` or ≥ ``upper``.

    A tail that cannot reject is None. ``method`` is ``"exact"`` for a proved cell, and ``size``
    is then the true probability of rejecting. Otherwise ``method`` names the fitted curve, and
    ``size`` is None. Another design has its own sizes, such as ``n``, in place of n1 and n2.
    """

    statistic: str
    n1: int
    n2: int
    alpha: Fraction
    alternative: str
    lower: Value | None
    upper: Value | None
    size: float | None = field(compare=False)  # Its last bits depend on the route to it.
    method: str

    def _repr_html_(self) -> str:
        """For notebooks."""
        names = [one.name for one in fields(self)]
        heads = "".join(f"<th>{name}</th>" for name in names)
        values = (getattr(self, name) for name in names)
        texts = (
            "–" if v is None else f"{v:.{SIZE_DIGITS}g}" if type(v) is float else v for v in values
        )
        return f"<table><tr>{heads}</tr><tr>{''.join(f'<td>{t}</td>' for t in texts)}</tr></table>"


class Request(NamedTuple):
    """For cells. It is read and checked before anything is computed."""

    rule: Rule
    sizes: Sequence[Sizes]
    levels: Sequence[Fraction]
    method: str
    conventions: Conventions = USUAL

    @property
    def cell_count(self) -> int:
        return len(self.sizes) * len(self.levels)


def read_request(
    name: object,
    sizes: Given,
    alpha: object,
    alternative: object,
    method: object,
    /,
    **asked: object,
) -> Request:
    statistic, levels = find_statistic(name), read_levels(alpha)
    rule, method = Rule(statistic, alternative), choose("method", method, METHODS)
    cells = rule.design.read_table(rule.name, sizes, len(levels))
    return Request(rule, cells, levels, method, read_conventions(asked, rule, cells[0], levels))


def _distinct(sizes: Iterable[Sizes]) -> tuple[list[Sizes], Integers]:
    """In their order, and the place of each among them."""
    places: dict[Sizes, int] = {}
    found = np.fromiter((places.setdefault(one, len(places)) for one in sizes), np.int64)
    return list(places), found


class Cells(Sequence[CriticalValue]):
    """Its arrays have a row for each of ``sizes``, and a column for each of ``levels``."""

    def __init__(
        self,
        rule: Rule,
        sizes: Sequence[Sizes],
        levels: Sequence[Fraction],
        method: str,
        conventions: Conventions = USUAL,
    ) -> None:
        self.conventions, self.sides = conventions, conventions.sides(rule)
        self.rule, self.sizes, self.levels = rule, tuple(sizes), tuple(levels)
        self.is_continuous = rule.scale(sizes[0]).is_continuous
        # A continuous statistic attains every level, so all rules give it the same entries.
        self.solved_as = asked = (
            replace(conventions, rule=INCLUSIVE) if self.is_continuous else conventions
        )
        self.is_exact = np.array(list(map(rule.is_exact, sizes, repeat(method))))
        # Fitted cells first, so that a degenerate curve is refused before any long count.
        fitted = np.flatnonzero(~self.is_exact).tolist()
        self._fitted = np.empty((len(fitted), len(levels), len(Side)), object)
        self._rows = np.zeros(len(sizes), np.int64)  # Each one's place among the fitted or solved.
        (progress := current_progress()).add(len(fitted), "computing")
        for place, row in enumerate(fitted):
            fit = Fit(rule, sizes[row])
            self._fitted[place] = [fit.ends(one, asked.rule == NEAREST) for one in levels]
            self._rows[row] = place
            progress.advance(1)
        exact: Iterable[Sizes] = compress(sizes, self.is_exact.tolist())
        # Rounding depends on the scale, which sizes with one distribution need not share.
        alike = map(rule.alike, exact) if conventions.digits is None else exact
        distinct, self._rows[self.is_exact] = _distinct(alike)
        self._solved = solve(rule, distinct, levels, asked)

    def ends(self, rows: slice = ALL) -> dict[Side, Objects]:
        """The entries of each tail in full, with None where it cannot reject or is not printed."""
        return self._values(rows, self.solved_as.rule == STRICT)

    def indices(self, rows: slice = ALL) -> dict[Side, Integers]:
        """Of the entries of each tail that is printed, for rows that are all exact."""
        solved = self._solved.neighbours if self.solved_as.rule == STRICT else self._solved.indices
        return {side: solved[side][self._rows[rows]] for side in self.sides}

    def rounded(self, rows: slice = ALL) -> dict[Side, Objects]:
        """The entries, with the digits that were asked for."""
        ends, accepted = self._values(rows, False), self._values(rows, True)
        places, is_strict = self.conventions.digits or 0, self.conventions.rule == STRICT
        for side, values in ends.items():
            for at in zip(*np.nonzero(np.not_equal(values, np.array(None))), strict=True):
                both = values[at], accepted[side][at]
                values[at] = entry_decimal(*both, side, places, is_strict, self.is_continuous)
        return ends

    def fitted_ends(self, row: int) -> list[Ends]:
        """For each level, where the curve rejects, whatever the conventions print."""
        return [(lower, upper) for lower, upper in self._fitted[self._rows[row]]]

    def exceeding(self, side: Side, levels: slice) -> Objects:
        """Whether an exact entry's tail has more than its share of the level."""
        exceeding = np.zeros((len(self.sizes), len(self.levels[levels])), bool)
        if self._solved.exceeding:
            exceeding[self.is_exact] = self._solved.exceeding[side][
                self._rows[self.is_exact], levels
            ]
        return exceeding

    def _values(self, rows: slice, are_accepted: bool) -> dict[Side, Objects]:
        """The critical values, or their accepted neighbours."""
        is_exact, places, sizes = self.is_exact[rows], self._rows[rows], self.sizes[rows]
        ends = {side: np.full((len(places), len(self.levels)), None) for side in Side}
        scales = starmap(self.rule.null.scale, compress(sizes, is_exact))
        offsets, steps = np.fromiter(chain(*scales), object).reshape(-1, 5).T[2:4, :, None]
        solved = self._solved.neighbours if are_accepted else self._solved.indices
        for side in self.sides:
            values, indices = ends[side], solved[side][places[is_exact]]
            values[is_exact] = np.where(indices == NO_INDEX, None, offsets + steps * indices)
            values[~is_exact] = self._fitted[places[~is_exact], :, int(side is Side.UPPER)]
            for row in np.flatnonzero(~is_exact).tolist() if are_accepted else ():
                scale = self.rule.scale(sizes[row])
                values[row] = [
                    None if end is None else scale.value(scale.index_from(side, end) - side)
                    for end in values[row]
                ]
        return ends

    def true_sizes(self, rows: slice = ALL) -> Objects:
        """None where the cell is fitted, or their digits are not proved."""
        return np.where(np.isnan(sizes := self.size_array(rows)), np.array(None), sizes)

    def size_array(self, rows: slice = ALL) -> Doubles:
        """The true sizes, with NaN in place of None."""
        is_exact, places = self.is_exact[rows], self._rows[rows]
        true_sizes = np.full((len(places), len(self.levels)), np.nan)
        true_sizes[is_exact] = self._solved.true_sizes[places[is_exact]]
        return true_sizes

    def methods(self, rows: slice = ALL) -> list[str]:
        curve = self.rule.statistic.curve.name
        return [EXACT if is_exact else curve for is_exact in self.is_exact[rows].tolist()]

    def blocks(self) -> Iterator[slice]:
        """Runs of rows that are short enough to hold as Python's numbers."""
        step = max(_BLOCK // len(self.levels), 1)
        return (slice(start, start + step) for start in range(0, len(self.sizes), step))

    def __len__(self) -> int:
        return len(self.sizes) * len(self.levels)

    @overload
    def __getitem__(self, index: int) -> CriticalValue: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[CriticalValue, ...]: ...
    def __getitem__(self, index: int | slice) -> CriticalValue | tuple[CriticalValue, ...]:
        chosen, width = range(len(self))[index], len(self.levels)
        places = chosen if isinstance(chosen, range) else [chosen]
        cells: list[CriticalValue] = []
        for row, some in groupby(places, lambda place: place // width):
            line = list(self._objects(slice(row, row + 1)))
            cells += (line[place % width] for place in some)
        return tuple(cells) if isinstance(index, slice) else cells[0]

    def __iter__(self) -> Iterator[CriticalValue]:
        return (cell for rows in self.blocks() for cell in self._objects(rows))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cells | tuple) or len(other) != len(self):
            return False
        return all(ours == theirs for ours, theirs in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def _objects(self, rows: slice) -> Iterator[CriticalValue]:
        rule, design = self.rule, self.rule.design
        kind = with_sizes(CriticalValue, tuple(design.columns))
        heads = zip(map(design.fields, self.sizes[rows]), self.methods(rows), strict=True)
        if self.conventions.digits is None:
            ends = self.ends(rows)
        else:
            ends = {side: _FRACTIONS(some) for side, some in self.rounded(rows).items()}
        columns = *(one.flat for one in ends.values()), self.true_sizes(rows).flat
        cells = zip(product(heads, self.levels), *columns, strict=True)
        for ((sizes, method), alpha), *found in cells:
            yield kind(rule.name, *sizes, alpha, rule.alternative, *found, method)
