"""Printed tables read back as a person would: (alpha, n1, n2) → the figures of that entry."""

import html
import re
import shutil
import subprocess

import pytest

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
needs_tex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs TeX and Poppler"
)
_FIGURES = re.compile(r"[\d.]+|†")


def markdown_entries(text):
    entries = {}
    for line in text.splitlines():
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if line.startswith("###"):
            alpha = line.rpartition("= ")[2]
        elif cells and cells[0].startswith("n1"):
            heads = cells[1:]
        elif cells and cells[0].isdigit():
            _add_row(entries, alpha, heads, cells)
    return entries


def latex_entries(text):
    entries = {}
    for line in text.splitlines():
        if line.startswith(r"\caption"):
            alpha = re.search(r"= ([\d.]+)", line)[1]
        elif line.startswith("$n_{1}$"):
            spans = re.findall(r"& (?:\\multicolumn\{(\d)\}\{c(?:@\{\})?\}\{)?(\d+)", line)
            heads = [n2 for span, n2 in spans for _ in range(int(span or 1))]
        elif line[:1].isdigit():
            printed = re.sub(r"\\h(phantom|space\*){.*?}", "", line.removesuffix(r"\\"))
            cells = printed.replace(r"\dagger", "†").split(" & ")
            _add_row(entries, alpha, heads, cells)
    return entries


def html_entries(text):
    entries = {}
    for line in text.splitlines():
        if line.startswith("<caption>"):
            alpha = re.search(r"= ([\d.]+)", html_text(line))[1]
        elif 'scope="col"' in line:
            spans = re.findall(r'"col"(?: colspan="(\d)")?>(\d+)<', line)
            heads = [n2 for span, n2 in spans for _ in range(int(span or 1))]
        elif line.startswith("<tr><td"):
            _add_row(entries, alpha, heads, list(map(html_text, line.split("</td>")[:-1])))
    return entries


def pdf_entries(pdf):
    """Each page is read alone, so an entry counts only under its own caption and heads."""
    entries = {}
    for page in pdf_pages(pdf):
        alpha = heads = None
        # Poppler can give a raised mark a line of its own.
        for line in re.sub(r"(?m)^ +†\n(.*)", r"\1†", page).splitlines():
            if caption := re.search(r"Critical values .*α = ([\d.]+)( \(continued\))?$", line):
                alpha, heads = caption[1], None
            elif found := re.fullmatch(r" *n ?1 +([\d ]+)", line):
                heads = found[1].split()
            elif "Reject when" in line:
                alpha = heads = None
            elif alpha and heads and re.fullmatch(r" *\d+ +[\d.,–† ]+", line):
                n1, *cells = re.findall(r"[\d.–]+(?:, *[\d.–]+)?(?: ?†)?", line)
                _add_row(entries, alpha, heads[: len(cells)], [n1, *cells])
    return entries


def html_text(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def csv_entries(rows):
    """The same of the rows of a CSV. A dagger stands alone only among exact cells."""
    exact = {row["statistic"] for row in rows if row["method"] == "exact"}
    entries = {}
    for row in rows:
        figures = [row[end] for end in ("lower", "upper") if row[end]]
        if row["method"] != "exact" and (figures or row["statistic"] in exact):
            figures.append("†")
        entries |= {(row["alpha"], row["n1"], row["n2"]): figures} if figures else {}
    return entries


def page_ends(pdf):
    """How far down its sheet each page's text goes, and how near its right edge, in points."""
    boxes = subprocess.check_output(["pdftotext", "-bbox", "-", "-"], input=pdf).decode()
    width, height = map(float, re.search(r'width="([\d.]+)" height="([\d.]+)"', boxes).groups())
    ends = [
        [max(map(float, re.findall(rf'{axis}Max="([\d.]+)"', page))) for axis in "xy"]
        for page in boxes.split("<page ")[1:]
    ]
    return [(down / height, width - across) for across, down in ends]


def pdf_pages(pdf):
    text = subprocess.check_output(["pdftotext", "-layout", "-", "-"], input=pdf)
    return text.decode().split("\f")[:-1]


def in_book(fragments, points):
    preamble = rf"\documentclass[{points}pt]{{book}}\usepackage{{booktabs,longtable}}"
    return "\n".join([preamble, r"\begin{document}", *fragments, r"\end{document}"])


def typeset(document, folder):
    """What pdflatex said on its second run, and the PDF."""
    (folder / "all.tex").write_text(document, encoding="ascii")
    for _ in range(2):
        command = ["pdflatex", "-interaction=nonstopmode", "all.tex"]
        log = subprocess.check_output(command, cwd=folder, text=True, errors="replace")
    return log, (folder / "all.pdf").read_bytes()


def _add_row(entries, alpha, heads, cells):
    """A blank gives no entry, and nor does a dash."""
    for n2, cell in zip(heads, cells[1:], strict=True):
        if _FIGURES.search(cell):
            entries.setdefault((alpha, cells[0], n2), []).extend(_FIGURES.findall(cell))
