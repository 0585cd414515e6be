"""A row with too few entries or too many: which they are, and where the others belong."""

from itertools import accumulate

from tablegen.audit.arrays.shapes import Line
from tablegen.audit.arrays.sizing import Sizing
from tablegen.audit.printed import PrintedCell, PrintedCells
from tablegen.audit.table_audit import Judged
from tablegen.audit.verdicts import judge

_MISSING = "(missing)"


def mended(
    line: Line, sizing: Sizing, judged: Judged
) -> tuple[list[PrintedCell], list[PrintedCell], str]:
    """The row with its sizes, the entries that are left over, and the fault in words."""
    cells, columns = line.cells, line.columns
    count = min(len(cells), len(columns))
    from_left, from_right = (
        [sizing.sized(a, line.row, b) for a, b in zip(cells[part], columns[part], strict=True)]
        for part in (slice(count), slice(-count, None))
    )
    # The gap is where it leaves the most entries right, on both its sides.
    pairs = zip(from_left, from_right, strict=True)
    gains = (_fit(left, line, judged) - _fit(right, line, judged) for left, right in pairs)
    merits = [0, *accumulate(gains)]
    gap = count - merits[::-1].index(max(merits))
    extra = list(cells[gap : gap + len(cells) - count])
    near = cells[min(gap, len(cells) - 1)]
    hole = near._replace(text=_MISSING, span=None, column=-1)
    holes = [sizing.sized(hole, line.row, at) for at in columns[gap : gap + len(columns) - count]]
    difference = len(extra or holes)
    fault = (
        f"the row at line {cells[0].line}, for size {sizing.down.values[line.row]}, has "
        f"{'1 entry' if difference == 1 else f'{difference} entries'} too "
        f"{'many' if extra else 'few'}: {len(cells)}, where its place calls for {len(columns)}. "
    )
    if extra:
        fault += (
            f"It fits best without the {near.text} at line {near.line}, column {near.column + 1}"
        )
    else:
        fault += f"It fits best with one missing for size {sizing.across.values[columns[gap]]}"
    return [*from_left[:gap], *holes, *from_right[gap:]], extra, fault


def _fit(cell: PrintedCell, line: Line, judged: Judged) -> int:
    series = [
        (PrintedCells.of([cell]), part, width, choice)
        for (labels, part, width), choice in judged.series.items()
        if labels == line.labels and 0 not in cell.sizes
    ]
    entries = list(judged.convention.entries(series))
    return -sum(finding.is_wrong for finding in judge(entries, judged.is_strict))
