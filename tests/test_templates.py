"""Users' own templates: what they get, and what they cannot do."""

import re
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

import tablegen
from tablegen.render import variables
from tablegen.render.engine import template_folder
from tests.pages import needs_poppler, pdf_pages

MANUAL = (Path(__file__).parents[1] / "docs" / "templates.md").read_text(encoding="utf-8")
TABLE = "markdown/table.md.jinja"
STYLE = "pdf/style.typ.jinja"


@pytest.fixture
def own(tmp_path):
    def write(name, text):
        path = tmp_path / "own" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return tmp_path / "own"

    (tmp_path / "other.txt").write_text("private")
    return write


@pytest.mark.parametrize("command", ["table runs --n1 5", "verify mathisen-2"])
def test_one_template_is_overridden_and_the_others_stay(run, own, command):
    own(TABLE, "own << table.columns | length >>\n")
    usual, changed = run(command)[1], run(f"{command} --templates own")[1]
    assert changed.splitlines()[:3] == usual.splitlines()[:3]
    assert re.search(r"^own \d+$", changed, re.M)
    assert run(command)[1] == usual
    assert run(f"{command} --format html --templates own") == run(f"{command} --format html")


@pytest.mark.parametrize("format", ["markdown", "latex", "html", "pdf", "csv"])
def test_a_copy_of_our_templates_changes_nothing(tmp_path, format):
    folder = shutil.copytree(template_folder(), tmp_path / "copy")
    table = tablegen.table("runs", "5-8")
    assert table.render(format, templates=folder) == table.render(format)


def test_the_example_of_the_manual(own):
    template, shown = re.search(r"```jinja\n(.*?)```.*?```text\n(.*?)```", MANUAL, re.S).groups()
    text = tablegen.table("runs", [9, 10], [11, 12]).render(templates=own(TABLE, template))
    assert text.endswith(shown)


def test_the_manual_lists_every_variable_and_template():
    for kind in ("Document", "Section", "Table", "Column", "Row"):
        names = {field.name for field in fields(getattr(variables, f"{kind}Variables"))}
        assert set(re.findall(rf"`{kind.lower()}\.(\w+)`", MANUAL)) - {"css"} == names
    for path in template_folder().glob("*/*.jinja"):
        assert f"`{path.parent.name}/{path.name}`" in MANUAL


@needs_poppler
def test_a_style_for_the_pdf(own):
    folder = own(STYLE, '#set page(header: "My book")\n')
    assert "My book" in pdf_pages(tablegen.table("runs", 9).render("pdf", templates=folder))[0]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (TABLE, "\n<% if %>", f"'{TABLE}', line 2, failed"),
        (TABLE, "<< table.captoin >>", "no attribute 'captoin'"),
        (TABLE, "<< 1 / 0 >>", "line 1, failed (division by zero)"),
        (TABLE, f'<% include "{TABLE}" %>', "recursion"),
        (TABLE, '<% include "none.jinja" %>', "there is no template 'none.jinja'"),
        (TABLE, "<< table.__class__ >>", "unsafe"),
        (TABLE, "<< table.notes.clear() >>", "unsafe"),
        (TABLE, '<% include "../other.txt" %>', "inside the folder"),
        (STYLE, '#read("other.txt")', "file not found"),
        (STYLE, '#read("../other.txt")', "gave Typst an error"),
        (STYLE, '#import "other.typ"', "the word 'import'"),
        (STYLE, '#<< "ev" ~ "al" >>("1")', "the word 'eval'"),
        (STYLE, "#nothing", "unknown variable: nothing"),
    ],
)
def test_a_template_that_fails_or_reaches_out_is_refused(run, own, tmp_path, name, text, message):
    own(name, text)
    output = "out.pdf" if name == STYLE else "out.md"
    status, _, error = run(f"table runs --n1 5 --templates own -o {output}")
    assert status == 2
    assert re.fullmatch(r"tablegen: [^\n]+\.\n", error)
    assert message in error
    assert not (tmp_path / output).exists()


def test_a_link_out_of_the_folder_is_not_followed(own, tmp_path):
    folder = own("markdown/unused.jinja", "")
    (folder / TABLE).symlink_to(tmp_path / "other.txt")
    with pytest.raises(tablegen.TablegenError, match="inside the folder"):
        tablegen.table("runs", 5).render(templates=folder)
