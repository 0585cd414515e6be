"""From a request to a plot."""

from typing import TYPE_CHECKING

from tablegen.critical import EXACT, METHODS, Rule
from tablegen.errors import TablegenError, choose
from tablegen.levels import LevelLike, read_level
from tablegen.plotting.law_picture import law_picture
from tablegen.plotting.sizes import true_sizes
from tablegen.render.extras import require_extra
from tablegen.sizes import SizesLike
from tablegen.statistics import find_statistic
from tablegen.tabulation import read_pairs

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
    pairs = read_pairs(found, n1, n2, 1)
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
