"""Cells that look like data and are not, data that look like something else, and doubt."""

import csv
import random
import re
from decimal import Decimal
from statistics import mean, stdev

import pandas as pd
import pytest

from tablegen.core.errors import TablegenError
from tablegen.reading.arrangement import Selection
from tablegen.reading.options import TextOptions
from tablegen.reading.samples import samples_in
from tablegen.reading.sheets import sheet_of, with_missing

X = ["12.1", "11.3", "13.4", "10.2", "15.5", "9.4"]
Y = ["15.1", "17.6", "14.2", "18.3", "12.5", "16.2"]
BOTH = tuple(map(Decimal, X)), tuple(map(Decimal, Y))
FRAME = pd.DataFrame({"a": map(float, X), "b": map(float, Y)})
IMPORT_IDS = '"{""ImportId"":""QID1_1""}","{""ImportId"":""QID2""}"\n'
NAMES = ["ann", "bob", "cy", "dee", "ed", "flo"]


def wide(layout="{},{}", x=X, y=Y):
    pairs = enumerate(zip(x, y, strict=True))
    return "".join(layout.format(a, b, n=i + 1, name=NAMES[i % 6]) + "\n" for i, (a, b) in pairs)


def long(layout="{},{}", labels=("a", "b")):
    pairs = [(label, v) for label, values in zip(labels, (X, Y), strict=True) for v in values]
    return "".join(layout.format(*pair, n=i + 1) + "\n" for i, pair in enumerate(pairs))


def across(first, second, between=","):
    return f"{first}{between.join(X)}\n{second}{between.join(Y)}\n"


def sheet_and_samples(text, **flags):
    options = TextOptions(**{name: flags.pop(name) for name in vars(TextOptions()) & flags.keys()})
    sheet = with_missing(sheet_of(text.encode(), "d.csv", options), options)
    return sheet, samples_in(sheet, options, Selection(**flags))


def read(text, **flags):
    """The samples, and the warnings as one text."""
    samples = sheet_and_samples(text, **flags)[1]
    return samples.values, "\n".join(d.sentence for d in samples.decisions if d.warns)


def figures(*functions):
    rows = ([f"{function([*map(float, s)]):.6g}" for s in (X, Y)] for function in functions)
    return "".join(",".join(row) + "\n" for row in rows)


