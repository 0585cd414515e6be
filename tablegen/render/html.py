"""Pages as one HTML file that needs no other, or as a fragment for a notebook."""

import html

from tablegen.render.engine import fill
from tablegen.render.layout import set_blocks
from tablegen.render.markup import Kind, formula_spans, hanging, spans
from tablegen.render.metrics import frame_in
from tablegen.render.page import Document
from tablegen.render.pagination import Laid
from tablegen.render.variables import document_variables

_TAGS = {Kind.ITALIC: "i", Kind.LOWERED: "sub", Kind.RAISED: "sup"}


def render_html(document: Document) -> str:
    """A screen scrolls, so no table is cut."""
    measure = frame_in(document.paper.block).width
    laid = [
        Laid(
            [list(set_blocks(grid, measure, is_whole=True)) for grid in one.grids], keeps_lead=True
        )
        for one in document.sections
    ]
    return fill("html/document.html.jinja", document=document_variables(document, escape, laid))


def escape(text: str) -> str:
    """Text as HTML.

    >>> print(escape("<b> & $n1$"))
    &lt;b&gt; &amp; <span class="formula"><i>n</i><sub>1</sub></span>
    """
    text, mark, pad = hanging(text)
    mark = mark and f'<span class="mark">{mark}</span>'
    return "".join(_span(kind, piece) for kind, piece in spans(text)) + mark + pad


def _span(kind: Kind, text: str) -> str:
    if kind is Kind.FORMULA:
        return f'<span class="formula">{"".join(_span(*s) for s in formula_spans(text))}</span>'
    if kind is Kind.LINK:
        label, _, number = text.partition(" ")
        return f'<a href="#{label}">{number}</a>'
    escaped = html.escape(text, quote=False).replace('"', "&quot;")
    return f"<{_TAGS[kind]}>{escaped}</{_TAGS[kind]}>" if kind in _TAGS else escaped
