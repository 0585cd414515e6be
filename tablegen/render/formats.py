"""The formats and layouts that can be asked for."""

from typing import Literal, get_args

from tablegen.core.errors import TablegenError, choose

EXTENSIONS = {
    "markdown": ".md", "latex": ".tex", "html": ".html", "pdf": ".pdf", "docx": ".docx",
    "csv": ".csv", "json": ".json",
}  # fmt: skip
FORMATS = tuple(EXTENSIONS)
RECORD_FORMATS = ("csv", "json")
BinaryFormat = Literal["pdf", "docx"]
BINARY_FORMATS = get_args(BinaryFormat)
"""Each needs the extra of its name."""
TextFormat = Literal["markdown", "latex", "html", "csv", "json"]
LAYOUTS = ("auto", "grid", "list", "tidy")
MOST_CELLS_ON_PAGES = 1_000_000
MOST_FIGURES = 300_000
"""In a PDF or a Word file."""


def read_format(format: object) -> str:
    return choose("format", format, FORMATS)


def read_layout(layout: object, format: str, true_size: bool = False) -> str:
    """The layout of a table. On pages ``auto`` is left to the table; for data it is tidy."""
    layout = "auto" if layout is None else choose("layout", layout, LAYOUTS)
    if format not in RECORD_FORMATS:
        return layout
    if layout == "list" or (layout, format) == ("grid", "json"):
        other = "csv" if layout == "grid" else "markdown"
        raise TablegenError(
            f"the format {format} has no layout {layout!r}; use tidy, or the format {other}"
        )
    if layout == "grid" and true_size:
        raise TablegenError("a csv grid has no room for true sizes; use the layout tidy")
    return "tidy" if layout == "auto" else layout


def check_rows(rows: int, format: str) -> None:
    """Pages are laid out in memory. A PDF prints at least half the cells, as in a triangle."""
    most = 2 * MOST_FIGURES if format in BINARY_FORMATS else MOST_CELLS_ON_PAGES
    if format not in RECORD_FORMATS and rows > most:
        limit = f"{MOST_FIGURES:,} figures" if format in BINARY_FORMATS else f"{most:,} cells"
        raise TablegenError(
            f"the table has {rows:,} cells, past the limit of {limit} for {format}; "
            f"use fewer sizes or levels, or the format csv"
        )