CLEAR = {
    "R, numbered rows": '"a" "b"\n' + wide('"{n}" {} {}'),
    "R, no quotes": "a b\n" + wide("{n} {} {}"),
    "R, named rows": '"a"\t"b"\n' + wide('"{name}"\t{}\t{}'),
    "R, commas": "a,b\n" + wide("{n},{},{}"),
    "R, stacked": '"group" "weight"\n' + long('"{n}" "{}" {}'),
    "R, coded groups": "group weight\n" + long("{n} {} {}", "12"),
    "R, write.csv2": '"";"a";"b"\n' + wide('"{n}";{};{}').replace(".", ","),
    "quoted numbers as headings": '"10","20"\n' + wide(),
    "pandas, printed": FRAME.to_string(),
    "pandas, no names": FRAME.set_axis([0, 1], axis=1).to_csv(),
    "pandas, Markdown": "| | a | b |\n|--:|--:|--:|\n" + wide("| {n} | {} | {} |"),
    "rows": across("a,", "b,"),
    "rows, bare": across("", ""),
    "rows, with colons": across("Old way: ", "New way: ", " "),
    "rows, as in R": f"x <- c({', '.join(X)})\ny <- c({', '.join(Y)})\n",
    "rows, transposed frame": FRAME.T.to_csv(),
    "per cent": "a,b\n" + wide("{}%,{} %"),
    "money": "a;b\n" + wide("{} €;{} €").replace(".", ","),
    "grams": "a,b\n" + wide("{} g,{}g"),
    "two Unicode forms": "g,v\n" + long(labels=("caf\xe9", "b")).replace("\xe9", "e\u0301", 3),
}
SAID = {
    "years": ("2019,2020\n" + wide(), "row 1 .* --header none"),
    "years over row names": (",2019,2020\n" + wide("{name},{},{}"), "row 1 .* --header none"),
    "0 and 1": (FRAME.set_axis([0, 1], axis=1).to_csv(index=False), "row 1 .* --header none"),
    "doses as R writes them": ("10 20\n" + wide("{n} {} {}"), "row 1 .* --header none"),
    "years before rows": (across("2019,", "2020,"), "row 1, column 1 .* --header none"),
    "sums": ("a,b\n" + wide() + figures(sum), "row 8, column 1 .* --totals none"),
    "sums and means": ("a,b\n" + wide() + figures(sum, mean), "row 8, .* --totals none"),
    "means apart": ("a,b\n" + wide() + "\n" + figures(mean, stdev), "row 9, .* --totals none"),
    "labelled": (",a,b\n" + wide("{n},{},{}") + "Total,71.9,93.9\n", "row 8 .* --totals none"),
    "survey": ("Q1,Q2\nHow old?,How far?\n" + IMPORT_IDS + wide(), "more headings"),
    "merged": ("g,v\na," + "\n,".join(X) + "\nb," + "\n,".join(Y), "carried down"),
}
DOUBTFUL = {
    "doses": ("50,100\n" + wide(), "--header 1", {"header": 1}),
    "counts": ("a,b\n" + wide() + figures(len), "--totals", {"totals": 1}),
    "apart": ("a,b\n" + wide() + "\n14,15\n", "--totals 1", {"totals": 1}),
    "-999": ("a,b\n" + wide() + "-999,\n", "--missing=-999", {"missing": ("-999",)}),
    "-9.0": ("a,b\n" + wide() + "-9.0,-9.0\n", "--missing=-9", {"missing": ("-9",)}),
    "9999": ("a,b\n9999,9999\n" + wide(), "--missing=9999", {"missing": ("9999",)}),
    "named rows": (across("50,", "100,"), "--groups 50,100", {"groups": ("50", "100")}),
}


@pytest.mark.parametrize("name", CLEAR)
def test_a_clear_reading_is_taken_without_a_warning(name):
    assert read(CLEAR[name]) == (BOTH, "")


@pytest.mark.parametrize("name", SAID)
def test_a_likely_reading_is_taken_with_the_row_and_the_flag(name):
    text, pattern = SAID[name]
    samples, said = read(text)
    assert samples == BOTH
    assert re.search(pattern, said)


@pytest.mark.parametrize("name", DOUBTFUL)
def test_the_flag_that_a_warning_names_settles_it(name):
    text, flag, flags = DOUBTFUL[name]
    assert flag in read(text)[1]
    assert read(text, **flags) == (BOTH, "")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("2019,2020\n" + wide(), {"header": 0}),
        (wide() + figures(sum), {"totals": 0}),
        (wide() + "-999,-999\n", {"missing": ("none",)}),
    ],
)
def test_none_keeps_every_number(text, flags):
    (x, y), said = read(text, **flags)
    assert (len(x), len(y), said) == (7, 7, "")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        *((text, {}) for text in CLEAR.values()),
        *((text, {}) for text, _ in SAID.values()),
        *((text, flags) for text, _, flags in DOUBTFUL.values()),
        ("Title\n\ng,v,notes\n" + long("{},{},wet") + "c,1,\n\nSource: us\n", {"groups": "ab"}),
    ],
)
def test_every_cell_is_data_or_has_a_decision(text, flags):
    sheet, samples = sheet_and_samples(text, **flags)
    others = [decision for decision in samples.decisions if decision.role != "data"]
    left = [
        cell
        for row in sheet.rows()
        for position, cell in enumerate(row.texts)
        if cell and not any(decision.covers(row.line, position) for decision in others)
    ]
    assert len(left) == 12 + sum(samples.missing)


