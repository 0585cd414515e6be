"""The formats and layouts that can be asked for."""

from typing import Literal

from tablegen.errors import TablegenError, choose

EXTENSIONS = {
    "markdown": ".md", "latex": ".tex", "html": ".html", "pdf": ".pdf",
    "csv": ".csv", "json": ".json",
}  # fmt: skip
FORMATS = tuple(EXTENSIONS)
RECORD_FORMATS = ("csv", "json")
TextFormat = Literal["markdown", "latex", "html", "csv", "json"]
LAYOUTS = ("auto", "grid", "list", "tidy")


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
