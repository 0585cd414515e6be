"""Samples in workbooks and marked-up tables, and the limits on those formats."""

import re
import zipfile

import pytest
from openpyxl import Workbook

from tablegen import TablegenError
from tablegen.reading import workbook
from tablegen.reading.options import TextOptions
from tablegen.reading.samples import read_samples
from tests.audit.printing import saved

ROWS = [["A", "B"], ["1.5", "4"], ["2", "5.25"], ["3", ""]]


def values(path, **options):
    samples = read_samples([path], TextOptions(**options))
    return [list(map(str, sample)) for sample in samples.values]


def book(path, **sheets):
    made = Workbook()
    for title, rows in sheets.items():
        sheet = made.create_sheet(title)
        for row in rows:
            sheet.append(row)
    made.save(path)
    return path


@pytest.mark.parametrize("format", ["md", "tex", "html", "xlsx"])
def test_samples_are_the_same_in_every_format(format, tmp_path):
    path = saved([("Yields of two plots", ROWS)], format, tmp_path)
    assert values(path) == [["1.5", "2", "3"], ["4", "5.25"]]


def test_one_of_several_sheets_has_to_be_chosen(tmp_path):
    path = book(tmp_path / "two.xlsx", old=ROWS, New=[["A", "B"], [0.1 + 0.2, 7]])
    with pytest.raises(TablegenError, match="--sheet one of 'old', 'New'"):
        values(path)
    assert values(path, sheet="new") == values(path, sheet="3") == [["0.3"], ["7"]]  # 1 is empty.


def test_a_formula_with_no_stored_value_is_not_a_blank(tmp_path):
    with pytest.raises(TablegenError, match=r"'=A2\+1' in row 3"):
        values(book(tmp_path / "f.xlsx", data=[["A", "B"], [1, 2], ["=A2+1", 3], [4, 5]]))


def test_a_workbook_past_its_limits_is_refused(tmp_path, monkeypatch):
    path = book(tmp_path / "big.xlsx", data=ROWS)
    monkeypatch.setattr(workbook, "MOST_CELLS", 5)
    with pytest.raises(TablegenError, match="more than 5 cells"):
        values(path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2_000_000))
    monkeypatch.setattr(workbook, "MOST_UNPACKED", 1_000_000)
    with pytest.raises(TablegenError, match="unpacks to over the limit of 1 MB"):
        values(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<table><tr><td colspan=999999999>1", "span past the limit"),
        ("<table><tr><td colspan=9000 rowspan=9000>1", "span past the limit"),
        (r"\begin{tabular}{rr}\multicolumn{99999999}{c}{1}\\\end{tabular}", "span past the limit"),
        (r"\begin{tabular}{rr} 1 & {2 \\ \end{tabular}", "never ends"),
    ],
)
def test_bad_markup_is_refused(text, message, tmp_path):
    (tmp_path / "bad").write_text(text)
    with pytest.raises(TablegenError, match=message):
        values(tmp_path / "bad")


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, change(text))
    return path


def with_prefix(xml):
    if "<worksheet" not in xml:
        return xml
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


@pytest.mark.parametrize("change", [str, with_prefix])
@pytest.mark.parametrize("stored", ["<v/>", "<v>0</v>"])
def test_a_row_of_formulas_that_were_never_computed_does_not_vanish(tmp_path, change, stored):
    path = book(tmp_path / "f.xlsx", data=[["A", "B"], [1, 2], ["=A2+1", "=B2+1"], [4, 5]])
    rewritten(path, lambda xml: change(re.sub("<v ?/>|<v></v>", stored, xml)))
    with pytest.raises(TablegenError, match=r"row 3, column 1 .* formula"):
        values(path)


@pytest.mark.parametrize("change", [str, with_prefix])
def test_a_computed_formula_is_its_result(tmp_path, change):
    path = book(tmp_path / "f.xlsx", data=[["A", "B"], [1, 2], ["=A2+2", "=B2+1"]])
    rewritten(path, lambda xml: change(re.sub("<v ?/>|<v></v>", "<v>3</v>", xml)))
    assert values(path) == [["1", "3"], ["2", "3"]]


def test_number_formats_with_different_currencies_are_refused(tmp_path):
    made = Workbook()
    for row in (["A", "B"], [1, 2], [3, 4]):
        made.active.append(row)
    made.active["A2"].number_format, made.active["B3"].number_format = '"$"0', "[$€-407] 0"
    made.save(tmp_path / "m.xlsx")
    with pytest.raises(TablegenError, match=r"\(\$\)' in row 2, .*\(€\)' in row 3, .* in unit"):
        values(tmp_path / "m.xlsx")
