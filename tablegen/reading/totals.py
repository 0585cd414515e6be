"""Values at the end of a sample that are its sum, mean or count, with no label to say so.

Each match has a rough chance of arising among true observations: that of hitting one figure in the
sample's range, and less where the value also lies outside that range or has more decimals.
"""

from collections.abc import Sequence
from decimal import Decimal
from itertools import product
from math import prod, sqrt
from typing import NamedTuple

import numpy as np

from tablegen.core.null import Doubles
from tablegen.reading.signs import beyond

MOST_TOTALS = 8
_LEAST_BODY = 3
_SUSPECT = 2e-3
_SURE, _SURE_OF_ONE = 2e-5, 4e-4  # One sample has no other to bear it out.
_SPREADS = ("standard deviation", "variance", "standard error")
_OBSERVED = ("median", "least value", "greatest value")


class Ending(NamedTuple):
    """A sample, and how many of its values stand below the table's only empty row."""

    values: Sequence[Decimal]
    doubles: Doubles
    apart: int

    @property
    def turned(self) -> "Ending":
        return Ending(self.values[::-1], self.doubles[::-1], 0)


class Totals(NamedTuple):
    counts: tuple[int, ...]
    kinds: tuple[str, ...]
    is_sure: bool


class _Match(NamedTuple):
    chance: float
    kinds: tuple[str, ...]
    """What each value at the end equals, or "" for nothing."""
    stands_out: bool


_NO_MATCH = _Match(5.0, (), True)


def find_totals(*samples: Ending) -> Totals | None:
    """The likeliest totals of one sample or two, unless chance explains them."""
    others = [one.doubles for one in samples[::-1]] if samples[1:] else [np.empty(0)]
    agreeing = (
        some
        for some in product(*map(_matches, samples, others))
        if all(a == b for a, b in zip(some[0].kinds, some[-1].kinds, strict=False))
    )
    best = min(agreeing, key=lambda some: prod(match.chance for match in some))
    chance = prod(match.chance for match in best)
    if chance > _SUSPECT:
        return None
    kinds = max((match.kinds for match in best), key=len)
    is_unlikely = chance <= (_SURE if samples[1:] else _SURE_OF_ONE)
    is_sure = is_unlikely and all(kinds) and all(match.stands_out for match in best)
    return Totals(tuple(len(match.kinds) for match in best), tuple(filter(None, kinds)), is_sure)


def _matches(sample: Ending, other: Doubles) -> list[_Match]:
    found = [_NO_MATCH]
    for count in range(1, min(MOST_TOTALS, len(sample.values) - _LEAST_BODY) + 1):
        body, ending = sample.doubles[:-count], sample.values[-count:]
        if np.abs(sample.doubles).max() > 1e100:  # Squares would overflow.
            break
        is_apart = sample.apart == count
        figures = _figures(body, other)
        least, greatest = figures["least value"], figures["greatest value"]
        finest = min(map(_step, sample.values[: min(len(body), 200)]))
        kinds, chances, stands_out = [], [0.1 if is_apart else 1.0], is_apart
        for value in ending:
            step, distance = _step(value), beyond(float(value), least, greatest)
            equal = (kind for kind in figures if _shows(value, figures[kind], kind == "count"))
            kind = next((kind for kind in equal if kind not in kinds), "")
            chance = min(1.0, 2 * step / (greatest - least + step))
            if kind in _OBSERVED or not kind:
                chance = max(chance, 0.5) if kind else 10
            elif distance > 1 or step < finest:
                chance, stands_out = chance / (1000 if distance > 1 else 10), True
            elif distance:
                chance /= 10
            kinds.append(kind)
            chances.append(chance * (3 if len(kinds) > 1 else 1))
        if kinds[0] and kinds[0] not in _SPREADS:  # A spread follows a mean or a sum.
            found.append(_Match(prod(chances), tuple(kinds), stands_out))
    return found


def _figures(body: Doubles, other: Doubles) -> dict[str, float]:
    deviation = float(body.std(ddof=1))
    with np.errstate(invalid="ignore"):  # The other sample may hold both infinities.
        grand, subtotalled = (body.sum() + part.sum() for part in (other, other[:-1]))
    return {
        "sum": body.sum(),
        "count": len(body),
        "mean": body.mean(),
        **dict(zip(_SPREADS, (deviation, deviation**2, deviation / sqrt(len(body))), strict=True)),
        "grand total": grand,
        "total of the sums": subtotalled,
        **dict(zip(_OBSERVED, (float(np.median(body)), body.min(), body.max()), strict=True)),
    }


def _step(value: Decimal) -> float:
    """A unit in the last place that was typed."""
    return max(10.0 ** int(value.as_tuple().exponent), 1e-12 * abs(float(value)), 1e-300)


def _shows(value: Decimal, figure: float, is_exact: bool) -> bool:
    return abs(float(value) - figure) <= (0 if is_exact else 0.501 * _step(value))
