"""Probabilities in tidy rows: the sizes, a value, and its tail."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tablegen.audit.layouts.groups import group_sizes
from tablegen.audit.layouts.notation import number_in
from tablegen.audit.layouts.vocabulary import Axis, is_several, labels_in, plain, size_in
from tablegen.audit.printed import PrintedCell, PrintedTail
from tablegen.audit.probabilities.printed import (
    FoundTails,
    Named,
    Rows,
    in_order,
    size_names,
    symbols,
)
from tablegen.core.null import Side
from tablegen.core.rule import rule_for
from tablegen.reading.cells import Row

_VALUE_HEAD = re.compile(r"value|(?!p$)[a-z] ?[\^+\d]{0,2}")
_FIGURES = re.compile(r"[-–0-9.,; ]*")
_LEVEL_HEADS = {"alpha", "α", "level"}
_MOST_LEVELS = 8
_OUR_HEADS = {"at_most", "at_least"}
# Each with its tail, and whether that leaves the value out. The first that fits decides.
_TAIL_HEADS = {
    re.compile(r"at most|cdf|cum.*|lower tail|pr? ?[(\[].*(?:≤|<=).*"): (Side.LOWER, False),
    re.compile(r"at least|upper tail|pr? ?[(\[].*(?:≥|>=).*"): (Side.UPPER, False),
    re.compile(r"pr? ?[(\[].*<.*"): (Side.LOWER, True),
    re.compile(r"sf|pr? ?[(\[].*>.*"): (Side.UPPER, True),
    re.compile(r"p|prob\w*\.?|p.?value|tail prob.*|pwilcox|psignrank|pbinom"): (None, False),
}


def tail_columns(head: Row) -> dict[int, tuple[Side | None, bool]]:
    """A column that names its tail outranks one of mere probabilities."""
    if _FIGURES.fullmatch("".join(head.texts)) or _value_column(head) is None:
        return {}
    found = {
        column: tail
        for column, text in enumerate(map(plain, head.texts))
        for pattern, tail in reversed(_TAIL_HEADS.items())
        if pattern.fullmatch(text)
    }
    return {column: tail for column, tail in found.items() if tail[0]} or found


def _value_column(head: Row) -> int | None:
    """A letter that may be a size is the last choice."""
    found = [
        (bool(size_names(text)), at)
        for at, text in enumerate(map(plain, head.texts))
        if _VALUE_HEAD.fullmatch(text) or text.replace(" ", "") in symbols()
        if all(one.may_be_value for one in size_names(text))
    ]
    return min(found)[1] if found else None


def tidy_tables(
    table: FoundTails, head: Row, body: Rows, fixed: Named, speaks_of_levels: bool
) -> Iterator[FoundTails]:
    """One for each statistic. Critical values may have a level or a true size in such a column."""
    is_ours = bool(_OUR_HEADS & set(head.texts))
    if is_ours or not (speaks_of_levels or _LEVEL_HEADS & set(map(plain, head.texts))):
        tables = _by_statistic(table, head, body, fixed)
        yield from (one for one in tables if is_ours or not _are_critical(one.shapes[0]))


def _are_critical(entries: list[PrintedTail]) -> bool:
    """Whether each size has one value, or each has the same few probabilities."""
    sizes, figures = {one.cell.sizes for one in entries}, {one.cell.text for one in entries}
    are_levels = len(figures) <= min(len(entries) / 3, _MOST_LEVELS)
    return are_levels or 2 * len(sizes) > len(entries)


def _by_statistic(table: FoundTails, head: Row, body: Rows, fixed: Named) -> list[FoundTails]:
    tails, value = tail_columns(head), _value_column(head) or 0
    heads = {plain(text): column for column, text in enumerate(head.texts)}
    sized = {at: named[0] for at, text in enumerate(head.texts) if (named := size_names(text))}
    sized.pop(value, None)
    lists = [at for at in sized if is_several(head.texts[at])]
    if len(numbered := [at for at in sized if sized[at].name[-1].isdigit()]) > 2:
        lists = numbered
    listed = group_sizes([[row.text(at) for at in lists] for _, row in body if lists])
    is_sided = all(side for side, _ in tails.values())
    tables: dict[tuple[str, ...], FoundTails] = {}
    labels = dict.fromkeys(sized, "")
    for index, row in body:
        groups = next(listed, [])
        if not any(row.text(column) for column in tails):
            continue
        names = labels_in(row.text(heads["statistic"])).statistics if "statistic" in heads else ()
        if names not in tables:
            said = table.said._replace(statistics=names or table.said.statistics)
            own = tables[names] = replace(table, line=row.line, said=said, shapes=[[]], rows=set())
            own.is_called_so |= is_sided
            own.is_stated = is_sided and len(names) == 1
        design = rule_for(names[0]).design if len(names) == 1 else None
        # A size may be written once for its group of rows.
        labels = {at: row.text(at) or old for at, old in labels.items()}
        if design and not design.lists_sizes and design.columns.keys() <= heads.keys():
            sizes = in_order([(Axis(0, ""), size_in(labels[heads[a]])) for a in design.columns])
        elif any(groups) or lists[1:]:
            sizes = in_order([(Axis(0, ""), size) for size in groups])
        else:
            sizes = in_order([(axis, size_in(labels[at])) for at, axis in sized.items()], fixed)
        tables[names].rows.add(index)
        tables[names].shapes[0] += (
            PrintedTail(
                PrintedCell(sizes, text, index, row.line, at), number_in(row.text(value)), *tail
            )
            for at, tail in tails.items()
            if (text := row.text(at))
        )
    return list(tables.values())
