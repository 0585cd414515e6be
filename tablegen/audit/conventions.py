"""The ways in which a table can print a statistic, and the entries that its cells then hold."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import starmap
from typing import NamedTuple

import numpy as np

from tablegen.audit.columnar import Coded, objects
from tablegen.audit.layouts.notation import DASHES, Notation, has_number, tokens
from tablegen.audit.layouts.vocabulary import has_count
from tablegen.audit.printed import PrintedCell, PrintedCells, PrintedEntries, Spelled, Test
from tablegen.audit.verdicts import literal
from tablegen.core.model import Value
from tablegen.core.null import Side, Sizes
from tablegen.core.rule import Rule, rule_for

AS_HEADED, SWAPPED, SMALLER_FIRST = "as headed", "swapped", "smaller first"
BY_RANGES = "by ranges"
"""The heads give the number of groups, and the size that they all have."""


class Choice(NamedTuple):
    """The test that a series of entries belongs to."""

    alternative: str
    alpha: Fraction
    side: Side


class Convention(NamedTuple):
    statistic: str
    order: str
    """Which of a cell's sizes is the first."""
    unit: str
    """What the statistic is multiplied by, if anything."""
    notation: Notation
    is_nearest: bool = False
    moves_outward: bool = False

    @property
    def rule(self) -> Rule:
        return rule_for(self.statistic)

    @property
    def only_side(self) -> Side | None:
        """The tail in which the statistic rejects under every alternative, if there is one."""
        sides = {side for some in self.rule.statistic.alternatives.values() for side in some}
        return sides.pop() if len(sides) == 1 else None

    def sizes(self, headed: Sizes) -> Sizes:
        if self.order == BY_RANGES:
            return self.rule.design.from_ranges(headed)
        sizes = headed[::-1] if self.order == SWAPPED else headed
        sizes = tuple(sorted(sizes)) if self.order == SMALLER_FIRST else sizes
        return self.rule.design.as_printed(sizes) or sizes

    def factor(self, sizes: Sizes) -> int:
        return self.rule.notation.multiples[self.unit](*sizes) if self.unit else 1

    def width(self, cells: Sequence[PrintedCell]) -> int:
        """How many entries such cells hold. A pair may be cut short, so pairs need not be most."""
        found = (tokens(cell.text, self.notation) for cell in cells if has_number(cell.text))
        counts = Counter(len(some) for some in found if some)
        return max((n for n, count in counts.items() if 3 * count >= counts.total()), default=1)

    def side_of(self, number: str, sizes: Sizes) -> Side:
        """The tail that a printed number lies in."""
        if self.only_side is not None:
            return self.only_side
        middle = centre(self.statistic, sizes) if self.rule.design.admits(sizes) else 0
        return Side.LOWER if literal(number) <= middle else Side.UPPER

    def read(self, text: str, headed: Sizes, part: int, width: int) -> Spelled:
        """One of the entries of a cell with this text and these sizes."""
        found = tokens(text, self.notation)
        if found is None:
            return text, None
        if len(found) == 1 < width and found[0].number:
            if width > 2:
                return text, None
            is_upper = self.side_of(found[0].number, self.sizes(headed)) is Side.UPPER
            if part != (is_upper and self.only_side is None):
                return "", ""
        elif len(found) > 1 and len(found) != width:
            return text, None if has_number(text) else ""
        if not found:
            return "", ""
        number, start, end = found[part if len(found) > 1 else 0]
        own = text[start:end]
        return own if number or own.strip(DASHES) else "-", number

    def entries(self, series: Sequence[tuple[PrintedCells, int, int, Choice]]) -> PrintedEntries:
        """Each series has its cells, which part of how many it is, and its test."""
        cells = PrintedCells.joined([one[0] for one in series])
        tests = [
            Test(
                self.statistic, alpha, alternative, side, part, self.is_nearest, self.moves_outward
            )
            for _, part, _, (alternative, alpha, side) in series
        ]
        codes = np.arange(len(series), dtype=np.int32).repeat([len(one[0]) for one in series])
        sizes = Coded.of(cells.sizes).map(self.sizes)
        factors = sizes.map(self.factor) if self.unit else Coded([1], np.zeros_like(codes))
        read = cache(self.read)

        def spelled(some: PrintedCells, part: int, width: int, _: Choice) -> Coded[Spelled]:
            texts = Coded.of(some.texts)
            if width != 2 or not (is_lone := texts.where(self._is_lone)).any():
                return texts.map(lambda text: read(text, (), part, width))
            # Sizes matter only where they tell the tail of a lone number.
            headed = np.where(is_lone, some.sizes, objects([()]))
            keys = Coded.of(zip(some.texts, headed, strict=True))
            return keys.map(lambda key: read(*key, part, width))

        texts = Coded.joined(list(starmap(spelled, series))).merged()
        return PrintedEntries(Coded(tests, codes), sizes, factors, texts, cells)

    def _is_lone(self, text: str) -> bool:
        found = tokens(text, self.notation) or ()
        return len(found) == 1 and bool(found[0].number)


def conventions(
    name: str, texts: Sequence[str], thousands: str, *declared: bool
) -> Iterator[Convention]:
    """The usual one comes first. ``texts`` are some of the table's cells."""
    rule = rule_for(name)
    sizes = _unequal_sizes(name)
    scale, orders = rule.scale(sizes), [AS_HEADED]
    is_alike = rule.alike(sizes) == rule.alike(sizes[::-1]) and scale == rule.scale(sizes[::-1])
    if len(rule.design.columns) == 2 and not is_alike:
        orders += [SWAPPED] if has_count(rule.design) else [SMALLER_FIRST, SWAPPED]
    for unit in ["", *rule.notation.multiples]:
        notations = [Notation(splits=False, is_signed=scale.value(scale.lowest) < 0)]
        if unit or scale.is_whole:
            notations = [Notation(splits=True), Notation(False, thousands)]
            if len({_numbers(texts, notation) for notation in notations}) == 1:
                notations.pop()
        yield from (
            Convention(name, order, unit, one, *declared) for one in notations for order in orders
        )


def _numbers(texts: Sequence[str], notation: Notation) -> tuple[object, ...]:
    return tuple(tokens(text, notation) for text in texts)


@lru_cache(64)
def _unequal_sizes(name: str) -> Sizes:
    """Some that the statistic admits, and that differ if they can."""
    design = rule_for(name).design
    return max(design.read_table(name, design.usual, 1), key=lambda sizes: len(set(sizes)))


@lru_cache(4096)
def centre(name: str, sizes: Sizes) -> Value:
    null = rule_for(name).null
    moments, scale = null.moments(*sizes), null.scale(*sizes)
    return moments[0] if moments else scale.value((scale.lowest + scale.highest) // 2)
