"""What is read in bulk is what would be read piece by piece."""

import csv
import io
import json
import random

import pytest

from tablegen.core.errors import TablegenError
from tablegen.reading.code import Code
from tablegen.reading.delimited import LONGEST_LINE, split_rows
from tablegen.reading.like_records import LikeRecords


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("cell", ["7", f'"a{chr(10)}b"'])
def test_rows_keep_their_cells_and_lines_from_batch_to_batch(end, cell):
    text = "".join(f"{row},{cell},{'x' * 50}{end}" for row in range(1500))
    rows = list(split_rows(text, ",", "file"))
    assert [row.texts for row in rows] == list(csv.reader(io.StringIO(text, newline="")))
    assert rows[-1].line == 1 + 1499 * len(cell.splitlines())


def test_a_long_line_is_named_wherever_it_stands():
    text = "1,2\n" * 9000 + "3" * 3 * LONGEST_LINE + "\n4,5\n"
    with pytest.raises(TablegenError, match="row 9001 of file is over"):
        list(split_rows(text, ",", "file"))


@pytest.mark.parametrize("indent", [None, 2])
def test_like_records_are_the_literals_of_their_tokens(indent):
    rng = random.Random(0)
    values = [0, 12, -3, 0.25, 1e-7, None, True, float("nan"), "", " 5 5 4", "a, [b]: // c"]
    records = [{key: rng.choice(values) for key in ("n1", "n 2", "")} for _ in range(40)]
    text = json.dumps(records, indent=indent)
    (in_bulk,) = Code(text).root.items
    (by_tokens,) = Code(f"{text[:-1]},]").root.items  # No longer JSON.
    assert isinstance(in_bulk.items, LikeRecords)
    assert not isinstance(by_tokens.items, LikeRecords)
    assert list(in_bulk.items) == by_tokens.items
    assert (in_bulk.numbers, in_bulk.height) == (by_tokens.numbers, by_tokens.height)


def test_rows_of_tex_are_skipped_only_outside_brackets():
    rows = "".join(f"{n} & {n + 1} \\\\\n" for n in range(1, 9))
    root = Code(f"\n{rows}x = [\n{rows}]").root
    assert (root.items[-1].key, root.items[-1].numbers) == ("x", 16)
