"""An empty Word document with our page and styles. An author restyles the tables by these."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from tablegen.render.markup import plain
from tablegen.render.page import Document

ENTRY, SIZE, NOTE = "Table Entry", "Table Size", "Table Note"
LEFT, CENTRE, RIGHT = range(3)
# Points of size, and of space before and after; the alignment; whether it keeps with the next.
_STYLES = {
    "Normal": (10, 0, 5, LEFT, False),
    "Title": (21, 0, 12, LEFT, True),
    "Heading 1": (14, 12, 6, LEFT, True),
    "List": (9, 4, 0, LEFT, False),
    "List 2": (9, 0, 0, LEFT, False),
    "Header": (8, 0, 0, LEFT, False),
    "Caption": (9, 12, 5, CENTRE, True),
    ENTRY: (9, 0, 0, RIGHT, True),
    SIZE: (7, 0, 0, RIGHT, True),
    NOTE: (8, 5, 10, LEFT, False),
}


def new_document(document: Document) -> Any:
    import docx  # An extra, and slow to load.
    from docx.enum.style import WD_STYLE_TYPE
    from docx.oxml.ns import qn
    from docx.shared import Mm, Pt

    word: Any = docx.Document()
    facts = word.core_properties
    facts.title = plain(document.title or document.sections[0].title)
    facts.author = facts.comments = ""
    facts.created = facts.modified = datetime.fromtimestamp(0, UTC)
    for mode in word.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # Or Word would open it as an old file.
    page, paper = word.sections[0], document.paper
    page.page_width, page.page_height = map(Mm, paper.size)
    page.left_margin = page.right_margin = Mm(paper.margins[0])
    page.top_margin = page.bottom_margin = Mm(paper.margins[1])
    page.header_distance = page.footer_distance = Mm(paper.margins[1] - 9)
    for name, (size, before, after, alignment, keeps) in _STYLES.items():
        if name not in word.styles:
            word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
        style = word.styles[name]
        for own in style.element.xpath(
            "w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"
        ):
            own.getparent().remove(own)  # The library's template has colours and fonts of its own.
        style.font.size, style.font.bold = Pt(size), name in ("Title", "Heading 1", "List")
        form = style.paragraph_format
        form.space_before, form.space_after, form.line_spacing = Pt(before), Pt(after), 1
        form.alignment, form.keep_with_next = alignment, keeps
    word.styles[NOTE].paragraph_format.keep_together = True
    word.styles["Normal"].font.name = "Times New Roman"
    word.styles["Header"].paragraph_format.tab_stops.add_tab_stop(Mm(paper.block[0]), RIGHT)
    return word


def set_running_head(word: Any, fill: Callable[[Any, str], None], title: str) -> None:
    """From a new page on."""
    header = word.add_section().header
    header.is_linked_to_previous = False
    fill(header.paragraphs[0], f"{title}\t")
    header.paragraphs[0]._p.append(element("fldSimple", element("r"), instr="PAGE"))


def element(name: str, /, *children: Any, **attributes: object) -> Any:
    """For what the library has no words of its own."""
    from docx.oxml.ns import qn
    from docx.oxml.parser import OxmlElement

    made = OxmlElement(f"w:{name}", {qn(f"w:{key}"): str(it) for key, it in attributes.items()})
    made.extend(children)
    return made
