"""Tables in source code and JSON, and files of which too little can be judged to pass."""

import csv

import pytest

import tablegen

SIZES = range(5, 15)


def exact_rows(firsts=SIZES, seconds=SIZES, none="-1"):
    cells = tablegen.table("mann-whitney", firsts, seconds)
    found = {(cell.n1, cell.n2): none if cell.lower is None else str(cell.lower) for cell in cells}
    return [[found[a, b] for b in seconds] for a in firsts]


def c_array(rows, above=""):
    lines = "".join(f"  {{{', '.join(row)}}},\n" for row in rows)
    return f"{above}\nint u[][{len(rows[-1])}] = {{\n{lines}}};\n"


def grid(rows, sizes=SIZES):
    lines = [["", *sizes], *([size, *row] for size, row in zip(sizes, rows, strict=True))]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


@pytest.fixture
def verify(run, tmp_path):
    """The status, the cells that do not match, and standard error."""

    def verify(text, options="", name="table"):
        (tmp_path / name).write_text(text)
        status, output, errors = run(f"verify {name} {options} --format csv")
        rows = csv.DictReader(output.splitlines())
        wrong = [
            f"{r['n1']}x{r['n2']}" for r in rows if r["verdict"] in ("liberal", "conservative")
        ]
        return status, wrong, errors

    return verify


@pytest.mark.parametrize("at", [0, 4, 9])
def test_a_short_row_is_one_fault_and_no_run_of_misprints(verify, at):
    rows = exact_rows()
    del rows[3][at]
    status, wrong, errors = verify(c_array(rows))
    assert (status, wrong) == (1, [])
    assert "line 6" in errors
    assert "too few" in errors


def test_irregular_sizes_are_stated_with_options(verify):
    firsts, seconds = [4, 7, 9, 16, 22], [5, 6, 11, 13, 19, 30]
    rows = exact_rows(firsts, seconds)
    rows[2][3] = str(int(rows[2][3]) + 1)
    status, _, errors = verify(c_array(rows))
    assert status == 2
    assert "--n1 and --n2" in errors
    assert verify(c_array(rows), "--n1 4,7,9,16,22 --n2 5,6,11,13,19,30")[:2] == (1, ["9x13"])


def test_sizes_that_are_given_wrongly_do_not_pass(verify):
    for options in ("--n1 4-13 --n2 4-13", "--n1 5-9"):
        status, _, errors = verify(c_array(exact_rows()), options)
        assert status
        assert "--n1" in errors or "stated sizes" in errors


def test_a_zero_says_no_test_only_where_a_comment_says_so(verify):
    rows = exact_rows(range(3, 12), range(3, 12), none="0")
    assert verify(c_array(rows))[:2] == (1, ["3x3", "3x4", "4x3"])
    assert verify(c_array(rows, "/* 0 means that there is no test */"))[:2] == (0, [])


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_ends_and_accents_make_no_difference(verify, tmp_path, end):
    rows = exact_rows(range(3, 12), range(3, 12), none="ne\u0301ant")
    text = (
        "# U\nA = 1\nU = [\n" + "".join(f"  [{', '.join(row)}],  # row\n" for row in rows) + "]\n"
    )
    assert verify(text.replace("\n", end)) == (0, [], "")
    assert tablegen.verify(tmp_path / "table").counts["illegible"] == 0


def test_other_arrays_in_the_file_are_not_taken_for_tables(verify, tmp_path):
    others = [
        [[6, 5, 6, 8, 9, 8, 8], [11, 10, 11, 13, 14, 13, 13], [16, 15, 16, 18, 19, 18, 18]],
        [[2] * 12 + [3], [2] * 12 + [1]],
        [[1, 1, 1, 1], [2, 1, 2, 2], [3, 2, 3, 2]],
        [[4, 4, 4], [3, 3, 3], [5, 4, 5], [8, 9, 8]],
    ]
    text = "".join(f"other_{index} = {rows}\n" for index, rows in enumerate(others))
    assert verify(text)[:2] == (2, [])
    assert verify(text + c_array(exact_rows()))[:2] == (0, [])
    assert tablegen.verify(tmp_path / "table").counts["match"] == 100


def test_code_is_never_run(verify, tmp_path):
    rows = str([[*map(int, row)] for row in exact_rows()])
    text = f"open('ran', 'w')\nU = {rows}\nV = [open('ran', 'w').write('1'), 2, 3, 4]\n"
    assert verify(text, name="table.py")[:2] == (0, [])
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("name", ["mann-whitney", "ks", "dixon", "runs"])
def test_our_own_json(verify, tmp_path, name):
    table = tablegen.table(name, "5-9", alpha=[0.05, 0.01])
    assert verify(table.render("json")) == (0, [], "")
    assert tablegen.verify(tmp_path / "table").counts["match"] >= len(table)


def test_a_misprint_in_our_own_json_is_corrected(verify, tmp_path):
    text = tablegen.table("mann-whitney", "9-10", "11-12").render("json")
    assert verify(text.replace('"lower": 29', '"lower": 30'), "--corrected out")[1] == ["10x12"]
    assert (tmp_path / "out").read_text() == text


def test_a_table_that_is_mostly_illegible_does_not_pass(verify, tmp_path):
    rows = exact_rows()
    rows[4:] = [["l" + cell for cell in row] for row in rows[4:]]
    status, _, errors = verify(grid(rows), "--statistic u --alpha 0.05 --alternative two.sided")
    assert status == 2
    assert "only 40 of 100 entries" in errors
    assert not tablegen.verify(tmp_path / "table").passed


def test_a_table_with_no_exact_values_does_not_pass(verify):
    status, _, errors = verify(tablegen.table("potthoff", "10-14").render("csv"))
    assert status == 2
    assert "no exact value" in errors


@pytest.mark.parametrize(
    "text",
    [
        grid([["-"] * 4] * 4, range(1, 5)),
        c_array([["-1"] * 6] * 6),
        c_array([[str(a * b) for b in range(1, 9)] for a in range(1, 9)]),
        "1,2,3,4\n2,-1,-1,-1\n3,-1,-1,-1\n",
        'a b\n1 2\n"""\n3 4\n',
    ],
    ids=["dashes", "no numbers", "products", "data as sizes", "empty quotes"],
)
def test_what_shows_no_test_is_no_reading(verify, text):
    assert verify(text)[0] == 2


def test_a_blank_corner_has_no_entries_but_a_hole_has_one(verify):
    rows = [row[: 13 - index] for index, row in enumerate(exact_rows())]
    assert verify(grid(rows))[:2] == (0, [])
    rows[2][3] = ""
    assert verify(grid(rows))[:2] == (1, ["7x8"])
