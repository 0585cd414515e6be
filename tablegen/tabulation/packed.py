"""Exact entries in arrays of 64-bit integers, for the tables whose numbers fit them."""

from itertools import starmap
from math import lcm

import numpy as np

from tablegen.core.cells import Cells
from tablegen.core.conventions import STRICT
from tablegen.core.decimals import least_places
from tablegen.core.model import Scale
from tablegen.core.null import NO_INDEX, Side
from tablegen.render.columns import MOST_PLACES, POWERS, Decimals, Fractions, Wholes


def packed_entries(
    cells: Cells, rows: slice, multiple: str = ""
) -> dict[Side, tuple[Wholes, Wholes]]:
    """For each tail that is printed, its entries as printed and in full, in the order of the cells.

    It is empty where they have to be worked out one by one, by ``printed_numbers``.
    """
    if cells.is_continuous or cells.conventions.digits or not cells.is_exact[rows].all():
        return {}
    sizes, width = cells.sizes[rows], len(cells.levels)
    scales = list(starmap(cells.rule.null.scale, sizes))
    _, _, offsets, steps, _ = zip(*scales, strict=True)
    is_whole = {*map(type, offsets), *map(type, steps)} == {int}
    if is_whole:
        terms = [offsets, steps, [1] * len(sizes), [0] * len(sizes)]
    elif any(scale.is_whole for scale in scales):
        return {}
    else:
        terms = list(zip(*map(_terms, scales), strict=True))
    factor, places = cells.rule.notation.multiples.get(multiple), np.array(terms.pop())
    if places.max() > MOST_PLACES:
        return {}
    terms.append(list(starmap(factor, sizes)) if factor else POWERS[places].tolist())
    if max(max(max(some), -min(some)) for some in terms) >= 2**62:
        return {}
    offset, step, bottom, unit = np.array(terms, np.int64).repeat(width, axis=1)
    packed = {}
    for side, indices in cells.indices(rows).items():
        indices = indices.ravel()
        # In doubles, and with a bit to spare for their rounding.
        if ((np.abs(offset) + step * np.abs(indices.astype(float))) * unit).max() >= 2**62:
            return {}
        tops, is_given = offset + step * indices.astype(np.int64), indices != NO_INDEX
        if is_whole:
            full = Wholes(tops, is_given)
        else:
            common = np.gcd(tops, bottom)
            full = Fractions(tops // common, is_given, bottom // common)
        printed = full
        if factor:
            printed = Wholes(np.sign(tops) * (np.abs(tops) * unit // bottom), is_given)
        elif not is_whole:
            # As in critical_decimal. A strict entry is accepted, and is rounded the other way.
            way = int(side.opposite if cells.solved_as.rule == STRICT else side)
            printed = Decimals(way * (way * tops * unit // bottom), is_given, places.repeat(width))
            if not printed.are_plain():
                return {}
        packed[side] = printed, full
    return packed


def _terms(scale: Scale) -> tuple[int, int, int, int]:
    """The offset and the step over one denominator, that denominator, and the decimal places."""
    (offset, below), (step, under) = scale.offset.as_integer_ratio(), scale.step.as_integer_ratio()
    bottom = lcm(below, under)
    return offset * (bottom // below), step * (bottom // under), bottom, least_places(step, under)
