"""The verdict on a printed entry: what it rejects, against what the exact value rejects."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import chain, islice, repeat
from typing import NamedTuple, Protocol

from tablegen.audit.printed import PrintedEntry
from tablegen.core.decimals import critical_decimal, entry_decimal, last_place
from tablegen.core.errors import TablegenError
from tablegen.core.fitted import fit_at
from tablegen.core.model import Scale, Value
from tablegen.core.null import NullDistribution, Side, Sizes, TooFarError
from tablegen.core.rule import Rule, accepted_neighbour, known_tail, rule_for

WRONG = ("conservative", "liberal")
VERDICTS = ("match", "equivalent", *WRONG, "illegible")
_FINEST_PLACE = 12  # A double that was printed in full is noise beyond this.
_ROUGHLY = Fraction(1, 100)  # Old tables of a continuous statistic were interpolated.


class Verdicted(Protocol):
    @property
    def verdict(self) -> str | None: ...
    @property
    def is_wrong(self) -> bool: ...


class Finding(NamedTuple):
    entry: PrintedEntry
    exact: Value | None
    """The exact critical value, in the source's convention."""
    size: float | None
    """The true probability of the printed tail."""
    verdict: str | None
    """None where there is no exact value to judge by."""
    is_strict: bool = False
    is_on_curve: bool = False
    """With no verdict: whether the entry rejects as the fitted curve does."""
    is_close: bool = False
    """Whether it is right but for rounding or interpolation, whatever its verdict."""

    @property
    def agrees(self) -> bool:
        return self.verdict in ("match", "equivalent") or self.is_on_curve

    @property
    def bears_out(self) -> bool:
        """Whether it shows that its table was read rightly."""
        return self.agrees or self.is_close

    @property
    def is_wrong(self) -> bool:
        return self.verdict in WRONG

    @property
    def is_empty_match(self) -> bool:
        """Whether it rightly says that there is no test."""
        return self.verdict == "match" and self.exact is None

    @property
    def exact_number(self) -> int | Decimal | None:
        return self.exact_decimal(None)

    def exact_decimal(self, places: int | None) -> int | Decimal | None:
        if self.exact is None or isinstance(self.exact, int):
            return self.exact
        entry = self.entry
        # A strict entry is itself accepted, so it is rounded the other way, toward what it rejects.
        side = entry.side.opposite if self.is_strict else entry.side
        scale = printed_scale(entry.rule, entry.sizes, entry.factor)
        if scale.is_continuous and places:
            return entry_decimal(
                self.exact, None, side, min(places, last_place(scale)), False, True
            )
        return critical_decimal(self.exact, side, scale, places or 4)


def count_verdicts(*findings: Iterable[Verdicted]) -> dict[str, int]:
    counts = Counter(finding.verdict for finding in chain(*findings))
    return {verdict: counts[verdict] for verdict in VERDICTS}


def tally(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items() if count)


def judge(
    entries: Sequence[PrintedEntry], is_strict: bool, unit: Fraction | None = None
) -> list[Finding]:
    """A finding for each entry, in the same order.

    If they are only some of their table's entries, ``unit`` is the `usual_place` of them all.
    """
    findings: dict[int, Finding] = {}
    by_rule: defaultdict[tuple[str, str, bool], list[int]] = defaultdict(list)
    for index, entry in enumerate(entries):
        by_rule[entry.statistic, entry.alternative, entry.is_nearest].append(index)
    for (name, alternative, _), indices in by_rule.items():
        rule, within = rule_for(name, alternative), []
        for index in indices:
            entry = entries[index]
            if not rule.design.admits(entry.sizes):
                findings[index] = Finding(entry, None, None, "illegible")
            elif rule.is_exact(entry.sizes) or (
                not entry.is_fitted and rule.statistic.can_be_exact(entry.sizes)
            ):
                within.append(index)
            else:
                findings[index] = _beside_the_curve(entry, rule, is_strict)
        if within:
            numbers = (entries[at].number for at in within if entries[at].is_legible)
            own = usual_place(Counter(numbers)) if unit is None else unit
            findings.update(_by_their_distributions(entries, within, rule, is_strict, own))
    return [findings[index] for index in range(len(entries))]


