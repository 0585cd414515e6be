"""Arrays as tables: the sizes that fit best, where the numbers leave no doubt of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, groupby, islice
from typing import NamedTuple

from tablegen.audit.arrays.finding import Array
from tablegen.audit.arrays.mending import mended
from tablegen.audit.arrays.sizing import (
    FEWEST_NUMBERS,
    GivenSizes,
    SizeList,
    Sizing,
    is_rising,
    sizings,
)
from tablegen.audit.layouts.notation import is_filler
from tablegen.audit.layouts.tables import FoundTable
from tablegen.audit.layouts.unprinted import without_unprinted
from tablegen.audit.layouts.vocabulary import Labels
from tablegen.audit.notes import Notes
from tablegen.audit.printed import PrintedCell, PrintedCells
from tablegen.audit.table_audit import GIVEN, INFERRED, AuditedTable, audit_table, fits_closely
from tablegen.audit.verdicts import Finding
from tablegen.core.registry import size_flags

_FEWEST_IF_UNNAMED, _FEWEST_VALUES, _WIDEST_TAIL = 15, 5, Fraction(1, 10)
_MOST_TRIED = 4
_FEWEST_IN_A_RUN = 3


class _Trial(NamedTuple):
    sizing: Sizing
    table: FoundTable
    audited: list[AuditedTable]
    hits: int
    misses: int
    is_named: bool
    """Whether an option, or the array's own name or comment, gives the statistic."""

    @property
    def merit(self) -> int:
        return self.hits - self.misses

    @property
    def is_sound(self) -> bool:
        if not (self.audited and (self.is_named or self._is_telling)):
            return False
        fewest = FEWEST_NUMBERS if self.is_named else _FEWEST_IF_UNNAMED
        return self.sizing.is_stated or self.hits >= max(fewest, 3 * self.misses)

    @property
    def _is_telling(self) -> bool:
        """Almost any short run of small numbers is some statistic at some wide level."""
        values = {one.exact for one in _findings(self.audited) if one.agrees} - {None}
        entries = (finding.entry for finding in _findings(self.audited))
        tails = (entry.rule.tail_level(entry.alpha).fraction for entry in entries)
        return len(values) >= _FEWEST_VALUES and min(tails) <= _WIDEST_TAIL


def place_arrays(
    arrays: Sequence[Array], given: Labels, sizes: GivenSizes, notes: Notes
) -> list[FoundTable]:
    tables, shapes, unplaced = [], set(), []
    for array in arrays:
        trials = _trials(array, given, sizes)
        if not trials or not trials[0].is_sound:
            is_given = any(GIVEN in (a.sizing.down.source, a.sizing.across.source) for a in trials)
            unplaced.append((array, _unfit(array, is_given)))
        elif rival := _rival(trials):
            both = " and ".join(map(_ranges, (trials[0].sizing, rival.sizing)))
            unplaced.append((array, f"fits sizes {both} alike; {_state_sizes(rival.sizing)}"))
        else:
            tables.append(_finished(trials[0], array.zero_says_none, notes))
            notes.remarks += _better_sizes(array, trials[0], given) if any(sizes) else []
            shapes.add(_shape(array))
    for array, reason in unplaced:
        layout = array.layouts[0]
        remark = f"the array at line {array.source.cell(array.literal).line} {reason}"
        # Programs hold other arrays too, which need a word only if they are like a table.
        is_named = bool(array.caption.statistics) and layout.across is not None
        is_like = layout.across is not None and array.literal.height > 1 and is_rising(layout)
        if _shape(array) in shapes or (is_named and any(map(is_rising, array.layouts))):
            notes.pass_over(remark, array.literal.numbers, is_doubt=True)
        elif is_named or (is_like and array.literal.numbers >= FEWEST_NUMBERS):
            notes.pass_over(remark, 0)
        elif not is_like and array.literal.numbers < 3 * FEWEST_NUMBERS:
            continue
        notes.advice = notes.advice or remark
    return tables


def _state_sizes(sizing: Sizing) -> str:
    return f"give its sizes with {size_flags(2 if sizing.layout.across else 1)}"


def _shape(array: Array) -> tuple[int, int]:
    return len(array.literal.items), array.literal.height


