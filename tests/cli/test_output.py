"""Files, pipes and interruptions."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import tablegen
from tests.shell import TABLEGEN, posix_only


@pytest.fixture(autouse=True)
def _buffered_as_for_users(monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


@pytest.fixture
def old_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    return path


def is_alone_and_whole(path):
    return path.read_text() == "old" and list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("options", "format"),
    [
        ("-o t.md", "markdown"),
        ("-o t.TEX", "latex"),
        ("-o t.html", "html"),
        ("-o t.csv", "csv"),
        ("-o t.json", "json"),
        ("-o t.dat --format csv", "csv"),
    ],
)
def test_the_extension_chooses_the_format(run, tmp_path, options, format):
    assert run(f"table dixon --n1 5-6 {options}") == (0, "", "")
    (written,) = tmp_path.iterdir()
    assert written.read_bytes() == tablegen.table("dixon", "5-6").render(format).encode()


@posix_only
def test_replacing_a_file_keeps_its_mode_and_the_link_to_it(run, old_file):
    old_file.chmod(0o640)
    link = old_file.with_name("link.csv")
    link.symlink_to(old_file)
    assert run("list -o link.csv")[0] == 0
    assert link.is_symlink()
    assert old_file.read_text(encoding="utf-8").startswith("statistic,")
    assert old_file.stat().st_mode & 0o777 == 0o640


def test_a_refused_request_leaves_the_file_whole(run, old_file):
    assert run("table dixon --n1 0 -o table.csv")[0] == 2
    assert is_alone_and_whole(old_file)


def test_a_bad_path_is_refused_before_the_work(run, monkeypatch):
    monkeypatch.setattr("tablegen.api.table", lambda *_, **__: pytest.fail("the work began"))
    assert run("table dixon --n1 5 -o missing/table.csv")[0] == 2


@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [(KeyboardInterrupt(), 130, ""), (OSError(errno.ENOSPC, "No space left"), 2, "no space left")],
)
def test_a_fault_while_writing_leaves_the_file_whole(
    run, old_file, monkeypatch, fault, status, message
):
    def fail(_):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    found, _, error = run("list -o table.csv")
    assert (found, bool(error)) == (status, bool(message))
    assert message in error
    assert is_alone_and_whole(old_file)


@posix_only
def test_ctrl_c_ends_quietly_and_leaves_the_file_whole(old_file):
    # The child says when the count begins, so that the test waits on no clock.
    program = """
import signal, sys
from tablegen import cli
from tablegen.cli.commands import tables
signal.signal(signal.SIGINT, signal.default_int_handler)
solve = tables.Cells
tables.Cells = lambda *request: print(flush=True) or solve(*request)
sys.exit(cli.main())
"""
    command = [sys.executable, "-c", program, "table", "dixon", "--n1", "1-150", "-o", old_file]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert (child.stderr.read(), child.wait()) == (b"", 130)
    assert is_alone_and_whole(old_file)


@posix_only
@pytest.mark.parametrize("command", ["table rank-sum --n1 1-60 --format csv", "list", "--help"])
def test_a_closed_pipe_ends_quietly(command):
    read_end, write_end = os.pipe()
    os.close(read_end)
    done = subprocess.run([*TABLEGEN, *command.split()], stdout=write_end, stderr=subprocess.PIPE)
    os.close(write_end)
    assert (done.stderr, done.returncode) == (b"", 141)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_behind_standard_output_is_an_error():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*TABLEGEN, "list"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1
    assert "cannot write to standard output" in done.stderr


def test_a_terminal_gets_no_binary_output(run, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert run("list --format pdf")[::2] == (
        2,
        "tablegen: a terminal cannot show a pdf; give -o FILE.pdf.\n",
    )


@pytest.mark.parametrize(
    ("library", "command"), [("typst", "list -o a.pdf"), ("matplotlib", "plot runs 5 5 -o a.png")]
)
def test_a_missing_extra_is_named(run, monkeypatch, tmp_path, library, command):
    monkeypatch.setitem(sys.modules, library, None)
    status, _, error = run(command)
    assert status == 2
    assert f"pip install {library}" in error
    assert not list(tmp_path.iterdir())


def test_start_up_loads_no_slow_library():
    program = "import sys, tablegen.api, tablegen.cli as c; c.main(['list']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program]).splitlines()[-1].split()
    assert b"jinja2" in loaded
    assert not {b"typst", b"matplotlib", b"scipy", b"pandas", b"wcwidth", b"anyascii"} & set(loaded)


def test_output_is_utf8_in_any_locale():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    output = subprocess.check_output([*TABLEGEN, "list"], env=environment)
    assert output == tablegen.list_statistics().render().encode()
