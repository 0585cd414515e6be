"""Mann and Whitney (1947), Table I, recomputed in its own layout."""

from tablegen.core.null import Side
from tablegen.core.rule import rule_for
from tablegen.papers.figures import PRINTED_NOTE, Figure, Reproduced, as_in_print
from tablegen.papers.printed import MANN_WHITNEY_1
from tablegen.render.page import Cell, Column, Grid, Section
from tablegen.tabulation.probabilities import tail_to_middle

_LARGER_SIZES = range(3, 9)
_INTRODUCTION = (
    "The samples have $m$ and $n$ values, and $U$ counts the pairs of one value from each in which "
    "the first sample's is the greater. An entry is the probability of a $U$ no larger than that "
    "of its row."
)


def table_1() -> Reproduced:
    rule, figures, grids = rule_for("mann-whitney"), list[Figure](), []
    printed = {(one.cell.sizes, int(one.value)): one.cell.text for one in MANN_WHITNEY_1.entries()}
    for n in _LARGER_SIZES:
        block = [
            [
                Figure(
                    rule.name,
                    (m, n),
                    None,
                    f"P(U ≤ {u})",
                    printed.get(((m, n), int(u))),
                    as_in_print(tail, 3),
                )
                for u, tail in tail_to_middle(rule, (m, n), Side.LOWER)
            ]
            for m in range(1, n + 1)
        ]
        figures += (figure for column in block for figure in column)
        rows = len(block[-1])
        columns = [Column("$U$", list(map(str, range(rows))))]
        for m, column in enumerate(block, start=1):
            cells: list[Cell] = [figure.cell() for figure in column]
            columns.append(Column(str(m), cells + [""] * (rows - len(cells))))
        is_held = block[0][0].printed is not None
        note = PRINTED_NOTE if is_held else "Our copy lacks this block, so it is not compared."
        caption = f"Probability of $U$ or less, for $n = {n}$"
        grids.append(
            Grid(caption, columns, spanner="$m$", notes=[f"All entries are exact, rounded. {note}"])
        )
    return Reproduced([Section(MANN_WHITNEY_1.title, [_INTRODUCTION], grids)], figures)
