"""The sizes that an array's rows and columns may have, ranked by a sample of its numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, compress, islice, product
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.audit.arrays.finding import Array
from tablegen.audit.arrays.shapes import Dimension, Layout
from tablegen.audit.conventions import conventions
from tablegen.audit.costs import is_quick
from tablegen.audit.identification import common_statistics
from tablegen.audit.layouts.notation import Notation, is_filler, tokens
from tablegen.audit.layouts.vocabulary import Labels
from tablegen.audit.printed import PrintedCell
from tablegen.audit.table_audit import GIVEN, HEADED, INFERRED
from tablegen.audit.verdicts import literal
from tablegen.core.cells import Cells
from tablegen.core.design import Design
from tablegen.core.errors import TablegenError, either
from tablegen.core.levels import read_levels
from tablegen.core.null import Sizes
from tablegen.core.registry import size_flags
from tablegen.core.rule import EXACT, rule_for
from tablegen.core.sizes import Admitted, read_spans

GivenSizes = tuple[tuple[int, ...], tuple[int, ...]]
"""Of the rows and the columns; empty if not given."""

FEWEST_NUMBERS = 10
"""That have to agree, before numbers alone are trusted to give the sizes."""
_LEVELS = read_levels(".2,.1,.05,.025,.02,.01,.005,.002,.001")
_LAST_START = 25
_STEPPED = ((2, 2), (4, 2), (5, 5), (10, 5), (10, 10))  # The first size, and the step.
_POOL, _SAMPLE, _FIRST_SAMPLE, _MOST_SERIES, _MOST_LISTS = 150, 50, 10, 3, 8
_COSTLY, _COSTLY_IF_RARE = 1600, 400  # n1·n2
_MOST_GIVEN = 100_000
_CLOSE_FIT, _LOOSEST_FIT, _MARGIN = 0.85, 0.65, 0.1


class SizeList(NamedTuple):
    values: Sequence[int]
    """0 for a row or a column that only pads the array."""
    source: str
    step: int | None = None
    """From one to the next, if they are a mere guess."""


class Sizing(NamedTuple):
    layout: Layout
    down: SizeList
    across: SizeList
    is_transposed: bool
    statistics: tuple[str, ...] = ()
    """The one that the sample fits."""

    @property
    def is_stated(self) -> bool:
        return INFERRED not in (self.down.source, self.across.source)

    def sized(self, cell: PrintedCell, row: int, column: int) -> PrintedCell:
        a, b = self.down.values[row], self.across.values[column]
        sizes = (b, a) if self.is_transposed else (a, b)
        return cell._replace(sizes=sizes if self.layout.across else sizes[:1])


class _Option(NamedTuple):
    """A layout, with the sizes that its rows and columns may have."""

    layout: Layout
    down: list[SizeList]
    across: list[SizeList]
    is_transposed: bool

    @property
    def is_guess(self) -> bool:
        return len(self.down) > 1 or len(self.across) > 1


class _Probe(NamedTuple):
    row: int
    column: int
    value: float
    tolerance: float


def read_given_sizes(
    ranges: Mapping[str, object], designs: Sequence[Design]
) -> tuple[GivenSizes, list[Design]]:
    """With the simplest of these designs that has such sizes, if any were given."""

    def read(sizes: object, sample: str) -> tuple[int, ...]:
        if isinstance(sizes, str):  # A row for size 0 is found without being told.
            sizes = re.sub(r"^\s*0\s*-", "1-", sizes)
        spans = [] if sizes is None else read_spans(sizes, Admitted(sample))
        return tuple(islice(chain(*spans), _MOST_GIVEN))

    given = [key for key, sizes in ranges.items() if sizes is not None]
    having = (one for one in designs if one.ranges.keys() >= set(given))
    design = min(having, key=lambda one: (len(one.ranges), one.lists_sizes), default=None)
    if design is None:
        flags = either([f"--{key}" for key in given], "and")
        raise TablegenError(f"no test has the sizes {flags}; give {size_flags()}")
    rows, columns, *_ = (read(ranges.get(key), key) for key in (*design.ranges, ""))
    return (rows, columns), [design] * bool(given)


def sizings(array: Array, given: GivenSizes, said: Labels) -> list[Sizing]:
    """The likeliest first. If the sample fits none, any that the options or the keys state."""
    options = [one for layout in array.layouts for one in _as_given(array, layout, given)]
    options = options or [
        _Option(one, _choices(array, one.down), _choices(array, one.across), one.is_transposed)
        for one in array.layouts
    ]
    named = (*said.statistics, *array.earlier.statistics)
    likely = [one for one in options if named or is_rising(one.layout)]
    stated = [
        Sizing(one.layout, one.down[0], (one.across or one.down)[0], one.is_transposed)
        for one in (options if any(given) else likely)
        if not one.is_guess
    ]
    if array.literal.numbers < FEWEST_NUMBERS:
        return stated
    probed = [(one, probes) for one in likely if (probes := _probes(one.layout))]
    scored: list[tuple[float, Sizing]] = []
    # Guessed sizes cost far more counting than stated ones, so they come last.
    for is_guess, name in product((False, True), dict.fromkeys((*named, *common_statistics()))):
        scored += (
            (fit, Sizing(one.layout, a, b, one.is_transposed, (name,)))
            for one, probes in probed
            if one.is_guess == is_guess
            for fit, a, b in _fits(name, probes, one.down, one.across)
        )
        if any(fit >= _CLOSE_FIT for fit, _ in scored):
            break
    # A layout must not gain by leaving out the rows that have misprints.
    scored = [(fit - (1 - one.layout.coverage) / 2, one) for fit, one in scored]
    scored.sort(key=lambda one: -one[0])
    return [one for fit, one in scored if fit >= scored[0][0] - _MARGIN] or stated


def is_rising(layout: Layout) -> bool:
    """Whether its numbers mostly rise, or mostly fall, with the sizes, as critical values do."""
    steps: list[float] = []
    for probes in _numbers(layout):
        values = {probe[:2]: probe.value for probe in probes}
        for (row, column), value in values.items():
            for far in (1, 2, 3):  # From one size to the next, D jumps about.
                down, across = (row + far, column), (row, column + far)
                nexts = [down, across] if layout.across else [(row + far,) * 2]
                steps += (np.sign(values[at] - value) for at in nexts if at in values)
    return any(steps) and 3 * min(steps.count(1), steps.count(-1)) < len(steps)


def _as_given(array: Array, layout: Layout, given: GivenSizes) -> list[_Option]:
    """n1 runs down, unless the lengths show that it runs across."""
    for is_transposed in (layout.is_transposed, not layout.is_transposed) if any(given) else ():
        down, across = given[::-1] if is_transposed else given
        filled = [
            (line.row, line.columns[0] if at >= len(line.columns) else line.columns[at])
            for line in layout.lines
            for at, cell in enumerate(line.cells)
            if not is_filler(cell.text)
        ]
        padding = [min(one) for one in zip(*filled, strict=True)] or [0, 0]
        rows = _given_choices(array, layout.down, down, padding[0])
        columns = _given_choices(array, layout.across, across, padding[1])
        if rows and (columns or (layout.across is None and down)):
            return [_Option(layout, rows, columns, is_transposed)]
    return []


def _given_choices(
    array: Array, dimension: Dimension | None, given: tuple[int, ...], padding: int
) -> list[SizeList]:
    if dimension is None or not given:
        return _choices(array, dimension)
    spare = dimension.length - len(given)
    is_other = dimension.keys and dimension.keys != given
    return [SizeList((0,) * spare + given, GIVEN)] if 0 <= spare <= padding and not is_other else []


def _choices(array: Array, dimension: Dimension | None) -> list[SizeList]:
    if dimension is None:
        return []
    length, keys, commented = dimension
    if keys:
        return [SizeList(keys, HEADED)]
    guesses: dict[tuple[int, ...], int | None] = {
        tuple(range(start, start + step * length, step)): step
        for start, step in (*product(range(_LAST_START + 1), [1]), *_STEPPED)
    }
    for listed in array.size_lists.get(length, [])[:_MOST_LISTS]:
        guesses.setdefault(listed, None)
    found = [SizeList(one, INFERRED, step) for one, step in guesses.items() if one != commented]
    return [SizeList(commented, HEADED)] * bool(commented) + found


def _numbers(layout: Layout) -> list[list[_Probe]]:
    """For each series, the numbers that tell something, from the smallest sizes up."""
    series: defaultdict[Labels, list[_Probe]] = defaultdict(list)
    for line in (line for line in layout.lines if line.is_whole):
        for column, cell in zip(line.columns, line.cells, strict=True):
            found = (
                () if is_filler(cell.text) else tokens(cell.text, Notation("/" not in cell.text))
            )
            for number in [token.number for token in found or () if token.number][:1]:
                places = len(number.partition(".")[2].rstrip("0"))
                tolerance = 10.0 ** -max(places, 2) if places else 1e-9
                probe = _Probe(line.row, column, float(literal(number)), tolerance)
                series[line.labels].append(probe)
    fullest = sorted(series.values(), key=len, reverse=True)[:_MOST_SERIES]
    return [sorted(probes, key=lambda one: one.row + one.column) for probes in fullest]


def _probes(layout: Layout) -> list[Sequence[_Probe]]:
    return [_thinned(probes[:_POOL], _SAMPLE) for probes in _numbers(layout)]


def _thinned(probes: Sequence[_Probe], most: int) -> Sequence[_Probe]:
    return probes[:: -(-len(probes) // most)]


def _fits(
    name: str,
    series: Sequence[Sequence[_Probe]],
    down: Sequence[SizeList],
    across: Sequence[SizeList],
) -> Iterator[tuple[float, SizeList, SizeList]]:
    """For the choices that fit at all, the proportion of the probes that some test has there."""
    choices = [pair for pair in product(down, across) if _go_together(*pair)]
    choices = choices if across else [(one, one) for one in down]
    rule = rule_for(name)
    if rule.design.lists_sizes or rule.design.as_printed((1,) * (2 if across else 1)) is None:
        return
    has_wholes = rule.notation.multiples or rule.scale(rule.design.example).is_whole
    if not has_wholes and all(probe.value.is_integer() for some in series for probe in some):
        return
    # A few probes rule out nearly all choices, at a fraction of the cost.
    few = [_thinned(probes, _FIRST_SAMPLE) for probes in series]
    choices = list(compress(choices, _agreeing(name, few, choices) >= _LOOSEST_FIT / 2))
    for fit, (a, b) in zip(_agreeing(name, series, choices), choices, strict=True):
        if fit >= _LOOSEST_FIT:
            yield fit, a, b


def _agreeing(
    name: str, series: Sequence[Sequence[_Probe]], choices: Sequence[tuple[SizeList, SizeList]]
) -> NDArray[np.float64]:
    hits, width = np.zeros(len(choices)), len(rule_for(name).design.columns)
    for probes in series if choices else ():
        firsts = np.array([[a.values[one.row] for one in probes] for a, _ in choices])
        seconds = np.array([[b.values[one.column] for one in probes] for _, b in choices])
        codes, where = np.unique(firsts << 32 | seconds, return_inverse=True)
        exact = _exact_values(name, [divmod(int(code), 1 << 32)[:width] for code in codes])
        values, tolerances = np.array([probe[2:] for probe in probes]).T[:, :, None]
        is_hit = abs(exact[where.reshape(firsts.shape)] - values) <= tolerances
        hits += is_hit.sum(axis=1).max(axis=1)
    return hits / sum(map(len, series))


def _go_together(down: SizeList, across: SizeList) -> bool:
    """Sizes in steps are guessed for both dimensions or for neither, which saves much counting."""
    return down.step == across.step or None in (down.step, across.step)


def _exact_values(name: str, pairs: Sequence[Sizes]) -> NDArray[np.float64]:
    """For each pair, what a table could print: by level, tail, convention and rule."""
    known = _known(name, "printed")
    if new := [pair for pair in pairs if pair not in known]:
        known.update(zip(new, _by_convention(name, new), strict=True))
    return np.array([known[pair] for pair in pairs])


def _by_convention(name: str, pairs: Sequence[Sizes]) -> NDArray[np.float64]:
    columns = []
    for convention in conventions(name, (), ","):
        own = [convention.sizes(pair) for pair in pairs]
        factors = np.array([convention.factor(pair) for pair in own], float)
        ends = _ends(name, own) * factors[:, None, None]
        inward = ends + np.array([1, -1])  # As a table that rejects only beyond its entries.
        columns += [ends, inward]
    return np.concatenate(columns, axis=1).reshape(len(pairs), -1)


def _ends(name: str, pairs: Sequence[Sizes]) -> NDArray[np.float64]:
    """By pair, test and tail; NaN for no test, and for sizes that are costly or impossible."""
    statistic, known = rule_for(name).statistic, _known(name, "ends")
    rules = [rule_for(name, alternative) for alternative in statistic.alternatives]
    rules = [rule for rule in rules if len(rule.sides) == 2 and not rule.fishers_view] or rules
    if statistic.further:  # These are slow, and their other alternatives are near enough.
        rules = rules[:1]
    most = _COSTLY if statistic.is_common else _COSTLY_IF_RARE
    cheap = (pair for pair in set(pairs) - known.keys() if 0 < prod(pair) <= most)
    exact = (pair for pair in cheap if statistic.design.admits(pair) and rules[0].is_exact(pair))
    if new := [pair for pair in exact if is_quick(rules[0], pair)]:
        tables = [Cells(rule, new, _LEVELS, EXACT) for rule in rules]
        ends = [np.dstack(list(cells.ends().values())) for cells in tables]
        known.update(zip(new, np.concatenate(ends, axis=1).astype(float), strict=True))
    absent = np.full((len(rules) * len(_LEVELS), 2), np.nan)
    return np.array([known.get(pair, absent) for pair in pairs])


@cache
def _known(name: str, kind: str) -> dict[Sizes, NDArray[np.float64]]:
    """Every array is tried at much the same small sizes."""
    return {}
