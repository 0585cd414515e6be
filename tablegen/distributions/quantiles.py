"""Lower critical indices for many sizes, by inversion. Levels that lie near share their terms."""

from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from tablegen.core.null import Doubles, Integers, Proposals
from tablegen.distributions.arithmetic import DOUBLES
from tablegen.distributions.inversion import Product, Series

_ROWS = 500  # Sizes that are inverted together; their arrays stay in the cache.
_WIDEST = 2.2  # standard deviations. A tail d from the tilt's own has exp(d²/2) times the error.


def normal_depths(levels: Doubles) -> Doubles:
    return np.array([-NormalDist().inv_cdf(min(level, 0.5)) for level in levels])


def lower_quantiles(product: Product, levels: Doubles) -> Proposals:
    """Levels past one half are left to the single distributions."""
    count, levels = len(product.span), np.minimum(levels, 0.5)
    depths = normal_depths(levels)
    series, proposed = Series(product, DOUBLES), Proposals.unfilled(count, len(levels))
    proposed.indices[:] = series.quantiles(depths)
    for columns in _near(depths):
        rows = np.arange(count)
        for _ in range(4):  # The first guess is seldom off; Newton's method mends it.
            parts = np.split(rows, range(_ROWS, len(rows), _ROWS))
            moved = [_try(series, part, columns, levels[columns], proposed) for part in parts]
            if not len(rows := np.concatenate(moved)):
                break
    return proposed


def _near(depths: Doubles) -> Iterator[Integers]:
    rest = np.argsort(depths)
    while len(rest):
        is_near = depths[rest] <= depths[rest[0]] + _WIDEST
        yield rest[is_near]
        rest = rest[~is_near]


def _try(
    series: Series, rows: Integers, columns: Integers, levels: Doubles, proposed: Proposals
) -> Integers:
    """Fill in the tails of these proposals, move those that are off, and give the rows of those."""
    at = rows, columns[:, None]
    indices = proposed.indices[at]
    steps = indices - (least := indices.min(axis=0))
    terms = series.terms(rows, least, steps.max(axis=0) + 2)
    (tails, inner), errors = terms.stepped(np.array([steps, steps + 1]))
    errors = errors.max(axis=0)
    wanted = np.floor(np.log(levels[:, None] / tails) / np.log(inner / tails))
    moves = np.where(inner - tails > tails * errors, np.nan_to_num(wanted), 0).astype(np.int64)
    proposed.indices[at], proposed.errors[at] = indices + moves, np.where(moves, np.nan, errors)
    proposed.tails[at], proposed.inner_tails[at] = tails, inner
    return rows[moves.any(axis=0)]
