"""The works that an appendix cites."""

from collections.abc import Iterable
from typing import NamedTuple

from tablegen.render.page import emphasis
from tablegen.statistics import Statistic


class Work(NamedTuple):
    cited: str
    authors: str
    year: int
    details: str

    def __str__(self) -> str:
        return f"{self.authors} ({self.year}). {self.details}."


def _annals(title: str, volume: int) -> str:
    return f"{title}. {emphasis('Annals of Mathematical Statistics')} {volume}"


_SAME = "two samples are from the same population"
_DIXON = Work(
    "Dixon",
    "Dixon, W. J.",
    1940,
    _annals(f"A criterion for testing the hypothesis that {_SAME}", 11),
)
_WORKS = {
    "cvm": Work(
        *("Anderson", "Anderson, T. W.", 1962),
        _annals("On the distribution of the two-sample Cramér–von Mises criterion", 33),
    ),
    "dixon": _DIXON,
    "empty-cells": _DIXON,
    "ks": Work(
        *("Smirnov", "Smirnov, N. V.", 1939),
        "On the estimation of the discrepancy between empirical curves of distribution for two "
        f"independent samples. {emphasis('Bulletin Mathématique de l’Université de Moscou')} 2",  # noqa: RUF001
    ),
    "mann-whitney": Work(
        *("Mann and Whitney", "Mann, H. B., and Whitney, D. R.", 1947),
        _annals(
            "On a test of whether one of two random variables is stochastically larger than the "
            "other",
            18,
        ),
    ),
    "mathisen": Work(
        *("Mathisen", "Mathisen, H. C.", 1943),
        _annals(f"A method of testing the hypothesis that {_SAME}", 14),
    ),
    "median": Work(
        *("Mood", "Mood, A. M.", 1950),
        f"{emphasis('Introduction to the Theory of Statistics')}. McGraw-Hill",
    ),
    "mood-d2": _DIXON,
    "potthoff": Work(
        *("Potthoff", "Potthoff, R. F.", 1962),
        "Comparing the medians of two symmetrical populations. Institute of Statistics Mimeo "
        "Series 316",
    ),
    "rank-sum": Work(
        *("Wilcoxon", "Wilcoxon, F.", 1945),
        f"Individual comparisons by ranking methods. {emphasis('Biometrics Bulletin')} 1",
    ),
    "runs": Work(
        *("Wald and Wolfowitz", "Wald, A., and Wolfowitz, J.", 1940),
        _annals(f"On a test whether {_SAME}", 11),
    ),
}


def source_of(statistic: Statistic) -> Work | None:
    """A member of a family, such as mathisen-8, has the family's source."""
    return _WORKS.get(statistic.name) or _WORKS.get(statistic.name.partition("-")[0])


def references(statistics: Iterable[Statistic]) -> list[str]:
    return sorted({str(work) for work in map(source_of, statistics) if work})
