"""What a terminal shows: plain text, no wider than it is."""

import os
import re
import shlex
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from wcwidth import wcswidth

import tablegen
from tablegen.render.page import Column, Document, Grid, Section, literal
from tablegen.render.terminal import render_terminal
from tests.shell import TABLEGEN, posix_only

COMMANDS = [
    "list",
    "critical dixon 15 25 --alpha 5%,1%",
    "table mann-whitney --n1 1-20 --true-size",
    "table dixon --n1 5,100000 --n2 9,100000",
    "distribution ks 3 4",
    "reproduce mathisen-1",
    "reproduce dixon-cases",
    "verify mathisen-2",
    "verify table.csv --statistic runs",
    "test mann-whitney --example calculators",
    "appendix spec.toml",
]
MARKDOWN = re.compile(r"^#|\*|\\|^\|.*\|$|---|<a |\]\(|[$`\ue000-\ue002]", re.MULTILINE)


@pytest.fixture
def show(run, monkeypatch):
    """Runs a command as on a terminal of some width, and gives its output and errors."""
    Path("table.csv").write_text(tablegen.table("runs", "5-9").render("csv").replace(",3,", ",4,"))
    Path("spec.toml").write_text('version = 1\n[[table]]\nstatistic = "runs"\nn1 = "9-10"\n')

    def show(command, width=80):
        with monkeypatch.context() as patch:
            patch.setenv("COLUMNS", str(width))
            for stream in (sys.stdout, sys.stderr):
                patch.setattr(stream, "isatty", lambda: True)
            return run(command)[1:]

    return show


def widest(text):
    return max(map(wcswidth, text.splitlines()))


def words(text):
    return set(re.findall(r"[^\W_]+", text))


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_fits_has_no_markdown_and_loses_nothing(run, show, command):
    markdown = re.sub(r"<a id.*|\]\(#.*?\)|## Contents", "", run(command)[1])
    for width in (40, 80, 120):
        text = show(command, width)[0]
        assert widest(text) <= width
        assert not MARKDOWN.search(text)
        assert words(text) == words(markdown)


@pytest.mark.parametrize("width", [40, 120])
def test_each_figure_stays_under_its_head(show, width):
    found = {}
    for line in show("table empty-cells --n1 21-26 --n2 11-45", width)[0].splitlines():
        if re.fullmatch(r"n1[ \d]+", line):
            heads = {head.end(): int(head[0]) for head in re.finditer(r"\b\d+", line)}
        elif re.fullmatch(r"[ \d]+", line):
            n1, *cells = re.finditer(r"\d+", line)
            found |= {(int(n1[0]), heads[cell.end()]): int(cell[0]) for cell in cells}
    table = tablegen.table("empty-cells", "21-26", "11-45")
    assert found == {(cell.n1, cell.n2): cell.upper for cell in table}


def test_names_stay_as_typed_and_long_ones_wrap_in_their_column():
    names = [literal(name) for name in ("a_b *c* $5", "実験群", "the group that had no treatment")]
    grid = Grid("Read", [Column("Name", names, flush_left=True), Column("n", ["4", "12", "100"])])
    assert render_terminal(Document([Section("Test", ["So $p = 0.03$."], [grid])]), 24) == (
        "Test\n"
        "════\n\n"
        "So p = 0.03.\n\n"
        "Read\n\n"
        "────────────────────────\n"
        "Name                   n\n"
        "────────────────────────\n"
        "a_b *c* $5             4\n"
        "実験群                12\n"
        "the group that had   100\n"
        "no treatment\n"
        "────────────────────────\n"
    )


@pytest.mark.parametrize("word", ["x" * 90, "表" * 45])
def test_a_word_longer_than_the_line_is_broken(word):
    text = render_terminal(Document([Section("", [word])]), 40)
    assert (widest(text), "".join(text.split())) == (40, word)


@pytest.mark.parametrize("options", ["--format markdown", "--format csv", "--templates own"])
def test_what_is_asked_for_is_not_replaced(run, show, options):
    Path("own/markdown").mkdir(parents=True)
    Path("own/markdown/table.md.jinja").write_text("**<< table.caption >>**")
    assert show(f"list {options}", 40) == run(f"list {options}")[1:]


def test_a_file_gets_markdown_and_a_dash_is_the_terminal(run, show):
    assert show("list -o list.txt") == ("", "")
    assert Path("list.txt").read_text(encoding="utf-8") == run("list")[1]
    assert show("list -o -") == show("list")


def test_messages_and_help_are_wrapped(run, show):
    error = show("critical man 3 3", 40)[1]
    assert widest(error) <= 40
    assert error.split() == run("critical man 3 3")[2].split()
    assert widest(show("test --help", 40)[0].split("\n\n")[1]) <= 40


@posix_only
def test_a_real_terminal_gives_its_width_and_gets_no_control_codes(tmp_path, monkeypatch):
    import termios

    monkeypatch.chdir(tmp_path)
    Path("data.csv").write_text("a,b\x1b[2J\n1,4\n2,5\n3,NA\n7,9\n")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 50))
    command, shown = [*TABLEGEN, *shlex.split("test runs data.csv")], b""
    environment = os.environ | {"COLUMNS": ""}
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=environment):
        os.close(terminal)
        with suppress(OSError):  # How Linux says that the other end has closed.
            while piece := os.read(screen, 4096):
                shown += piece
    os.close(screen)
    assert b"\x1b" not in shown
    assert b"#" not in shown
    assert 40 < widest(shown.decode()) <= 50
