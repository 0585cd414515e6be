"""Samples from one file, from two, or from the command line."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from tablegen.core.errors import TablegenError
from tablegen.reading.arrangement import Selection
from tablegen.reading.cells import Sheet
from tablegen.reading.decisions import Decision
from tablegen.reading.matching import check_order
from tablegen.reading.options import TextOptions
from tablegen.reading.roles import Reading, one_sample, review, samples_of
from tablegen.reading.sheets import read_sheet, sheet_decisions
from tablegen.reading.source import STANDARD_INPUT, Source
from tablegen.reading.typed import typed_sample

_EMPTY_CELL = re.compile(r"(?<=[\t\n])[ \r]*(?=[\t\n])|^(?=\t)")


@dataclass(frozen=True)
class Samples:
    """The values as typed, and how many were dropped from each sample as missing.

    In matched samples none is dropped: it keeps its place, as None. ``decisions`` give the role of
    every other cell that is not empty.
    """

    values: tuple[Sequence[Decimal | None], ...]
    names: tuple[str, ...]
    missing: tuple[int, ...]
    decisions: tuple[Decision, ...] = field(default=(), compare=False)


def read_samples(
    sources: Sequence[Source],
    options: TextOptions | None = None,
    selection: Selection | None = None,
) -> Samples:
    """The samples in one file, or one from each of two. ``-`` is standard input."""
    options, selection = options or TextOptions(), selection or Selection()
    if len(sources) == 1:
        return samples_in(read_sheet(sources[0], options), options, selection)
    if len(sources) != 2:
        raise TablegenError(f"two samples come from one file or two, not {len(sources)}")
    return _from_two_files(sources, options, selection)


def samples_in(sheet: Sheet, options: TextOptions, selection: Selection) -> Samples:
    reading = samples_of(sheet, options, selection)
    reading.samples[0].name = reading.samples[0].name or "x"
    return _reviewed([reading], options, [sheet], selection.matched)


def typed_samples(texts: Mapping[str, str], options: TextOptions, matched: str) -> Samples:
    if matched:  # As pasted from a spreadsheet.
        texts = {name: _EMPTY_CELL.sub("NA", text.rstrip()) for name, text in texts.items()}
    samples = [typed_sample(text, name, options) for name, text in texts.items()]
    return _reviewed([Reading(samples, [])], options, [], matched)


def _from_two_files(
    sources: Sequence[Source], options: TextOptions, selection: Selection
) -> Samples:
    if all(source == STANDARD_INPUT for source in sources):
        raise TablegenError("standard input can be read only once; name a file for one sample")
    if selection.group is not None or selection.groups is not None:
        raise TablegenError("--group and --groups are for one file; with two files use --value")
    if selection.columns is not None and selection.value is not None:
        raise TablegenError("--columns does not go with --value; give one or the other")
    sheets = [read_sheet(source, options) for source in sources]
    wanted, matched = selection.columns or [selection.value], selection.matched
    readings = [one_sample(sheets[at], options, wanted[at], matched) for at in (0, -1)]
    first, second = (reading.samples[0] for reading in readings)
    if not first.name or not second.name or first.name == second.name:
        first.name, second.name = _file_names(sources)
    return _reviewed(readings, options, sheets, matched)


def _file_names(sources: Sequence[Source]) -> list[str]:
    stems = ["standard input" if path == STANDARD_INPUT else Path(path).stem for path in sources]
    return stems if stems[0] != stems[1] else [str(path) for path in sources]


def _reviewed(
    readings: Sequence[Reading], options: TextOptions, sheets: Sequence[Sheet], matched: str
) -> Samples:
    decisions = [decision for sheet in sheets for decision in sheet_decisions(sheet)]
    decisions += [decision for reading in readings for decision in reading.decisions]
    decisions += review(readings, options)
    if matched:
        check_order(readings, matched)
    samples = [sample for reading in readings for sample in reading.samples]
    values = tuple(tuple(one.in_order() if matched else one.values) for one in samples)
    missing = tuple(0 if matched else len(one.gaps) for one in samples)
    return Samples(values, tuple(one.name for one in samples), missing, tuple(decisions))
