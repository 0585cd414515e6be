"""The cells of a table, held as columns. A cell becomes an object only when it is asked for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from itertools import chain, compress, groupby, product, starmap
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from tablegen.core.decimals import SIZE_DIGITS
from tablegen.core.design import Given
from tablegen.core.errors import choose
from tablegen.core.fitted import Fit
from tablegen.core.levels import read_levels
from tablegen.core.model import Value
from tablegen.core.null import NO_INDEX, Side, Sizes
from tablegen.core.registry import find_statistic
from tablegen.core.rule import EXACT, METHODS, Rule
from tablegen.core.sized import with_sizes
from tablegen.core.solving import solve
from tablegen.core.work import current_progress

Objects = NDArray[Any]
ALL = slice(None)
_BLOCK = 20_000  # cells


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

    @property
    def cell_count(self) -> int:
        return len(self.sizes) * len(self.levels)


def read_request(
    name: object, sizes: Given, alpha: object, alternative: object, method: object
) -> Request:
    statistic, levels = find_statistic(name), read_levels(alpha)
    rule, method = Rule(statistic, alternative), choose("method", method, METHODS)
    return Request(rule, rule.design.read_table(rule.name, sizes, len(levels)), levels, method)


class Cells(Sequence[CriticalValue]):
    """Its arrays have a row for each of ``sizes``, and a column for each of ``levels``."""

    def __init__(
        self, rule: Rule, sizes: Sequence[Sizes], levels: Sequence[Fraction], method: str
    ) -> None:
        self.rule, self.sizes, self.levels = rule, tuple(sizes), tuple(levels)
        self.is_exact = np.array([rule.is_exact(one, method) for one in sizes])
        # Fitted cells first, so that a degenerate curve is refused before any long count.
        fitted = np.flatnonzero(~self.is_exact).tolist()
        self._fitted = np.empty((len(fitted), len(levels), len(Side)), object)
        self._rows = np.zeros(len(sizes), np.int64)  # Each one's place among the fitted or solved.
        (progress := current_progress()).add(len(fitted), "computing")
        for place, row in enumerate(fitted):
            self._fitted[place] = list(map(Fit(rule, sizes[row]).ends, levels))
            self._rows[row] = place
            progress.advance(1)
        places: dict[Sizes, int] = {}
        for row in np.flatnonzero(self.is_exact).tolist():
            self._rows[row] = places.setdefault(rule.alike(sizes[row]), len(places))
        self._solved = solve(rule, list(places), levels)

    def ends(self, rows: slice = ALL) -> dict[Side, Objects]:
        """The critical values of each tail, with None where it cannot reject."""
        is_exact, places = self.is_exact[rows], self._rows[rows]
        ends = {side: np.full((len(places), len(self.levels)), None) for side in Side}
        for at, values in enumerate(ends.values()):
            values[~is_exact] = self._fitted[places[~is_exact], :, at]
        scales = starmap(self.rule.null.scale, compress(self.sizes[rows], is_exact))
        offsets, steps = np.fromiter(chain(*scales), object).reshape(-1, 4).T[2:, :, None]
        for side in self.rule.sides:
            indices = self._solved.indices[side][places[is_exact]]
            ends[side][is_exact] = np.where(indices == NO_INDEX, None, offsets + steps * indices)
        return ends

    def true_sizes(self, rows: slice = ALL) -> Objects:
        """None where the cell is fitted."""
        is_exact, places = self.is_exact[rows], self._rows[rows]
        true_sizes = np.full((len(places), len(self.levels)), None)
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
        columns = *(one.flat for one in self.ends(rows).values()), self.true_sizes(rows).flat
        cells = zip(product(heads, self.levels), *columns, strict=True)
        for ((sizes, method), alpha), *found in cells:
            yield kind(rule.name, *sizes, alpha, rule.alternative, *found, method)