def _unfit(array: Array, is_given: bool) -> str:
    if all(array.literal.shape) and len(array.literal.shape) > 1:
        stated = " by ".join(map(str, array.literal.shape))
        return f"has {len(array.literal.items):,} entries, but is declared {stated}; correct it"
    settle = "--statistic, --alpha and --alternative"
    if is_given or array.layouts[0].down.keys:
        return f"fits no statistic and level at its stated sizes; check those, or give {settle}"
    return f"fits no sizes, statistic and level; give its sizes with {size_flags()}; and {settle}"


def _trials(array: Array, given: Labels, sizes: GivenSizes) -> list[_Trial]:
    """The best first."""
    trials: list[_Trial] = []
    is_named = bool(given.over(array.caption).statistics)
    if not is_named and len({leaf.text for leaf in array.literal.leaves()}) < _FEWEST_VALUES:
        return trials
    for sizing, table in islice(_tables(array, given, sizes), _MOST_TRIED):
        audited = audit_table(table, given, ",", [])
        telling = [one for one in _findings(audited) if not is_filler(one.entry.text)]
        hits = sum(one.bears_out for one in telling)
        misses = len(telling) - hits + sum(one.unsettled for one in audited)
        trials.append(_Trial(sizing, table, audited, hits, misses, is_named))
    return sorted(trials, key=lambda one: (not one.is_sound, -one.merit))


def _tables(array: Array, given: Labels, sizes: GivenSizes) -> Iterator[tuple[Sizing, FoundTable]]:
    """Rows of the wrong length are left out, until it is known what the table is."""
    line, seen = array.source.cell(array.literal).line, []
    for sizing in sizings(array, sizes, given.over(array.caption)):
        cells: defaultdict[Labels, list[PrintedCell]] = defaultdict(list)
        for row, labels, some, columns in (one for one in sizing.layout.lines if one.is_whole):
            cells[labels] += map(sizing.sized, some, [row] * len(some), columns)
        is_grid = sizing.layout.across is not None
        kept = without_unprinted(_without_size_0(cells), is_grid)
        if kept and (listed := {labels: list(some) for labels, some in kept.items()}) not in seen:
            seen.append(listed)
            first_size = ("across" if sizing.is_transposed else "down") * is_grid
            earlier = Labels(statistics=sizing.statistics).over(array.earlier)
            said, strays = (array.caption, earlier), list(sizing.layout.strays)
            yield sizing, FoundTable(array.source.title, line, *said, kept, strays, first_size)


def _without_size_0(cells: dict[Labels, list[PrintedCell]]) -> dict[Labels, PrintedCells]:
    every = (cell for some in cells.values() for cell in some)
    if any(0 in cell.sizes and not is_filler(cell.text) for cell in every):
        return {}  # Those are entries, so these are not the sizes.
    return {
        labels: PrintedCells.of(one for one in some if 0 not in one.sizes)
        for labels, some in cells.items()
    }


def _findings(audited: Iterable[AuditedTable]) -> Iterator[Finding]:
    return (finding for table in audited for finding in table.best.findings)


def _rival(trials: Sequence[_Trial]) -> _Trial | None:
    """Other sizes for the same entries, which at most one more of them tells against."""
    best, *others = trials
    if best.sizing.is_stated:
        return None
    own = {cell for some in best.table.cells.values() for cell in some}
    for other in (one for one in others if one.is_sound and one.merit >= best.merit - 2):
        cells = [cell for some in other.table.cells.values() for cell in some]
        if 2 * sum(cell in own for cell in cells) < len(cells):
            return other
    return None


def _better_sizes(array: Array, trial: _Trial, given: Labels) -> list[str]:
    others = [] if all(map(fits_closely, trial.audited)) else _trials(array, given, ((), ()))
    return [
        f"the array at {trial.table.place} fits sizes {_ranges(other.sizing)} far better than "
        f"those given; correct {size_flags()}, or leave them out"
        for other in others[:1]
        if other.is_sound and 2 * other.misses < trial.misses
    ]