def printed_scale(rule: Rule, sizes: Sizes, factor: int) -> Scale:
    """The scale of a table that prints a multiple of the statistic, so as to have whole numbers."""
    scale = rule.scale(sizes)
    if factor == 1:
        return scale
    return Scale(scale.lowest, scale.highest, int(scale.offset * factor), int(scale.step * factor))


def meant_value(text: str, null: NullDistribution, scale: Scale, may_be_cut: bool = False) -> Value:
    """The one attainable value that rounds to a printed decimal, or else the decimal itself."""
    if scale.is_whole and text.isdigit():
        return literal(text)
    low, high = indices_that_round_to(text, scale)
    if low > high and may_be_cut and not scale.is_whole:
        high = scale.index_from(Side.LOWER, literal(text) + _last_place(text))
        low = scale.index_from(Side.UPPER, literal(text) - _last_place(text))
    if low > high:
        return literal(text)
    last, first = map(attainable_or_far, (null, null), Side, (high, low))
    return scale.value(first) if first is not None and first == last else literal(text)


def innermost_rejected(
    number: str, side: Side, null: NullDistribution, scale: Scale, is_strict: bool
) -> int | None:
    if _is_placeholder(number, side, scale, is_strict):
        return None
    index = scale.first_rejected(side, meant_value(number, null, scale), is_strict)
    return attainable_or_far(null, side, index)


def attainable_or_far(null: NullDistribution, side: Side, index: int) -> int | None:
    """An index too far out to follow stands for itself: it is far from any critical one."""
    try:
        return null.attainable(side, index)
    except TooFarError:
        return index


def rejected_on_curve(number: str, side: Side, scale: Scale, is_strict: bool) -> int | None:
    """As `innermost_rejected`, where no distribution tells which indices are attainable."""
    if _is_placeholder(number, side, scale, is_strict):
        return None
    index = scale.first_rejected(side, literal(number), is_strict and not scale.is_continuous)
    return index if scale.lowest <= index <= scale.highest else None


def is_near_a_value(number: str, scale: Scale) -> bool:
    """Whether some index's value lies within one unit of its last place."""
    low = scale.index_from(Side.UPPER, literal(number) - _last_place(number))
    return low <= scale.index_from(Side.LOWER, literal(number) + _last_place(number))


def rough_span(number: str) -> tuple[Value, Value]:
    """Where a continuous critical value lies, if this entry is roughly right."""
    room = max(min(_last_place(number), _ROUGHLY), literal(number) * _ROUGHLY)
    return literal(number) - room, literal(number) + room


def matching_span(number: str, usual: Fraction) -> tuple[Value, Value]:
    """A continuous critical value that is past the first and not past the second gives this entry.

    With under two places, it has lost its zeros if the ``usual`` last place of its table is finer.
    """
    unit = min(_last_place(number), max(usual, Fraction(1, 100))) or Fraction(1, 10**_FINEST_PLACE)
    return literal(number) - unit, literal(number) + unit / 2


def is_moved(
    number: str,
    side: Side,
    critical: int | None,
    null: NullDistribution | None,
    scale: Scale,
    is_strict: bool,
) -> bool:
    """Whether it is the entry that we print with so many decimals."""
    if critical is None or scale.is_whole or "." not in number:
        return False
    inner = critical - side if null is None else accepted_neighbour(null, side, critical)
    accepted, places = None if inner is None else scale.value(inner), len(number.partition(".")[2])
    return literal(number) == Fraction(
        entry_decimal(scale.value(critical), accepted, side, places, is_strict, scale.is_continuous)
    )


