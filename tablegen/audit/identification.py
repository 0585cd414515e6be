"""Works out what a table is: from the options, else from its heads, else from its numbers."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from tablegen.audit.conventions import AS_HEADED, BY_RANGES, Choice, Convention, conventions
from tablegen.audit.layouts.tables import FoundTable
from tablegen.audit.layouts.vocabulary import Labels, Level, has_count
from tablegen.audit.trials import Agreement, Probe, Trials, is_plausible, run_trials, sample
from tablegen.core.conventions import NEAREST, STRICT
from tablegen.core.levels import read_levels
from tablegen.core.model import NEVER
from tablegen.core.null import NullDistribution, Side
from tablegen.core.registry import registered, statistics
from tablegen.core.rule import rule_for

_USUAL = read_levels(".05,.01,.1,.001,.02,.025,.005,.2,.002,.0005,.0001")
_RARE = read_levels(".0025,.0002,.03,.04,.15,.25,.3,.4,.5")
# How many more entries an unusual reading has to explain. Less, and a misprint or two could pass
# for another convention.
_RARE_LEVEL, _OTHER_ORDER, _STRICT_RULE = 1.5, 1.5, 2.5
_FEWEST_FOR_A_STATISTIC, _FEWEST_FOR_A_LEVEL = 4, 2


class SeriesKey(NamedTuple):
    labels: Labels
    part: int
    width: int


class Series(NamedTuple):
    """The entries under one set of labels, or one part of each of their pairs."""

    choice: Choice
    agreement: Agreement
    is_stated: bool
    """Whether its level and sidedness were given, so that nothing was guessed."""
    is_levelled: bool
    """Whether its level was given, if not its sidedness."""
    has_rival: bool
    """Whether another level explains as many entries, but other ones."""


@dataclass(frozen=True)
class Reading:
    convention: Convention
    is_strict: bool
    series: dict[SeriesKey, Series]
    merit: float

    @property
    def hits(self) -> int:
        return sum(len(one.agreement.hits) for one in self.series.values())

    @property
    def misses(self) -> int:
        return sum(one.agreement.misses for one in self.series.values())

    @property
    def fits(self) -> bool:
        return self.hits > self.misses


class Identifier:
    """``given`` holds the options, which outrank whatever the table says of itself."""

    def __init__(self, table: FoundTable, given: Labels, thousands: str) -> None:
        self._table, self._given, self._thousands = table, given, thousands
        self._samples = {labels: sample(cells) for labels, cells in table.cells.items()}
        self._texts = [cell.text for cells in self._samples.values() for cell in cells]
        self._known: dict[object, NullDistribution] = {}
        self._likely: dict[str, list[Convention]] = {}
        self._fixed = given.statistics or next(iter(table.cells)).statistics
        self.named = tuple(filter(table.suits, self._fixed or table.caption.statistics))
        rules = {self.said(labels).rule for labels in table.cells}
        self.stated_rule = rules.pop() if len(rules) == 1 else None

    def said(self, labels: Labels) -> Labels:
        caption = self._table.caption._replace(side=None)
        said = labels.over(caption)
        if self._given.levels and not {one.alpha for one in said.levels} & self._given_alphas:
            said = said._replace(levels=self._given.levels)
        elif self._given.levels:
            kept = (one for one in said.levels if one.alpha in self._given_alphas)
            said = said._replace(levels=tuple(kept))
        if tails := self._given.tails:
            agreeing = [one for one in said.levels if one.tails in (tails, None)] or said.levels
            said = said._replace(levels=tuple(Level(one.alpha, tails) for one in agreeing))
        return self._given._replace(levels=(), position=labels.position).over(said)

    def identify(self) -> tuple[Reading, Reading | None] | None:
        """The reading and any far better one; None if none fits, and too little is stated."""
        if self._given.statistics and not self.named:
            return None
        reading = self._best(self.named, is_free=False)
        if not self._fixed and not (reading and reading.fits):
            likely = self._table.earlier.statistics
            other = self._best(likely_statistics(likely, self.named), is_free=False)
            reading = (
                other if other and other.fits and other.hits >= _FEWEST_FOR_A_STATISTIC else reading
            )
        if reading is None or not (reading.fits or reading.convention.statistic in self.named):
            free = self._best(likely_statistics((), ()), is_free=True)
            if free is None or not free.fits or free.hits < _FEWEST_FOR_A_STATISTIC:
                return None
            reading = self._read(free.convention, is_free=False)
        better = self._better_than(reading)
        if better is not None:
            # What is not stated should not be bent to make up for what is stated wrongly.
            is_same = better.convention.statistic == reading.convention.statistic
            convention = better.convention if is_same or not self._fixed else reading.convention
            return self._read(convention, False, better.is_strict), better
        is_stated = len(self.named) == 1 and all(one.is_stated for one in reading.series.values())
        if not (self._fixed or reading.fits) and reading.misses >= _FEWEST_FOR_A_STATISTIC:
            # A caption may name the test, over a table of some other statistic for it.
            is_stated &= bool(self._plausible(reading.convention.statistic))
        is_levelled = all(one.is_levelled for one in reading.series.values())
        is_known = reading.fits or is_stated or (is_levelled and self._fixed and not reading.misses)
        return (reading, None) if is_known else None

    @property
    def _given_alphas(self) -> set[Fraction]:
        return {one.alpha for one in self._given.levels}

    def _better_than(self, reading: Reading) -> Reading | None:
        agreements = [one.agreement for one in reading.series.values()]
        if not any(one.misses >= max(4, len(one.hits) / 5) for one in agreements) and reading.fits:
            return None
        own = (reading.convention.statistic,)
        free = self._best(own if reading.fits else likely_statistics(own, ()), is_free=True)
        if free is None or not free.fits:
            return None
        if (free.convention, free.is_strict) != (reading.convention, reading.is_strict):
            is_better = _is_far_better(free.hits, free.misses, reading.hits, reading.misses)
            return free if is_better else None
        series = dict(reading.series)
        for key, stated in reading.series.items():
            new, old = free.series[key].agreement, stated.agreement
            if _is_far_better(len(new.hits), new.misses, len(old.hits), old.misses):
                series[key] = free.series[key]
        return replace(reading, series=series) if series != reading.series else None

    def _best(self, names: Sequence[str], is_free: bool) -> Reading | None:
        best = None
        for name in filter(self._table.suits, names):
            likely = self._plausible(name)
            if name in self.named and not (is_free or any(map(self._plausible, self.named))):
                likely = self._conventions(name)[:1]
            for convention in likely:
                reading = self._read(convention, is_free)
                best = reading if best is None or reading.merit > best.merit + 0.5 else best
                if best.hits >= 10 and not best.misses:
                    break
            # The rarer statistics resemble each other at small sizes, so they have to fit closely.
            odds = 4 if rule_for(name).statistic.is_common else 20
            has_namesake = name in self.named[:-1] and self.named[-1] in names
            if best is not None and best.hits >= max(10, odds * best.misses) and not has_namesake:
                break
        return best

    def _conventions(self, name: str) -> list[Convention]:
        declared = self.stated_rule == NEAREST, self._table.moves_outward
        every = conventions(name, self._texts, self._thousands, *declared)
        if not (self._table.is_by_count and has_count(design := rule_for(name).design)):
            return list(every)
        order = BY_RANGES if design.lists_sizes else AS_HEADED
        return [one._replace(order=order) for one in every if one.order == AS_HEADED]

    def _plausible(self, name: str) -> list[Convention]:
        if name not in self._likely:
            every, is_rival = self._conventions(name), bool(self.named) and name not in self.named
            self._likely[name] = [
                a for a in every if is_plausible(a, self._all_probes(a), is_rival)
            ]
        return self._likely[name]

    def _keys(self, convention: Convention) -> Iterator[SeriesKey]:
        # A series that is all blanks has the width of the others.
        usual = convention.width([cell for cells in self._samples.values() for cell in cells])
        for labels, cells in self._samples.items():
            width = convention.width(cells) if any(cell.text for cell in cells) else usual
            yield from (SeriesKey(labels, part, width) for part in range(width))

    def _probes(self, convention: Convention, key: SeriesKey) -> list[Probe]:
        cells = self._samples[key.labels]
        read = ((cell, convention.read(cell.text, cell.sizes, *key[1:])[1]) for cell in cells)
        return [(cell, number) for cell, number in read if number is not None]

    def _all_probes(self, convention: Convention) -> list[Probe]:
        return [probe for key in self._keys(convention) for probe in self._probes(convention, key)]

    def _read(
        self, convention: Convention, is_free: bool, usual_rule: bool | None = None
    ) -> Reading:
        """The best levels, sidedness and rule for one convention."""
        keys = list(self._keys(convention))
        probes = [self._probes(convention, key) for key in keys]
        sides = [self._side(convention, *one, is_free) for one in zip(keys, probes, strict=True)]
        bundles = _bundles(keys, sides)
        twins = Counter(labels for labels, _ in bundles)
        options = {
            bundle: self._options(convention, bundle[0], bundle[1], twins[bundle[0]], is_free)
            for bundle in bundles
        }
        choices: list[dict[Level, Choice]] = [{} for _ in keys]
        for bundle, members in bundles.items():
            for index in members:
                directed = self.said(keys[index].labels).alternative
                for level in options[bundle]:
                    choices[index][level] = _choice(convention, level, sides[index], directed)
        # Rough agreement comes by chance, unless the statistic or the level is known.
        is_lenient = convention.statistic in self.named or (
            not is_free and all(self.said(key.labels).levels for key in keys)
        )
        distinct = [list(set(one.values())) for one in choices]
        trials = run_trials(convention, probes, distinct, self._known, is_lenient)

        is_said_strict = self.stated_rule == STRICT
        rule = usual_rule if is_free or self.stated_rule is None else is_said_strict
        rule = False if convention.is_nearest else rule
        readings = []
        for is_strict, tails in product((False, True) if rule is None else (rule,), (2, 1)):
            series, merit = {}, -_OTHER_ORDER * (convention.order not in (AS_HEADED, BY_RANGES))
            merit -= _STRICT_RULE * (is_strict != is_said_strict)
            for bundle, members in bundles.items():
                handicaps = options[bundle]
                levels = [one for one in handicaps if one.tails == tails] or list(handicaps)
                tried = {index: choices[index] for index in members}
                level, gain, has_rival = _best_level(levels, handicaps, tried, trials, is_strict)
                merit += gain - (level.tails == 1 and len(members) == 2) / 500
                is_stated = len({one.alpha / (one.tails or 1) for one in handicaps}) == 1
                is_levelled = is_stated or len({one.alpha for one in handicaps}) == 1
                for index in members:
                    choice = choices[index][level]
                    agreement = trials[index, choice, is_strict]
                    series[keys[index]] = Series(
                        choice, agreement, is_stated, is_levelled, has_rival
                    )
            readings.append(Reading(convention, is_strict, series, merit))
        return max(readings, key=lambda reading: reading.merit)

    def _side(
        self, convention: Convention, key: SeriesKey, probes: Sequence[Probe], is_free: bool
    ) -> Side:
        if convention.only_side is not None:
            return convention.only_side
        labels = key.labels
        is_alone = key.width == 1 and not any(one.position != (0, 0) for one in self._samples)
        directed = (self._given.alternative or labels.alternative) if is_alone else None
        stated = labels.side or {"less": Side.LOWER, "greater": Side.UPPER}.get(directed or "")
        votes = Counter(
            convention.side_of(number, convention.sizes(cell.sizes))
            for cell, number in probes
            if number
        )
        if stated is not None and not (is_free and votes):
            return stated
        if votes:
            return votes.most_common(1)[0][0]
        is_second = key.part % 2 or sum(labels.position) % 2
        is_greater = self._table.caption.alternative == "greater"
        return Side.UPPER if is_second or is_greater else Side.LOWER

    def _options(
        self, convention: Convention, labels: Labels, twin: int, twins: int, is_free: bool
    ) -> dict[Level, float]:
        """The levels to try, each with its handicap.

        Twins are series of one tail that no label tells apart, so they are at different levels.
        """
        said = self.said(labels)
        stated = [Level(one.alpha, one.tails or said.tails) for one in said.levels]
        alphas = list(dict.fromkeys(one.alpha for one in stated))
        handicaps = {
            one: (twins > 1 and one.alpha not in alphas[twin : twin + 1]) / 5000 for one in stated
        }
        if is_free or not alphas or (len(alphas) < twins and not labels.levels):
            earlier = [one.alpha for one in self._table.earlier.levels]
            for rank, alpha in enumerate(dict.fromkeys([*alphas, *earlier, *_USUAL, *_RARE]), 1):
                is_rare = alpha in _RARE and alpha not in alphas
                level = Level(alpha, None if is_free else said.tails)
                handicaps.setdefault(level, _RARE_LEVEL * is_rare + rank / 5000)
        is_sided = "two-sided" in convention.rule.statistic.alternatives
        options: dict[Level, float] = {}
        for level, handicap in handicaps.items():
            for tails in ((level.tails,) if level.tails else (2, 1)) if is_sided else (1,):
                options.setdefault(Level(level.alpha, tails), handicap)
        return options


def unsettled_series(reading: Reading) -> list[SeriesKey]:
    """Those whose level is not known well enough to judge their entries by."""
    sound = {key for key, series in reading.series.items() if _is_settled(series)}
    levels = {reading.series[key].choice.alpha for key in sound}
    # A tail that says "no test" throughout shows no level, but may have that of the other tail.
    return [
        key
        for key, (choice, agreement, *_) in reading.series.items()
        if key not in sound and (agreement.hits or agreement.misses or choice.alpha not in levels)
    ]


def _is_settled(series: Series) -> bool:
    hits, misses = len(series.agreement.hits), series.agreement.misses
    is_guess_sound = hits > misses and hits >= _FEWEST_FOR_A_LEVEL and not series.has_rival
    return series.is_levelled or is_guess_sound


def _bundles(
    keys: Sequence[SeriesKey], sides: Sequence[Side]
) -> dict[tuple[Labels, int], list[int]]:
    """The series that share a level: a lower tail, and the upper one that goes with it."""
    bundles: defaultdict[tuple[Labels, int], list[int]] = defaultdict(list)
    seen: Counter[tuple[Labels, Side]] = Counter()
    for index, (key, side) in enumerate(zip(keys, sides, strict=True)):
        labels = key.labels._replace(side=None, position=(0, 0))
        bundles[labels, seen[labels, side]].append(index)
        seen[labels, side] += 1
    return bundles


def _best_level(
    levels: Sequence[Level],
    handicaps: dict[Level, float],
    choices: dict[int, dict[Level, Choice]],
    trials: Trials,
    is_strict: bool,
) -> tuple[Level, float, bool]:
    """The level, its merit, and whether it has a rival."""
    found = {
        level: [trials[index, some[level], is_strict] for index, some in choices.items()]
        for level in levels
    }
    merits = {level: sum(one.merit for one in found[level]) - handicaps[level] for level in levels}
    best = max(levels, key=merits.__getitem__)
    hits = [one.hits for one in found[best]]
    rivals = (level for level in levels if merits[level] > merits[best] - 0.009)
    return best, merits[best], any([one.hits for one in found[rival]] != hits for rival in rivals)


def _choice(convention: Convention, level: Level, side: Side, directed: str | None) -> Choice:
    alternatives = convention.rule.statistic.alternatives
    alternative = "less" if side is Side.LOWER else "greater"
    if level.tails == 2:
        alternative = "two-sided"
    elif convention.only_side is not None and directed and directed in alternatives:
        alternative = directed
    return Choice(alternative, level.alpha, side)


def _is_far_better(hits: int, misses: int, old_hits: int, old_misses: int) -> bool:
    gain = hits - old_hits
    return gain >= max(4, (hits + misses) / 6) and 3 * misses <= old_misses and hits > misses


def common_statistics() -> list[str]:
    return [one.name for one in statistics() if one.is_common]


def likely_statistics(first: Sequence[str], tried: Sequence[str]) -> list[str]:
    """Those that numbers alone can point to, the common and the cheap ones first."""
    exact = [one for one in reversed(registered()) if one.limit is not NEVER]
    exact.sort(key=lambda one: one.further is not None)
    names = [*first, *common_statistics(), *(one.name for one in exact)]
    names += (name for one in exact for name in one.usual_members)
    return [name for name in dict.fromkeys(names) if name not in tried]
