"""The result of a test on data, and its report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from tablegen.core.decimals import level_number
from tablegen.core.model import Value
from tablegen.core.null import Sizes
from tablegen.core.sized import with_sizes
from tablegen.core.statistic import Procedure
from tablegen.inference.findings import Outcome
from tablegen.render.page import Section
from tablegen.render.records import Field, Records
from tablegen.render.report import Report


@dataclass(frozen=True, kw_only=True)
class TwoSampleResult(Report):
    """A test on data. ``statistic`` is its value, and ``name`` says which test it is.

    It rejects exactly when ``pvalue`` ≤ ``alpha``, and exactly when ``statistic`` is ≤ ``lower``
    or ≥ ``upper``. ``estimate`` and ``interval`` are for the shift x − y or the median, where the
    test gives one. Another design has its own sizes, such as ``n``, in place of n1 and n2.
    """

    name: str
    n1: int
    n2: int
    statistic: Value | float
    pvalue: float
    alpha: Fraction
    alternative: str
    reject: bool
    method: str
    lower: Value | float | None
    upper: Value | float | None
    size: float | None
    pvalue_is_bound: bool
    estimate: float | None = None
    interval: tuple[float, float] | None = None
    coverage: float | None = None
    interval_method: str | None = None
    missing: tuple[int, ...] = (0, 0)
    warnings: tuple[str, ...]
    _sizes: tuple[tuple[str, int | str], ...] = field(repr=False)
    _details: tuple[tuple[str, Fraction | float], ...] = field(repr=False)
    _figures: tuple[Field, ...] = field(repr=False)
    """The value, the p-value, the estimate and the ends of the interval, as they are printed."""
    _pages: tuple[Section, ...] = field(repr=False, compare=False)

    @property
    def details(self) -> Mapping[str, Fraction | float]:
        """Further figures that only this test has."""
        return dict(self._details)

    def _sections(self) -> list[Section]:
        return list(self._pages)

    def _records(self) -> Records:
        columns = {
            "statistic": str, **{key: type(size) for key, size in self._sizes},
            "value": int if isinstance(self.statistic, int) else float,
            "pvalue": float, "alpha": float, "alternative": str, "reject": bool, "method": str,
            "estimate": float, "interval_low": float, "interval_high": float,
        }  # fmt: skip
        value, pvalue, *estimate = self._figures
        test = level_number(self.alpha), self.alternative, self.reject, self.method
        sizes = dict(self._sizes).values()
        return Records.of_rows(columns, [(self.name, *sizes, value, pvalue, *test, *estimate)])


TestResult = TwoSampleResult


def result_with(
    test: Procedure, sizes: Sizes, alpha: Fraction, alternative: str, outcome: Outcome, **rest: Any
) -> TestResult:
    design, (value, pvalue, lower, upper, size, method) = test.design, outcome
    return with_sizes(TestResult, tuple(design.columns), "TestResult")(
        name=test.name, statistic=value, alpha=alpha, alternative=alternative, method=method,
        pvalue=pvalue.value, reject=pvalue.rejects, pvalue_is_bound=pvalue.is_bound,
        lower=lower, upper=upper, size=size, _sizes=tuple(design.record(sizes).items()),
        **design.named(sizes), **rest,
    )  # fmt: skip
