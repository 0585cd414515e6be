"""Two samples from one file or two."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from tablegen.errors import TablegenError, folded, quoted
from tablegen.reading.arrangement import (
    Selection,
    Stacked,
    arrange,
    lone_column,
    refuse_group_codes,
)
from tablegen.reading.cells import Row
from tablegen.reading.frame import Column, Frame, listed
from tablegen.reading.numbers import bad_value, is_missing, read_value
from tablegen.reading.options import TextOptions
from tablegen.reading.sheets import read_sheet
from tablegen.reading.source import STANDARD_INPUT, Source

_MOST_SHARED_VALUES = 100_000
_SUMMARIES = frozenset({"total", "totals", "sum", "mean", "average", "median"})


@dataclass(frozen=True)
class Samples:
    """The values as typed, and how many were dropped from each sample as missing.

    ``remarks`` has a sentence for each row skipped as a title or note, and for a guessed encoding.
    """

    x: Sequence[Decimal]
    y: Sequence[Decimal]
    names: tuple[str, str]
    missing: tuple[int, int]
    remarks: tuple[str, ...] = field(default=(), compare=False)


@dataclass
class _Sample:
    name: str
    values: list[Decimal] = field(default_factory=list)
    missing: int = 0


class _Collector:
    """Adds the cells of a table to samples."""

    def __init__(self, frame: Frame, columns: Sequence[Column]) -> None:
        self._frame = frame
        self._mark = frame.decimal_mark(columns)
        # Large files repeat their values, and a shared Decimal saves a hundred bytes each time.
        self._seen: dict[str, Decimal] = {}

    def add(self, sample: _Sample, row: Row, position: int) -> None:
        text = row.text(position)
        value = self._seen.get(text)
        if value is None:
            value = read_value(text, self._mark)
            if value is not None and len(self._seen) < _MOST_SHARED_VALUES:
                self._seen[text] = value
        if value is not None:
            sample.values.append(value)
        elif is_missing(text):
            sample.missing += 1
        else:
            remedy = self._frame.remedy(row, "correct it, or write NA for a missing value")
            raise bad_value(self._frame.sheet.cell(row, position), self._mark, remedy)


def read_samples(
    sources: Sequence[Source],
    options: TextOptions | None = None,
    selection: Selection | None = None,
) -> Samples:
    """The samples in one file, or one from each of two. ``-`` is standard input."""
    options, selection = options or TextOptions(), selection or Selection()
    if len(sources) == 1:
        return samples_in(Frame(read_sheet(sources[0], options), options), selection)
    if len(sources) != 2:
        raise TablegenError(f"two samples come from one file or two, not {len(sources)}")
    return _from_two_files(sources, options, selection)


def samples_in(frame: Frame, selection: Selection) -> Samples:
    """The two samples of one table."""
    columns = arrange(frame, selection)
    if isinstance(columns, Stacked):
        samples = _read_groups(frame, columns, selection.groups)
    else:
        samples = _read_columns(frame, columns)
        if selection.columns is None:
            refuse_group_codes(frame, columns, [sample.values for sample in samples])
    for sample in samples:
        _refuse_empty(sample, frame)
    return _paired(*samples, remarks=frame.remarks())


def _from_two_files(
    sources: Sequence[Source], options: TextOptions, selection: Selection
) -> Samples:
    if all(source == STANDARD_INPUT for source in sources):
        raise TablegenError("standard input can be read only once; name a file for one sample")
    if selection.group is not None or selection.groups is not None:
        raise TablegenError("--group and --groups are for one file; with two files use --value")
    if selection.columns is not None and selection.value is not None:
        raise TablegenError("--columns does not go with --value; give one or the other")
    samples: list[_Sample] = []
    remarks: tuple[str, ...] = ()
    for source, wanted in zip(sources, selection.columns or [selection.value] * 2, strict=True):
        frame = Frame(read_sheet(source, options), options)
        column = lone_column(frame, wanted)
        (sample,) = _read_columns(frame, [column])
        _refuse_empty(sample, frame)
        sample.name = column.heading
        samples.append(sample)
        remarks += frame.remarks()
    first, second = samples
    if not first.name or not second.name or first.name == second.name:
        first.name, second.name = _file_names(sources)
    return _paired(first, second, remarks=remarks)


def _file_names(sources: Sequence[Source]) -> list[str]:
    stems = ["standard input" if path == STANDARD_INPUT else Path(path).stem for path in sources]
    return stems if stems[0] != stems[1] else [str(path) for path in sources]


def _read_columns(frame: Frame, columns: Sequence[Column]) -> list[_Sample]:
    collector = _Collector(frame, columns)
    samples = {column.position: _Sample(column.name) for column in columns}
    # Blanks are missing values only once something follows them; otherwise they are padding.
    blanks = dict.fromkeys(samples, 0)
    labels = frame.columns[0].position
    for row in frame.rows():
        if labels not in samples and row.text(labels).lower() in _SUMMARIES:
            cell = frame.sheet.cell(row, labels)
            raise TablegenError(
                f"{quoted(cell.text)} in {cell.place} marks a summary, not data; remove that row"
            )
        for position, sample in samples.items():
            if row.text(position):
                collector.add(sample, row, position)
                sample.missing += blanks[position]
                blanks[position] = 0
            else:
                blanks[position] += 1
    return list(samples.values())


def _read_groups(frame: Frame, columns: Stacked, wanted: Sequence[str] | None) -> list[_Sample]:
    where = f"{quoted(columns.group.name)} in {frame.sheet.name}"
    chosen = [] if wanted is None else _choose_groups(frame, columns.group, wanted, where)
    samples = {label: _Sample(label) for label in chosen}
    collector = _Collector(frame, [columns.value])
    for row in frame.rows():
        label = row.text(columns.group.position)
        if label and wanted is None and label not in samples:
            if len(samples) == 2:
                raise TablegenError(
                    f"{where} holds more than two groups: {listed(list(samples))} and, in row "
                    f"{row.line}, {quoted(label)}; correct the label, or choose with --groups A,B"
                )
            samples[label] = _Sample(label)
        if label in samples:
            collector.add(samples[label], row, columns.value.position)
        elif not label and row.text(columns.value.position):
            place = frame.sheet.cell(row, columns.group.position).place
            raise TablegenError(f"{place} names no group; fill it in or remove the row")
    if len(samples) < 2:
        found = f"only the group {listed(list(samples))}" if samples else "no groups"
        raise TablegenError(f"{where} holds {found}; give the rows of two groups")
    return list(samples.values())


def _choose_groups(frame: Frame, column: Column, wanted: Sequence[str], where: str) -> list[str]:
    labels = list(dict.fromkeys(filter(None, (row.text(column.position) for row in frame.rows()))))
    chosen = [_find_label(name, labels, where) for name in wanted]
    if chosen[0] == chosen[1]:
        raise TablegenError(f"{quoted(chosen[0])} is chosen twice; name two different groups")
    return chosen


def _find_label(name: str, labels: Sequence[str], where: str) -> str:
    alike = [label for label in labels if folded(label) == folded(name)]
    if name in alike:
        return name
    if len(alike) != 1:
        raise TablegenError(f"{where} has no group {quoted(name)}; use two of {listed(labels)}")
    return alike[0]


def _refuse_empty(sample: _Sample, frame: Frame) -> None:
    if not sample.values:
        raise TablegenError(
            f"{quoted(sample.name)} in {frame.sheet.name} holds no numbers; "
            f"give each sample at least one"
        )


def _paired(first: _Sample, second: _Sample, *, remarks: tuple[str, ...]) -> Samples:
    return Samples(
        tuple(first.values),
        tuple(second.values),
        (first.name, second.name),
        (first.missing, second.missing),
        remarks,
    )