@pytest.mark.parametrize("size", [3, 5, 8, 30])
def test_plain_numbers_are_all_kept_and_seldom_doubted(size):
    rng = random.Random(size)
    doubted = 0
    for _ in range(100):
        centre, spread = rng.choice([(0, 1), (10, 2), (170, 10)])
        x, y = ([f"{rng.gauss(centre, spread):.2f}" for _ in range(size)] for _ in "xy")
        samples, said = read(wide(x=x, y=y))
        assert samples == (tuple(map(Decimal, x)), tuple(map(Decimal, y)))
        doubted += bool(said)
    assert doubted <= 2


@pytest.mark.parametrize("labels", ["12", "01"])
def test_group_codes_are_not_a_sample_in_silence(labels):
    text = "u,v\n" + long(labels=labels)
    with pytest.raises(TablegenError, match="--group 1 --value 2"):
        read(text)
    assert "--group 1 --value 2" in read(text, columns=("v", "u"))[1]
    assert read(text, group="u") == read(text, groups=tuple(labels)) == (BOTH, "")


def test_a_count_of_the_rows_is_not_a_sample_in_silence():
    assert "may count the rows" in read("t,v\n" + wide("{n},{}"))[1]


@pytest.mark.parametrize(
    ("one", "other"),
    [("$5", "€6"), ("12%", "0.12"), ("5 kg", "500 g"), ("1:02:03", "4:05"), ("1:30", "90")],
)
def test_mixed_units_are_an_error_that_names_both_cells(one, other):
    for text, place in [
        (f"a,b\n{one},{other}\n{one},{other}\n", "row 2, column 2"),
        (f"a,b\n{one},{one}\n{other},{one}\n", "row 3, column 1"),
    ]:
        with pytest.raises(TablegenError, match="differ in unit") as error:
            read(text)
        assert f"'{one}' in row 2, column 1 of d.csv and '{other}' in {place}" in str(error.value)


def test_units_in_headings_that_differ_are_a_warning():
    assert "'Old (kg)' is in kg and 'New (g)' is in g" in read("Old (kg),New (g)\n" + wide())[1]


def test_times_and_debts_keep_their_order():
    assert read("a,b\n9:59.5,10:00.0\n59:00,1:00:01\n")[0] == ((599.5, 3540), (600, 3601))
    assert read('a,b\n($3),"$1,200"\n-$2.50,$0\n')[0] == ((-3, -2.5), (1200, 0))


def answer(run, arguments):
    status, output, errors = run(f"test mann-whitney {arguments} --format csv")
    assert status == 0, errors
    (row,) = csv.DictReader(output.splitlines())
    return row["n1"], row["n2"], row["value"]


@pytest.mark.parametrize(
    "typed",
    [
        "-1.5,2,7",
        "-1.5 2 7",
        "'-1.5, 2, 7'",
        "'c(-1.5, 2, NA, 7)'",
        "'[-1.5, 2, inf]'",
        "'-1,5; 2; 7'",
        "'-1,5 2 7' --decimal comma",
        "-1.5,2,-99,7 --missing -99",
        "-1.5,absent,2,7 --missing -99,absent",
    ],
)
def test_typed_samples(run, typed):
    assert answer(run, f"--y '0; 3' --x {typed}") == ("3", "2", "3")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--x 1,2", "--y is missing"),
        ("--x 1 --x 2 --y 3", "--x is given twice"),
        ("--x 1,2o --y 3", "'2o' in value 2 of --x"),
        ("--x '1,5 2,5' --y 3", "within a number or between two"),
        ("--x 1,000,2,000 --y 3", "within a number or between two"),
        ("--x 1%,2% --y 3", "differ in unit"),
        ("d.csv --x 1 --y 2", "one or the other"),
        ("--x 1 --y 2 --columns a,b", "--columns does not apply"),
        ("--x 1 --y 2 --totals few", "--totals must be"),
    ],
)
def test_bad_typed_samples(run, arguments, message):
    status, output, errors = run(f"test mann-whitney {arguments}")
    assert (status, output) == (2, "")
    assert message in errors
