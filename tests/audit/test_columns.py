"""Entries that are judged together get the findings that each would get by itself."""

import pickle
import random
from fractions import Fraction

import pytest

import tablegen
from tablegen.audit.judging import judge_all
from tablegen.audit.printed import PrintedEntries, PrintedEntry
from tablegen.audit.verdicts import judge
from tablegen.core.null import Side
from tests.results import csv_rows


@pytest.mark.parametrize("name", ["mann-whitney", "rank-sum", "mathisen-median", "dixon"])
def test_the_table_and_the_distributions_give_the_same_findings(name):
    rng, entries = random.Random(name), []
    for cell in tablegen.table(name, n1="3-9:2", n2="2-8:2", alpha=[0.2, 0.02]):
        for side, end in zip(Side, (cell.lower, cell.upper), strict=True):
            if cell.alternative == "two-sided" or side is Side.UPPER:
                right = "" if end is None else str(end)
                text = rng.choice([right] * 6 + ["", "1", "0.5", str(Fraction(end or 0) + 1)])
                test = name, (cell.n1, cell.n2), cell.alpha, cell.alternative, side
                entries.append(PrintedEntry(*test, text, rng.random() < 0.9))
    rng.shuffle(entries)
    together, apart = judge_all(PrintedEntries.of(entries), False), judge(entries, False)
    assert [(a.verdict, a.exact) for a in together] == [(a.verdict, a.exact) for a in apart]
    assert [a.size or 0 for a in together] == pytest.approx([a.size or 0 for a in apart])
    assert 0 < together.count(lambda one: one.is_wrong) == sum(one.is_wrong for one in apart)


def test_a_misprint_among_json_records_is_found_in_its_place(tmp_path):
    text = tablegen.table("mann-whitney", n1="4-9", alpha=0.05).render("json")
    lines = text.splitlines()
    lines[30] = lines[30].replace('"lower": ', '"lower": 1', 1)
    (path := tmp_path / "u.json").write_text("\n".join(lines))
    result = tablegen.verify(path)
    column = lines[30].index('"lower": ') + len('"lower": ') + 1
    assert f"line 31, column {column}" in result.render()
    assert [at for at, row in enumerate(csv_rows(result)) if row["verdict"] != "match"] == [58]
    assert pickle.loads(pickle.dumps(result)) == result == tablegen.verify(path)


def test_a_column_of_remarks_hides_no_blank_entry():
    frame = tablegen.table("mann-whitney", "3-8").to_frame()
    frame["remarks"] = ["checked" * (row == 20) for row in frame.index]
    frame.loc[9, "lower"] = None
    counts = tablegen.verify(frame).counts
    assert (counts["match"], counts["conservative"]) == (71, 1)
