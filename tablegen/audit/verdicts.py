"""The verdict on a printed entry: what it rejects, against what the exact value rejects."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tablegen.audit.printed import PrintedEntry
from tablegen.critical import Rule, Share, critical_score, true_size
from tablegen.laws.law import Law, Pair, Side
from tablegen.statistics import Scale, Value, find_statistic

VERDICTS = ("match", "equivalent", "conservative", "liberal", "illegible")


@dataclass(frozen=True)
class Finding:
    entry: PrintedEntry
    exact: Value | None
    """The exact critical value, in the source's convention."""
    size: float | None
    """The true probability of the printed tail."""
    verdict: str


def judge(entries: Sequence[PrintedEntry], is_strict: bool) -> list[Finding]:
    """A finding for each entry of a table of one statistic, in the same order."""
    statistic = find_statistic(entries[0].statistic)
    at_pair: defaultdict[Pair, list[PrintedEntry]] = defaultdict(list)
    for entry in entries:
        at_pair[entry.n1, entry.n2].append(entry)
    smallest_share = min(_share(entry).double for entry in entries)
    findings = {
        entry: _judge_entry(entry, law, statistic.scale(*pair), is_strict)
        for pair, law in statistic.laws(list(at_pair), smallest_share)
        for entry in at_pair[pair]
    }
    return [findings[entry] for entry in entries]


def meant_value(text: str, law: Law, scale: Scale) -> Value:
    """The one attainable value that rounds to a printed decimal, or else the decimal itself."""
    literal, half_unit = Fraction(text), _last_place(text) / 2
    first = law.attainable(Side.UPPER, scale.score_from(Side.UPPER, literal - half_unit))
    last = law.attainable(Side.LOWER, scale.score_from(Side.LOWER, literal + half_unit))
    return scale.value(first) if first is not None and first == last else literal


def _share(entry: PrintedEntry) -> Share:
    return Rule(find_statistic(entry.statistic), entry.alternative).share(entry.alpha)


def _judge_entry(entry: PrintedEntry, law: Law, scale: Scale, is_strict: bool) -> Finding:
    side = entry.side
    critical = critical_score(law, side, _share(entry))
    # A strict source prints the outermost value that is accepted.
    shown = critical
    if critical is not None and is_strict:
        shown = law.attainable(side.opposite, critical - side)
    exact = None if shown is None else scale.value(shown)
    if not entry.is_legible:
        return Finding(entry, exact, None, "illegible")

    rejected = _innermost_rejected(entry, law, scale, is_strict)
    if rejected == critical:
        verdict = "match" if exact is None or _spells(entry.text, exact) else "equivalent"
    elif rejected is None or (critical is not None and side * rejected > side * critical):
        verdict = "conservative"
    else:
        verdict = "liberal"
    size = true_size(law, {} if rejected is None else {side: rejected})
    return Finding(entry, exact, size, verdict)


def _innermost_rejected(entry: PrintedEntry, law: Law, scale: Scale, is_strict: bool) -> int | None:
    if entry.says_none:
        return None
    value, side = meant_value(entry.text, law, scale), entry.side
    if is_strict:
        return law.attainable(side, scale.score_from(side.opposite, value) + side)
    return law.attainable(side, scale.score_from(side, value))


def _spells(text: str, exact: Value) -> bool:
    """Whether the text is the exact value as it is, rounded, or cut."""
    unit = _last_place(text)
    return -unit / 2 <= exact - Fraction(text) < unit


def _last_place(text: str) -> Fraction:
    return Fraction(1, 10 ** len(text.partition(".")[2]))
