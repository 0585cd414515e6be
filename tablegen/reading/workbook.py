"""The sheets of an xlsx workbook."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from io import BytesIO
from itertools import repeat
from typing import Any

from tablegen.errors import TablegenError, quoted
from tablegen.reading.cells import Row, Sheet, trimmed

MOST_UNPACKED = 100_000_000
MOST_CELLS = 5_000_000


def workbook_sheets(data: bytes, name: str) -> list[Sheet]:
    """Every sheet with something in it."""
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern styles and extensions.
            return list(_sheets(data, name))
    except (TablegenError, MemoryError):
        raise
    except Exception:  # A damaged file can fail anywhere in the zip, XML and openpyxl layers.
        raise TablegenError(
            f"{name} is not an xlsx workbook that can be read; save it again as xlsx or CSV"
        ) from None


def cell_text(value: object) -> str:
    """A value as a spreadsheet shows it, without the noise in a double's last digits."""
    if value is None:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else trimmed(str(value))


def _sheets(data: bytes, name: str) -> Iterator[Sheet]:
    # zipfile stops at the size that a member declares, so the declared sizes can be trusted.
    with zipfile.ZipFile(BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            raise TablegenError(
                f"{name} unpacks to over the limit of {MOST_UNPACKED // 10**6} MB; save it as CSV"
            )
        parts = (archive.read(part) for part in archive.namelist() if "sheet" in part)
        has_formulas = any(b"<f>" in part or b"<f " in part for part in parts)
    room = MOST_CELLS
    with closing(_load(data, True)) as values, closing(_load(data, not has_formulas)) as formulas:
        for sheet in values.worksheets:
            rows: list[Row] = []
            typed = _cells(formulas[sheet.title]) if has_formulas else repeat(())
            for line, (cells, sources) in enumerate(zip(_cells(sheet), typed, strict=False), 1):
                room -= len(cells) + 1
                if room < 0:
                    raise TablegenError(
                        f"{name} spreads over more than {MOST_CELLS:,} cells; save it as CSV"
                    )
                texts = list(map(_text, cells, sources or cells))
                if any(texts):
                    rows.append(Row(line, texts, line - 1 > (rows[-1].line if rows else 0)))
            if rows:
                is_alone = len(values.worksheets) == 1
                place = name if is_alone else f"sheet {quoted(sheet.title)} of {name}"
                yield Sheet(place, rows.__iter__, title=sheet.title)


def _load(data: bytes, data_only: bool) -> Any:
    from openpyxl import load_workbook  # Slow to load.

    return load_workbook(BytesIO(data), read_only=True, data_only=data_only, keep_links=False)


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Many programs declare the wrong ones.
    yield from sheet.iter_rows()


def _text(cell: Any, source: Any) -> str:
    """A formula that was never computed stays a formula, so that it is not taken for a blank."""
    is_uncomputed = cell.value is None and cell.data_type == "n"
    return cell_text(source.value if is_uncomputed else cell.value)
