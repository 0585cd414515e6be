"""Which columns of a table hold the samples."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tablegen.core.errors import TablegenError, folded, quoted
from tablegen.reading.decisions import Decision
from tablegen.reading.frame import Column, Frame, names_of
from tablegen.reading.numbers import is_missing, is_number, resembles_number
from tablegen.reading.quantities import is_value, read_quantity
from tablegen.reading.signs import counts_up, may_name_rows

# Not "treatment", which as often heads a sample beside "control".
_GROUP_HEADINGS = frozenset(
    {"group", "groups", "grp", "group id", "group code", "gruppe", "groupe", "grupo"}
    | {"arm", "category", "condition", "gender", "method", "sex"}
)
_DATE = re.compile(r"\d+[-/.]\w+[-/.]\d+\b.*")


@dataclass(frozen=True)
class Selection:
    """The user's choice of columns, by heading or number, and of groups, by label."""

    columns: tuple[str, ...] | None = None
    group: str | None = None
    value: str | None = None
    groups: tuple[str, ...] | None = None
    matched: str = ""
    """What a row is, if its values belong together. One column is then enough."""


class SideBySide(NamedTuple):
    first: Column
    second: Column


class Stacked(NamedTuple):
    group: Column
    value: Column


def arrange(frame: Frame, selection: Selection) -> SideBySide | Stacked:
    """How one table holds two samples."""
    is_stacked = (selection.group, selection.value, selection.groups) != (None, None, None)
    if selection.columns is not None:
        if is_stacked:
            raise TablegenError(
                "--columns does not go with --group, --value or --groups; give one or the other"
            )
        return SideBySide(*frame.two_columns(selection.columns))
    if selection.group is not None and selection.value is not None:
        return Stacked(*frame.two_columns([selection.group, selection.value]))
    if selection.group is not None:
        group = frame.column(selection.group)
        return Stacked(group, _only_other(frame, group, "--value"))
    if selection.value is not None:
        value = frame.column(selection.value)
        return Stacked(_only_other(frame, value, "--group"), value)

    first, second = _only_two(frame, selection.matched)
    for signs in (
        (_holds_labels(frame, first, second), _holds_labels(frame, second, first)),
        (is_headed_group(first), is_headed_group(second)),
        [set(selection.groups or ()) <= set(frame.texts(column)) for column in (first, second)],
    ):
        if signs[0] != signs[1]:
            return Stacked(first, second) if signs[0] else Stacked(second, first)
    if is_stacked:
        raise TablegenError(
            f"it is unclear which column of {frame.sheet.name} holds the groups; give --group"
        )
    return SideBySide(first, second)


def lone_column(frame: Frame, wanted: str | None) -> Column:
    """The column of a table that holds one sample."""
    if wanted is not None:
        return frame.column(wanted)
    columns = _candidates(frame, 1)
    if len(columns) > 1:
        commas = ", or give --decimal comma" if may_be_split_decimals(frame) else ""
        raise TablegenError(
            f"{frame.sheet.name} has {len(columns)} columns ({names_of(columns)}) for one sample; "
            f"choose one with --value COLUMN{commas}"
        )
    return columns[0]


def has_one_sample(frame: Frame) -> bool:
    """Whether one column is all its data. Values can count up by chance, but seldom from 1."""
    first, *rest = frame.data_columns()
    texts = frame.texts(first)
    is_chance = rest and counts_up(texts) and (len(texts) < 4 or 1 < int(texts[0]) < 100)
    return len(_candidates(frame, 1)) == 1 and not is_chance


def left_out(frame: Frame, used: Sequence[Column], is_chosen: bool) -> list[Decision]:
    """What became of the other columns. One that may be a sample is not dropped in silence."""
    others = [column for column in frame.columns if column not in used]
    guessed = [] if is_chosen else [c for c in frame.data_columns() if c in others]
    numeric = [column for column in guessed if any(map(_may_be_value, frame.texts(column)))]
    decisions = [
        Decision(
            "set aside",
            f"took {quoted(column.name)} in {frame.sheet.name} for the names of the rows; "
            f"choose with --columns if it is a sample",
            positions=[column.position],
            warns=True,
        )
        for column in numeric
    ]
    if rest := [column for column in others if column not in numeric]:
        sentence = f"left out the column{'s' * (len(rest) > 1)} {names_of(rest)}"
        if len(rest) == 1 and not rest[0].heading:
            sentence = f"left out {rest[0].name}{'' if is_chosen else ', which names the rows'}"
        decisions.append(
            Decision("set aside", sentence, None, [column.position for column in rest])
        )
    return decisions


def is_headed_group(column: Column) -> bool:
    return folded(column.heading).replace("_", " ") in _GROUP_HEADINGS


def _candidates(frame: Frame, count: int, chosen: Column | None = None) -> list[Column]:
    """The columns of data. Where there are too many, those that name the rows give way."""
    columns = [column for column in frame.data_columns() if column != chosen]
    if len(columns) <= count or len(frame.opening) < 3:
        return columns
    counting = [column for column in columns if counts_up(frame.texts(column))]
    names = counting if counting == frame.columns[:1] else []
    for column in columns:
        texts = frame.texts(column)
        if may_name_rows(texts) and not any(is_value(text) or is_missing(text) for text in texts):
            names.append(column)
    rest = [column for column in columns if column not in names]
    return rest if len(rest) == count else columns


def _may_be_value(text: str) -> bool:
    return resembles_number(text) and not _DATE.fullmatch(text)


def _only_two(frame: Frame, matched: str) -> Sequence[Column]:
    columns = _candidates(frame, 2)
    if len(columns) == 1:
        raise TablegenError(
            f"{frame.sheet.name} has one column of data, {quoted(columns[0].name)}; "
            f"give a second column or file, or set --delimiter or --columns"
        )
    if len(columns) > 2:
        other = "--value COLUMN for one sample" if matched else "--group COLUMN --value COLUMN"
        raise TablegenError(
            f"{frame.sheet.name} has {len(columns)} columns ({names_of(columns)}); "
            f"choose with --columns A,B or with {other}, "
            f"or with --groups A,B if each row is a sample"
        )
    return columns


def _only_other(frame: Frame, chosen: Column, flag: str) -> Column:
    others = _candidates(frame, 1, chosen)
    if len(others) != 1:
        raise TablegenError(
            f"{frame.sheet.name} has {len(others)} columns besides {quoted(chosen.name)}; "
            f"give {flag} one of {names_of(frame.columns)}"
        )
    return others[0]


def _holds_labels(frame: Frame, column: Column, other: Column) -> bool:
    texts = [text for text in frame.texts(column) if not is_missing(text)]
    if not texts or any(map(is_number, texts)):
        return False
    if not all(map(resembles_number, texts)):
        return not any(map(is_value, texts)) or len(set(texts)) <= max(2, len(texts) / 2)
    # Two texts such as 5mg are labels, unless the other column is in mg too.
    return len(set(texts)) == 2 and not _units(texts) & _units(frame.texts(other))


def _units(texts: Sequence[str]) -> set[str]:
    read = (read_quantity(text, ".") or read_quantity(text, ",") for text in texts)
    return {found[1] for found in read if found and found[1]}


def may_be_split_decimals(frame: Frame) -> bool:
    return (
        frame.sheet.delimiter == ","
        and frame.options.delimiter is None
        and frame.header is None
        and all(is_number(",".join(row.texts)) for row in frame.opening)
    )
