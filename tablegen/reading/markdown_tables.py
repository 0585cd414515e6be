"""Tables drawn with pipes, and the text around them.

A Markdown parser drops the cells that a row has beyond its head, and keeps no offsets. So rows are
cut here, and the parser reads what is in each cell.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

from tablegen.reading.cells import Extent, Row, trimmed
from tablegen.reading.delimited import lines_at, refuse_long_line
from tablegen.reading.html_tables import HtmlReader
from tablegen.reading.latex_text import without_formulas
from tablegen.reading.spanning import RowBuilder

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_PIPE = re.compile(r"[|│](?<!\\.)")
_RULE = re.compile(r"[\s|:+=\-\u2500-\u257f]+")
_MARKUP = re.compile(r"[*_`<&\[\\~]")
_ESCAPED_BRACKETS = re.compile(r"(?<!\\)\\\[([^\\_]*)\\\]")
_HTML_START = re.compile(r"\s*<table[\s>]", re.I)
_HTML_END = re.compile(r"</table\s*>|\Z", re.I)
_TAG_TEXTS = {"<br": "\n", "<sup": "^"}
_LONGEST_MARKUP = 2000


def markdown_rows(text: str, name: str) -> Iterator[Row]:
    builder = RowBuilder(text, name)
    rows_above = html_end = 0
    is_closed = False
    for number, (start, line) in enumerate(lines_at(text), 1):
        if start < html_end:
            continue
        if _HTML_START.match(line) and (end := _HTML_END.search(text, start)):
            html_end = end.end()
            yield from HtmlReader(text[start:html_end], builder, name, start).rows()
            continue
        refuse_long_line(line, number, name)
        if _is_rule(line, rows_above):
            rows_above += bool(rows_above)
            continue
        pipes = [pipe.start() for pipe in _PIPE.finditer(line)]
        if not pipes or line.startswith("#"):
            rows_above = 0
            yield from builder.prose(inline_text(line.strip("#> \t")), start)
            continue
        opens = not line[: pipes[0]].strip("> \t")
        is_closed = opens if not rows_above else is_closed
        edges = [*([] if opens and is_closed else [-1]), *pipes]
        if line[pipes[-1] + 1 :].strip() or not is_closed:
            edges.append(len(line))
        extents = [Extent(start + a + 1, start + b) for a, b in pairwise(edges)]
        read = inline_text if "$" in line or _MARKUP.search(line) else trimmed
        texts = [read(text[extent.start : extent.end].strip()) for extent in extents]
        if any(texts):
            yield Row(number, texts, not rows_above, extents)
        rows_above += 1


def _is_rule(line: str, rows_above: int) -> bool:
    """Further down, a row of single dashes is a row of entries."""
    is_drawn = "---" in line or "==" in line or "─" in line
    return bool(_RULE.fullmatch(line)) and (is_drawn or (rows_above == 1 and "-" in line))


@lru_cache(4096)
def inline_text(source: str) -> str:
    source = without_formulas(_ESCAPED_BRACKETS.sub(r"&#91;\1&#93;", source))
    if not _MARKUP.search(source) or len(source) > _LONGEST_MARKUP:
        return trimmed(source)
    pieces = []
    for token in _parser().parseInline(source)[0].children or ():
        if token.type == "html_inline":
            pieces.append(_TAG_TEXTS.get(token.content.lower().rstrip("/> "), ""))
        else:
            pieces.append(token.content)
    return trimmed("".join(pieces))


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt  # Slow to load.

    return MarkdownIt()
