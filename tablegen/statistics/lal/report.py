"""Lal's test as a result: p-values from the χ² curve, and its report."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from tablegen.core.decimals import SIZE_DIGITS, number_text
from tablegen.core.errors import TablegenError, quoted
from tablegen.core.levels import read_whole
from tablegen.core.null import Side
from tablegen.core.rule import TailLevel
from tablegen.distributions.curves import ChiSquare
from tablegen.inference import wording
from tablegen.inference.findings import PValue, Source
from tablegen.inference.read_back import counts_grid
from tablegen.inference.result import TestResult, result_with
from tablegen.render.page import NO_TEST, Column, Grid, Section, literal
from tablegen.statistics.lal import LAL
from tablegen.statistics.lal.analysis import GoodnessOfFit, lal_test

_VALUE_DIGITS = 8  # A SciPy family is fitted with numerical derivatives, which give about these.


def lal_result(
    x: object, y: object, alpha: Fraction, source: Source, trials: object = None, **options: Any
) -> TestResult:
    if trials is not None:
        if read_whole(trials) is None:
            raise TablegenError(f"--trials must be a whole number, not {quoted(trials)}")
        options["fixed"] = {**options.get("fixed", {}), "n": trials}
    fit = lal_test(x, y, **options)
    sizes, classes = fit.sizes, len(fit.expected[0])
    pvalue = _pvalue(fit.criterion, fit.freedom, alpha)
    upper = float(_curve(fit.freedom).point(Side.UPPER, TailLevel(alpha).double))
    # The curve's tail decides, and its inverse can differ from it in the last bit.
    upper = min(upper, fit.criterion) if pvalue.rejects else upper
    details: dict[str, Fraction | float] = {"freedom": fit.freedom, **dict(fit.parameters)}
    for name, own in zip("xy", fit.fits, strict=False):
        details["fit_freedom"] = own.freedom
        for kind, value in _kinds(own):
            if value is not None:
                details[f"{kind}_fit_{name}"] = value
                details[f"{kind}_pvalue_{name}"] = _pvalue(value, own.freedom, alpha).value
    parameters = ", ".join(
        f"{literal(name)} = {wording.spelled(at)}" for name, at in fit.parameters
    )
    hypothesis = f"both samples come from one {literal(fit.family)} population"
    answer = [
        f"$χ²$ = {wording.spelled(fit.criterion)} on {_degrees(fit.freedom)}, with "
        f"{wording.pvalue_phrase(pvalue, alpha)}{wording.FITTED}. "
        + wording.decision_sentence(pvalue.rejects, alpha, hypothesis.replace(" free ", " ")),
        *map(literal, fit.warnings),
    ]
    paragraphs = [
        f"{wording.samples_sentence(source, sizes)} {LAL.notation.definition} Over "
        f"{classes:,} classes, the pooled estimates for the {literal(fit.family)} family "
        f"are {parameters}.",
        f"The test rejects when $χ²$ is $≥$ {wording.spelled(upper)}.",
        "The $p$-value and the critical value are fitted, not exact: they come from the $χ²$ "
        "curve, which holds for large samples.",
    ]
    read = counts_grid(source, sizes, classes)
    grids = [_fit_grid(fit.fits, source, alpha)] if fit.fits else []
    criterion = wording.figure(fit.criterion, _VALUE_DIGITS)
    outcome: Any = fit.criterion, pvalue, None, upper, None, ChiSquare.name
    return result_with(
        *(LAL, sizes, alpha, "greater", outcome),
        warnings=tuple(fit.warnings),
        _details=tuple(details.items()),
        _figures=(criterion, pvalue.decimal(alpha, SIZE_DIGITS), None, None, None),
        _pages=(
            Section(LAL.notation.title, answer, [read]),
            Section(wording.DETAILS, paragraphs, grids),
        ),
    )


def _curve(freedom: int) -> ChiSquare:
    return ChiSquare(Fraction(freedom), Fraction(2 * freedom))


def _pvalue(value: float, freedom: int, alpha: Fraction) -> PValue:
    return PValue.fitted(_curve(freedom).tail(Side.UPPER, Fraction(max(value, 0))), False, alpha)


def _degrees(freedom: int) -> str:
    return f"{freedom:,} degree{'s' * (freedom != 1)} of freedom"


def _kinds(fit: GoodnessOfFit) -> list[tuple[str, float | None]]:
    return [("partitioned", fit.partitioned), ("own", fit.own)]


def _fit_grid(fits: Sequence[GoodnessOfFit], source: Source, alpha: Fraction) -> Grid:
    rows = []
    for name, fit in zip(source.names, fits, strict=True):
        for kind, value in _kinds(fit):
            texts = [NO_TEST, NO_TEST]
            if value is not None:
                pvalue = _pvalue(value, fit.freedom, alpha)
                shown = "< " * pvalue.is_bound + number_text(pvalue.decimal(alpha, 4))
                texts = [f"{value:.4f}", shown]
            rows.append((literal(name), kind, *texts))
    heads = ["Sample", "Fit", "$χ²$", "$p$"]
    columns = [
        Column(head, cells, flush_left=head != "$χ²$")
        for head, cells in zip(heads, zip(*rows, strict=True), strict=True)
    ]
    note = (
        "A small $p$ tells against the family. The partitioned figure is that of Lal's section 5, "
        "and holds only if the samples are alike. The own figure fits the family to that sample "
        "alone, and holds in any case."
    )
    caption = f"Goodness of fit, each on {_degrees(fits[0].freedom)}"
    return Grid(caption, columns, stub=2, notes=[note], group=2)
