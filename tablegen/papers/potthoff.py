"""Potthoff (1962): his table of differences, his test and both confidence bounds, recomputed."""

import tomllib
from fractions import Fraction

from tablegen.core.null import Side
from tablegen.inference.testing import two_sample_test
from tablegen.papers.figures import PRINTED_NOTE, Figure, Reproduced, as_in_print
from tablegen.papers.printed import stored_text
from tablegen.render.page import Column, Grid, Section
from tablegen.statistics.potthoff import POTTHOFF, unequal_spread_size

_FIVE, _ONE = Fraction(5, 100), Fraction(1, 100)


def table_1() -> Reproduced:
    from tablegen.reading.examples import example_samples  # The readers are slow to load.

    samples, paper = example_samples("potthoff"), tomllib.loads(stored_text("potthoff-1.toml"))
    ys, xs = (sorted(Fraction(str(one)) for one in values) for values in samples.values)
    pair = len(ys), len(xs)

    def figure(
        quantity: str, printed: str, value: Fraction | float, alpha: Fraction | None = None
    ) -> Figure:
        """A figure with a level comes from the normal curve."""
        text = as_in_print(value, len(printed.partition(".")[2]))
        exact, fitted = ("", text) if alpha else (text, "")
        cell = POTTHOFF.name, pair, alpha, quantity.replace("$", "")
        return Figure(*cell, printed, exact, fitted, paper_fits=bool(alpha))

    differences = [
        [
            figure(f"Y{j + 1} − X{i + 1}", printed, y - x)
            for i, (x, printed) in enumerate(zip(xs, row.split(), strict=True))
        ]
        for j, (y, row) in enumerate(zip(ys, paper["differences"], strict=True))
    ]
    columns = [Column("$Y$", [as_in_print(y, 2) for y in ys])]
    for x, column in zip(xs, zip(*differences, strict=True), strict=True):
        columns.append(Column(as_in_print(x, 2), [one.cell() for one in column]))
    note = "Each row of our copy repeats one column, which is left out here."
    table = Grid("The differences $Y − X$", columns, spanner="$X$", notes=[note])

    both = two_sample_test(POTTHOFF.name, ys, xs, _FIVE)
    less = two_sample_test(POTTHOFF.name, ys, xs, _ONE, alternative="less")
    assert both.interval is not None
    assert less.interval is not None
    point = POTTHOFF.curve.fitted_to(POTTHOFF.null, pair).point
    lines = {
        "positive": ("Positive differences, $U$", both.statistic, None),
        "w": ("$W = U/(mn)$", both.details["W"], None),
        "z": ("$z$", both.details["z"], None),
        "lower": ("Lower limit of $U$, two-sided 5%", point(Side.LOWER, 0.025), _FIVE),
        "upper": ("Upper limit of $U$, two-sided 5%", point(Side.UPPER, 0.025), _FIVE),
        "low": ("Lower end of the 95% interval", both.interval[0], _FIVE),
        "high": ("Upper end of the 95% interval", both.interval[1], _FIVE),
        "one-sided": ("Lower limit of $U$, one-sided 1%", point(Side.LOWER, 0.01), _ONE),
        "bound": ("Upper 99% confidence bound", less.interval[1], _ONE),
    }
    worked = [figure(label, paper[key], *found) for key, (label, *found) in lines.items()]  # type: ignore[arg-type]
    exact, fitted = zip(*(one.side_by_side() for one in worked), strict=True)
    size = unequal_spread_size(pair, both.lower, both.upper)  # type: ignore[arg-type]
    conclusion = (
        f"The two-sided 5% test {'rejects' if both.reject else 'does not reject'}, and the "
        f"one-sided 1% test {'does' if less.reject else 'does not'}. Were $X$ far more spread "
        f"than $Y$, the true size of the 5% test would tend to {as_in_print(size, 4)}."
    )
    columns = [
        Column("Figure", [label for label, _, _ in lines.values()], flush_left=True),
        Column("From the data", exact),
        Column("From the normal curve", fitted),
    ]
    test = Grid("The test and the bounds", columns, notes=[conclusion, PRINTED_NOTE], group=9)
    introduction = (
        f"The paper compares the medians of $m = {len(xs)}$ values $X$ and $n = {len(ys)}$ values "
        f"$Y$. Its bounds are for the median of $Y$ less that of $X$, so $Y$ is the first sample."
    )
    section = Section("Potthoff (1962), Table I", [introduction], [table, test])
    return Reproduced([section], [*(one for row in differences for one in row), *worked])
