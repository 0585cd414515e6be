"""The tables of an HTML page, and the text around them. Nothing that it links to is opened."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from html.parser import HTMLParser

from tablegen.core.errors import TablegenError
from tablegen.reading.cells import Extent, Row, trimmed
from tablegen.reading.latex_text import without_formulas
from tablegen.reading.spaced_tables import spaced_rows
from tablegen.reading.spanning import RowBuilder, Spanning, span

_BLOCKS = re.compile(r"p|div|h[1-6]|li|br|d[dt]|(fig)?caption|section|title|figure")
_UNSEEN = ("script", "style", "template", "nav")
_TAG = re.compile(r"<[a-zA-Z/][^<>\r\n]*>")
_LONGEST_TAG = 2_000_000
_PIECE = 1 << 18


@dataclass
class _Table:
    """``cell`` is the open one, whose text so far is in ``words``."""

    cells: list[Spanning] = field(default_factory=list)
    cell: Spanning | None = None
    words: list[str] = field(default_factory=list)
    foot: list[Row] = field(default_factory=list)
    is_in_foot: bool = False


def html_rows(text: str, name: str) -> Iterator[Row]:
    return HtmlReader(text, RowBuilder(text, name), name, 0).rows()


class HtmlReader(HTMLParser):
    """Reads ``text``, which stands at the offset ``base`` in its file."""

    def __init__(self, text: str, builder: RowBuilder, name: str, base: int) -> None:
        super().__init__()
        self._text, self._builder, self._name, self._base = text, builder, name, base
        self._line_starts = [0, *(end.end() for end in re.finditer("\n", text))]
        self._rows: list[Row] = []
        self._tables: list[_Table] = []
        self._prose: list[str] = []
        self._unseen: str | None = None
        self._preformatted: int | None = None
        self._is_formula = False

    def rows(self) -> Iterator[Row]:
        try:
            for start in range(0, len(self._text), _PIECE):
                self.feed(self._text[start : start + _PIECE])
                if len(self.rawdata) > _LONGEST_TAG and self._unseen is None:
                    raise self._malformed()
                yield from self._rows
                self._rows = []
            # What is left is text, or a tag that never ends; close() can take quadratic time on it.
            self.handle_data(unescape(self.rawdata.partition("<")[0]))
        except TablegenError:
            raise
        except (AssertionError, ValueError):  # A bad declaration, or a vast character number.
            raise self._malformed() from None
        while self._tables:
            self.handle_endtag("table")
        self._end_prose()
        yield from self._rows

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        # Older MathJax keeps a formula in a script.
        self._is_formula = tag == "script" and "math/tex" in (dict(attrs).get("type") or "")
        if self._is_formula:
            return
        if self._unseen is not None or tag in _UNSEEN:
            self._unseen = self._unseen or tag
        elif tag == "table":
            self._end_prose()
            self._tables.append(_Table())
            self._builder.start_table()
        elif tag == "pre":
            self._end_prose()
            self._preformatted = self._content_start()
        elif tag in ("td", "th") and self._tables:
            self._end_cell()
            start, given = self._content_start(), dict(attrs)
            spans = span(given.get("colspan")), span(given.get("rowspan"))
            self._tables[-1].cell = Spanning("", Extent(start, start), *spans)
        elif tag in ("tr", "thead", "tbody", "tfoot") and self._tables:
            self._end_row()
            if tag != "tr":
                self._tables[-1].is_in_foot = tag == "tfoot"
        elif tag == "sup":
            self.handle_data("^")  # A footnote's number must not join the digits before it.
        elif _BLOCKS.fullmatch(tag):
            self._break_line()

    def handle_endtag(self, tag: str) -> None:
        self._is_formula = False
        if self._unseen is not None:
            self._unseen = None if tag == self._unseen else self._unseen
        elif tag == "pre" and self._preformatted is not None:
            self._read_preformatted(self._preformatted)
        elif tag in ("td", "th") and self._tables:
            self._end_cell()
        elif tag in ("tr", "table") and self._tables:
            self._end_row()
            if tag == "table":
                self._rows += self._tables.pop().foot
        elif _BLOCKS.fullmatch(tag):
            self._break_line()

    def handle_data(self, data: str) -> None:
        if self._unseen is not None or self._preformatted is not None:
            return
        data = f"${data}$" if self._is_formula else data
        if self._is_in_cell():
            self._tables[-1].words.append(data.replace("\n", " "))
        else:
            self._prose.append(data.replace("\n", " "))

    def _is_in_cell(self) -> bool:
        return bool(self._tables) and self._tables[-1].cell is not None

    def _offset(self) -> int:
        line, column = self.getpos()
        return self._base + self._line_starts[line - 1] + column

    def _content_start(self) -> int:
        return self._offset() + len(self.get_starttag_text() or "")

    def _break_line(self) -> None:
        if self._is_in_cell():
            self._tables[-1].words.append("\n")
        else:
            self._end_prose()

    def _end_prose(self) -> None:
        # A page may be laid out as a table, with a caption and the real table in one cell.
        words = self._tables[-1].words if self._is_in_cell() else self._prose
        for line in without_formulas("".join(words)).split("\n"):
            self._rows += self._builder.prose(trimmed(line), self._offset())
        words.clear()

    def _end_cell(self) -> None:
        table = self._tables[-1]
        if table.cell is not None:
            lines = without_formulas("".join(table.words)).split("\n")
            text = "\n".join(filter(None, (trimmed(" ".join(line.split())) for line in lines)))
            extent = Extent(table.cell.extent.start, self._offset())
            table.cells.append(table.cell._replace(text=text, extent=extent))
            table.cell, table.words = None, []

    def _end_row(self) -> None:
        self._end_cell()
        self._end_prose()
        table = self._tables[-1]
        if table.cells:
            rows = table.foot if table.is_in_foot else self._rows
            rows += self._builder.row(table.cells, table.cells[0].extent.start)
            table.cells = []

    def _read_preformatted(self, start: int) -> None:
        self._preformatted = None
        raw = self._text[start - self._base : self._offset() - self._base]
        lines_above = self._builder.line(start) - 1
        is_plain = "<" not in raw and "&" not in raw
        for row in spaced_rows(unescape(_TAG.sub("", raw)), self._name):
            # Tags and entities shift what follows them, so the offsets hold only without them.
            extents = [Extent(start + a, start + b, overhang) for a, b, overhang in row.extents]
            self._rows.append(
                row._replace(line=row.line + lines_above, extents=extents if is_plain else ())
            )

    def _malformed(self) -> TablegenError:
        return TablegenError(
            f"the HTML of {self._name} is malformed from line {self._builder.line(self._offset())}"
            f"; correct it, or save the table as CSV"
        )
