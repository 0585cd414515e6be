"""A request for a table, read and checked before anything is computed."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.core.design import Given
from tablegen.core.errors import choose
from tablegen.core.levels import read_levels
from tablegen.core.null import Sizes
from tablegen.core.registry import find_statistic
from tablegen.core.rule import METHODS, Rule


class Request(NamedTuple):
    rule: Rule
    sizes: Sequence[Sizes]
    levels: Sequence[Fraction]
    method: str

    @property
    def cell_count(self) -> int:
        return len(self.sizes) * len(self.levels)


def read_request(
    name: object, sizes: Given, alpha: object, alternative: object, method: object
) -> Request:
    statistic, levels = find_statistic(name), read_levels(alpha)
    rule, method = Rule(statistic, alternative), choose("method", method, METHODS)
    return Request(rule, rule.design.read_table(rule.name, sizes, len(levels)), levels, method)
