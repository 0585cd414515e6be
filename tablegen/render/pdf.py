"""Pages as a PDF, set by Typst with its own fonts, so that no machine changes the result."""

import re
from tempfile import TemporaryDirectory

from tablegen.errors import TablegenError, quoted
from tablegen.render.engine import fill, has_own_templates
from tablegen.render.extras import require_extra
from tablegen.render.formats import MOST_FIGURES
from tablegen.render.markup import Kind, formula_spans, spans
from tablegen.render.page import Document
from tablegen.render.variables import document_variables

# Only these words let Typst fetch a package or run a plugin; std and eval could spell the others.
_REACHING_OUT = re.compile(r"(?<![A-Za-z])(import|include|plugin|eval|std)(?![A-Za-z])")
_MISSING_GLYPH = re.compile(r'the text `"(.+?)"` could not be displayed')
_FUNCTIONS = {Kind.ITALIC: "emph", Kind.LOWERED: "sub"}


def render_pdf(document: Document) -> bytes:
    require_extra("pdf")
    _check_length(document)
    source = typst_source(document)
    if word := _REACHING_OUT.search(source):
        raise TablegenError(
            f"a template for pdf holds the word {word[0]!r}, with which Typst could load other "
            f"code; remove it, and share text between templates with Jinja's own tags"
        )
    return _compile(source)


def typst_source(document: Document) -> str:
    return fill("pdf/document.typ.jinja", document=document_variables(document, escape))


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
    return f"#{_FUNCTIONS[kind]}({_string(text)})" if kind in _FUNCTIONS else f"#{_string(text)}"


def _string(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    # In users' text the forbidden words are harmless, and are spelled so as to pass the check.
    spelled = _REACHING_OUT.sub(lambda word: rf"\u{{{ord(word[0][0]):x}}}{word[0][1:]}", escaped)
    return f'"{spelled}"'


def _check_length(document: Document) -> None:
    grids = (grid for section in document.sections for grid in section.grids)
    columns = (column for grid in grids for column in grid.columns)
    count = sum(sum(map(bool, part)) for c in columns for part in (*c.parts(), c.sizes))
    if count > MOST_FIGURES:
        raise TablegenError(
            f"the PDF would hold {count:,} figures, past the limit of {MOST_FIGURES:,}; "
            f"use fewer sizes or levels, or the format latex"
        )


def _compile(source: str) -> bytes:
    import typst

    # Typst reads files only under its root, which is empty.
    with TemporaryDirectory() as empty:
        try:
            pdf: bytes = typst.compile(
                source.encode("utf-8"),
                root=empty,  # type: ignore[call-overload]
                ignore_system_fonts=True,
                timestamp=0,
                pdf_tags=False,  # A tag for each figure would make the file many times as large.
                pdf_standards="a-2b",  # PDF/A refuses a missing glyph, where PDF prints a box.
            )
        except typst.TypstError as error:
            if glyph := _MISSING_GLYPH.search(error.message):
                raise TablegenError(
                    f"the PDF's fonts have no {quoted(glyph[1])}; use Latin, Greek or Cyrillic "
                    f"letters, or the format html or markdown"
                ) from None
            if not has_own_templates():
                raise
            reason = " ".join(error.message.split()).rstrip(".")
            raise TablegenError(
                f"the templates for pdf gave Typst an error ({reason}); correct them"
            ) from None
    return pdf
