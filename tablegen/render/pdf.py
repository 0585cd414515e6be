"""Pages as a PDF, set by Typst with its own fonts, so that no machine changes the result."""

import logging
import re

from tablegen.core.errors import TablegenError
from tablegen.render.engine import fill, trace
from tablegen.render.markup import Kind, formula_spans, spans
from tablegen.render.page import Document
from tablegen.render.stand_ins import glyphs, warn_of_stand_ins, with_stand_ins
from tablegen.render.typst_messages import messages
from tablegen.render.variables import document_variables

# Only these words let Typst fetch a package or run a plugin; std and eval could spell the others.
_REACHING_OUT = re.compile(r"(?<![A-Za-z])(import|include|plugin|eval|std)(?![A-Za-z])")
_MISSING_GLYPH = re.compile(r'the text `"(.+?)"` could not be displayed')
_CODE_POINT = re.compile(r"\\u\{([0-9a-f]+)\}")
_TEMPLATE = "pdf/document.typ.jinja"
_CALLS = {
    Kind.ITALIC: "#emph({})",
    Kind.LOWERED: "#sub({})",
    Kind.RAISED: "#h(0.12em)#super(typographic: false, {})",
}


def render_pdf(document: Document) -> bytes:
    # Only Typst knows what the fonts lack, and one missing glyph can hide the next.
    unset: set[str] = set()
    while True:
        shown, made = with_stand_ins(document, unset)
        source, pdf, said = _compile(shown)
        if pdf is not None or (missing := _missing_glyphs(said) & glyphs(shown)) <= unset:
            break
        unset |= missing
    remarks = _placed(said, source, shown) if said else []
    if pdf is None and not remarks:
        raise TablegenError(
            "Typst stopped without a PDF, perhaps for want of memory; use fewer sizes or levels, "
            "or correct your templates for pdf"
        )
    if pdf is None:
        place, reason = remarks[0]
        raise TablegenError(f"{place} gave Typst an error ({reason}); correct it, or remove it")
    warn_of_stand_ins(made, "Typst")
    for place, reason in remarks:
        logging.getLogger(__name__).warning(f"{place} gave Typst a warning ({reason}).")
    return pdf


def typst_source(document: Document) -> str:
    return fill(_TEMPLATE, document=document_variables(document, escape))


def escape(text: str) -> str:
    """Text as a Typst expression: a string if it can be, and else content made of strings.

    >>> print(escape('#1 "a"'), escape("$n1$"))
    "#1 \\"a\\"" [#box[#emph("n")#sub("1")]]
    """
    pieces = list(spans(text))
    if all(kind is Kind.PLAIN for kind, _ in pieces):
        return _string("".join(piece for _, piece in pieces))
    return f"[{''.join(_span(*piece) for piece in pieces)}]"


def _span(kind: Kind, text: str) -> str:
    if kind is Kind.FORMULA:
        return f"#box[{''.join(_span(*piece) for piece in formula_spans(text))}]"
    if kind is Kind.LINK:
        label, _, number = text.partition(" ")
        return f'#link(label("{label}"), "{number}")'
    return _CALLS.get(kind, "#{}").format(_string(text))


def _string(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    # In users' text the forbidden words are harmless, and are spelled so as to pass the check.
    spelled = _REACHING_OUT.sub(lambda word: rf"\u{{{ord(word[0][0]):x}}}{word[0][1:]}", escaped)
    return f'"{spelled}"'


def _compile(document: Document) -> tuple[str, bytes | None, str]:
    from tablegen.render.typst_process import compile_apart  # Its imports would slow the start.

    source = typst_source(document)
    if word := _REACHING_OUT.search(source):
        raise TablegenError(
            f"a template for pdf holds the word {word[0]!r}, with which Typst could load other "
            f"code; remove it, and share text between templates with Jinja's own tags"
        )
    return source, *compile_apart(source)


def _missing_glyphs(said: str) -> set[str]:
    """For a missing accent, Typst also names the letter that bears it."""
    texts = "".join(_MISSING_GLYPH.findall(said))
    named = _CODE_POINT.sub(lambda code: chr(int(code[1], 16)), texts)
    return {glyph for glyph in named if not glyph.isascii()}


def _placed(said: str, source: str, document: Document) -> list[tuple[str, str]]:
    origins = trace(_TEMPLATE, source, document=document_variables(document, escape))
    return list(dict.fromkeys(messages(said, source, origins)))
