"""The result of a test on data, and its report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from tablegen.decimals import level_number
from tablegen.render.page import Section
from tablegen.render.records import Field, Records
from tablegen.render.report import Report
from tablegen.statistics import Value


@dataclass(frozen=True, kw_only=True)
class TwoSampleResult(Report):
    """A test of two samples. ``statistic`` is its value, and ``name`` says which test it is.

    It rejects exactly when ``pvalue`` ≤ ``alpha``, and exactly when ``statistic`` is ≤ ``lower``
    or ≥ ``upper``. ``estimate`` and ``interval`` are for the shift x − y, where the test gives one.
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
    missing: tuple[int, int] = (0, 0)
    warnings: tuple[str, ...]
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
            "statistic": str, "n1": int, "n2": int,
            "value": int if isinstance(self.statistic, int) else float,
            "pvalue": float, "alpha": float, "alternative": str, "reject": bool, "method": str,
            "estimate": float, "interval_low": float, "interval_high": float,
        }  # fmt: skip
        value, pvalue, *shift = self._figures
        test = level_number(self.alpha), self.alternative, self.reject, self.method
        return Records(columns, [(self.name, self.n1, self.n2, value, pvalue, *test, *shift)])
