"""Which distributions are cheap enough to count for a mere guess at what a table is."""

from collections.abc import Iterable
from math import prod

from tablegen.core.null import Sizes
from tablegen.core.rule import Rule

_FEW_STEPS = 3_000_000  # A tenth of a second, or so.
_FEWEST_SIZES = 4


def cost(sizes: Sizes) -> int:
    """It ranks cells whatever their statistic: the product of the sizes, or n²."""
    return prod(sizes) if len(sizes) > 1 else sizes[0] ** 2


def is_quick(rule: Rule, sizes: Sizes) -> bool:
    """Only a statistic with a second limit is ever slow at small sizes."""
    return rule.statistic.further is None or rule.design.joint_steps(sizes) <= _FEW_STEPS


def affordable(rule: Rule, cells: Iterable[Sizes]) -> list[Sizes]:
    """The quick ones, or else the least slow, of sizes within the limit of the method auto."""
    ranked = enumerate(sorted(set(cells), key=rule.design.joint_steps))
    return [sizes for rank, sizes in ranked if rank < _FEWEST_SIZES or is_quick(rule, sizes)]
