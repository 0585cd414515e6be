"""One sample or pairs from files. No missing value may move another to a new partner."""

import csv

import pandas as pd
import pytest

import tablegen

X = [12.1, 11.3, 13.4, 10.2, 15.5, 9.4, 14.8]
Y = [11.0, 11.9, 10.1, 9.8, 11.2, 9.5, 12.2]
NAMES = ["ann", "bob", "cy", "dee", "ed", "flo", "gil"]
HOLED_X, HOLED_Y = [*X[:1], None, *X[2:]], [*Y[:4], None, *Y[5:]]
HOLES, IDS = (HOLED_X, HOLED_Y), [104, 117, 102, 131, 150, 109, 111]
HOLED = pd.DataFrame({"a": HOLED_X, "b": HOLED_Y})


def rows(layout, x=X, y=Y):
    cells = enumerate(zip(x, y, NAMES, strict=True), 1)
    return "".join(layout.format(a, b, n=n, name=name) + "\n" for n, (a, b, name) in cells)


def listed(values, joint=",", none="NA"):
    return joint.join(none if value is None else str(value) for value in values)


@pytest.fixture
def read(run, tmp_path):
    def read(texts, flags=""):
        names = [f"{place}.csv" for place in range(len(texts))]
        for name, text in zip(names, texts, strict=True):
            (tmp_path / name).write_text(text, encoding="utf-8")
        _, output, errors = run(f"test signed-rank {' '.join(names)} {flags} --format csv")
        return list(csv.reader(output.splitlines())), errors

    return read


def expected(*samples):
    return list(csv.reader(tablegen.run_test("signed-rank", *samples).render("csv").splitlines()))


@pytest.mark.parametrize(
    ("texts", "flags", "samples", "warning"),
    [
        (["a,b\n" + rows("{},{}")], "", (X, Y), ""),
        (["a;b\n" + rows("{};{}").replace(".", ",")], "", (X, Y), ""),
        (["who,a,b\n" + rows("{name},{},{}")], "", (X, Y), ""),
        (["id,a,b\n" + rows("{n},{},{}")], "--columns b,a", (Y, X), ""),
        ([f"a,{listed(X)}\nb,{listed(Y)}\n"], "", (X, Y), ""),
        ([rows("{}"), rows("{1}")], "", (X, Y), ""),
        (["a\n\n" + rows("{}"), "b\n\n" + rows("{1}")], "", (X, Y), ""),
        ([], f"--x {listed(X)} --y {listed(Y)}", (X, Y), ""),
        (["a,b\n" + rows("{},{}") + "86.7,75.7\n"], "", (X, Y), "as totals"),
        (["a\n" + rows("{}")], "", (X,), ""),
        ([rows("{}").replace(".", ",")], "--decimal comma", (X,), ""),
        (["12,1\n9,14\n8,5\n"], "", ([12, 9, 8], [1, 14, 5]), "--decimal comma if it is one"),
        (["12,1\n9,14\n8,5\n"], "--delimiter comma", ([12, 9, 8], [1, 14, 5]), ""),
        ([listed(X)], "", (X,), ""),
        ([], f"--x {listed(X)}", (X,), ""),
        (["who,a\n" + rows("{name},{}")], "", (X,), ""),
        (["id,a\n" + rows("{n},{}")], "", (X,), ""),
        (["day,a\n" + rows("{n},{}")], "", (X,), "for the names of the rows"),
        (["a,b\n" + rows("{},{}")], "--value b", (Y,), ""),
        (["a,b\n" + rows("{},{}")], "--columns b", (Y,), ""),
        (["a\n" + rows("{}") + "86.7\n"], "", (X,), "as totals"),
        (["a\n" + rows("{}") + "NA\n"], "", (X,), "1 missing value"),
        ([HOLED.to_csv(index=False)], "", HOLES, "2 pairs were dropped"),
        ([HOLED.to_string()], "", HOLES, "2 pairs"),
        ([HOLED.to_string(na_rep="")], "", HOLES, "2 pairs"),
        ([HOLED.T.to_csv(header=False)], "", HOLES, "2 pairs"),
        ([HOLED.fillna(-99).to_csv()], "--missing=-99", HOLES, "2 pairs"),
        ([listed(HOLED_X, "\n"), listed(HOLED_Y, "\n")], "", HOLES, "2 pairs"),
        (
            [],
            f"--x {listed(HOLED_X)} --y {listed(HOLED_Y, none='')}",
            (HOLED_X, HOLED_Y),
            "2 pairs",
        ),
        (["Participant ID,a\n" + rows("{},{}", IDS, X)], "", (X,), ""),
        (["No.,a,b\n" + rows("{n}{n},{},{}")], "", (X, Y), ""),
        ([f"Subject,{listed(range(1, 8))}\na,{listed(X)}\n"], "", (X,), ""),
        (["a,b\n" + rows("{},{}", range(3, 10), X)], "", (range(3, 10), X), "may number"),
        ([HOLED.a.to_csv(), HOLED.b.to_csv()], "", HOLES, "2 pairs"),
        ([f",{listed(X[1:])}\n{listed(Y)}\n"], "", (X[1:], Y[1:]), "1 pair"),
        *(
            ([], f"--x '{listed(HOLED_X, a, '')}' --y '{listed(HOLED_Y, a, '')}'", HOLES, "2 pairs")
            for a in ("\t", "\r\n")
        ),
        (["who,a,b\n" + rows("{name},{},{}") + "hal,3,\n"], "", (X, Y), "1 pair was dropped"),
    ],
)
def test_layouts(read, texts, flags, samples, warning):
    found, errors = read(texts, flags)
    assert found == expected(*samples)
    assert warning in errors if warning else not errors


