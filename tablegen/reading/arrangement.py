"""Which columns of a table hold the samples."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from tablegen.errors import TablegenError, folded, quoted
from tablegen.reading.frame import Column, Frame, names_of
from tablegen.reading.numbers import is_missing, is_number, resembles_number

# Not "treatment", which as often heads a sample beside "control".
_GROUP_HEADINGS = frozenset(
    {"group", "groups", "grp", "group id", "group code", "gruppe", "groupe", "grupo"}
    | {"arm", "category", "condition", "gender", "method", "sex"}
)
_MOST_CODES = 6


@dataclass(frozen=True)
class Selection:
    """The user's choice of columns, by heading or number, and of groups, by label."""

    columns: tuple[str, str] | None = None
    group: str | None = None
    value: str | None = None
    groups: tuple[str, str] | None = None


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

    first, second = _only_two(frame)
    for is_group in (_holds_labels, _is_headed_group):
        if is_group(frame, first) != is_group(frame, second):
            return Stacked(first, second) if is_group(frame, first) else Stacked(second, first)
    if is_stacked:
        raise TablegenError(
            f"it is unclear which column of {frame.sheet.name} holds the groups; give --group"
        )
    return SideBySide(first, second)


def lone_column(frame: Frame, wanted: str | None) -> Column:
    """The column of a table that holds one sample."""
    if wanted is not None:
        return frame.column(wanted)
    columns = frame.data_columns()
    if len(columns) > 1:
        commas = ", or give --decimal comma" if _may_be_split_decimals(frame) else ""
        raise TablegenError(
            f"{frame.sheet.name} has {len(columns)} columns ({names_of(columns)}) for one sample; "
            f"choose one with --value COLUMN{commas}"
        )
    return columns[0]


def refuse_group_codes(
    frame: Frame, columns: SideBySide, samples: Sequence[Sequence[Decimal]]
) -> None:
    """Stops where one of two columns of numbers may only say which group each row is in."""
    for this, other in ((0, 1), (1, 0)):
        codes = _distinct(samples[this], _MOST_CODES + 1)
        if not 2 <= len(codes) <= _MOST_CODES or len(samples[this]) < max(4, len(samples[other])):
            continue
        many = 3 if len(codes) == 2 else 3 * len(codes)
        if len(_distinct(samples[other], many)) == many:
            group, value = columns[this].position + 1, columns[other].position + 1
            raise TablegenError(
                f"{quoted(columns[this].name)} in {frame.sheet.name} holds only {len(codes)} "
                f"different values, like a group code; give --group {group} --value {value} if it "
                f"is one, or --columns {min(group, value)},{max(group, value)} if it is a sample"
            )


def _distinct(values: Sequence[Decimal], most: int) -> Collection[Decimal]:
    found = set()
    for value in values:
        found.add(value)
        if len(found) == most:
            break
    return found


def _only_two(frame: Frame) -> Sequence[Column]:
    columns = frame.data_columns()
    if len(columns) == 1:
        raise TablegenError(
            f"{frame.sheet.name} has one column of data, {quoted(columns[0].name)}; "
            f"give a second column or file, or set --delimiter or --columns"
        )
    if len(columns) > 2:
        raise TablegenError(
            f"{frame.sheet.name} has {len(columns)} columns ({names_of(columns)}); "
            f"choose with --columns A,B or with --group COLUMN --value COLUMN"
        )
    return columns


def _only_other(frame: Frame, chosen: Column, flag: str) -> Column:
    others = [column for column in frame.data_columns() if column != chosen]
    if len(others) != 1:
        raise TablegenError(
            f"{frame.sheet.name} has {len(others)} columns besides {quoted(chosen.name)}; "
            f"give {flag} one of {names_of(frame.columns)}"
        )
    return others[0]


def _holds_labels(frame: Frame, column: Column) -> bool:
    texts = {text for text in frame.texts(column) if not is_missing(text)}
    # Two texts such as 5mg are labels; any other count of them is a sample that cannot be read.
    is_bad_sample = len(texts) != 2 and all(map(resembles_number, texts))
    return bool(texts) and not any(map(is_number, texts)) and not is_bad_sample


def _is_headed_group(frame: Frame, column: Column) -> bool:
    return folded(column.heading).replace("_", " ") in _GROUP_HEADINGS


def _may_be_split_decimals(frame: Frame) -> bool:
    return (
        frame.sheet.delimiter == ","
        and frame.options.delimiter is None
        and frame.header is None
        and all(is_number(",".join(row.texts)) for row in frame.opening)
    )
