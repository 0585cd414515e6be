"""The sheets of an xlsx workbook."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from io import BytesIO
from typing import Any

from tablegen.core.errors import TablegenError, quoted
from tablegen.reading.cells import Row, Sheet, trimmed
from tablegen.reading.numbers import RECOMPUTE
from tablegen.reading.quantities import CURRENCY

MOST_UNPACKED = 100_000_000
MOST_CELLS = 5_000_000

_FORMAT_UNIT = re.compile(rf"%|{CURRENCY}")
_LOCALE = re.compile(r"\[\$([^\]-]*)[^\]]*\]|_.")

_Place = tuple[int, int]
"""A line, counted from 1, and a position in it, counted from 0."""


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
        is_stale = _asks_to_be_computed(archive)
    room = MOST_CELLS
    with closing(_load(data, data_only=False)) as book:
        tabs = [tab for tab in book.sheetnames if _is_visible(book[tab])]
        for sheet in book.worksheets:
            texts: dict[int, list[str]] = {}
            units: dict[int, list[str]] = {}
            formulas: set[_Place] = set()
            for line, cells in _lines(sheet):
                room -= len(cells) + 1
                if room < 0:
                    raise TablegenError(
                        f"{name} spreads over more than {MOST_CELLS:,} cells; save it as CSV"
                    )
                texts[line] = [cell_text(getattr(cell.value, "text", cell.value)) for cell in cells]
                if any(shown := [_format_unit(cell.number_format or "") for cell in cells]):
                    units[line] = shown
                formulas.update((line, i) for i, cell in enumerate(cells) if cell.data_type == "f")
            place = name if len(book.worksheets) == 1 else f"sheet {quoted(sheet.title)} of {name}"
            results = _results(data, sheet.title, formulas) if formulas else {}
            remarks = _put_results(texts, formulas, results, is_stale, place)
            rows: list[Row] = []
            for line, found in texts.items():
                if any(found):
                    follows_gap = line - 1 > (rows[-1].line if rows else 0)
                    rows.append(Row(line, found, follows_gap, units=units.get(line, ())))
            if rows:
                tab = tabs.index(sheet.title) + 1 if sheet.title in tabs else None
                yield Sheet(place, rows.__iter__, remarks=remarks, title=sheet.title, tab=tab)


def _results(data: bytes, title: str, formulas: set[_Place]) -> dict[_Place, str]:
    """The stored result of each formula that has one."""
    with closing(_load(data, data_only=True)) as book:
        return {
            (line, position): cell_text(cell.value)
            for line, cells in _lines(book[title])
            for position, cell in enumerate(cells)
            if (line, position) in formulas and (cell.value is not None or cell.data_type != "n")
        }


def _put_results(
    texts: dict[int, list[str]],
    formulas: set[_Place],
    results: dict[_Place, str],
    is_stale: bool,
    source: str,
) -> tuple[str, ...]:
    """A formula that was never computed stays a formula, so that it passes for no blank or 0."""
    zeros = {place for place, result in results.items() if result == "0"}
    # Programs that cannot compute store 0 for every formula.
    is_all_zero = len(zeros) == len(results)
    if is_stale and is_all_zero:
        results, zeros = {}, set()
    for (line, position), result in results.items():
        texts[line][position] = result
    doubtful = zeros if is_stale or (is_all_zero and len(zeros) > 1) else set()
    return tuple(
        f"the formula in row {min(places)[0]}, column {min(places)[1] + 1} of {source} {state}"
        f"{f', like {len(places) - 1:,} more' * (len(places) > 1)}; {RECOMPUTE}"
        for places, state in [
            (formulas - results.keys(), "was never computed"),
            (doubtful, "holds 0, and may never have been computed"),
        ]
        if places
    )


def _asks_to_be_computed(archive: zipfile.ZipFile) -> bool:
    """openpyxl cannot tell, since it takes a missing ``fullCalcOnLoad`` for true."""
    from defusedxml.ElementTree import fromstring

    parts = (part for part in archive.namelist() if re.search(r"(^|/)workbook\d*\.xml$", part))
    settings = (found for part in parts for found in fromstring(archive.read(part)))
    return any(setting.get("fullCalcOnLoad") in ("1", "true") for setting in settings)


@lru_cache(maxsize=256)
def _format_unit(number_format: str) -> str:
    """The currency or per cent sign that a number format shows.

    >>> [_format_unit(format) for format in ("0.0%", "[$€-407] 0.00", "[$-409]0.00", '"$"0')]
    ['%', '€', '', '$']
    """
    found = _FORMAT_UNIT.search(_LOCALE.sub(r"\1", number_format))
    return found[0] if found else ""


def _is_visible(sheet: Any) -> bool:
    return bool(getattr(sheet, "sheet_state", "visible") == "visible")


def _load(data: bytes, data_only: bool) -> Any:
    from openpyxl import load_workbook  # Slow to load.

    return load_workbook(BytesIO(data), read_only=True, data_only=data_only, keep_links=False)


def _lines(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # Many programs declare the wrong ones.
    return enumerate(sheet.iter_rows(), 1)
