"""Matched samples are taken in their order. These are the signs that it would be wrong."""

from collections.abc import Sequence
from itertools import combinations

from tablegen.core.errors import TablegenError, folded, quoted
from tablegen.reading.frame import Frame
from tablegen.reading.roles import Reading
from tablegen.reading.signs import may_name_rows


def check_order(readings: Sequence[Reading], matched: str) -> None:
    _refuse_other_names(readings, matched)
    if readings[1:]:
        _refuse_other_gaps([reading.frame for reading in readings if reading.frame], matched)


def _refuse_other_names(readings: Sequence[Reading], matched: str) -> None:
    """Each sample may have its own names: first in its file, or twice under one heading."""
    named = [
        (frame, column)
        for samples, _, frame in readings
        for column in (frame.columns if frame else ())
        if frame and may_name_rows(frame.texts(column))
        if not any(column.position in sample.positions[:1] for sample in samples)
    ]
    for (frame, column), (other, twin) in combinations(named, 2):
        are_first = (column, twin) == (frame.columns[0], other.columns[0])
        are_alike = folded(column.heading) == folded(twin.heading) != ""
        if not (are_alike if frame is other else are_first):
            continue
        ours = [row.text(column.position) for row in frame.rows()]
        theirs = [row.text(twin.position) for row in other.rows()]
        differing = [pair for pair in zip(ours, theirs, strict=False) if pair[0] != pair[1]]
        if differing and not set(ours).isdisjoint(theirs):
            one, two = map(quoted, differing[0])
            raise TablegenError(
                f"the rows of {frame.sheet.name} have other names or another order than their "
                f"partners: {one} meets {two}; put each {matched} in one row"
            )


def _refuse_other_gaps(frames: Sequence[Frame], matched: str) -> None:
    """An empty line may be a missing value, which would move all below it to other partners."""
    gaps = [{at: row.line for at, row in enumerate(a.rows()) if row.follows_gap} for a in frames]
    for frame, own in zip(frames, gaps, strict=True):
        for at in (at for at in own if len(gaps) < 2 or not all(at in some for some in gaps)):
            raise TablegenError(
                f"the empty line above row {own[at]} of {frame.sheet.name} leaves the {matched}s "
                f"in doubt; write NA in it if a value is missing, or remove it"
            )
