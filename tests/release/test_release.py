"""What users wrote and stored with the first release. The files here were made by that release."""

import json
import re
import shutil
from pathlib import Path

import pytest

import tablegen
from tablegen.appendices.spec import read_spec
from tests.release.surface import surface
from tests.results import csv_rows

FOLDER = Path(__file__).parent
COMMANDS = dict(line.split(" ", 1) for line in (FOLDER / "commands.txt").read_text().splitlines())


@pytest.fixture(autouse=True)
def stored_files(tmp_path):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)


def test_every_name_argument_and_flag_is_still_there():
    today = surface()
    for name, old in json.loads((FOLDER / "surface.json").read_text()).items():
        if not name.endswith("()"):
            assert set(old) <= set(today[name]), name
            continue
        new = {argument: rest for argument, *rest in today[name]}
        for place, (argument, kind, default) in enumerate(old):
            assert new[argument][0] == kind, (name, argument)
            assert default in (None, new[argument][1]), (name, argument)
            assert kind == "KEYWORD_ONLY" or today[name][place][0] == argument, (name, argument)
        added = set(new) - {argument for argument, *_ in old}
        assert all(new[one][1] is not None or "VAR" in new[one][0] for one in added), name


@pytest.mark.parametrize("file", [file for file in COMMANDS if "templates" not in COMMANDS[file]])
def test_a_command_writes_the_same_records(run, file):
    assert run(f"{COMMANDS[file]} -o {file}") == (int(file == "verify.json"), "", "")
    assert Path(file).read_bytes() == (FOLDER / "saved" / file).read_bytes()


@pytest.mark.parametrize("file", ["book.md", "book.tex", "book.html"])
def test_its_templates_print_the_same_entries(run, file):
    assert run(f"{COMMANDS[file]} -o {file}") == (0, "", "")
    now, then = (tablegen.verify(path) for path in (file, FOLDER / "saved" / file))
    assert csv_rows(now) == csv_rows(then)
    assert now.counts["match"] >= 29  # The grids of U and the list of D, at least.


def test_its_templates_serve_every_design_and_format():
    appendix = tablegen.appendix({"table": [{"statistic": "signed-rank"}, {"statistic": "runs"}]})
    assert appendix.render("pdf", templates=FOLDER / "templates").startswith(b"%PDF")
    assert appendix.render("csv", templates=FOLDER / "templates") == appendix.render("csv")
    assert re.search(r"13, +65", appendix.render("markdown", templates=FOLDER / "templates"))


def test_its_starter_spec_and_an_empty_one_give_the_same_tables():
    starter, empty = (
        [(one.request.rule.name, *one.request[1:]) for one in read_spec(spec).tables]
        for spec in (FOLDER / "starter.toml", {"version": 1})
    )
    assert (starter, len(starter)) == (empty, 13)


@pytest.mark.parametrize(
    ("file", "entries"), [("table.csv", 144), ("table.json", 12), ("grid.csv", 96)]
)
def test_its_saved_tables_open_whole(file, entries):
    result = tablegen.verify(FOLDER / "saved" / file)
    assert result.counts["match"] == sum(result.counts.values()) == entries
