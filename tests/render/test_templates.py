"""Users' own templates: what they get, and what they cannot do."""

import re
import shutil
import signal
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import tablegen
from tablegen.render import variables
from tablegen.render.engine import template_folder
from tests.pages import needs_poppler, pdf_pages
from tests.shell import posix_only

MANUAL = (Path(__file__).parents[2] / "docs" / "templates.md").read_text(encoding="utf-8")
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
        (STYLE, "<# Two\nlines #>\n\n#let x = (1,", f"'{STYLE}', line 4, gave Typst an error"),
        (STYLE, "#[日本]", "could not be displayed"),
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


def test_a_fault_in_our_function_is_placed_at_the_line_that_called_it(own):
    folder = own("pdf/table.typ.jinja", '#par(<< table.caption >>)\n#piece("a", "b", 1)\n')
    with pytest.raises(tablegen.TablegenError, match=r"'pdf/table\.typ\.jinja', line 2,"):
        tablegen.table("runs", 5).render("pdf", templates=folder)


def test_a_warning_of_typst_is_shown_with_its_place(run, own, tmp_path):
    own(STYLE, '// Mine\n#set text(font: "Nonesuch")\n')
    assert run("table runs --n1 5 --templates own -o out.pdf")[::2] == (
        0,
        f"tablegen: the template '{STYLE}', line 2, gave Typst a warning "
        f"(unknown font family: nonesuch).\n",
    )
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


@posix_only
@pytest.mark.parametrize(("ending", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_typst_template_that_loops_ends_with_the_command(own, tmp_path, ending, status):
    folder = own(
        STYLE, "#for a in range(9999) { for b in range(9999) { for c in range(9999) {} } }"
    )
    # The command says when it waits for Typst, whose process is made to share its standard error.
    program = """
import pickle, signal, subprocess, sys
from tablegen import cli
signal.signal(signal.SIGINT, signal.default_int_handler)
subprocess.DEVNULL, load = None, pickle.load
pickle.load = lambda answer: print(flush=True) or load(answer)
sys.exit(cli.main())
"""
    command = [sys.executable, "-c", program, "list", "--templates", folder, "-o", "out.pdf"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=tmp_path, stdout=pipe, stderr=pipe) as child:
        child.stdout.readline()
        child.send_signal(getattr(signal, ending))
        try:
            error = child.communicate(timeout=60)[1]  # Returns once both processes have ended.
        finally:
            child.kill()
    assert (error, child.returncode) == (b"", status)
    assert not (tmp_path / "out.pdf").exists()
