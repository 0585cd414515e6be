"""Sets of sample sizes at which a statistic is exact."""

from collections.abc import Callable
from dataclasses import dataclass

from tablegen.laws.law import Pair
from tablegen.sizes import LARGEST_SIZE


@dataclass(frozen=True)
class Within:
    """A limit on both sizes."""

    n1: int = LARGEST_SIZE
    n2: int = LARGEST_SIZE

    def __contains__(self, pair: Pair) -> bool:
        return pair[0] <= self.n1 and pair[1] <= self.n2

    def __str__(self) -> str:
        limits = (("n1", self.n1), ("n2", self.n2))
        parts = [f"{name} ≤ {most:,}" for name, most in limits if most < LARGEST_SIZE]
        return " and ".join(parts) or "every size"


@dataclass(frozen=True)
class Where:
    """A limit that is a condition on the two sizes."""

    text: str
    holds: Callable[[int, int], bool]

    def __contains__(self, pair: Pair) -> bool:
        return self.holds(*pair)

    def __str__(self) -> str:
        return self.text


Limit = Within | Where
EVERY_SIZE = (Within(),)
