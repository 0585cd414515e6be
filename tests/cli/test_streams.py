"""Standard streams that are short of room, closed, or named by a path."""

import io
import os
import subprocess
from pathlib import Path

import pytest

import tablegen
from tablegen.cli.streams import write_all
from tests.shell import TABLEGEN, posix_only, shell

pytestmark = posix_only
CELL = "tablegen table runs --n1 9 --format csv"
CSV = tablegen.table("runs", 9).render("csv")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("unbuffered", "command"),
    [
        ("1", "table runs --n1 1-15 > out"),
        ("", "table runs --n1 1-15 --format csv > out"),
        ("1", "table runs --n1 1-15 -o /dev/fd/3 3> out"),
    ],
)
def test_a_short_write_is_an_error(monkeypatch, unbuffered, command):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    status, _, error = shell(f"ulimit -f 1; tablegen {command}")
    assert (status, error.count("\n")) == (2, 1)
    assert "file too large" in error


def test_a_short_write_leaves_the_old_file():
    Path("out.md").write_text("old")
    assert shell("ulimit -f 1; tablegen table runs --n1 1-15 -o out.md")[0] == 2
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


def test_what_a_write_leaves_over_is_written_next():
    class Slow(io.BytesIO):
        def write(self, data):
            return super().write(data[:3])

    write_all(file := Slow(), ["α = 0.05", b"\n"])
    assert file.getvalue().decode() == "α = 0.05\n"


def test_a_pipe_that_never_waits_gets_everything():
    read_end, write_end = os.pipe()
    os.set_blocking(write_end, False)
    command = [*TABLEGEN, "table", "runs", "--n1", "1-25", "--format", "json"]
    with subprocess.Popen(command, stdout=write_end) as child, os.fdopen(read_end, "rb") as pipe:
        os.close(write_end)
        output = pipe.read().decode()
    assert (child.returncode, output) == (0, tablegen.table("runs", "1-25").render("json"))


@pytest.mark.parametrize(
    ("output", "descriptor", "redirection"),
    [
        ("/dev/stdout", 1, ">"),
        ("link", 1, ">>"),
        ("log", 1, ">>"),
        ("/dev/stderr", 2, ">"),
        ("/dev/fd/3", 3, ">"),
    ],
)
def test_a_stream_keeps_its_place_under_any_name(output, descriptor, redirection):
    Path("link").symlink_to("/dev/stdout")
    lines = f"echo before >&{descriptor}; {CELL} -o {output}; echo after >&{descriptor}"
    assert shell(f"{{ {lines}; }} {descriptor}{redirection} log") == (0, "", "")
    assert Path("log").read_text() == f"before\n{CSV}after\n"


@pytest.mark.parametrize("ending", [">&-", "-o /dev/stdin < kept"])
def test_a_stream_that_cannot_be_written_is_an_error(ending):
    Path("kept").write_text("old")
    status, _, error = shell(f"{CELL} {ending}")
    assert (status, Path("kept").read_text()) == (2, "old")
    assert error.startswith("tablegen: cannot write")


def test_messages_that_cannot_be_shown_change_nothing(run):
    Path("data.csv").write_text("a,b\n1,4\n2,5\n3,NA\n7,9\n")
    _, result, warning = run(command := "test runs data.csv --format csv")
    assert "dropped" in warning
    assert shell(f"tablegen {command} 2>&-") == (0, result, "")
    assert shell("tablegen critical runs 0 5 2< data.csv") == (2, "", "")


def test_typst_runs_with_the_streams_closed():
    assert shell("tablegen table runs --n1 9 -o out.pdf <&- >&- 2>&-") == (0, "", "")
    assert Path("out.pdf").read_bytes() == tablegen.table("runs", 9).render("pdf")
