"""The examples in the README and the docs, and the links between them."""

import doctest
import re
from pathlib import Path

import pytest

from tablegen.core import registry

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


def examples(page, language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", read(page), re.M | re.S))


def pages_with(language):
    pages = [page for page in PAGES if examples(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("console")
def test_commands_print_what_the_page_shows(page, run):
    for example in re.split(r"^\$ ", examples(page, "console"), flags=re.M)[1:]:
        line, _, shown = example.partition("\n")
        program, _, arguments = line.partition(" ")
        if program == "cat":
            Path(arguments).write_text(shown, encoding="utf-8")
            continue
        _, output, error = run(arguments)
        assert doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS), output
        assert error == ""


@pages_with("pycon")
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest(examples(page, "pycon"), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted
    assert not failed


def test_links_lead_somewhere():
    for page in [*PAGES, ROOT / "tables" / "README.md"]:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", read(page)):
            path = page.parent / target if target else page
            assert path.exists()
            if anchor:
                headings = re.findall(r"^#+ (.+)", read(path), re.M)
                assert anchor in [
                    re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings
                ]


def test_the_documented_limits_are_the_real_ones():
    rows = [row for row in read(ROOT / "docs" / "statistics.md").splitlines() if "|" in row]
    for statistic in registry.statistics():
        limit = f"| {statistic.limit.text} |"
        assert any(f"`{statistic.name}`" in row and limit in row for row in rows)
