"""Curves that stand in for a null distribution.

SciPy is imported where it is used, because it takes longer to load than most requests to serve.
"""

from fractions import Fraction
from math import erfc, isnan, sqrt
from statistics import NormalDist
from typing import ClassVar, Self

from tablegen.core.model import Curve, DegenerateCurveError, NullModel
from tablegen.core.null import Side, Sizes


class MomentCurve(Curve):
    """A curve that has the statistic's mean and variance."""

    def __init__(self, mean: Fraction, variance: Fraction) -> None:
        if variance == 0:
            raise DegenerateCurveError("the statistic has only one value")
        self.mean, self.variance = mean, variance

    @classmethod
    def fitted_to(cls, null: NullModel, sizes: Sizes) -> Self:
        moments = null.moments(*sizes)
        assert moments is not None
        return cls(*moments)


class Normal(MomentCurve):
    """For counts, with a continuity correction of one half."""

    name = "normal"
    title = "the normal curve with a continuity correction"
    gives_whole_steps = True
    correction: ClassVar[Fraction] = Fraction(1, 2)

    def tail(self, side: Side, value: int | Fraction) -> float:
        distance = side * (value - self.mean) - self.correction
        return erfc(distance / sqrt(2 * self.variance)) / 2

    def point(self, side: Side, level: float) -> Fraction:
        return self.uncorrected_point(side, level) + side * self.correction

    def uncorrected_point(self, side: Side, level: float) -> Fraction:
        """Mean ± z·σ."""
        return self.mean - side * Fraction(NormalDist().inv_cdf(level) * sqrt(self.variance))


class UncorrectedNormal(Normal):
    title = "the normal curve, with no continuity correction"
    correction = Fraction(0)


class ChiSquare(MomentCurve):
    """``multiplier`` times the value is χ² on ``freedom`` degrees: Dixon (1940), eq. 11–12."""

    name = "chi-square"
    title = "Dixon's $χ²$ curve"

    def __init__(self, mean: Fraction, variance: Fraction) -> None:
        super().__init__(mean, variance)
        self.multiplier = 2 * mean / variance
        self.freedom = self.multiplier * mean

    def tail(self, side: Side, value: int | Fraction) -> float:
        from scipy.special import gammainc, gammaincc

        integral = gammaincc if side is Side.UPPER else gammainc
        return float(integral(float(self.freedom / 2), float(self.multiplier * value / 2)))

    def point(self, side: Side, level: float) -> Fraction:
        from scipy.special import gammainccinv, gammaincinv

        inverse = gammainccinv if side is Side.UPPER else gammaincinv
        return 2 * Fraction(float(inverse(float(self.freedom / 2), level))) / self.multiplier


class TypeI(MomentCurve):
    """Pearson's Type I, the beta distribution on (0, 1): Mathisen (1943), eq. 15, 22 and 23."""

    name = "type-i"
    title = "Mathisen's Pearson Type I curve"
    end = 1  # The statistic reaches K/(K − 1).

    def __init__(self, mean: Fraction, variance: Fraction) -> None:
        super().__init__(mean, variance)
        r_plus_s = mean * (1 - mean) / variance - 1
        self.r, self.s = mean * r_plus_s, (1 - mean) * r_plus_s
        if r_plus_s <= 0:
            raise DegenerateCurveError(f"its exponent r = {float(self.r):.3g} is not positive")

    def tail(self, side: Side, value: int | Fraction) -> float:
        from scipy.special import betainc, betaincc

        integral = betaincc if side is Side.UPPER else betainc
        return float(integral(float(self.r), float(self.s), min(float(value), 1.0)))

    def point(self, side: Side, level: float) -> Fraction:
        from scipy.special import betainccinv, betaincinv

        inverse = betainccinv if side is Side.UPPER else betaincinv
        point = float(inverse(float(self.r), float(self.s), level))
        if isnan(point):  # SciPy's inverse gives up at the smallest levels.
            from scipy.optimize import bisect

            point = bisect(lambda at: self.tail(side, Fraction(at)) - level, 0, 1, xtol=1e-17)
        return Fraction(point)