def fitted_region(
    rule: Rule, sizes: Sizes, alpha: Fraction, is_nearest: bool = False
) -> dict[Side, int]:
    fit, scale = fit_at(rule, sizes), rule.scale(sizes)
    return scale.region(*fit.ends(alpha, is_nearest and not scale.is_continuous)) if fit else {}


@lru_cache(1 << 16)
def literal(number: str) -> Value:
    value = int(number) if number.isdecimal() else Fraction(number)
    return int(value) if value.denominator == 1 else value


def is_plainly(entry: PrintedEntry, exact: Fraction) -> bool:
    """Whether it matches, whichever other indices are attainable."""
    if not (number := entry.number):
        return False
    scale = printed_scale(entry.rule, entry.sizes, entry.factor)
    critical = scale.index_from(entry.side, exact)
    low, high = indices_that_round_to(number, scale)
    is_literal = low > high and scale.index_from(entry.side, literal(number)) == critical
    return (is_literal or low == high == critical) and _spells(number, exact, entry.side)


def _by_their_distributions(
    entries: Sequence[PrintedEntry], indices: Sequence[int], rule: Rule, is_strict: bool,
    unit: Fraction,
) -> Iterator[tuple[int, Finding]]:  # fmt: skip
    at_sizes: defaultdict[Sizes, list[int]] = defaultdict(list)
    for index in indices:
        at_sizes[entries[index].sizes].append(index)
    smallest = min(entries[index].alpha for index in indices)
    for sizes, null in rule.distributions(list(at_sizes), smallest):
        regions: dict[Fraction, dict[Side, int]] = {}
        for index in at_sizes[sizes]:
            entry = entries[index]
            scale = printed_scale(rule, sizes, entry.factor)
            if entry.alpha not in regions:
                is_nearest = entry.is_nearest and not scale.is_continuous
                regions[entry.alpha] = rule.region(null, entry.alpha, is_nearest)
            critical = regions[entry.alpha].get(entry.side)
            if scale.is_continuous and critical is not None:
                yield index, _judge_continuous(entry, critical, null, scale, unit)
            else:
                yield index, _judge_entry(entry, critical, null, scale, is_strict, unit)


def _judge_continuous(
    entry: PrintedEntry, critical: int, null: NullDistribution, scale: Scale, unit: Fraction
) -> Finding:
    """In the upper tail. The exact value lies within the step that ends at ``critical``."""
    side, exact, level = entry.side, scale.value(critical), entry.rule.tail_level(entry.alpha)
    if not entry.is_legible:
        return Finding(entry, exact, None, "illegible")
    if not entry.number:
        return Finding(entry, exact, 0.0, "conservative")

    def is_at_most(value: Value) -> bool:
        if not critical - 1 < (index := scale.index_of(value)) < critical:
            return bool(index >= critical)
        return level.is_proved_to_cover(null.tail(side, index))

    usual = Fraction(1) if entry.moves_outward else unit  # Our own entries keep their zeros.
    (low, high), (least, most) = matching_span(entry.number, usual), rough_span(entry.number)
    try:
        verdict = "conservative" if is_at_most(low) else "match" if is_at_most(high) else "liberal"
    except TablegenError:  # It has more places than can be proved.
        return Finding(entry, None, None, None, is_close=True)
    size = known_tail(null, side, scale.index_of(literal(entry.number)))
    return Finding(entry, exact, size, verdict, is_close=least <= exact <= most)


