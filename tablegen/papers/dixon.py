"""Dixon (1940), recomputed: Table I, the two cases that test his χ² curve, and the two examples."""

import tomllib
from fractions import Fraction
from itertools import product
from typing import Any

from tablegen.audit.verdicts import meant_value
from tablegen.core.model import Value
from tablegen.core.null import Side
from tablegen.core.rule import TailLevel, critical_index, true_size
from tablegen.distributions.curves import ChiSquare
from tablegen.papers.figures import PRINTED_NOTE, Figure, Reproduced, as_in_print, level_in_print
from tablegen.papers.printed import DIXON_1, stored_text
from tablegen.render.page import LOST, NO_TEST, Column, Grid, Section
from tablegen.statistics.dixon import DIXON, criterion


def table_1() -> Reproduced:
    figures = [Figure.of_entry(finding, 3) for finding in DIXON_1.findings()]
    cells = {(*figure.sizes, figure.alpha): figure.cell() for figure in figures}
    ns, ms, levels = (sorted(set(keys)) for keys in zip(*cells, strict=True))
    rows = list(product(ms, levels))
    columns = [
        Column("$m$", [str(m) if alpha == levels[0] else "" for m, alpha in rows]),
        Column("$α$", [level_in_print(alpha) for _, alpha in rows]),
        *(Column(str(n), [cells.get((n, m, alpha), "") for m, alpha in rows]) for n in ns),
    ]
    notes = [
        "Reject when $C²$, rounded to three places as in the paper, is $≥$ the entry. All entries "
        f"are exact. A dash ({NO_TEST}) means that no value rejects at this level.",
        f"{PRINTED_NOTE} A double dagger ({LOST}) marks an entry that cannot be read in our copy.",
    ]
    introduction = (
        "A first sample of $n$ values divides a second of $m$ into $n + 1$ groups, of $mi$ values "
        "each. The criterion is $C² = Σ(1/(n + 1) − mi/m)²$."
    )
    caption = "Critical values of Dixon's $C²$, one-sided"
    grid = Grid(caption, columns, stub=2, spanner="$n$", notes=notes, group=len(levels))
    return Reproduced([Section(DIXON_1.title, [introduction], [grid])], figures)


class _Worksheet:
    """The figures of one case or example, each rounded as its printed counterpart is."""

    def __init__(self, n: int, m: int) -> None:
        self.n, self.m = n, m
        self.null, self.scale = DIXON.null.distribution(n, m), DIXON.null.scale(n, m)
        self.curve = ChiSquare.fitted_to(DIXON.null, (n, m))
        self.figures: list[Figure] = []
        self._labels: list[str] = []

    def exact_point(self, alpha: Fraction) -> Value:
        index = critical_index(self.null, Side.UPPER, TailLevel(alpha))
        assert index is not None
        return self.scale.value(index)

    def fitted_point(self, alpha: Fraction) -> Value:
        return self.curve.point(Side.UPPER, float(alpha))

    def exact_tail(self, value: Value) -> float:
        return true_size(self.null, {Side.UPPER: self.scale.index_from(Side.UPPER, value)})

    def fitted_tail(self, value: Value) -> float:
        return self.curve.tail(Side.UPPER, value)

    def add(
        self,
        label: str,
        printed: str,
        *,
        exact: Value | float | None = None,
        fitted: Value | float | None = None,
        alpha: Fraction | None = None,
        paper_fits: bool = False,
    ) -> None:
        """One line. The printed figure is set against the fitted one if ``paper_fits``."""
        exact_text, fitted_text = (_written_like(printed, number) for number in (exact, fitted))
        self._labels.append(label)
        cell = DIXON.name, (self.n, self.m), alpha, label.replace("$", "")
        self.figures.append(Figure(*cell, printed, exact_text, fitted_text, paper_fits))

    def grid(self, title: str, *notes: str) -> Grid:
        exact, fitted = zip(*(figure.side_by_side() for figure in self.figures), strict=True)
        columns = [Column("Figure", self._labels, flush_left=True), Column("Exact", exact)]
        if any(figure.fitted for figure in self.figures):
            columns.append(Column("From the $χ²$ curve", fitted))
        caption = f"{title}: $n = {self.n}$, $m = {self.m}$"
        differs = any(figure.agreement == "differs" for figure in self.figures)
        notes = (*notes, PRINTED_NOTE if differs else "Every figure is as printed.")
        return Grid(caption, columns, notes=notes, group=len(self.figures))


