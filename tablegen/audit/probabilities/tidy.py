"""Probabilities in tidy rows: the sizes, a value, and its tail."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tablegen.audit.layouts.notation import number_in
from tablegen.audit.layouts.vocabulary import Axis, labels_in, plain, size_in
from tablegen.audit.printed import PrintedCell, PrintedTail
from tablegen.audit.probabilities.printed import FoundTails, Named, Rows, in_order, size_names
from tablegen.core.null import Side
from tablegen.core.rule import rule_for
from tablegen.reading.cells import Row

_VALUE_HEAD = re.compile(r"value|(?!p$)[a-z] ?[\^+\d]{0,2}")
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
    if _value_column(head) is None:
        return {}
    found = {
        column: tail
        for column, text in enumerate(map(plain, head.texts))
        for pattern, tail in reversed(_TAIL_HEADS.items())
        if pattern.fullmatch(text)
    }
    return {column: tail for column, tail in found.items() if tail[0]} or found


def _value_column(head: Row) -> int | None:
    texts = enumerate(map(plain, head.texts))
    return next((at for at, a in texts if _VALUE_HEAD.fullmatch(a) and not size_names(a)), None)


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
    is_sided = all(side for side, _ in tails.values())
    tables: dict[tuple[str, ...], FoundTails] = {}
    labels = dict.fromkeys(sized, "")
    for index, row in body:
        if not any(row.text(column) for column in tails):
            continue
        names = labels_in(row.text(heads["statistic"])).statistics if "statistic" in heads else ()
        if names not in tables:
            said = table.said._replace(statistics=names or table.said.statistics)
            own = tables[names] = replace(table, line=row.line, said=said, shapes=[[]], rows=set())
            own.is_called_so |= is_sided
            own.is_stated = is_sided and len(names) == 1
        columns = rule_for(names[0]).design.columns if len(names) == 1 else {}
        # A size may be written once for its group of rows.
        labels = {at: row.text(at) or old for at, old in labels.items()}
        if columns and columns.keys() <= heads.keys():
            texts = (text for name in columns for text in labels[heads[name]].split() or [""])
            sizes = in_order([(Axis(0, ""), size_in(text)) for text in texts])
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
