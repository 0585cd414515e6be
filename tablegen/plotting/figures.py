"""From a request to a plot."""

from typing import TYPE_CHECKING

from tablegen.core.cells import read_request
from tablegen.core.errors import TablegenError
from tablegen.core.levels import LevelLike, read_level
from tablegen.core.registry import keyed_sizes
from tablegen.core.rule import EXACT
from tablegen.core.sizes import SizesLike
from tablegen.plotting.picture import picture_of
from tablegen.plotting.sizes import true_sizes
from tablegen.render.extras import require_extra

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_CELLS = 40_000


def plot(
    statistic: str,
    n1: SizesLike | None = None,
    n2: SizesLike | None = None,
    alpha: LevelLike = 0.05,
    *,
    alternative: str | None = None,
    method: str = "auto",
    **sizes: SizesLike,
) -> "Figure":
    """A matplotlib figure. The arguments are those of ``table``, with one level.

    One cell gives the null distribution, with its fitted curve and rejection region. Several give
    a map of true size ÷ alpha: for the exact critical values, or with ``method="fitted"`` for the
    curve's.
    """
    given, level = keyed_sizes(statistic, (n1, n2), sizes), read_level(alpha)
    rule, cells, _, method, _ = read_request(statistic, given, level, alternative, method)
    if len(cells) > MOST_CELLS:
        raise TablegenError(
            f"the map would have {len(cells):,} cells, past the limit of {MOST_CELLS:,}; "
            f"use shorter ranges or larger steps"
        )
    require_extra("plot")
    from tablegen.plotting.drawing import draw_distribution, draw_map  # Loads matplotlib.

    if len(cells) == 1:
        return draw_distribution(rule, picture_of(rule, cells[0], level, method))
    found = true_sizes(rule, cells, level, method == "fitted")
    return draw_map(rule, cells, found, level, "fitted" if method == "fitted" else EXACT)
