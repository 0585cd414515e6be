"""Mathisen (1943), Tables I and II, recomputed in their own layout."""

from collections.abc import Sequence
from fractions import Fraction

from tablegen.core.null import Sizes
from tablegen.distributions.curves import Normal, TypeI
from tablegen.papers.figures import PRINTED_NOTE, Figure, Reproduced, as_in_print, level_in_print
from tablegen.papers.printed import MATHISEN_1, MATHISEN_2
from tablegen.render.page import Cell, Column, Grid, Section
from tablegen.statistics.mathisen_intervals import QUARTILE
from tablegen.statistics.mathisen_median import MATHISEN_MEDIAN

_LARGEST_COUNTED = 40  # The paper takes its limits for larger second samples from the normal curve.


def table_1() -> Reproduced:
    figures = []
    for finding in MATHISEN_1.findings():
        entry, limit = finding.entry, ""
        if entry.sizes[1] > _LARGEST_COUNTED:
            curve = Normal.fitted_to(MATHISEN_MEDIAN.null, entry.sizes)
            limit = as_in_print(curve.uncorrected_point(entry.side, float(entry.alpha)), 0)
        figures.append(Figure.of_entry(finding, 0, limit))

    pairs, points = _by_column(figures)
    columns = [
        Column("$2n + 1$", [str(n1) for n1, _ in pairs]),
        Column("$2m$", [str(n2) for _, n2 in pairs]),
        *(
            Column(f"{tail.capitalize()} {level_in_print(alpha)}", cells)
            for (tail, alpha), cells in points.items()
        ),
    ]
    notes = [
        "Levels are one-sided. Reject when $m1$ is less than the lower point, or greater than the "
        "upper one; the points themselves are accepted. The first figure is exact.",
        "Parentheses hold the paper's approximation, where it used one: the normal limit, "
        "rounded to a whole number.",
        f"{PRINTED_NOTE} Empty ones stand for a blank.",
    ]
    caption = "Mathisen's case of two intervals: percentage points of $m1$"
    introduction = (
        "Of a second sample of $2m$ values, $m1$ lie below the median of a first sample of "
        "$2n + 1$."
    )
    grid = Grid(caption, columns, stub=2, notes=notes, group=len(pairs))
    return Reproduced([Section(MATHISEN_1.title, [introduction], [grid])], figures)


def table_2() -> Reproduced:
    figures = []
    findings = MATHISEN_2.findings()
    for finding in findings:
        entry = finding.entry
        point = TypeI.fitted_to(QUARTILE.null, entry.sizes).point(entry.side, float(entry.alpha))
        figures.append(Figure.of_entry(finding, 3, as_in_print(point, 3)))

    pairs, points = _by_column(figures)
    curves = [TypeI.fitted_to(QUARTILE.null, pair) for pair in pairs]
    columns = [
        Column("$4n + 3$", [str(n1) for n1, _ in pairs]),
        Column("$4m$", [str(n2) for _, n2 in pairs]),
        Column("$n$", [str(n1 // 4) for n1, _ in pairs]),
        Column("$m$", [str(n2 // 4) for _, n2 in pairs]),
        *(Column(f"$C{level_in_print(1 - alpha)}$", cells) for (_, alpha), cells in points.items()),
        Column("$r$", [as_in_print(curve.r, 3) for curve in curves]),
        Column("$s$", [as_in_print(curve.s, 3) for curve in curves]),
    ]
    notes = [
        "Reject at the level .05 when $C ≥ C.95$, and at .01 when $C ≥ C.99$. The first figure is "
        "exact, rounded to three places as in the paper. In full, row by row: "
        f"{', '.join(str(finding.exact) for finding in findings)}.",
        "Parentheses hold the paper's approximation: the point of the Type I curve with the "
        "exponents $r$ and $s$, fitted with eq. 20 and 21 corrected.",
        PRINTED_NOTE,
    ]
    caption = "Mathisen's case of four intervals: percentage points of $C$"
    introduction = (
        "The quartiles of a first sample of $4n + 3$ values mark off four intervals, and $mi$ of a "
        "second sample of $4m$ fall in each. The criterion is $C = Σ(mi − m)²/(9m²)$."
    )
    grid = Grid(caption, columns, stub=2, notes=notes)
    return Reproduced([Section(MATHISEN_2.title, [introduction], [grid])], figures)


def _by_column(
    figures: Sequence[Figure],
) -> tuple[list[Sizes], dict[tuple[str, Fraction], list[Cell]]]:
    """The sizes of each row, and the cells under each tail and level, in the paper's order."""
    columns: dict[tuple[str, Fraction], list[Cell]] = {}
    for figure in figures:
        assert figure.alpha is not None
        columns.setdefault((figure.quantity, figure.alpha), []).append(figure.cell())
    return list(dict.fromkeys(figure.sizes for figure in figures)), columns
