"""What a file of ours declares of its entries, in its notes or by its columns."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from tablegen.audit.columnar import where
from tablegen.audit.layouts.blocks import Block
from tablegen.audit.layouts.body import Body
from tablegen.audit.layouts.notation import has_number, says_none
from tablegen.audit.layouts.vocabulary import Labels, size_in
from tablegen.audit.printed import PrintedCells
from tablegen.reading.cells import Row

_OUR_HEADS = {"upper_exact", "reject_if"}
_ENTRY_HEAD = re.compile(r"lower|upper|entry|\w+=\w+")
_DECLARED_MARK = re.compile(r"The mark (.{1,16}?) means that (?:no value|there is no test)")
_FIGURE = re.compile(r"\d|fitted")
_PART = re.compile(r"[^,;†]+")


def are_records(blocks: Sequence[Block]) -> bool:
    return any(_OUR_HEADS & set(head.row.texts) for block in blocks for head in block.heads)


def has_our_notes(blocks: Sequence[Block]) -> bool:
    """Then every 0 is a critical value, and none is mere filling."""
    return any("All entries are exact." in text for block in blocks for text in block.captions)


def moves_outward(blocks: Sequence[Block]) -> bool:
    """Whether an entry with too few decimals may stand further out than the critical value."""
    texts = (text for block in blocks for text in block.captions)
    return are_records(blocks) or any("is moved outward" in text for text in texts)


def put_dashes(blocks: Sequence[Block]) -> None:
    """In place of any other mark for no test. Records have no note, but nothing else is so bare."""
    texts = (text for block in blocks for text in block.captions)
    marks = {mark for text in texts for mark in _DECLARED_MARK.findall(text)}
    for block in blocks:
        own = set(marks)
        if are_records([block]):
            heads = enumerate(block.heads[-1].row.texts)
            columns = [at for at, text in heads if _ENTRY_HEAD.fullmatch(text)]
            found = set(block.body.columns(columns).flat)
            own = {text for text in found if not _FIGURE.search(text) and not says_none(text)}
        if own:
            block.body = Body(_with_dashes(row, own) for row in block.body)


def _with_dashes(row: Row, marks: set[str]) -> Row:
    def dashed(text: str) -> str:
        return _PART.sub(
            lambda part: " –"[part[0][0] != " " :] if part[0].strip() in marks else part[0], text
        )

    first = next((at for at, text in enumerate(row.texts) if size_in(text)), 0) + 1
    return row._replace(texts=[*row.texts[:first], *map(dashed, row.texts[first:])])


def without_other_tails(cells: Mapping[Labels, PrintedCells]) -> dict[Labels, PrintedCells]:
    """The records of an appendix may hold one tail of a test in one table, and both in the next."""
    halved = {a: b for a, b in cells.items() if a.side and a.tails == 2 and not all(b.texts)}
    if not halved:
        return dict(cells)
    numbered = np.zeros(max(some.rows.max(initial=0) for some in cells.values()) + 1, bool)
    for some in cells.values():
        numbered[some.rows[where(has_number, some.texts)]] = True

    def kept(some: PrintedCells) -> PrintedCells:
        runs = np.append(0, np.cumsum(some.sizes[1:] <= some.sizes[:-1]))
        has_text = np.bincount(runs, some.texts.astype(bool)) > 0
        is_kept = has_text | (np.bincount(runs, numbered[some.rows]) == 0)
        return some if is_kept.all() else some.take(is_kept[runs])

    return {**cells, **{labels: kept(some) for labels, some in halved.items()}}