def _finished(trial: _Trial, zero_says_none: bool, notes: Notes) -> FoundTable:
    sizing, table = trial.sizing, trial.table
    left_out = _left_out(trial, notes) if sizing.layout.across else _odd_ends(trial, notes)
    untestable = (one.entry for one in _findings(trial.audited) if one.exact is None)
    marks = {entry.cell for entry in untestable if zero_says_none and entry.text == "0"}
    cells = {
        labels: [
            cell._replace(text="-") if cell in marks else cell
            for cell in some
            if not set(enumerate(cell.sizes)) & left_out
        ]
        for labels, some in table.cells.items()
    }
    strays, faults = list(table.strays), []
    for line in sizing.layout.lines:
        if not line.is_whole and sizing.down.values[line.row]:
            placed, extra, fault = mended(line, sizing, trial.audited[0].best)
            cells.setdefault(line.labels, []).extend(one for one in placed if 0 not in one.sizes)
            strays += extra
            faults.append(fault)
    notes.faults += dict.fromkeys(faults)
    dimensions = (sizing.layout.down, sizing.down), (sizing.layout.across, sizing.across)
    for dimension, sizes in dimensions:
        if dimension and dimension.commented[:1] > (1,) and dimension.commented != sizes.values:
            notes.pass_over(
                f"comments give the array at {table.place} sizes {_range(dimension.commented)}, "
                f"but it was read at {_range(sizes.values)} ({sizes.source})",
                0,
                is_doubt=sizes.source != GIVEN,
            )
    kept = {labels: PrintedCells.of(some) for labels, some in cells.items() if some}
    return replace(table, cells=kept, strays=strays, sizes=_sentence(sizing))


def _left_out(trial: _Trial, notes: Notes) -> set[tuple[int, int]]:
    """Rows and columns that are padding, or that have some other size: the sample, and its size."""
    sizing, left_out = trial.sizing, set()
    lines: defaultdict[tuple[int, int], list[Finding]] = defaultdict(list)
    for finding in _findings(trial.audited):
        for key in enumerate(finding.entry.cell.sizes if finding.entry.cell else ()):
            lines[key].append(finding)
    for (sample, size), findings in lines.items():
        telling = [one for one in findings if not is_filler(one.entry.text)]
        wrong = sum(one.is_wrong for one in telling or findings)
        is_row = sample == sizing.is_transposed
        is_inferred = (sizing.down if is_row else sizing.across).source == INFERRED
        if not telling and wrong > (0 if size == 1 else len(findings) / 2):
            left_out.add((sample, size))
        elif is_inferred and telling and wrong >= max(_FEWEST_IN_A_RUN, len(telling) / 2):
            left_out.add((sample, size))
            cell = telling[0].entry.cell
            assert cell is not None
            notes.pass_over(
                f"the {'row' if is_row else 'column'} with the entry at line {cell.line}, column "
                f"{cell.column + 1} was not judged, as it does not fit size {size}; "
                + _state_sizes(sizing),
                len(findings),
                is_doubt=True,
            )
    return left_out


def _odd_ends(trial: _Trial, notes: Notes) -> set[tuple[int, int]]:
    """A list may go on in steps, or skip a size. Then one end is wrong at the guessed sizes."""
    wrong: defaultdict[int, list[int]] = defaultdict(list)
    for one in _findings(trial.audited) if trial.sizing.down.source == INFERRED else ():
        if not is_filler(one.entry.text):
            wrong[one.entry.sizes[0]].append(1 if one.is_wrong and not one.is_close else -1)
    odd: set[int] = set()
    for sizes in (sorted(wrong), sorted(wrong, reverse=True)):
        excesses = [0, *accumulate(sum(wrong[size]) for size in sizes)]
        odd.update(sizes[: excesses.index(max(excesses))])
    if odd:
        remark = (
            f"the array at {trial.table.place} was not judged where it does not fit the sizes "
            f"{_range(sorted(odd))}; {_state_sizes(trial.sizing)}"
        )
        notes.pass_over(remark, sum(len(wrong[size]) for size in odd), is_doubt=True)
    return {(0, size) for size in odd}


def _sentence(sizing: Sizing) -> str:
    def said(sizes: SizeList) -> str:
        return f"{_range(sizes.values)} ({sizes.source})"

    if sizing.layout.across is None:
        return f"It is for sizes {said(sizing.down)}."
    return f"Its rows are for sizes {said(sizing.down)}, and its columns for {said(sizing.across)}."


def _ranges(sizing: Sizing) -> str:
    dimensions = [sizing.down, sizing.across] if sizing.layout.across else [sizing.down]
    return " by ".join(_range(sizes.values) for sizes in dimensions)


def _range(sizes: Sequence[int]) -> str:
    """
    >>> _range([0, 2, 3, 4, 10])
    '2-4,10'
    """
    numbered = enumerate(filter(None, sizes))
    runs = ([n for _, n in run] for _, run in groupby(numbered, lambda one: one[1] - one[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
