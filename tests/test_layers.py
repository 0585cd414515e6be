"""The layout that the manual describes."""

import ast
import re
from pathlib import Path

from tablegen.core.registry import registered

ROOT = Path(__file__).parents[1]
FILES = sorted((ROOT / "tablegen").glob("*/**/*.py"))


def folder_of(file):
    return file.relative_to(ROOT / "tablegen").parts[0]


def test_imports_point_up_the_table():
    table = (ROOT / "docs" / "development.md").read_text(encoding="utf-8").split("## ")[1]
    rows = (re.findall(r"`(\w+)/`", line.split("|")[1]) for line in re.findall(r"\n\|.*", table))
    rank = {folder: place for place, row in enumerate(rows) for folder in row}
    for file in FILES:
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        modules = (node.module.split(".") for node in nodes if isinstance(node, ast.ImportFrom))
        for module in (one for one in modules if one[0] == "tablegen" and one[1:]):
            assert rank[module[1]] <= rank[folder_of(file)], (file.name, module)


def test_a_statistic_is_named_only_in_its_own_folder():
    names = {test.name for test in registered()} - {"median", "sign"}  # Also plain words.
    for file in (file for file in FILES if folder_of(file) not in ("statistics", "papers")):
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
        assert texts & names <= ({"potthoff"} if file.name == "examples.py" else set()), file.name