def cases_and_examples() -> Reproduced:
    paper = tomllib.loads(stored_text("dixon-cases.toml"))
    parts = [_case(number, case) for number, case in enumerate(paper["cases"], start=1)]
    parts += [_example_1(paper["example-1"]), _example_2(paper["example-2"])]
    introduction = (
        "For larger samples the paper takes $nkC²$ to be $χ²$ with $ν$ degrees of freedom, where "
        "$k$ and $ν$ match the mean and variance (eq. 12). Each figure is rounded as it is there."
    )
    grids = [grid for grid, _ in parts]
    section = Section("Dixon (1940), cases and examples", [introduction], grids)
    return Reproduced([section], [figure for _, figures in parts for figure in figures])


def _case(number: int, case: dict[str, Any]) -> tuple[Grid, list[Figure]]:
    sheet = _Worksheet(case["n"], case["m"])
    sheet.add("$nk$", case["nk"], fitted=sheet.curve.multiplier, paper_fits=True)
    sheet.add("$ν$", case["freedom"], fitted=sheet.curve.freedom, paper_fits=True)
    for threshold, printed in case["tails"]:
        value = meant_value(threshold, sheet.null, sheet.scale)
        exact, fitted = sheet.exact_tail(value), sheet.fitted_tail(value)
        sheet.add(f"$P(C² ≥ {threshold})$", printed, exact=exact, fitted=fitted)
    _add_fitted_points(sheet, "C²", 1, case["points"])
    return sheet.grid(f"Case {number}"), sheet.figures


def _example_1(example: dict[str, Any]) -> tuple[Grid, list[Figure]]:
    sheet, value = _observed(example["groups"])
    sheet.add("$C²$", example["value"], exact=value)
    for level, printed in example["points"].items():
        alpha = Fraction(level)
        label = f"$C²{level_in_print(alpha)}$"
        sheet.add(label, printed, exact=sheet.exact_point(alpha), alpha=alpha)
    return sheet.grid("Example 1", _conclusion(sheet, example, value)), sheet.figures


def _example_2(example: dict[str, Any]) -> tuple[Grid, list[Figure]]:
    sheet, value = _observed(example["groups"])
    nk = sheet.curve.multiplier
    sheet.add("$nC²$", example["n_value"], exact=sheet.n * value)
    sheet.add("$k$", example["k"], fitted=nk / sheet.n, paper_fits=True)
    sheet.add("$ν$", example["freedom"], fitted=sheet.curve.freedom, paper_fits=True)
    sheet.add("$nkC²$", example["nk_value"], fitted=nk * value, paper_fits=True)
    _add_fitted_points(sheet, "nkC²", nk, example["points"])
    exact, fitted = sheet.exact_tail(value), sheet.fitted_tail(value)
    sheet.add("$p$-value", example["tail"], exact=exact, fitted=fitted, paper_fits=True)
    return sheet.grid("Example 2", _conclusion(sheet, example, value)), sheet.figures


def _add_fitted_points(sheet: _Worksheet, name: str, factor: Value, points: dict[str, str]) -> None:
    for level, printed in points.items():
        alpha = Fraction(level)
        exact, fitted = factor * sheet.exact_point(alpha), factor * sheet.fitted_point(alpha)
        label = f"${name}{level_in_print(alpha)}$"
        sheet.add(label, printed, exact=exact, fitted=fitted, alpha=alpha, paper_fits=True)


def _observed(groups: list[int]) -> tuple[_Worksheet, Fraction]:
    return _Worksheet(len(groups) - 1, sum(groups)), criterion(groups)


def _conclusion(sheet: _Worksheet, example: dict[str, Any], value: Fraction) -> str:
    decisions = (
        f"{'' if value >= sheet.exact_point(alpha) else 'not '}significant at "
        + level_in_print(alpha)
        for alpha in map(Fraction, example["points"])
    )
    return (
        f"The groups are {', '.join(map(str, example['groups']))}. The exact $p$-value is "
        f"{as_in_print(sheet.exact_tail(value), 4)}: {' and '.join(decisions)}."
    )


def _written_like(printed: str, number: Value | float | None) -> str:
    if number is None:
        return ""
    return str(number) if "/" in printed else as_in_print(number, len(printed.partition(".")[2]))
