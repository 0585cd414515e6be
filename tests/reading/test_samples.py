"""Two samples from files as people save them."""

import re
from decimal import Decimal

import pandas as pd
import pytest

from tablegen.core.errors import TablegenError
from tablegen.reading.arrangement import Selection
from tablegen.reading.examples import example_samples
from tablegen.reading.options import TextOptions
from tablegen.reading.samples import read_samples

X, Y = ["1.50", "-2.25"], ["10.5", "4", "0.75"]
WIDE = "A,B\n1.50,10.5\n-2.25,4\n,0.75\n"
LONG = "group,value\nA,1.50\nB,10.5\nA,-2.25\nB,4\nB,0.75\n"


@pytest.fixture
def read(tmp_path):
    def read(*contents, **flags):
        paths = [tmp_path / name for name in ("first.csv", "second.csv")][: len(contents)]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        text = {name: flags.pop(name) for name in vars(TextOptions()) if name in flags}
        return read_samples(paths, TextOptions(**text), Selection(**flags))

    return read


def typed(samples):
    return [str(value) for value in samples.values[0]], [str(value) for value in samples.values[1]]


def warnings(samples):
    return [decision.sentence for decision in samples.decisions if decision.warns]


def aligned(text, layout):
    return "".join(layout.format(*line.split(",")) + "\n" for line in text.splitlines())


DIALECTS = {
    "commas": lambda text: text,
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs, decimal commas": lambda text: text.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": lambda text: aligned(text, '"{}","{}"').replace(".", ","),
    "stray spaces": lambda text: aligned(text, " {} ,  {}\xa0"),
    "empty columns": lambda text: aligned(text, ",{},,{},"),
    "left-aligned": lambda text: aligned(text, "{:8}{}"),
    "right-aligned": lambda text: aligned(text, "{:>8}{:>8}"),
    "aligned decimal commas": lambda text: aligned(text, "{:8}{}").replace(".", ","),
}
SURROUNDINGS = {
    "none": lambda text: text,
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "unicode minus": lambda text: text.replace("-", "−"),
    "title": lambda text: "Plant growth\n" + text,
    "numbered title": lambda text: "Table 1\n\n" + text,
    "dated title": lambda text: "Growth of plants, 2024\nExported: 2024-03-01\n\n" + text,
    "comments": lambda text: "# run 3, by hand\n" + text + "# end\n",
    "note": lambda text: text + "Measured to the nearest gram\n",
    "notes": lambda text: text + "\nSource: field book, 2024\n* 2 plots flooded\n",
}


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("clean", [WIDE, LONG], ids=["wide", "long"])
def test_every_way_of_saving_gives_the_same_samples(read, clean, dialect):
    for name, surround in SURROUNDINGS.items():
        samples = read(surround(DIALECTS[dialect](clean)))
        assert (typed(samples), samples.names, samples.missing) == ((X, Y), ("A", "B"), (0, 0)), (
            name
        )


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("typo", ["1O.5", "O.5", "oops", "12kg"])
def test_a_typo_in_any_cell_is_an_error_that_names_its_row(read, dialect, typo):
    for clean in (WIDE, LONG):
        for number in re.finditer(r"-?[\d.]+", clean):
            text = clean[: number.start()] + typo + clean[number.end() :]
            row = text.count("\n", 0, number.start()) + 1
            with pytest.raises(TablegenError, match=f"in row {row}, column"):
                read(DIALECTS[dialect](text))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    samples = read(WIDE.replace("A", "Größe").encode(encoding))
    assert (typed(samples), samples.names) == ((X, Y), ("Größe", "B"))
    assert bool(warnings(samples)) == (encoding == "cp1252")


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nA;B\n1,50;10,5\n-2,25;4\n;0,75\n",
        '"","A","B"\n"1",1.50,10.5\n"2",-2.25,4\n"7",NA,0.75\n',
        '"A" "B"\n"1" 1.50 10.5\n"2" -2.25 4\n"3" NA 0.75\n',
        "      A     B\n1  1.50  10.5\n2 -2.25     4\n3    NA  0.75\n",
        "1.50,10.5\n-2.25,4\n,0.75",
        "1.50 10.5\n-2.25 4\nNA 0.75",
        "A,B\n(g),(g)\n1.50,10.5\n-2.25,4\n,0.75\n",
        "Year,2024\nSite,North\n\n" + WIDE,
        "ID,A,B,Remarks\n1,1.50,10.5,wet\n2,-2.25,4,\n3,,0.75,\n",
        "1.50,a\n10.5,b\n-2.25,a\n4,b\n0.75,b\n",
        "VALUE,GROUP\n1.50,2\n-2.25,2\n10.5,1\n4,1\n0.75,1\n",
        "Plot kind  Dry mass\nplot 1     1.50\nplot 1     -2.25\nplot 2     10.5\nplot 2     4\n"
        "plot 2     0.75\n",
    ],
)
def test_other_layouts(read, text):
    assert typed(read(text)) == (X, Y)


@pytest.mark.parametrize("columns", [["A", "B"], None])
def test_what_pandas_writes(read, columns):
    frame = pd.DataFrame([[1.5, 2.5], [None, 3.5], [4.5, 5.5]], columns=columns)
    for text in (frame.to_csv(), frame.to_csv(sep=";", decimal=",")):
        samples = read(text)
        assert (typed(samples), samples.missing) == (
            (["1.5", "4.5"], ["2.5", "3.5", "5.5"]),
            (1, 0),
        )


def test_missing_values_are_counted_but_padding_is_not(read):
    samples = read("A,B\n,NaN\n1,2\nnull,3\n4,#N/A\n,5\n,6\n")
    assert (typed(samples), samples.missing) == ((["1", "4"], ["2", "3", "5", "6"]), (2, 2))
    assert read("g,v\nold way,NA\nold way,1\nthe new way,2\nthe new way,\n").missing == (1, 1)


