"""Two samples from one file, from two, or from the command line."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from tablegen.core.errors import TablegenError
from tablegen.reading.arrangement import Selection
from tablegen.reading.cells import Sheet
from tablegen.reading.decisions import Decision
from tablegen.reading.options import TextOptions
from tablegen.reading.roles import Reading, one_sample, review, two_samples
from tablegen.reading.sheets import read_sheet, sheet_decisions
from tablegen.reading.source import STANDARD_INPUT, Source
from tablegen.reading.typed import typed_sample


@dataclass(frozen=True)
class Samples:
    """The values as typed, and how many were dropped from each sample as missing.

    ``decisions`` give the role of every other cell that is not empty.
    """

    values: tuple[Sequence[Decimal], ...]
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
    return _reviewed([two_samples(sheet, options, selection)], options, [sheet])


def typed_samples(x: str, y: str, options: TextOptions) -> Samples:
    samples = [typed_sample(x, "x", options), typed_sample(y, "y", options)]
    return _reviewed([Reading(samples, [])], options, [])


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
    wanted = selection.columns or [selection.value] * 2
    readings = [
        one_sample(sheet, options, name) for sheet, name in zip(sheets, wanted, strict=True)
    ]
    first, second = (reading.samples[0] for reading in readings)
    if not first.name or not second.name or first.name == second.name:
        first.name, second.name = _file_names(sources)
    return _reviewed(readings, options, sheets)


def _file_names(sources: Sequence[Source]) -> list[str]:
    stems = ["standard input" if path == STANDARD_INPUT else Path(path).stem for path in sources]
    return stems if stems[0] != stems[1] else [str(path) for path in sources]


def _reviewed(
    readings: Sequence[Reading], options: TextOptions, sheets: Sequence[Sheet]
) -> Samples:
    decisions = [decision for sheet in sheets for decision in sheet_decisions(sheet)]
    decisions += [decision for reading in readings for decision in reading.decisions]
    decisions += review(readings, options)
    found = ((tuple(a.values), a.name, a.missing) for one in readings for a in one.samples)
    values, names, missing = zip(*found, strict=True)
    return Samples(values, names, missing, tuple(decisions))