@pytest.mark.parametrize(
    ("texts", "flags", "message"),
    [
        (["a,b\n" + rows("{},{}") + "3,\n"], "", "a has 8 and b has 7"),
        ([], "--x 1,2,3 --y 1,2", "x has 3 and y has 2"),
        ([HOLED.a.dropna().to_csv(), HOLED.b.dropna().to_csv()], "", "'2' meets '1'"),
        (["id,a,id,b\nA,1,B,2\nB,3,A,5\nC,4,C,9\n"], "--columns a,b", "'A' meets 'B'"),
        (["id,v\n" + rows("{n},{}") + rows("{n},{1}")], "", "give each pair a row"),
        ([f",{listed(X[1:])}\n{listed(Y[:-1])},\n"], "", "row 1 has 7 and row 2 has 6"),
        ([], "--y 1,2", "--x is missing"),
        ([listed(HOLED_X, "\n", ""), listed(HOLED_Y, "\n", "")], "", "write NA in it"),
        (["g,v\n" + rows("a,{}") + rows("b,{1}")], "", "give each pair a row"),
        (["g,v\n" + rows("a,{}") + rows("b,{1}")], "--groups a,b", "give each pair a row"),
        (["g,v\n" + rows("a,{}")], "--group g", "need a row each"),
        (["a,b,c\n" + rows("{0},{1},{0}")], "", "--value COLUMN for one sample"),
        (["a,b\n" + rows("{},{}")], "--columns a,b --value a", "does not go with"),
        ([], "--x 1,2 --mu 2,5", "mu must be a number"),
    ],
)
def test_refusals(read, texts, flags, message):
    found, errors = read(texts, flags)
    assert not found
    assert message in errors


@pytest.mark.parametrize(
    "text",
    [
        "patient,a\n" + rows("{},{}", [14, 11, 10, 12, 9, 13, 17], X),
        "code,a\n" + rows("{},{}", IDS, X),
        "code,a\n" + rows("{},{}", [8, 9, 11, 12, 14, 15, 19], X),
        "runner,a\n1,12.1\n2,11.3\n3,13.4\n",
        f"Year,{listed(range(2001, 2008))}\na,{listed(X)}\n",
    ],
)
def test_the_numbers_of_subjects_are_not_taken_for_a_sample_in_silence(read, text):
    assert "may number the subjects" in read([text])[1]
