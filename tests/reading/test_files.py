"""Sources, cells, the command-line options, and a fuzz of the whole reader."""

import argparse
import io
import random
import shlex

import pytest

from tablegen.cli.data_options import add_data_options, classes_from, samples_from
from tablegen.core.errors import TablegenError
from tablegen.reading import source
from tablegen.reading.options import TextOptions
from tablegen.reading.sheets import read_sheet, sheet_of

PARSER = argparse.ArgumentParser()
add_data_options(PARSER)


def arguments(line):
    return PARSER.parse_args(shlex.split(line))


@pytest.fixture
def pipe(monkeypatch):
    return lambda data: monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))


def test_a_cell_knows_its_line_in_the_file():
    sheet = sheet_of(b'sep=;\r\n"two\r\nlines";b\r\n\r\n; 7 \r\n', "'f'", TextOptions())
    first, second = sheet.rows()
    assert (first.line, first.texts) == (2, ["two\r\nlines", "b"])
    cell = sheet.cell(second, 1)
    assert (cell.text, cell.place) == ("7", "row 5, column 2 of 'f'")


def test_oversized_input(tmp_path, pipe, monkeypatch):
    monkeypatch.setattr(source, "MOST_BYTES", 10)
    (tmp_path / "big.csv").write_bytes(b"1,2\n" * 3)
    pipe(b"1,2\n" * 3)
    for name in (tmp_path / "big.csv", "-"):
        with pytest.raises(TablegenError, match="over the limit"):
            read_sheet(name, TextOptions())


def test_flags_reach_the_reader(pipe):
    pipe('"a, b";c;d\n1,500;2;3\n'.encode("cp500"))
    flags = """--columns 'd,"a, b"' --delimiter semicolon --decimal . --encoding cp500 --header 1"""
    samples = samples_from(arguments(flags))
    assert samples.values == ((3,), (1500,))
    pipe(b"k,A,B\n0,1,2\n1,3,4\n")
    assert classes_from(arguments("- --columns B,A")).x == (2, 4)
    assert samples_from(arguments("--example potthoff --columns X,Y")).names == ("X", "Y")


@pytest.mark.parametrize(
    ("read", "line", "message"),
    [
        (samples_from, "absent.csv", "no file 'absent.csv'"),
        (samples_from, ".", "is a folder"),
        (samples_from, "a b c", "not 3"),
        (samples_from, "- -", "only once"),
        (samples_from, "--example korn", "use corn"),
        (samples_from, "a --example corn", "one or the other"),
        (samples_from, "--columns A", "two names"),
        (samples_from, "--columns A,a", "chosen twice"),
        (samples_from, "--columns A,Z", "no column 'Z'"),
        (samples_from, "--columns A,B --group A", "does not go with"),
        (samples_from, "--delimiter tabs", "use tab"),
        (samples_from, "--encoding hex", "unknown encoding"),
        (samples_from, "--header top", "row number"),
        (classes_from, "a b", "one file"),
        (classes_from, "--example corn", "does not apply"),
    ],
)
def test_bad_arguments(pipe, read, line, message):
    pipe(b"A,B\n1,2\n")
    with pytest.raises(TablegenError, match=message):
        read(arguments(line))


def test_a_terminal_is_not_waited_on(pipe, monkeypatch):
    pipe(b"")
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    with pytest.raises(TablegenError, match="name a file"):
        samples_from(arguments(""))


SEEDS = [
    "A,B\n1.5,2\n3,4\n,5\n",
    "Title here\ngroup;value\na;1,5\nb;2\na;3\n\nNote: none\n",
    "lower upper A B\n      10    1 2\n10    inf   3 4\n",
    ",k,A,B\n0,<5,1,2\n1,[5, 9),3,4\n2,9+,5,6\n,Total,9,12\n",
]
SCRAPS = [*',;\t |"\n\r.-−+<[()]#:0179eé²\0\x0c\x85\xa0\ufeff', "NA", "inf", "1e999", "sep=", "_"]
FLAGS = ["", "", "", "--decimal ,", "--delimiter space", "--header 2", "--header none"]
FLAGS += ["--columns 1,2", "--group 1", "--value 2", "--groups a,b", "--classes 1"]


def test_damaged_files_give_a_result_or_one_plain_sentence(pipe):
    generator = random.Random(1)
    for _ in range(600):
        text = generator.choice(SEEDS)
        for _ in range(generator.randint(1, 5)):
            at = generator.randint(0, len(text))
            text = (
                text[:at] + generator.choice(SCRAPS) + text[at + generator.choice([0, 1, 3, 40]) :]
            )
        data = text.encode(generator.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace")
        flags = arguments(generator.choice(FLAGS))
        for read in (samples_from, classes_from):
            pipe(data)
            try:
                result = read(flags)
            except TablegenError as error:
                message = str(error)
            else:
                assert all(result.values if read is samples_from else (result.x, result.y))
                continue
            assert "\n" not in message
            assert not message[0].isupper()
            assert not message.endswith(".") or message.endswith("...")
