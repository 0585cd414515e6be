"""Files as people's programs write them, each with its right result."""

import csv
import shutil
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "ordinary-files"
CASES = list(csv.DictReader((FOLDER / "cases.csv").read_text().splitlines()))


def found_in(command, rows):
    if command == "verify":
        wrong = (row for row in rows if row["verdict"] in ("liberal", "conservative"))
        return {f"{row['n1']}x{row['n2']}" for row in wrong}
    return {f"{key}={rows[0][key]}" for key in ("n1", "n2", "value")}


@pytest.mark.parametrize("case", CASES, ids=[case["arguments"][:50] for case in CASES])
def test_every_use_is_right(run, tmp_path, case):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    command = case["arguments"].split()[0]
    status, output, errors = run(f"{case['arguments']} --format csv")
    if not case["result"]:
        assert case["or_names"] in errors
        assert status == 2 or command == "test"
        return
    assert status == (command == "verify")
    expected = case["result"].removeprefix("differ=").replace(",", " ").split()
    assert found_in(command, list(csv.DictReader(output.splitlines()))) == set(expected)