def _judge_entry(
    entry: PrintedEntry, critical: int | None, null: NullDistribution, scale: Scale,
    is_strict: bool, unit: Fraction,
) -> Finding:  # fmt: skip
    side = entry.side
    # A strict source prints the outermost value that is accepted.
    shown = critical
    if critical is not None and is_strict:
        shown = accepted_neighbour(null, side, critical)
    exact = None if shown is None else scale.value(shown)
    if not entry.is_legible:
        return Finding(entry, exact, None, "illegible", is_strict)

    rejected = innermost_rejected(entry.number, side, null, scale, is_strict)
    if entry.moves_outward and is_moved(entry.number, side, critical, null, scale, is_strict):
        verdict = "match"
        first = scale.first_rejected(side, literal(entry.number), is_strict)
        rejected = attainable_or_far(null, side, first)
    elif rejected == critical:
        is_spelled = exact is None or _spells(
            entry.number, exact, side.opposite if is_strict else side
        )
        verdict = "match" if is_spelled else "equivalent"
    elif rejected is None or (critical is not None and side * rejected > side * critical):
        verdict = "conservative"
    else:
        verdict = "liberal"
    size = 0.0 if rejected is None else known_tail(null, side, rejected)
    is_close = exact is not None and not scale.is_whole and _rounds_to(exact, entry.number, unit)
    return Finding(entry, exact, size, verdict, is_strict, is_close=is_close)


def _beside_the_curve(entry: PrintedEntry, rule: Rule, is_strict: bool) -> Finding:
    if not entry.is_legible:
        return Finding(entry, None, None, "illegible")
    scale = printed_scale(rule, entry.sizes, entry.factor)
    rejected = rejected_on_curve(entry.number, entry.side, scale, is_strict)
    fitted = fitted_region(rule, entry.sizes, entry.alpha, entry.is_nearest).get(entry.side)
    moved = (entry.moves_outward or scale.is_continuous) and is_moved(
        entry.number, entry.side, fitted, None, scale, is_strict
    )
    return Finding(entry, None, None, None, is_strict, is_on_curve=rejected == fitted or moved)


def _is_placeholder(number: str, side: Side, scale: Scale, is_strict: bool) -> bool:
    """Whether it stands for none. Past the inner end of the range, 0 and 999 do."""
    if not number:
        return True
    if side is Side.UPPER and literal(number) <= 0:
        least = scale.value(scale.lowest)
        if least < 0:  # Then -1 and 0 would reject half of all outcomes, or more.
            return literal(number) == -1 or not (literal(number) or is_strict)
        return literal(number) < least
    if side is Side.UPPER:
        return False
    return len(number) > 2 and not number.strip("9") and int(number) > scale.value(scale.highest)


def indices_that_round_to(text: str, scale: Scale) -> tuple[int, int]:
    value, half_unit = literal(text), _last_place(text) / 2
    low = scale.index_from(Side.UPPER, value - half_unit)
    return low, scale.index_from(Side.LOWER, value + half_unit)


def _rounds_to(exact: Value, number: str, usual: Fraction) -> bool:
    """An entry with fewer places than is ``usual`` in its table has lost its last zeros."""
    room = min(_last_place(number), usual) / 2
    return bool(number) and -room <= exact - literal(number) <= room


def usual_place(numbers: Counter[str]) -> Fraction:
    """The unit of the last place that most entries reach. Whole numbers are never roundings."""
    units: Counter[Fraction] = Counter()
    units[Fraction(1)] = sum(count for number, count in numbers.items() if number.isdecimal())
    for number in (one for one in numbers if one and not one.isdecimal()):
        units[_last_place(number)] += numbers[number]
    ranked = chain.from_iterable(repeat(unit, units[unit]) for unit in sorted(units))
    middle = max(units.total() - 1, 0) // 2
    return min([*islice(ranked, middle, middle + 1), Fraction(1, 10)])


def _spells(text: str, exact: Value, side: Side) -> bool:
    """Whether the text is the exact value as it is, rounded, or cut: down, or in from this side."""
    unit, short = _last_place(text), exact - literal(text)
    return not short or -unit / 2 <= short < unit or 0 < side * short < unit


@lru_cache(1 << 12)
def _last_place(text: str) -> Fraction:
    if "/" in text:
        return Fraction(0)
    digits, _, exponent = text.partition("e")
    places = len(digits.partition(".")[2]) - int(exponent or 0)
    return Fraction(1, 10 ** min(max(places, 0), _FINEST_PLACE))
