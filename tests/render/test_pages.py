"""Pages that a publisher would take: full, within their margins, and headed by their test."""

import io
import re
import shutil
from pathlib import Path

import docx
import pytest

import tablegen
from tests import pages
from tests.appendices.test_appendix import both_routes, to_pdf
from tests.pages import needs_poppler, needs_tex

OLD_TEMPLATES = Path(__file__).parents[1] / "release" / "templates"
SMALL_BOOK = {
    "alpha": 0.05,
    "table": [
        {"statistic": "mann-whitney", "tail": "lower", "layout": "grid"},
        {"statistic": "sign", "n": 9, "note": "See " + "www.example.org/tables_" * 6},
        {"statistic": "rank-sum", "n1": "8-20", "n2": "15-20", "true_size": True},
        {"statistic": "signed-rank", "heads": "both", "rule": "nearest", "alpha": "10%,5%,2%,1%"},
        {"statistic": "dixon", "n1": "5,9", "n2": "9,3000", "layout": "tidy", "decimal": "comma"},
    ],
}


@needs_poppler
def test_few_pages_of_the_default_appendix_end_early_and_each_names_its_test():
    pdf = (Path(__file__).parents[2] / "tables" / "appendix.pdf").read_bytes()
    ends = [down for down, _ in pages.page_ends(pdf)[1:-1]]
    assert 10 * sum(down < 2 / 3 for down in ends) <= len(ends)
    for page in pages.pdf_pages(pdf)[1:-1]:
        head = re.sub(r"\s", "", page.splitlines()[0]).removeprefix("The")
        assert head[:5] in re.sub(r"\s", "", page.partition("\n")[2])
        assert "test" in head


@both_routes
def test_nothing_passes_the_margin_of_a_small_page(route, tmp_path):
    pdf = to_pdf(tablegen.appendix(SMALL_BOOK | {"paper": "6x9in"}), route, tmp_path)
    assert min(edge for _, edge in pages.page_ends(pdf)) > 0.6 * 72 - 4
    texts = pages.pdf_pages(pdf)
    (grid,) = (page for page in texts[1:] if "Table A.1:" in page)
    assert re.search(r"^ *20 +2 +8 .* 127$", grid, re.M)
    assert re.match(r"The Mann.Whitney U test", grid)
    assert re.search(r"One-tailed α\s+0.05 +0.025 .*\s+Two-tailed α\s+n +0.1 +0.05", "".join(texts))


@needs_tex
def test_a_fragment_fits_the_text_block_that_it_is_told(tmp_path):
    fragment = tablegen.appendix(SMALL_BOOK).render("latex", fragment=True, text_block="100x160mm")
    book = pages.in_book([fragment], 12).replace(
        r"\begin{document}", r"\usepackage[text={100mm,160mm}]{geometry}\begin{document}", 1
    )
    assert "Overfull" not in pages.typeset(book, tmp_path)[0]


@pytest.mark.parametrize("format", ["markdown", "latex", "html"])
def test_the_table_of_the_smaller_u_is_one_block(format):
    table = tablegen.table("mann-whitney", "1-20", tail="lower", alpha=0.1)
    assert (
        table.render(format, "grid").count(
            {"markdown": "n1 \\", "latex": "\\toprule"}.get(format, "<table")
        )
        == 1
    )


def test_html_is_one_table_whose_heads_stay_in_view():
    page = tablegen.table("rank-sum", "1-60").render("html")
    assert page.count("<table") == 1
    assert re.search(r"thead \{ position: sticky; top: 0", page)


def test_points_line_up_in_every_format():
    table = tablegen.table("dixon", 9, [9, 300], alpha="5%,1%")
    assert r"0.3814\hphantom{0}" in table.render("latex")
    assert "0.3814\u2007<" in table.render("html")
    assert "| 0.3814  |" in table.render()


@pytest.mark.parametrize("name", sorted(path.name for path in (OLD_TEMPLATES / "pdf").iterdir()))
def test_each_old_template_works_beside_the_new_ones(name, tmp_path):
    (tmp_path / "pdf").mkdir()
    shutil.copy(OLD_TEMPLATES / "pdf" / name, tmp_path / "pdf")
    table = {"statistic": "sign", "n": "5-9", "heads": "both"}
    assert tablegen.appendix({"table": [table]}).render("pdf", templates=tmp_path)[:4] == b"%PDF"


def test_an_old_template_is_not_left_to_ignore_an_option_in_silence(run):
    command = f"table sign --n 5-9 --heads both --paper 100x150mm --templates {OLD_TEMPLATES}"
    warnings = run(f"{command} -o t.html")[2]
    assert ("does not use paper_mm" in warnings, "not use upper_head" in warnings) == (True, True)


def test_word_gets_real_tables_whose_heads_repeat():
    title = "Tables <&> $1$"
    appendix = tablegen.appendix(SMALL_BOOK | {"title": title, "paper": "6x9in"})
    word = docx.Document(io.BytesIO(appendix.render("docx")))
    assert (word.paragraphs[0].text, word.sections[0].page_width.inches) == (title, 6)
    assert word.sections[2].header.paragraphs[0].text.startswith("The Mann–Whitney U test")
    rows = word.tables[0].rows
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in rows[:3]] == [True, True, False]
    assert [cell.text for cell in rows[-1].cells[:3]] == ["20", "2", "8"]
    assert all(sum(a.width.inches for a in table.columns) <= 4.8 for table in word.tables)


def test_word_needs_its_extra(run, monkeypatch):
    monkeypatch.setattr("tablegen.render.extras.find_spec", lambda name: None)
    assert "pip install python-docx" in run("list -o list.docx")[2]
