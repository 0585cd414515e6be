"""The tabular and longtable environments of a LaTeX file, and the text around them."""

import re
from collections.abc import Iterator

from tablegen.core.errors import TablegenError
from tablegen.reading.cells import Extent, Row
from tablegen.reading.latex_text import GROUP, OPTION, latex_text, without_layout
from tablegen.reading.spanning import RowBuilder, Spanning, span

_SIZED = r"tabular[*xy]|xltabular"
_PLAIN = r"tabular|longtable\*?|supertabular|array|(?:long)?tblr|tabu|NiceTabular"
TABULAR = re.compile(rf"\\begin\s*\{{(?:({_SIZED})|{_PLAIN})\}}")
_ARGUMENT = re.compile(rf"\s*{OPTION}?\s*")
_BRACE = re.compile(r"\\.|[{}]", re.S)
_COMMENT = re.compile(r"\\.|%[^\r\n]*", re.S)
_STRUCTURE = re.compile(
    r"(?P<row>(?:\\\\|\\tabularnewline\b|\\cr\b)\*?(?:\s?\[-?[\d.]+ ?[a-z]{2}\])?)"
    r"|\\end(?P<part>firsthead|head|foot|lastfoot)\b"
    r"|(?P<open>\{|\\begin\s*\{[^{}]{1,30}\})|(?P<close>\}|\\end\s*\{[^{}]{1,30}\})|(?P<cell>&)|\\.",
    re.S,
)
_SPAN = re.compile(rf"\\multicolumn\s*\{{([^{{}}]*)\}}\s*{GROUP}")
_ROW_SPAN = re.compile(rf"\\multirow{OPTION}?\s*{GROUP}{OPTION}?\s*(?:{GROUP}|\*){OPTION}?")
_CAPTION = re.compile(rf"\\caption\*?{OPTION}?\s*{GROUP}")
_FLOAT_EDGE = re.compile(r"\\(begin|end)\s*\{(?:sideways)?table\*?\}")
_PARAGRAPH = re.compile(r"\n\s*\n|\\par\b|(?=\\(?:caption|(?:sub)*section)\b)")
_NESTED = re.compile(rf"\\begin\{{tabular\}}{OPTION}?{GROUP}")


def latex_rows(text: str, name: str) -> Iterator[Row]:
    builder = RowBuilder(text, name)
    text = _COMMENT.sub(lambda found: found[0] if found[0][0] != "%" else " " * len(found[0]), text)
    position = max(text.find(r"\begin{document}"), 0)
    opening = TABULAR.search(text, position)
    while opening:
        yield from _prose(text, position, opening.start(), builder)
        start = _after_arguments(text, opening.end(), 2 if opening[1] else 1)
        rows, position = _table(text, start, builder, name)
        opening = TABULAR.search(text, position)
        # A float's caption belongs to its table, even where it is set below.
        edge = _FLOAT_EDGE.search(text, position, opening.start() if opening else len(text))
        if edge and edge[1] == "end" and _CAPTION.search(text, position, edge.start()):
            yield from _prose(text, position, edge.start(), builder)
            position = edge.end()
        yield from rows
    yield from _prose(text, position, len(text), builder)


def _prose(text: str, start: int, end: int, builder: RowBuilder) -> Iterator[Row]:
    for paragraph in _PARAGRAPH.split(text[start:end]):
        # A paragraph may open a group that holds the table, or close one.
        yield from builder.prose(latex_text(paragraph.strip().lstrip("}")), start)


def _after_arguments(text: str, position: int, count: int) -> int:
    for _ in range(count):
        gap = _ARGUMENT.match(text, position)
        if gap is None or not text.startswith("{", gap.end()):
            break
        depth = 0
        for brace in _BRACE.finditer(text, gap.end()):
            depth += (brace[0] == "{") - (brace[0] == "}")
            position = brace.end()
            if not depth:
                break
    return position


def _table(text: str, start: int, builder: RowBuilder, name: str) -> tuple[list[Row], int]:
    """The rows as they are printed on one long page, and the offset after the environment."""
    builder.start_table()
    parts: dict[str, list[Row]] = {}
    rows: list[Row] = []
    cells: list[Spanning] = []
    depth, first_line = 0, builder.line(start)
    for mark in _STRUCTURE.finditer(text, start):
        kind = mark.lastgroup
        depth += (kind == "open") - (kind == "close")
        if depth > 0 or kind is None or (kind == "close" and depth == 0):
            continue
        cells.append(_cell(text, start, mark.start()))
        start = mark.end()
        if kind != "cell":
            is_caption = len({cell.text for cell in cells}) == 1 and len(cells[0].text) > 40
            offset = cells[0].extent.end
            rows += (
                builder.prose(cells[0].text, offset) if is_caption else builder.row(cells, offset)
            )
            cells = []
        if kind == "part":
            parts[mark["part"]], rows = rows, []
        if depth < 0 and mark[0] != "}":
            head = parts.get("firsthead", parts.get("head", []))
            return [*head, *rows, *parts.get("lastfoot", parts.get("foot", []))], start
        if depth < 0:
            break
    raise TablegenError(
        f"the table that starts in line {first_line} of {name} never ends; "
        f"balance its braces, and close it with \\end"
    )


def _cell(text: str, start: int, end: int) -> Spanning:
    source = text[start:end]
    if "\\" not in source:
        return Spanning(latex_text(source), Extent(start, end))
    columns = _SPAN.search(source)
    printed = _NESTED.sub("", _ROW_SPAN.sub("", _SPAN.sub("", source)))
    # Rules stand between rows, so they are no part of the cell that follows them.
    bare = without_layout(source)
    extent = Extent(end - len(bare.lstrip()), end)
    return Spanning(latex_text(printed), extent, span(columns[1]) if columns else 1)
