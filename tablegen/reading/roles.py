"""Decides what the rows and columns of a sheet are, and says so.

One rule holds throughout. A reading that is clearly right is taken. Of two that are plausible, the
likelier is taken with a warning that names the row and the flag. If neither is likelier, the file
is refused.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tablegen.core.errors import TablegenError, either, quoted
from tablegen.core.null import Doubles
from tablegen.reading import arrangement, signs
from tablegen.reading.across import Across
from tablegen.reading.arrangement import Selection, SideBySide, Stacked, is_headed_group, left_out
from tablegen.reading.cells import Row, Sheet
from tablegen.reading.collecting import Sample, one_unit
from tablegen.reading.decisions import Decision, doubt, shown
from tablegen.reading.down import read_columns, read_groups
from tablegen.reading.frame import Frame
from tablegen.reading.options import TextOptions
from tablegen.reading.quantities import heading_unit
from tablegen.reading.totals import MOST_TOTALS, Ending, find_totals


class Reading(NamedTuple):
    samples: list[Sample]
    decisions: list[Decision]
    frame: Frame | None = None
    """The table, if the samples run down it."""


def samples_of(sheet: Sheet, options: TextOptions, selection: Selection) -> Reading:
    """Two; or one, if they would be matched and the sheet has no more."""
    matched, chosen = selection.matched, selection.columns or ()
    named = [*chosen, *filter(None, [selection.value]), *(selection.groups or ())]
    if matched and len(named) == 1:
        return one_sample(sheet, options, named[0], matched)
    guesses_pairs = bool(matched) and not named
    if (selection.columns, selection.group, selection.value) == (None, None, None):
        across = Across(sheet, options)
        count = 1 if matched and len(across.strips) == 1 else 2
        groups = selection.groups
        strips, doubts = (across.chosen(groups), []) if groups else across.plain(count)
        if strips:
            samples, decisions = across.read(strips, matched)
            doubts += _names_as_sample(samples, "--groups A,B") if guesses_pairs else []
            return Reading(samples, decisions + doubts)
    frame, decisions = _table(sheet, options)
    doubts = _decimals_as_pairs(frame) if guesses_pairs else []
    if guesses_pairs and arrangement.has_one_sample(frame):
        return _one_column(frame, None, matched, doubts + decisions)
    return _two_columns(frame, selection, guesses_pairs, decisions + doubts)


def one_sample(sheet: Sheet, options: TextOptions, wanted: str | None, matched: str) -> Reading:
    """Its name is empty unless the sheet gives one."""
    across = Across(sheet, options)
    strips, doubts = across.plain(1)
    if wanted is None and strips:
        (sample,), decisions = across.read(strips, matched)
        sample.name = strips[0].name
        return Reading([sample], decisions + doubts)
    frame, decisions = _table(sheet, options)
    return _one_column(frame, wanted, matched, decisions)


def _one_column(frame: Frame, wanted: str | None, matched: str, earlier: list[Decision]) -> Reading:
    column = arrangement.lone_column(frame, wanted)
    (sample,) = read_columns(frame, [column], matched)
    sample.name = column.heading
    decisions = [*earlier, *frame.decisions(), *left_out(frame, [column], wanted is not None)]
    return Reading([sample], decisions, frame)


def _two_columns(
    frame: Frame, selection: Selection, guesses_pairs: bool, earlier: list[Decision]
) -> Reading:
    columns, matched = arrangement.arrange(frame, selection), selection.matched
    if guesses_pairs and columns[0].heading and signs.heads_names(columns[0].heading):
        columns = Stacked(*columns)  # The subjects repeat, or they would have named the rows.
    if isinstance(columns, Stacked) and matched:
        raise TablegenError(
            f"{quoted(columns.group.name)} in {frame.sheet.name} has names that repeat, so the "
            f"{matched}s are unknown; give each {matched} a row with both values, or give --value "
            f"{columns.value.position + 1} to take the whole column as one sample"
        )
    if isinstance(columns, Stacked):
        samples, found = read_groups(frame, columns, selection.groups)
    else:
        samples = read_columns(frame, columns, matched)
        found = _codes_as_sample(frame, columns, samples, bool(selection.columns), matched)
        if guesses_pairs and not found:
            found = _names_as_sample(samples, "--columns A,B")
        found += _headed_units(frame, columns)
    is_chosen = bool(selection.columns) or None not in (selection.group, selection.value)
    decisions = [*earlier, *frame.decisions(), *left_out(frame, columns, is_chosen), *found]
    return Reading(samples, decisions, frame)


def review(readings: Sequence[Reading], options: TextOptions) -> list[Decision]:
    """What the values of the samples show, once all are read. Sure totals leave their samples."""
    samples = [sample for reading in readings for sample in reading.samples]
    frames = [reading.frame for reading in readings for _ in reading.samples]
    for sample in samples:
        if len(sample.values) <= (options.totals or 0):
            state = f"but for --totals {options.totals}" if sample.values else ""
            raise TablegenError(
                f"{quoted(sample.name or 'the column')} in {sample.source} holds no numbers"
                f"{' ' * bool(state)}{state}; give each sample at least one"
            )
    decisions = _totals(samples, frames, options.totals)
    headless = [f for f in frames if f and f.header is None and options.header is None]
    remedy = (
        f", or give --header {headless[0].opening[0].line} if that row is the header"
        if headless
        else ""
    )
    decisions += one_unit(samples, remedy)
    if options.missing is None:
        decisions += _missing_codes(samples)
    return decisions


def _table(sheet: Sheet, options: TextOptions) -> tuple[Frame, list[Decision]]:
    """The table, once it is settled whether its first row of numbers holds headings."""
    drops_summaries = options.totals is None
    frame = Frame(sheet, options, drops_summaries)
    first, header = frame.opening[0], frame.header
    if options.header is not None or set(first.texts) & set(options.missing or ()):
        return frame, []
    if sheet.quotes_headings and first == next(sheet.rows()):
        return Frame(sheet, replace(options, header=first.line), drops_summaries), []
    odds = signs.heading_odds([frame.texts(column) for column in frame.columns])
    if header is None and _is_short_header(frame.opening):
        odds = "likely"
    place = f"row {first.line} of {sheet.name}, {shown(first)},"
    # Under a header, only years are likely to be headings too.
    if odds == "likely" and (header is None or all(len(text) == 4 for text in first.filled)):
        undo = "none" if header is None else header.line
        frame = Frame(sheet, replace(options, header=first.line), drops_summaries)
        return frame, [doubt(f"took {place} for the header; give --header {undo} if it is data")]
    if odds == "slight" or header is not None:
        return frame, []
    remedy = f"give --header {first.line} if it is the header, or --header none if not"
    return frame, [doubt(f"took {place} for data, though it is unlike the rest; {remedy}")]


def _is_short_header(rows: Sequence[Row]) -> bool:
    """Whether the first row lacks only a heading for the names of the others, as R writes it."""
    first, *rest = rows
    is_short = len(rest) > 2 and all(len(row.texts) == len(first.texts) + 1 for row in rest)
    return is_short and signs.surely_name_rows([row.texts[0] for row in rest])


def _codes_as_sample(
    frame: Frame, columns: SideBySide, samples: Sequence[Sample], is_chosen: bool, matched: str
) -> list[Decision]:
    """One of two columns of numbers may only count the rows, or say which group each is in."""
    found = []
    for this, other in ((0, 1), (1, 0)):
        values, others = samples[this].doubles, samples[other].doubles
        if not len(values) or not len(others):
            break
        group, value = columns[this].position + 1, columns[other].position + 1
        name = f"{quoted(columns[this].name)} in {frame.sheet.name}"
        as_groups = f"give {f'--group {group} ' * (not matched)}--value {value} if it is one"
        is_sparse = 1 < len(values) <= min(signs.MOST_GROUP_CODES, len(samples[this].gaps))
        is_sparse = is_sparse and signs.counts_up(list(map(str, samples[this].values)))
        codes = signs.few_codes(values, others)
        if codes and not is_chosen and not signs.may_be_scores(values, others):
            raise TablegenError(
                f"{name} holds only {codes} different values, like a group code; {as_groups}, or "
                f"--columns {min(group, value)},{max(group, value)} if it is a sample"
            )
        is_block = signs.is_two_blocks(values) and not signs.is_two_blocks(others)
        is_headed = is_headed_group(columns[this]) and not is_headed_group(columns[other])
        if codes or is_sparse or is_headed or (is_block and len(values) == len(others)):
            found.append(
                doubt(f"took {name} for a sample, but it is like a group code; {as_groups}")
            )
        elif not is_chosen and signs.is_row_count(values, others):
            remedy = "choose the samples with --columns"
            found.append(doubt(f"took {name} for a sample, but it may count the rows; {remedy}"))
    return found


def _decimals_as_pairs(frame: Frame) -> list[Decision]:
    if not (frame.columns[1:] and arrangement.may_be_split_decimals(frame)):
        return []
    row = f"{quoted(','.join(frame.opening[0].texts))} in {frame.sheet.name}"
    remedy = "give --decimal comma if it is one, or --delimiter comma if not"
    return [doubt(f"took {row} for two numbers; {remedy}")]


def _names_as_sample(samples: Sequence[Sample], flag: str) -> list[Decision]:
    first, last = samples[0], samples[-1]
    if first is last or not last.values:
        return []
    if not signs.may_name_pairs(first.name, first.doubles, last.doubles):
        return []
    took = f"took {quoted(first.name)} in {first.source} for a sample"
    return [doubt(f"{took}, but it may number the subjects; leave it out if so, or give {flag}")]


def _headed_units(frame: Frame, columns: SideBySide) -> list[Decision]:
    """No error, since in a heading (M) and (W) may be men and women."""
    units = [heading_unit([column.heading, *column.other_headings]) for column in columns]
    if not all(units) or units[0] == units[1]:
        return []
    one, other = (f"{quoted(c.name)} is in {unit}" for c, unit in zip(columns, units, strict=True))
    found = f"by the headings of {frame.sheet.name}, {one} and {other}"
    return [doubt(f"{found}; write all in one unit, since the numbers are compared as they stand")]


def _totals(
    samples: Sequence[Sample], frames: Sequence[Frame | None], stated: int | None
) -> list[Decision]:
    if stated is not None:
        return [_drop(sample, stated, "totals", warns=False) for sample in samples if stated]
    gaps = [frame.only_gap if frame else None for frame in frames]
    endings = [
        Ending(sample.values, sample.doubles, _count_below(sample, gap))
        for sample, gap in zip(samples, gaps, strict=True)
    ]
    if totals := find_totals(*endings):
        kinds = either(totals.kinds, "and")
        ends = [(sample, n) for sample, n in zip(samples, totals.counts, strict=True) if n]
        if totals.is_sure:
            role = f"totals (the {kinds}); give --totals none if they are data"
            return [_drop(sample, count, role, warns=True) for sample, count in ends]
        sample, count = ends[0]
        sign = f"equals the {totals.kinds[0]} of the values before it"
    elif apart := [(s, e.apart) for s, e in zip(samples, endings, strict=True) if e.apart]:
        (sample, count), sign = apart[0], "stands apart from the values before it"
    elif (top := find_totals(*(ending.turned for ending in endings))) and all(top.counts):
        cell = samples[0].cell(0)
        sign = f"{cell.text} in {cell.place} equals the {top.kinds[0]} of the values after it"
        return [doubt(f"{sign}; remove it if it is a total, or give --totals none if not")]
    else:
        return []
    cell = sample.cell(-count)
    remedy = f"give --totals {count} if each sample ends in totals, or --totals none if not"
    return [doubt(f"took {cell.text} in {cell.place} for data, but it {sign}; {remedy}")]


def _count_below(sample: Sample, gap: int | None) -> int:
    """How many values stand below an empty row, if they are few beside those above it."""
    count = sum(line >= gap for line in sample.lines[-MOST_TOTALS - 1 :]) if gap else 0
    return count if count <= min(MOST_TOTALS, len(sample.values) - count - 1) else 0


def _drop(sample: Sample, count: int, role: str, warns: bool) -> Decision:
    cell, lines, positions = sample.cell(-count), sample.lines[-count:], sample.positions[-count:]
    sample.drop_last(count)
    more = f" and the {count - 1} after it" * (count > 1)
    sentence = f"skipped {cell.text} in {cell.place}{more} as {role}"
    return Decision("set aside", sentence, set(lines), set(positions), warns)


def _missing_codes(samples: Sequence[Sample]) -> list[Decision]:
    found = []
    pooled: Doubles = np.concatenate([sample.doubles for sample in samples])
    for code in signs.missing_codes(pooled):
        sample = next(sample for sample in samples if (sample.doubles == float(code)).any())
        place = sample.cell(int((sample.doubles == float(code)).argmax())).place
        found.append(
            doubt(
                f"took {code} in {place} for data, but it lies far from the rest; give "
                f"--missing={code} if it stands for no value, or --missing none if not"
            )
        )
    return found
