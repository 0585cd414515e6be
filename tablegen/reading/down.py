"""Samples that run down columns: side by side, or stacked beside their groups' names."""

from array import array
from collections.abc import Iterator, Sequence
from itertools import pairwise
from unicodedata import normalize

from tablegen.core.errors import TablegenError, folded, listed, quoted
from tablegen.reading.arrangement import Stacked
from tablegen.reading.cells import Row
from tablegen.reading.collecting import USUAL_REMEDY, Collector, Sample
from tablegen.reading.decisions import Decision, doubt
from tablegen.reading.frame import Column, Frame
from tablegen.reading.margins import is_total
from tablegen.reading.numbers import is_formula, parse
from tablegen.reading.quantities import is_value

_MOST_LABELS = 10_000


def read_columns(frame: Frame, columns: Sequence[Column], matched: str = "") -> list[Sample]:
    collector = _collector(frame, columns)
    samples = {column.position: Sample(column.name, frame.sheet.name) for column in columns}
    # Blanks are missing values only once something follows them; otherwise they are padding.
    blanks = dict.fromkeys(samples, 0)
    labels = frame.columns[0].position
    has_labels = labels not in samples and frame.options.totals is None
    for row in frame.rows():
        if has_labels and " " not in row.text(labels) and is_total(row.text(labels)):
            cell = frame.sheet.cell(row, labels)
            raise TablegenError(
                f"{quoted(cell.text)} in {cell.place} marks a total among the data; "
                f"remove that row, or give --totals none if it is data"
            )
        for position, sample in samples.items():
            # A pair that has a name is no padding.
            if row.text(position) or (matched and labels not in samples and row.text(labels)):
                sample.gaps += [len(sample.values)] * blanks[position]
                collector.add(sample, row, position)
                blanks[position] = 0
            else:
                blanks[position] += 1
    return list(samples.values())


def read_groups(
    frame: Frame, columns: Stacked, wanted: Sequence[str] | None
) -> tuple[list[Sample], list[Decision]]:
    where = f"{quoted(columns.group.name)} in {frame.sheet.name}"
    decisions = [Decision("label", positions=[columns.group.position])]
    labels: list[str] = []
    if wanted is not None:
        labels = list(dict.fromkeys(label for label, _ in _labelled_rows(frame, columns)))
    chosen = [_find_label(name, labels, where) for name in wanted or ()]
    if len(set(chosen)) == 1:
        raise TablegenError(f"{quoted(chosen[0])} is chosen twice; name two different groups")
    samples = {label: Sample(label, frame.sheet.name) for label in chosen}
    collector = _collector(frame, [columns.value])
    other_lines = array("I")
    for label, row in _labelled_rows(frame, columns):
        if wanted is None and label not in samples:
            if len(samples) == 2:
                raise TablegenError(
                    f"{where} holds more than two groups: {listed(list(samples))} and, in row "
                    f"{row.line}, {quoted(label)}; correct the label, or choose with --groups A,B"
                )
            samples[label] = Sample(label, frame.sheet.name)
        if label in samples:
            collector.add(samples[label], row, columns.value.position)
        else:
            other_lines.append(row.line)
    if len(samples) < 2:
        found = f"only the group {listed(list(samples))}" if samples else "no groups"
        raise TablegenError(f"{where} holds {found}; give the rows of two groups")
    if _is_filled_down(frame, columns):
        decisions.append(
            doubt(
                f"{where} names each group once, as merged cells do, so the name was carried down "
                f"to the blanks below it; fill them in if it does not belong there"
            )
        )
    if others := [label for label in labels if label not in chosen]:
        count = f"{len(other_lines):,} row{'s' * (len(other_lines) > 1)}"
        sentence = f"left out {count} of other groups: {listed(others)}"
        decisions.append(Decision("set aside", sentence, other_lines))
        decisions += [
            doubt(
                f"left out the group {quoted(other)} of {where}; respell it if it is {quoted(one)}"
            )
            for one in chosen
            for other in others
            if _spelling(other) == _spelling(one)
        ]
    return list(samples.values()), decisions


def _collector(frame: Frame, columns: Sequence[Column]) -> Collector:
    usual = USUAL_REMEDY
    for column in columns:
        if len(columns) == 2 and not any(map(is_value, frame.texts(column))):
            usual = f"give --group {column.position + 1} if that column names the groups"
    cells = frame.marked_cells(columns)
    return Collector(frame.sheet, frame.options, cells, lambda row: frame.remedy(row, usual))


def _labelled_rows(frame: Frame, columns: Stacked) -> Iterator[tuple[str, Row]]:
    """Each row of a group, after the group's name in one Unicode form."""
    fills_down, label = _is_filled_down(frame, columns), ""
    spelled: dict[str, str] = {}
    for row in frame.rows():
        if text := row.text(columns.group.position):
            if is_formula(text) and frame.sheet.title and frame.sheet.remarks:
                raise TablegenError(frame.sheet.remarks[0])
            label = spelled.get(text) or normalize("NFC", text)
            if len(spelled) < _MOST_LABELS:
                spelled[text] = label
        elif not row.text(columns.value.position):
            continue
        elif not fills_down:
            place = frame.sheet.cell(row, columns.group.position).place
            raise TablegenError(
                f"{place} names no group; fill it in, or remove the row if it holds a total"
            )
        yield label, row


def _is_filled_down(frame: Frame, columns: Stacked) -> bool:
    """Whether each name stands once, at the top of its block."""
    texts = frame.texts(columns.group)
    is_repeated = any(upper and upper == lower for upper, lower in pairwise(texts))
    return bool(texts[0]) and not is_repeated and 2 * texts.count("") >= len(texts)


def _find_label(name: str, labels: Sequence[str], where: str) -> str:
    alike = [label for label in labels if folded(label) == folded(name)]
    if (exact := normalize("NFC", name)) in alike:
        return exact
    if len(alike) != 1:
        raise TablegenError(f"{where} has no group {quoted(name)}; use two of {listed(labels)}")
    return alike[0]


def _spelling(label: str) -> object:
    """The same for labels that differ only in case, accents, spaces or trailing zeros."""
    number = parse(label, ".")
    letters = normalize("NFKD", label.casefold())
    return number if number is not None else "".join(c for c in letters if c.isalnum() or c in "+-")