def test_skipped_rows_are_reported(read):
    title, note = warnings(read("Plant growth\n" + WIDE + "\nDry mass\n"))
    assert re.fullmatch("skipped row 1 of .* as a title: 'Plant growth'", title)
    assert re.fullmatch("skipped row 7 of .* as a note: 'Dry mass'", note)


def test_two_files(read):
    samples = read("1.50\n-2.25\n", "Dry mass\n10,5\n4\n0,75\n")
    assert (typed(samples), samples.names) == ((X, Y), ("first", "second"))
    samples = read(",0\n0,1.50\n1,-2.25\n", '"","x"\n"1",10.5\n"2",4\n"3",0.75\n')
    assert typed(samples) == (X, Y)
    assert typed(read(WIDE, WIDE, columns=("b", "a"))) == (Y, X)


@pytest.mark.parametrize(
    ("contents", "asked", "flags", "x", "y"),
    [
        (["A,B,C\n1,2,3\n"], "--columns", {"columns": ("c", "1")}, "3", "1"),
        (["g,v\na,1\nb,2\nc,3\n"], "--groups", {"groups": ("C", "a")}, "3", "1"),
        (["g,u,v\na,1,2\nb,3,4\n"], "--group", {"group": "g", "value": "v"}, "2", "4"),
        (["d,v\n1,5\n1,6\n2,7\n2,8\n"], "--group 1", {"group": "1"}, "5 6", "7 8"),
        (["5,0\n6,0\n7,1\n8,1\n"], "--columns 1,2", {"columns": ("1", "2")}, "5 6 7 8", "0 0 1 1"),
        (["A\tB\n1,234\t5\n"], "--decimal", {"decimal": "."}, "1234", "5"),
        (["A;B\n1.234;5\n"], "--decimal", {"decimal": "."}, "1.234", "5"),
        (["1,5\n2,5\n", "3\n"], "--decimal", {"decimal": ","}, "1.5 2.5", "3"),
        (["Dry mass\n1,5\n2,6\n"], "--delimiter", {"delimiter": ","}, "1 2", "5 6"),
        (["24h,48h\n1,2\n"], "--header 1", {"header": 1}, "1", "2"),
        (["Опыт,Фон\n1,2\n".encode("cp1251")], "--encoding", {"encoding": "cp1251"}, "1", "2"),
    ],
)
def test_doubt_names_the_flag_that_settles_it(read, contents, asked, flags, x, y):
    with pytest.raises(TablegenError, match=asked):
        read(*contents)
    assert typed(read(*contents, **flags)) == (x.split(), y.split())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("\ufeff \n,,\n", "is empty"),
        (bytes(range(256)), "is binary"),
        (b"PK\x03\x04", "workbook"),
        ("A,B\n", "no rows of numbers"),
        ("A,B\n1,NA\n", "'B' .* holds no numbers"),
        ("A,B\n1,2\nabc,def\n3,4\n", "'abc' in row 3, column 1"),
        ("A,B\n1,2\nsee the note below\n3,4\n", "row 3, column 1"),
        ("A,B\n1,2\n3,4\n*x,5\n", "row 4, column 1"),
        ("g,v\na,1\nb,2\n\ng,v\nc,3\nd,4\n", "row 5"),
        ("1O.5,2O.5\n1,2\n", "row 1, column 1"),
        ("1,2\n3,4\n\n1O.5\n", "row 4, column 1"),
        ("g,v\nplot 1,about 8\nplot 1,9\nplot 2,7\n", "'about 8' in row 2, column 2"),
        ("A,B\n1,2\n3,4,5\n", "row 3, column 3 .* outside the table"),
        ('A,B\n1,2\n"see the note\n3,4\n', "quote in row 3"),
        ("A;B\n1,5;2.5\n", "'2.5' .* decimal comma"),
        ("A,B\n1,1.1e300\n", "out of range"),
        ("A,B\n1,9e-301\n", "out of range"),
        ("A,B\n1,1_000\n", "not a number"),
        ("g,v\na,1\n,2\nb,3\n", "row 3, column 1 .* names no group"),
        ("id,v\n1,5\n2,6\n", "one column"),
        (",A,B\n1,5,6\nTotal,5,6\n2,7,8\n", "'Total' in row 3"),
        ("23 21\n 9\n", "row 2 .* no one column"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(TablegenError, match=message):
        read(content)


def test_extreme_and_grouped_numbers(read):
    samples = read('A,B\n1e300,"1,234.5"\n-1E-300,0e999\n')
    assert samples.values[0] == (Decimal("1e300"), Decimal("-1e-300"))
    assert samples.values[1] == (Decimal("1234.5"), 0)


def test_rows_past_those_that_set_the_layout(read):
    text = "g,v\n" + "a,1\n" * 500 + "b,2\n" * 500
    assert read(text + "\nAll in grams\n").values[1] == (2,) * 500
    with pytest.raises(TablegenError, match="row 1002, column 2"):
        read(text + "b,x\n")


def test_examples_give_the_published_counts():
    for name, names, sizes, pairs_above in [
        ("calculators", ("A", "B"), (10, 11), 21),
        ("potthoff", ("Y", "X"), (20, 16), 77),
    ]:
        samples = example_samples(name)
        assert (samples.names, (len(samples.values[0]), len(samples.values[1]))) == (names, sizes)
        assert sum(x > y for x in samples.values[0] for y in samples.values[1]) == pairs_above
    corn = example_samples("Corn")
    assert corn.names == ("method 1", "method 2")
    assert [(len(s), sum(value > 89 for value in s)) for s in corn.values] == [(9, 6), (10, 3)]
