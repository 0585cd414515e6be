"""The cells of a table, held as arrays and made one by one when they are asked for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import overload

import numpy as np

from tablegen.critical import EXACT, Rule
from tablegen.decimals import SIZE_DIGITS
from tablegen.fitted import Fit
from tablegen.laws.law import NO_SCORE, Pair, Side
from tablegen.solving import Solved, solve
from tablegen.statistics import Value, find_statistic
from tablegen.work import current_progress

Ends = tuple[Value | None, Value | None]


@dataclass(frozen=True, slots=True)
class CriticalValue:
    """One cell of a table: reject when the statistic is ≤ ``lower`` or ≥ ``upper``.

    A tail that cannot reject is None. ``method`` is ``"exact"`` for a proved cell, and ``size``
    is then the true probability of rejecting. Otherwise ``method`` names the fitted curve, and
    ``size`` is None.
    """

    statistic: str
    n1: int
    n2: int
    alpha: Fraction
    alternative: str
    lower: Value | None
    upper: Value | None
    size: float | None = field(compare=False)  # Its last bits depend on the route to the law.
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


class Cells(Sequence[CriticalValue]):
    """A cell for each pair of sizes and each level, in that order."""

    def __init__(
        self, rule: Rule, pairs: Sequence[Pair], levels: Sequence[Fraction], method: str
    ) -> None:
        self.name, self.alternative = rule.statistic.name, rule.alternative
        self.pairs, self.levels = tuple(pairs), tuple(levels)
        is_exact = [rule.is_exact(pair, method) for pair in pairs]
        # Fitted cells first, so that a degenerate curve is refused before any long count.
        self._fitted: dict[int, list[Ends]] = {}
        solved_rows: dict[Pair, int] = {}
        self._rows = np.zeros(len(pairs), np.int64)
        (progress := current_progress()).add(is_exact.count(False), "computing")
        for index, pair in enumerate(pairs):
            if not is_exact[index]:
                self._fitted[index] = list(map(Fit(rule, pair).ends, levels))
                progress.advance(1)
        for index, pair in enumerate(pairs):
            if is_exact[index]:
                key = pair[::-1] if rule.statistic.is_exchangeable and pair[0] > pair[1] else pair
                self._rows[index] = solved_rows.setdefault(key, len(solved_rows))
        self._solved = Solved.unfilled(rule.sides, 0, len(levels))
        if solved_rows:
            self._solved = solve(rule, list(solved_rows), levels)

    @property
    def rule(self) -> Rule:
        return Rule(find_statistic(self.name), self.alternative)

    @property
    def has_fitted(self) -> bool:
        return bool(self._fitted)

    def __len__(self) -> int:
        return len(self.pairs) * len(self.levels)

    @overload
    def __getitem__(self, index: int) -> CriticalValue: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[CriticalValue, ...]: ...
    def __getitem__(self, index: int | slice) -> CriticalValue | tuple[CriticalValue, ...]:
        if isinstance(index, slice):
            return tuple(self[one] for one in range(len(self))[index])
        row, column = divmod(range(len(self))[index], len(self.levels))
        return self.at(self.rule, row, slice(column, column + 1))[0]

    def __iter__(self) -> Iterator[CriticalValue]:
        rule = self.rule
        return (cell for row in range(len(self.pairs)) for cell in self.at(rule, row))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cells | tuple) or len(other) != len(self):
            return False
        return all(ours == theirs for ours, theirs in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def at(self, rule: Rule, row: int, which: slice = slice(None)) -> list[CriticalValue]:
        """The cells of one pair of sizes, at some of the levels."""
        levels = self.levels[which]
        (n1, n2), name, alternative = self.pairs[row], self.name, self.alternative
        if row in self._fitted:
            curve = rule.statistic.curve_family.name
            return [
                CriticalValue(name, n1, n2, alpha, alternative, *ends, None, curve)
                for alpha, ends in zip(levels, self._fitted[row][which], strict=True)
            ]
        value, solved, row = rule.statistic.scale(n1, n2).value, self._solved, self._rows[row]
        lowers, uppers = (
            [
                None if at == NO_SCORE else value(at)
                for at in solved.scores[side][row, which].tolist()
            ]
            if side in solved.scores
            else [None] * len(levels)
            for side in (Side.LOWER, Side.UPPER)
        )
        columns = zip(levels, lowers, uppers, solved.sizes[row, which].tolist(), strict=True)
        return [
            CriticalValue(name, n1, n2, alpha, alternative, lower, upper, size, EXACT)
            for alpha, lower, upper, size in columns
        ]

    def solved(self, rows: slice) -> Solved:
        """The scores and sizes of some pairs, in a table that has no fitted cell."""
        chosen = self._rows[rows]
        scores = {side: scores[chosen] for side, scores in self._solved.scores.items()}
        return Solved(scores, self._solved.sizes[chosen])
