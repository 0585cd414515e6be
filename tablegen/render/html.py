"""Pages as one HTML file that needs no other, or as a fragment for a notebook."""

import html

from tablegen.render.engine import fill
from tablegen.render.markup import Kind, formula_spans, spans
from tablegen.render.page import MARKS, Document
from tablegen.render.variables import document_variables

_TAGS = {Kind.ITALIC: "i", Kind.LOWERED: "sub"}


def render_html(document: Document) -> str:
    return fill("html/document.html.jinja", document=document_variables(document, escape))


def escape(text: str) -> str:
    """Text as HTML.

    >>> print(escape("<b> & $n1$"))
    &lt;b&gt; &amp; <span class="formula"><i>n</i><sub>1</sub></span>
    """
    if text.endswith(MARKS) and " " not in text:
        return f'{escape(text[:-1])}<span class="mark">{text[-1]}</span>'
    return "".join(_span(kind, piece) for kind, piece in spans(text))


def _span(kind: Kind, text: str) -> str:
    if kind is Kind.FORMULA:
        return f'<span class="formula">{"".join(_span(*s) for s in formula_spans(text))}</span>'
    if kind is Kind.LINK:
        label, _, number = text.partition(" ")
        return f'<a href="#{label}">{number}</a>'
    escaped = html.escape(text, quote=False).replace('"', "&quot;")
    return f"<{_TAGS[kind]}>{escaped}</{_TAGS[kind]}>" if kind in _TAGS else escaped
