"""Judges many entries at once. Most are right, which a table shows far faster than their
distributions do, so only the others are taken one by one."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import starmap

import numpy as np

from tablegen.audit.columnar import Coded, Flags, Indices, Objects, objects
from tablegen.audit.findings import Findings, Outcome, fractions_in
from tablegen.audit.printed import PrintedEntries
from tablegen.audit.verdicts import is_plainly, judge, literal, usual_place
from tablegen.core.cells import Cells
from tablegen.core.null import Doubles, Side, Sizes
from tablegen.core.rule import EXACT, Rule, rule_for

_MATCH: Outcome = "match", False, False, False


def judge_all(entries: PrintedEntries, is_strict: bool) -> Findings:
    """As `judge`."""
    exact, true_sizes = np.full(len(entries), None), np.full(len(entries), np.nan)
    codes, outcomes = np.zeros(len(entries), np.int32), {_MATCH: 0}
    rules = entries.tests.map(lambda one: (one.statistic, one.alternative, one.is_nearest)).merged()
    tables = _Tables()
    for (name, alternative, is_nearest), rest in rules.groups():
        rule, unit = rule_for(name, alternative), None
        # With a second limit, a count is too slow to be made twice.
        if not (is_strict or is_nearest or rule.fishers_view or rule.statistic.further):
            within, is_plain = _comparable(entries, rest, rule), np.zeros(len(entries), bool)
            for rows, ends, sizes in _tabulated(entries, within, rule, tables):
                is_plain[rows] = _is_plain(entries, rows, ends)
                exact[rows], true_sizes[rows] = ends, sizes
            if len(rest := rest[~is_plain[rest]]):
                unit = usual_place(Counter(entries.spelled.take(within).map(lambda a: a[1] or "")))
        for row, finding in zip(
            rest, judge(list(entries.take(rest)), is_strict, unit), strict=True
        ):
            exact[row], true_sizes[row] = finding.exact, finding.size
            codes[row] = outcomes.setdefault(finding[3:], len(outcomes))
    return Findings(entries, exact, true_sizes, Coded(list(outcomes), codes))


def _comparable(entries: PrintedEntries, rows: Indices, rule: Rule) -> Indices:
    """Those of the rows that are legible, and have an exact value."""
    rows = rows[entries.spelled.where(lambda one: one[1] is not None)[rows]]
    admits, is_exact = rule.design.admits, rule.is_exact
    return rows[entries.sizes.take(rows).used().where(lambda one: admits(one) and is_exact(one))]


class _Tables:
    """The critical values of one tail and their true sizes, by sizes and level."""

    def __init__(self) -> None:
        self._solved: dict[object, tuple[Objects, Doubles]] = {}

    def of(
        self, tail: Rule, side: Side, sizes: tuple[Sizes, ...], levels: tuple[Fraction, ...]
    ) -> tuple[Objects, Doubles]:
        if other := self._solved.pop((tail.name, side.opposite, sizes, levels), None):
            scales = starmap(tail.null.scale, sizes)
            totals = objects(
                2 * one.offset + one.step * (one.lowest + one.highest) for one in scales
            )
            ends, rejects = other[0].copy(), np.not_equal(other[0], np.array(None))
            return np.subtract(totals[:, None], ends, out=ends, where=rejects), other[1]
        cells = Cells(tail, sizes, levels, EXACT)
        solved = cells.ends()[side], cells.size_array()
        # The solver would mirror the same proposals about the middle of the scale.
        if tail.null.is_symmetric and tail.null.schedule.proposals and not tail.statistic.directed:
            self._solved[tail.name, side, sizes, levels] = solved
        return solved


def _tabulated(
    entries: PrintedEntries, rows: Indices, rule: Rule, tables: _Tables
) -> Iterator[tuple[Indices, Objects, Doubles]]:
    """These rows, some at a time, with their exact values and true sizes."""
    tails = entries.tests.map(lambda one: (one.side, one.alpha)).merged().take(rows)
    alike: defaultdict[tuple[Side, bytes], dict[Fraction, Indices]] = defaultdict(dict)
    for (side, alpha), some in tails.groups():
        used = np.flatnonzero(np.bincount(entries.sizes.codes[rows[some]]))
        alike[side, used.tobytes()][alpha / len(rule.sides)] = rows[some]
    for (side, key), by_level in alike.items():
        # One tail at a time, since a two-sided cell's size is that of both.
        alternative = "less" if side is Side.LOWER else "greater"
        tail = rule if len(rule.sides) == 1 else rule_for(rule.name, alternative)
        if side not in tail.sides:
            continue
        used = np.frombuffer(key, np.intp)
        sizes = Coded.of(Coded(entries.sizes.values, used))
        ends, true_sizes = tables.of(tail, side, tuple(sizes.values), tuple(by_level))
        for column, some in enumerate(by_level.values()):
            at = sizes.codes[np.searchsorted(used, entries.sizes.codes[some])], column
            yield some, _scaled(ends[at], entries.factors.take(some)), true_sizes[at]


def _scaled(ends: Objects, factors: Coded[int]) -> Objects:
    if set(factors.values) == {1}:
        return ends
    pairs = zip(ends, factors, strict=True)
    return objects(end if end is None or by == 1 else int(end * by) for end, by in pairs)


def _is_plain(entries: PrintedEntries, rows: Indices, exact: Objects) -> Flags:
    printed = entries.spelled.take(rows).used().map(lambda one: literal(one[1]) if one[1] else None)
    is_plain: Flags = printed.array() == exact
    fractions = fractions_in(exact)
    if len(fractions):
        is_plain[fractions] = list(map(is_plainly, entries.take(rows[fractions]), exact[fractions]))
    return is_plain
