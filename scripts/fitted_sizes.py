"""Print how the true size of a fitted critical value compares with its level.

The first table follows the edge of each exact region, past which the method auto fits. The second
has examples for statistics that are exact at every size. Names of statistics after the command
choose among the rows. Each cell's own figures go to standard error.
"""

import sys
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from tablegen.core.decimals import level_text
from tablegen.core.fitted import Fit
from tablegen.core.levels import read_levels
from tablegen.core.null import Sizes, added
from tablegen.core.rule import Rule, rule_for
from tablegen.core.sizes import LARGEST_SIZE

LEVELS = read_levels("0.05,0.01,0.001")
Ray = Callable[[int], Sizes]
"""Sizes that grow with a whole number from 1."""


def _rising(most: int, parts: int = 1) -> list[int]:
    """About two first sizes to a factor of ten, that this many intervals admit."""
    sizes = [digit * 10**power for power in range(10) for digit in (1, 3)] + [most]
    return sorted({max((size + 1) // parts, 1) * parts - 1 for size in sizes if size <= most} - {0})


def _by_first(firsts: Iterable[int]) -> list[Ray]:
    return [partial(lambda n1, n2: (n1, n2), n1) for n1 in firsts]


def _alike(firsts: Iterable[int]) -> list[Ray]:
    """For a statistic that is the same with the samples exchanged."""
    return [*_by_first(firsts), lambda n: (n + 1, n), lambda n: (n, n)]


def _groups(growing: int, *fixed: int) -> Ray:
    return lambda n: tuple(sorted((n,) * growing + fixed, reverse=True))


_EQUAL_GROUPS = [_groups(k) for k in (2, 3, 4, 5, 6)]
_UNEQUAL_GROUPS = [(1, 1), (1, 3), (1, 1, 1), (1, 2, 2), (1, 5, 5), (2, 1), (2, 5), (1, 2, 2, 2)]
EDGES: list[tuple[str, str, list[Ray]]] = [
    ("mathisen-median", "less", _by_first(_rising(LARGEST_SIZE, 2))),
    *(
        (f"mathisen-{parts}", "greater", _by_first(_rising(LARGEST_SIZE, parts)))
        for parts in (3, 4, 5, 10, 100, 10_000, 1_000_000)
    ),
    ("dixon", "greater", _by_first(_rising(LARGEST_SIZE))),
    *(("ks", side, _alike(_rising(10_000))) for side in ("two-sided", "greater")),
    ("cvm", "greater", _alike([1, 2, 3, 5, 10, 30])),
    *(("ansari-bradley", side, _alike(_rising(300))) for side in ("less", "greater")),
    *(("ks-one-sample", side, [_groups(1)]) for side in ("two-sided", "greater")),
    ("spearman", "greater", [lambda n: (n + 1,)]),
    ("kruskal-wallis", "greater", _EQUAL_GROUPS + [_groups(*one) for one in _UNEQUAL_GROUPS]),
    ("friedman", "greater", _by_first(range(2, 9))),
    ("page", "greater", _by_first([2, 3, 5, 10, 15, 20, 30])),
]
EXAMPLES = [
    ("mann-whitney", "less", (1000, 1000)),
    ("mann-whitney", "less", (5, 40_000)),
    ("runs", "less", (10_000, 10_000)),
    ("runs", "less", (100, 1_000_000)),
    ("empty-cells", "greater", (10_000, 10_000)),
    ("empty-cells", "greater", (1_000_000_000, 10_000)),
    ("median", "less", (10_000, 10_000)),
    ("kendall", "greater", (1000,)),
    ("jonckheere", "greater", (100, 100, 100)),
]


def edge(rule: Rule, rays: list[Ray]) -> Iterator[Sizes]:
    """On each ray that leaves the exact region, a cell inside whose successor is outside."""
    for ray in rays:
        steps = range(1, LARGEST_SIZE)
        last = bisect_left(steps, True, key=lambda n: not rule.is_exact(ray(n)))
        if 0 < last < len(steps):
            yield ray(last)


def ratios(rule: Rule, sizes: Sizes) -> list[float]:
    null, scale, found = rule.distribution(sizes, LEVELS[-1]), rule.scale(sizes), []
    for alpha in LEVELS[::-1]:
        region = scale.region(*Fit(rule, sizes).ends(alpha))
        ladder = added([null.tail(*end) for end in region.items()])
        size = next(high for low, high in ladder if high - low <= alpha / 10_000)
        found.append(float(size / alpha))
    print(rule.name, sizes, *(f"{one:.4f}" for one in found[::-1]), file=sys.stderr, flush=True)
    return found[::-1]


def _print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def _chosen(name: str) -> bool:
    return name in (sys.argv[1:] or [name])


def main() -> None:
    heads = list(map(level_text, LEVELS))
    _print_row("Statistic", "Alternative", "Cells", *heads, "Greatest at")
    print("|---|---|--:|--:|--:|--:|---|")
    for name, alternative, rays in (one for one in EDGES if _chosen(one[0])):
        rule = rule_for(name, alternative)
        found = {sizes: ratios(rule, sizes) for sizes in dict.fromkeys(edge(rule, rays))}
        ends = (
            (f"{min(some):.2f}", f"{max(some):.2f}") for some in zip(*found.values(), strict=True)
        )
        worst = rule.design.spelled(max(found, key=lambda sizes: max(found[sizes])))
        spans = ("–".join(dict.fromkeys(both)) for both in ends)
        _print_row(f"`{rule.name}`", f"`{alternative}`", len(found), *spans, worst)
    print()
    _print_row("Statistic", "Sizes", *heads)
    print("|---|---|--:|--:|--:|")
    for name, alternative, sizes in (one for one in EXAMPLES if _chosen(one[0])):
        rule = rule_for(name, alternative)
        figures = (f"{ratio:.2f}" for ratio in ratios(rule, sizes))
        _print_row(f"`{name}`", rule.design.spelled(sizes), *figures)


if __name__ == "__main__":
    main()
