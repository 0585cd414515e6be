"""The ways in which a table can print a statistic, and the entries that its cells then hold."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from tablegen.audit.layouts.notation import DASHES, Notation, has_number, tokens
from tablegen.audit.printed import PrintedCell, PrintedEntry
from tablegen.audit.verdicts import literal, rule_for
from tablegen.critical import Rule
from tablegen.laws.law import Pair, Side
from tablegen.statistics import Value, find_statistic

AS_HEADED, SWAPPED, SMALLER_FIRST = "as headed", "swapped", "smaller first"
PRODUCT, LEAST_MULTIPLE = "n1·n2", "lcm(n1, n2)"


class Choice(NamedTuple):
    """The test that a series of entries belongs to."""

    alternative: str
    alpha: Fraction
    side: Side


class Convention(NamedTuple):
    statistic: str
    order: str
    """Which of a cell's sizes is n1."""
    unit: str
    """What the statistic is multiplied by, if anything."""
    notation: Notation

    @property
    def rule(self) -> Rule:
        return _default_rule(self.statistic)

    @property
    def only_side(self) -> Side | None:
        """The tail in which the statistic rejects under every alternative, if there is one."""
        statistic = self.rule.statistic
        sides = {side for one in statistic.alternatives for side in statistic.sides(one)}
        return sides.pop() if len(sides) == 1 else None

    def pair(self, cell: PrintedCell) -> Pair:
        is_swapped = self.order == SWAPPED or (self.order == SMALLER_FIRST and cell[0] > cell[1])
        return (cell.second, cell.first) if is_swapped else (cell.first, cell.second)

    def factor(self, pair: Pair) -> int:
        if not self.unit:
            return 1
        return pair[0] * pair[1] if self.unit == PRODUCT else lcm(*pair)

    def width(self, cells: Sequence[PrintedCell]) -> int:
        """How many entries such cells hold. A pair may be cut short, so pairs need not be most."""
        found = (tokens(cell.text, self.notation) for cell in cells if has_number(cell.text))
        counts = Counter(len(some) for some in found if some)
        return max((n for n, count in counts.items() if 3 * count >= counts.total()), default=1)

    def side_of(self, number: str, pair: Pair) -> Side:
        """The tail that a printed number lies in."""
        if self.only_side is not None:
            return self.only_side
        return Side.LOWER if literal(number) <= _centre(self.statistic, pair) else Side.UPPER

    def read(self, cell: PrintedCell, part: int, width: int) -> tuple[str, str | None]:
        """One of a cell's entries: its text, and its number if it is legible."""
        found = tokens(cell.text, self.notation)
        if found is None:
            return cell.text, None
        if len(found) == 1 < width and found[0].number:
            if width > 2:
                return cell.text, None
            is_upper = self.side_of(found[0].number, self.pair(cell)) is Side.UPPER
            if part != (is_upper and self.only_side is None):
                return "", ""
        elif len(found) > 1 and len(found) != width:
            return cell.text, None if has_number(cell.text) else ""
        if not found:
            return "", ""
        number, start, end = found[part if len(found) > 1 else 0]
        text = cell.text[start:end]
        return text if number or text.strip(DASHES) else "-", number

    def entries(
        self, cells: Sequence[PrintedCell], part: int, width: int, choice: Choice
    ) -> Iterator[PrintedEntry]:
        alternative, alpha, side = choice
        for cell in cells:
            text, number = self.read(cell, part, width)
            pair = self.pair(cell)
            test = self.statistic, *pair, alpha, alternative, side
            yield PrintedEntry(
                *test, text, number is not None, number, self.factor(pair), cell, part
            )


def conventions(name: str, texts: Sequence[str], thousands: str) -> Iterator[Convention]:
    """The usual one comes first. ``texts`` are some of the table's cells."""
    statistic = find_statistic(name)
    parts = statistic.first_sample_parts
    one, other = (parts * n - 1 for n in (5, 7))
    scale = statistic.scale(one, one)
    orders = [AS_HEADED]
    if not statistic.needs_equal_sizes and not (
        statistic.is_exchangeable and statistic.scale(one, other) == statistic.scale(other, one)
    ):
        orders += [SMALLER_FIRST, SWAPPED]
    units = [""] if statistic.grid_symbol == statistic.symbol else ["", PRODUCT, LEAST_MULTIPLE]
    for unit in units:
        notations = [Notation(splits=False)]
        if unit or scale.is_whole:
            notations = [Notation(splits=True), Notation(False, thousands)]
            if len({_numbers(texts, notation) for notation in notations}) == 1:
                notations.pop()
        yield from (Convention(name, order, unit, one) for one in notations for order in orders)


def _numbers(texts: Sequence[str], notation: Notation) -> tuple[object, ...]:
    return tuple(tokens(text, notation) for text in texts)


@lru_cache(64)
def _default_rule(name: str) -> Rule:
    return rule_for(name, find_statistic(name).alternatives[0])


@lru_cache(4096)
def _centre(name: str, pair: Pair) -> Value:
    statistic = _default_rule(name).statistic
    moments, scale = statistic.moments(*pair), statistic.scale(*pair)
    return moments[0] if moments else scale.value((scale.lowest + scale.highest) // 2)
