"""The formats and layouts that can be asked for."""

from tablegen.errors import TablegenError, choose

EXTENSIONS = {"markdown": ".md", "latex": ".tex", "csv": ".csv", "json": ".json"}
FORMATS = tuple(EXTENSIONS)
LAYOUTS = ("grid", "tidy")


def read_format(format: object) -> str:
    return choose("format", format, FORMATS)


def read_layout(layout: object, format: str) -> str:
    """The layout of a table. By default pages are grids, and data is tidy."""
    if layout is None:
        return "tidy" if format in ("csv", "json") else "grid"
    layout = choose("layout", layout, LAYOUTS)
    if (layout, format) == ("grid", "json"):
        raise TablegenError("the format json has no layout 'grid'; use tidy, or the format csv")
    return layout
