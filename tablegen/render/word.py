"""Pages as a Word document. Word breaks the pages, and repeats a table's heads on each."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

from tablegen.render import metrics
from tablegen.render.layout import Piece, set_blocks
from tablegen.render.markup import Kind, formula_spans, hanging, spans, with_minus
from tablegen.render.page import DIGIT_SPACE, Column, Document, Section
from tablegen.render.word_styles import (
    CENTRE,
    ENTRY,
    LEFT,
    NOTE,
    SIZE,
    element,
    new_document,
    set_running_head,
)

_EM = 9 * 12_700  # in Word's unit
_MOST_COLUMNS = 63  # Word's limit
_FONTS = {Kind.ITALIC: "italic", Kind.LOWERED: "subscript", Kind.RAISED: "superscript"}


def render_word(document: Document) -> bytes:
    word = new_document(document)
    writer = _Writer(word, document)
    if document.title:
        writer.contents(document)
    for section in document.sections:
        # A running head belongs to one of Word's sections, and that starts a page.
        if document.title:
            set_running_head(word, writer.fill, section.title)
        writer.section(section)
    word.save(stream := BytesIO())
    return stream.getvalue()


class _Writer:
    def __init__(self, word: Any, document: Document) -> None:
        self._word, self._frame = word, metrics.frame_of(document)
        self._styles = {name: word.styles[name].style_id for name in (ENTRY, SIZE)}
        self._anchors: dict[str, int] = {}

    def contents(self, document: Document) -> None:
        self._paragraph(document.title, "Title")
        self._paragraph("Contents", "Heading 1")
        for section in document.sections:
            self._link(self._paragraph("", "List"), section.title, section.label)
            for grid in section.grids:
                self._link(self._paragraph("", "List 2"), grid.numbered_caption, grid.label)

    def section(self, section: Section) -> None:
        self._paragraph(section.title, "Heading 1", section.label)
        for text in section.paragraphs:
            self._paragraph(text, "Normal")
        for grid in section.grids:
            # No block is so wide that the narrowest columns would be too many.
            for index, block in enumerate(set_blocks(grid, min(self._frame.width, _MOST_COLUMNS))):
                label = "" if index else grid.label
                self._paragraph(
                    grid.numbered_caption + " (continued)" * bool(index), "Caption", label
                )
                self._table(block)
                self._paragraph(" ".join(grid.notes), NOTE)

    def fill(self, paragraph: Any, text: str) -> None:
        for kind, piece in spans(text):
            if kind is Kind.LINK:
                self._link(paragraph, *piece.split(" ")[::-1])
                continue
            is_formula = kind is Kind.FORMULA
            for style, part in formula_spans(piece) if is_formula else [(kind, piece)]:
                run = paragraph.add_run(part.replace(" ", "\xa0") if is_formula else part)
                if name := _FONTS.get(style):
                    setattr(run.font, name, True)

    def _paragraph(self, text: str, style: str, label: str = "") -> Any:
        self.fill(paragraph := self._word.add_paragraph(style=style), text)
        if label:
            number = self._anchor(label)
            paragraph._p.append(element("bookmarkStart", id=number, name=f"_Ref{number}"))
            paragraph._p.append(element("bookmarkEnd", id=number))
        return paragraph

    def _anchor(self, label: str) -> int:
        """Word's names for places cannot hold a label's signs."""
        return self._anchors.setdefault(label, len(self._anchors) + 1)

    def _link(self, paragraph: Any, text: str, label: str) -> None:
        before = len(paragraph.runs)
        self.fill(paragraph, text)
        link = element("hyperlink", anchor=f"_Ref{self._anchor(label)}")
        link.extend([run._r for run in paragraph.runs[before:]])
        paragraph._p.append(link)

    def _table(self, block: Piece) -> None:
        grid, table = block.grid, self._word.add_table(0, len(block.columns))
        table.alignment, table.autofit = CENTRE, False
        rules = (_rule(side, 6) for side in ("top", "bottom"))
        margins = (element(side, w=0, type="dxa") for side in ("left", "right"))
        layout = table._tbl.tblPr.find(element("tblLayout").tag)
        layout.addprevious(element("tblBorders", *rules))
        layout.addnext(element("tblCellMar", *margins))
        # Each column has the gap on its left, and the first a little, lest Word break its lines.
        gaps = [0.2, *[block.gap] * (len(block.columns) - 1)]
        for column, width, gap in zip(table.columns, block.widths, gaps, strict=True):
            column.width = round(_EM * (width + gap))
        self._heads(table, block, gaps)
        texts = list(map(_joined, block.columns))
        marked = [any(hanging(text)[1] for text in some) for some in texts]
        rows = sum(map(len, block.groups)) * (1 + any(one.sizes for one in block.columns))
        is_long = 1.35 * rows + metrics.surround_height(grid, self._frame) > self._frame.height
        for group in block.groups:
            for row in group:
                paragraphs = self._row(table, block, gaps, ENTRY)
                for paragraph, some, has_marks in zip(paragraphs, texts, marked, strict=True):
                    self._entry(paragraph, some[row], has_marks)
                    if row == group[0]:
                        paragraph.paragraph_format.space_before = _EM // 2
                if any(sizes := [a.sizes[row] if a.sizes else "" for a in block.columns]):
                    paragraphs = self._row(table, block, gaps, SIZE)
                    for paragraph, size in zip(paragraphs, sizes, strict=True):
                        self.fill(paragraph, size)
            for paragraph in paragraphs if is_long and group is not block.groups[-1] else ():
                paragraph.paragraph_format.keep_with_next = False

    def _heads(self, table: Any, block: Piece, gaps: Sequence[float]) -> None:
        grid = block.grid
        tiers = [(grid.upper_spanner, "upper_head")] * bool(grid.upper_spanner)
        for spanner, name in [*tiers, (grid.spanner, "head")]:
            if spanner:
                self._row(table, block, gaps, ENTRY, is_head=True)
                cells = table.rows[-1].cells
                merged = cells[grid.stub].merge(cells[-1])
                self.fill(merged.paragraphs[0], spanner)
                merged.paragraphs[0].alignment = CENTRE
                merged._tc.get_or_add_tcPr().append(element("tcBorders", _rule("bottom", 2)))
            paragraphs = self._row(table, block, gaps, ENTRY, is_head=True)
            for paragraph, column, gap in zip(paragraphs, block.columns, gaps, strict=True):
                self.fill(paragraph, with_minus(getattr(column, name)))
                if len(column.parts) > 1:
                    paragraph.alignment, paragraph.paragraph_format.left_indent = (
                        CENTRE,
                        round(_EM * gap),
                    )
        for cell in table.rows[-1].cells:
            cell._tc.get_or_add_tcPr().append(element("tcBorders", _rule("bottom", 4)))

    def _row(
        self, table: Any, block: Piece, gaps: Sequence[float], style: str, is_head: bool = False
    ) -> list[Any]:
        """The empty paragraphs of a new row."""
        row = table.add_row()
        row._tr.get_or_add_trPr().extend(map(element, ["cantSplit", *["tblHeader"] * is_head]))
        paragraphs = [cell.paragraphs[0] for cell in row.cells]
        for paragraph, column, gap in zip(paragraphs, block.columns, gaps, strict=True):
            paragraph._p.style = self._styles[style]  # By name, each would search all the styles.
            if column.flush_left:
                paragraph.alignment, paragraph.paragraph_format.left_indent = LEFT, round(_EM * gap)
            if is_head:
                paragraph.paragraph_format.space_before = paragraph.paragraph_format.space_after = (
                    _EM // 5
                )
        return paragraphs

    def _entry(self, paragraph: Any, text: str, has_marks: bool) -> None:
        """A raised space stands where others have a mark, so that the digits stay in line."""
        figure, mark, pad = hanging(text)
        self.fill(paragraph, figure + pad * (not has_marks))
        if has_marks and text:
            paragraph.add_run(mark or DIGIT_SPACE).font.superscript = True
            self.fill(paragraph, pad)


def _rule(side: str, eighths: int) -> Any:
    return element(side, val="single", sz=eighths, space=0, color="auto")


def _joined(column: Column) -> list[str]:
    """One text for each cell, in which spaces as wide as digits line the parts up."""
    first, *others = (list(map(with_minus, part)) for part in column.parts)
    for part in others:
        widths = list(map(metrics.text_width, part))
        pads = (
            DIGIT_SPACE * round(2 * (widest - width))
            for widest in [max(widths)]
            for width in widths
        )
        first = [
            (a or b) and f"{a}\xa0{pad}{b}" for a, b, pad in zip(first, part, pads, strict=True)
        ]
    return first
