"""From a request to a plot."""

from collections.abc import Iterator
from itertools import tee
from typing import TYPE_CHECKING

from tablegen.critical import EXACT, METHODS, Rule
from tablegen.errors import TablegenError, choose, quoted
from tablegen.levels import LevelLike, read_level
from tablegen.plotting.law_picture import law_picture
from tablegen.plotting.sizes import true_sizes
from tablegen.render.extras import require_extra
from tablegen.sizes import SizesLike, equal_pairs, read_spans, size_pairs
from tablegen.statistics import find_statistic

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_CELLS = 40_000


def plot(
    statistic: str,
    n1: SizesLike,
    n2: SizesLike | None = None,
    alpha: LevelLike = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
) -> "Figure":
    """A matplotlib figure. The arguments are those of ``table``, with one level.

    One pair of sizes gives the null law, with its fitted curve and rejection region. Several give
    a map of true size ÷ alpha: for the exact critical values, or with ``method="fitted"`` for the
    curve's.
    """
    found, level = find_statistic(statistic), read_level(alpha)
    rule = Rule(found, found.read_alternative(alternative))
    method = choose("method", method, METHODS)
    if n2 is None:
        n1, n2 = tee(n1) if isinstance(n1, Iterator) else (n1, n1)
    spans = read_spans(n1, found.admitted[0]), read_spans(n2, found.admitted[1])
    pairs = (equal_pairs if found.needs_equal_sizes else size_pairs)(*spans, 1)
    if not pairs:
        raise found.unequal_sizes(f"n1 = {quoted(n1)} with n2 = {quoted(n2)}")
    if len(pairs) > MOST_CELLS:
        raise TablegenError(
            f"the map would have {len(pairs):,} cells, past the limit of {MOST_CELLS:,}; "
            f"use shorter ranges or larger steps"
        )
    require_extra("plot")
    from tablegen.plotting.drawing import draw_law, draw_map  # Loads matplotlib.

    if len(pairs) == 1:
        return draw_law(rule, law_picture(rule, pairs[0], level, method))
    sizes = true_sizes(rule, pairs, level, method == "fitted")
    return draw_map(rule, pairs, sizes, level, "fitted" if method == "fitted" else EXACT)
