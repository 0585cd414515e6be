"""Empty cells that do not say "no test": an unused triangle, corner or tail."""

from collections.abc import Mapping
from itertools import chain

import numpy as np

from tablegen.audit.columnar import Flags, Indices, where
from tablegen.audit.layouts.notation import is_filler, says_none
from tablegen.audit.layouts.vocabulary import Labels
from tablegen.audit.printed import PrintedCells, PrintedEntries
from tablegen.core.design import Design
from tablegen.core.null import Sizes
from tablegen.reading.numbers import is_missing

_SMALLEST_CORNER = 3


def without_unprinted(
    cells: Mapping[Labels, PrintedCells], is_grid: bool, may_be_filled: bool = True
) -> dict[Labels, PrintedCells]:
    printed = {
        (labels.alternative, labels.side)
        for labels, some in cells.items()
        if not all(_is_empty(text, labels) for text in some.texts)
    }
    kept = dict(cells)
    if is_grid and printed:
        is_unused = _is_unused(PrintedCells.joined(list(cells.values())), may_be_filled)
        parts = np.split(~is_unused, np.cumsum([len(some) for some in cells.values()]))
        kept = {a: some.take(part) for (a, some), part in zip(cells.items(), parts, strict=False)}
    return {a: some for a, some in kept.items() if some and (a.alternative, a.side) in printed}


def without_ends(entries: PrintedEntries, design: Design) -> PrintedEntries:
    """Where each number of treatments or groups has a run of sizes, which may stop anywhere."""

    def run(sizes: Sizes) -> int:
        return len(sizes) if design.lists_sizes else sizes[0]

    numbered = entries.sizes.take(entries.spelled.where(lambda one: one[1] != ""))
    last = {run(sizes): sizes for sizes in sorted(set(numbered))}
    return entries.take(entries.sizes.where(lambda sizes: sizes <= last.get(run(sizes), sizes)))


def _is_empty(text: str, labels: Labels) -> bool:
    """A dash or -1 says "no test", except in the tail that the alternative leaves out."""
    is_other_tail = (labels.alternative, labels.side) in (("less", 1), ("greater", -1))
    is_not_available = is_missing(text) and text.strip("#<")[:1].isalpha()
    return not text or is_not_available or (is_other_tail and says_none(text))


def _is_unused(cells: PrintedCells, may_be_filled: bool) -> Flags:
    """Below, each array has an element for each pair of sizes ``a`` and ``b``, in rising order."""
    firsts, seconds = np.fromiter(chain.from_iterable(cells.sizes), np.int64).reshape(-1, 2).T
    base = max(firsts.max(), seconds.max()) + 1
    pairs, pair_of = np.unique(firsts * base + seconds, return_inverse=True)
    a, b = np.divmod(pairs, base)

    def has(flags: Flags) -> Flags:
        return np.bincount(pair_of[flags], minlength=len(pairs)) > 0

    is_none = where(says_none, cells.texts)
    is_zero = ~is_none & (may_be_filled and where(is_filler, cells.texts))
    marked, numbered = has(is_none & cells.texts.astype(bool)), has(~is_none & ~is_zero)
    zeros = has(is_zero) & ~numbered
    figures = numbered | zeros
    mirror = np.searchsorted(pairs, b * base + a) % len(pairs)
    has_mirror = pairs[mirror] == b * base + a
    unused = np.zeros(len(pairs), bool)
    for half in (a > b, a < b):
        mirrored, empty = half & has_mirror & numbered[mirror], half & ~figures
        is_zeroed = not numbered[half].any() and 5 * zeros[half].sum() >= 4 * half.sum()
        if not (figures | marked)[half].any():
            unused |= half
        elif mirrored.sum() > 2 and is_zeroed:
            unused |= half  # An array that was filled with zeros.
        elif mirrored.any() and 5 * figures[mirrored].sum() <= mirrored.sum():
            # Where the sizes down and across differ, only the cells with a mirror may be left out.
            unused |= empty & has_mirror if figures[half].any() else empty
    diagonal = a == b
    if unused.any() and diagonal.sum() > 2 and not (figures | marked)[diagonal].any():
        unused |= diagonal  # Equal sizes may have a table of their own.
    used = ~unused
    ends_in_zero = pairs[zeros].max(initial=-1) == pairs[used].max(initial=-1)
    corner = _cut_corner(a, b, used, numbered if ends_in_zero else figures)
    return (unused | corner | _off_band(a, b, used, figures, marked))[pair_of]


def _cut_corner(a: Indices, b: Indices, used: Flags, numbered: Flags) -> Flags:
    """Where a table stops short of its largest sizes. Only small samples really have no test."""
    # How far the numbers reach, in a pair's own row and those below.
    reach = np.maximum.accumulate((b * numbered)[::-1])[::-1][np.searchsorted(a, a)]
    corner: Flags = used & (b > reach) & numbered.any()
    total = (a + b)[numbered].max(initial=0)
    past_total = corner & (a + b > total)
    # Where it stops at a total size, a blank within that total is an entry that was lost.
    if past_total.any() and 4 * (corner & ~past_total).sum() <= numbered[a + b == total].sum():
        corner = past_total
    is_corner = corner.sum() >= _SMALLEST_CORNER and np.ptp(a[corner]) and np.ptp(b[corner])
    return corner & bool(is_corner)


def _off_band(a: Indices, b: Indices, used: Flags, numbered: Flags, marked: Flags) -> Flags:
    """Where a table is only for sizes that differ by so much at most."""
    gaps = abs(a - b)
    gap = gaps[numbered].max(initial=0)
    edge, beyond = used & (gaps == gap), used & (gaps > gap)
    is_evident = len(set(np.minimum(a, b)[edge])) > _SMALLEST_CORNER and numbered[edge].all()
    off_band: Flags = beyond & bool(is_evident and not marked[beyond].any())
    return off_band
