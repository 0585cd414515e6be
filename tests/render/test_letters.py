"""No name blocks a report: each letter is set, or visibly replaced."""

from pathlib import Path

import pytest

import tablegen
from tablegen.render.page import literal
from tests.pages import in_book, needs_poppler, needs_tex, pdf_pages, typeset

# A name, and how pdflatex and Typst print it.
NAMES = [
    ("таблица", "[tablitsa]", "таблица"),
    ("δοκιμή", "[dokimi]", "δοκιμή"),
    ("数据", "[Shu Ju]", "[Shu Ju]"),
    ("ข้อมูล", "[khomul]", "[khomul]"),  # Typst names its vowel signs by their code points.
    ("Nguyễn", "Nguy[e]n", "Nguyễn"),
    ("😀", "[:grinning:]", "[:grinning:]"),
    ("x\u302a", "x[U+302A]", "x[U+302A]"),
    ("co\xadoperate", "cooperate", "cooperate"),
    ("non\u2011stop", "non-stop", "non-stop"),
]


def printed(pdf):
    return "".join("".join(pdf_pages(pdf)).split()).replace("\u2011", "-")


@pytest.fixture
def appendix():
    caption = ", ".join(name for name, _, _ in NAMES)
    table = {"statistic": "runs", "n1": 9, "alpha": 0.05, "caption": caption}
    return tablegen.appendix({"version": 1, "title": caption, "table": [table]})


@needs_tex
def test_pdflatex_prints_every_name(appendix, tmp_path, caplog):
    log, pdf = typeset(appendix.render("latex"), tmp_path)
    assert "Overfull" not in log
    assert ",".join(shown for _, shown, _ in NAMES).replace(" ", "") in printed(pdf)
    (warning,) = caplog.messages
    assert "'таблица' as '[tablitsa]'" in warning


@needs_poppler
def test_typst_prints_every_name(appendix, caplog):
    pdf = appendix.render("pdf")
    assert ",".join(shown for _, _, shown in NAMES).replace(" ", "") in printed(pdf)
    (warning,) = caplog.messages
    assert "'数据' as '[Shu Ju]'" in warning


@pytest.mark.parametrize("format", ["markdown", "html"])
def test_other_formats_keep_every_name(appendix, format, caplog):
    text = appendix.render(format)
    assert all(name.replace("\xad", "") in text for name, _, _ in NAMES)
    assert not caplog.messages


@needs_tex
def test_a_stand_in_is_text_too(tmp_path):
    # The full-width forms of \x{$%#&_.
    title = "".join(chr(ord(glyph) + 0xFEE0) for glyph in r"\x{$%#&_")
    spec = {"version": 1, "table": [{"statistic": "runs", "n1": 9, "caption": title}]}
    fragment = tablegen.appendix(spec).render("latex", fragment=True)
    assert r"[\x{$%#&" in printed(typeset(in_book([fragment], 10), tmp_path)[1])


@pytest.mark.parametrize(
    ("command", "shown"),
    [("verify таблица.csv", "{[}tablitsa{]}.csv"), ("test ks data.csv", "{[}Opyt{]}")],
)
def test_a_command_warns_and_goes_on(run, command, shown):
    Path("таблица.csv").write_text(tablegen.table("runs", "5-9").render("csv"))
    Path("data.csv").write_text("Опыт,b\n1,4\n2,5\n3,6\n", encoding="utf-8")
    status, _, error = run(f"{command} -o report.tex")
    assert status == 0
    assert error.count("tablegen: pdflatex cannot set") == 1
    assert shown in Path("report.tex").read_text(encoding="ascii")


def test_a_control_code_leaves_a_mark_and_a_line_break_a_space():
    assert literal("a\x07b\nc\u200bd") == "a\ufffdb cd"
