"""Exact entries in arrays of 64-bit integers, for the tables whose numbers fit them."""

from itertools import chain, starmap
from math import lcm
from typing import Any

import numpy as np

from tablegen.core.cells import Cells
from tablegen.core.conventions import STRICT
from tablegen.core.decimals import least_places
from tablegen.core.model import Scale, Value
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
    # Flat, since thousands of tuples that stay alive would set off the garbage collector.
    scales = list(chain.from_iterable(starmap(cells.rule.null.scale, sizes)))
    offsets, steps = (scales[at :: len(Scale._fields)] for at in (2, 3))
    kinds = set(zip(map(type, offsets), map(type, steps), strict=True))
    if is_whole := kinds == {(int, int)}:
        terms: list[list[Any]] = [offsets, steps, [1] * len(sizes), [0] * len(sizes)]
    elif (int, int) in kinds:
        return {}
    else:
        flat = list(chain.from_iterable(map(_terms, offsets, steps)))
        terms = [flat[at::4] for at in range(4)]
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


def _terms(offset: Value, step: Value) -> tuple[int, int, int, int]:
    """The offset and the step over one denominator, that denominator, and the decimal places."""
    (first, below), (rise, under) = offset.as_integer_ratio(), step.as_integer_ratio()
    bottom = lcm(below, under)
    return first * (bottom // below), rise * (bottom // under), bottom, least_places(rise, under)
