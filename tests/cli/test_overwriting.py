"""No command writes over what it reads."""

import os
from argparse import Namespace
from pathlib import Path

import pytest

import tablegen
from tablegen.cli.overwriting import refuse_overwriting
from tests.shell import posix_only, shell

pytestmark = posix_only
TEMPLATE = "own/markdown/table.md.jinja"
PART = "own/parts/deep/row.jinja"


@pytest.fixture(autouse=True)
def _inputs_stay_whole(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = {
        "data.csv": "a,b\n1,4\n2,5\n3,6\n",
        "x.txt": "1\n2\n3\n",
        "y.txt": "4\n5\n6\n",
        "table.csv": tablegen.table("runs", "5-9").render("csv"),
        "spec.toml": 'version = 1\n[[table]]\nstatistic = "runs"\nn1 = 9\n',
        TEMPLATE: '<% include "parts/deep/row.jinja" %>',
        PART: "row\n",
    }
    for name, text in texts.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    Path("link.csv").symlink_to("data.csv")
    os.link("data.csv", "twin.csv")
    yield
    assert {name: Path(name).read_text() for name in texts} == texts


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("test ks data.csv -o data.csv", "-o 'data.csv' is the data file itself"),
        ("test ks data.csv -o own/../data.csv", "is the data file itself"),
        ("test ks data.csv -o link.csv", "is the data file itself"),
        ("test ks link.csv -o data.csv", "is the data file itself"),
        ("test ks data.csv -o twin.csv", "is the data file itself"),
        ("test ks x.txt y.txt -o y.txt", "is the data file itself"),
        ("test lal data.csv -o data.csv", "is the data file itself"),
        ("verify table.csv -o table.csv", "-o 'table.csv' is the table itself"),
        ("verify table.csv --corrected table.csv", "--corrected 'table.csv' is the table itself"),
        ("verify table.csv --corrected new.csv -o ./new.csv", "would both go to 'new.csv'"),
        ("verify table.csv --corrected -", "would both go to"),
        ("verify table.csv --corrected /dev/stdout", "would both go to"),
        ("appendix spec.toml -o spec.toml --format html", "is the spec itself"),
        ("appendix --init spec.toml", "would overwrite 'spec.toml'"),
        ("appendix --init -o spec.toml", "would overwrite 'spec.toml'"),
        (f"list --templates own -o {TEMPLATE} --format markdown", "is a template itself"),
        (f"list --templates own -o {PART} --format markdown", "is a template itself"),
        (f"verify table.csv --templates own --corrected {PART}", "is a template itself"),
    ],
)
def test_output_over_an_input_is_refused(run, command, message):
    status, output, error = run(command)
    assert (status, output) == (2, "")
    assert message in error


@pytest.mark.parametrize(
    "command",
    [
        "test ks -o data.csv < data.csv",
        "verify - --corrected table.csv < table.csv",
        "test ks data.csv >> data.csv",
    ],
)
def test_an_input_is_known_behind_a_redirection(command):
    status, _, error = shell(f"tablegen {command}")
    assert status == 2
    assert "itself; name another file" in error


@pytest.mark.parametrize(
    ("command", "output"),
    [
        ("verify mathisen-2", "mathisen-2"),
        ("reproduce mathisen-2", "mathisen-2"),
        ("list --templates own", "own/list.md"),
    ],
)
def test_a_file_that_is_not_read_is_replaced(run, command, output):
    Path(output).write_text("old")
    assert run(f"{command} -o {output}")[2] == ""
    assert Path(output).read_text(encoding="utf-8") == run(command)[1]


@pytest.mark.parametrize("name", ["example", "counts", "x", "y"])
def test_standard_input_is_an_input_only_when_nothing_else_gives_the_data(name):
    request = {"files": [], "output": "data.csv", "templates": None}
    usual = os.dup(0)
    try:
        with Path("data.csv").open() as data:
            os.dup2(data.fileno(), 0)
        refuse_overwriting(Namespace(**request, **{name: "1,2"}))
        with pytest.raises(tablegen.TablegenError, match="the data file itself"):
            refuse_overwriting(Namespace(**request, **{name: None}))
    finally:
        os.dup2(usual, 0)
        os.close(usual)
