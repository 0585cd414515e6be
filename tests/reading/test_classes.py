"""Counts in classes."""

from fractions import Fraction

import pytest

from tablegen.core.errors import TablegenError
from tablegen.reading.classes import read_classes
from tablegen.reading.options import TextOptions

PAIRS = [(None, 10.5), (10.5, 20), (20, None)]


@pytest.fixture
def read(tmp_path):
    def read(text, header=None, **columns):
        path = tmp_path / "counts.csv"
        path.write_text(text, encoding="utf-8")
        return read_classes(path, TextOptions(header=header), **columns)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "lower,upper,A,B\n,10.5,1,2\n10.5,20,3,4\n20,,5,0\n",
        "From;To;A;B\n-Inf;10,5;1;2\n10,5;20;3;4\n20;∞;5;0\nTotal;;9;6\n",
        ",lower,upper,A,B\n0,-inf,10.5,1.0,2\n1,10.5,20.0,3.0,4\n2,20.0,inf,5.0,0\n",
        "Ages in 2020\n\nage,A,B,Total\n<=10.5,1,2,3\n10.5–20,3,4,7\n20+,5,0,5\nAll,9,6,15\n",
        "age,A,B\n≤ 10.5,1,2\n[10.5, 20],3,4\n20 or more,5,0\n\nSource: census\n",
        "A,B,age\n1,2,<=10.5\n3,4,10.5-20\n5,0,>=20\n",
        "lower  upper  A  B\n       10.5   1  2\n10.5   20     3  4\n20            5  0\n",
        "age group    A  B\nup to 10.5   1  2\n10.5 - 20    3  4\n20 and over  5  0\n",
    ],
)
def test_layouts(read, text):
    found = read(text)
    assert [(span.lower, span.upper) for span in found.classes] == PAIRS
    assert (found.x, found.y, found.names) == ((1, 3, 5), (2, 4, 0), ("A", "B"))


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("3", (3, 3, True, True)),
        ("2,5", (2.5, 2.5, True, True)),
        ("−5 – −1", (-5, -1, True, True)),
        ("1e-3-2e-3", (Fraction("0.001"), Fraction("0.002"), True, True)),
        ("[5, inf)", (5, None, True, False)),
        ("under 10", (None, 10, True, False)),
        ("> 5,5", (5.5, None, False, True)),
        ("[10,20)", (10, 20, True, False)),
        ("10 to <20", (10, 20, True, False)),
        ("(0,5; 1,5]", (0.5, 1.5, False, True)),
        ("neither agree nor disagree", None),
        ("All", None),
    ],
)
def test_the_limits_of_a_class_and_whether_it_holds_them(read, text, meaning):
    found = read(f"class;A;B\n0;1;2\n{text};3;4\n").classes[1]
    assert found == (text if meaning is None else (text, *meaning))


def test_labels_with_no_heading(read):
    assert read(",A,B\nred,1,2\nblue,3,4\n").classes == ("red", "blue")
    assert read("red,1,2\nblue,3,4\n").classes == ("red", "blue")


def test_flags(read):
    found = read("k,A,B,C\n0,1,2,3\n1+,4,5,6\n", counts=("C", "A"), classes=["k"])
    assert [span.name for span in found.classes] == ["0", "1+"]
    assert (found.x, found.y, found.names) == ((3, 6), (1, 4), ("C", "A"))
    assert read("age,2019,2020\n0,1,2\n1,3,4\n", header=1).names == ("2019", "2020")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("k,A,B\n0,1,2\n1,-3,4\n", "'-3' in row 3, column 2"),
        ("k,A,B\n0,1,2.5\n1,3,4\n", "'2.5' in row 2, column 3"),
        ("k,A,B\n0,1,2\n1,3,\n", "row 3, column 3 .* write 0"),
        ("k,A,B\nred,1,2\nblue,x,y\ngreen,3,4\n", "'x' in row 3, column 2"),
        ("k,A,B\nred,1,2\ngreen,3,4\nnot at all,x,5\n", "'x' in row 4, column 2"),
        ("k,A,B\n0,1,2\n1O,3,4\n2,5,6\n", "'1O' in row 3, column 1"),
        ("k,A,B\n0,1,2\n1,3,4\nTotal,4,7\n", "add up to 4 and 6"),
        ("k,A,B\n0,1,2\n0,3,4\n", "rows 2 and 3"),
        ("k,A,B\n20-10,1,2\n30+,3,4\n", "lower limit first"),
        ("k,A,B,C\n0,5,2,1\n1,7,4,1\n", "overlap"),
        ("age,2019,2020\n0,1,2\n1,3,4\n", "--header 1"),
        ("A,B\n1,2\n3,4\n", "--classes"),
        ("k,A,B\n0,1,2\n", "fewer than two"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(TablegenError, match=message):
        read(text)
