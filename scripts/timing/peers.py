"""The same jobs in SciPy and R. Each gives its seconds and answers, or None if it is missing."""

import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd

from tablegen.core.null import Side
from tablegen.distributions.band import BandDistribution

LEVELS = [0.1, 0.05, 0.025, 0.01, 0.005, 0.001]
Timed = tuple[float, list[float]] | None
Peer = Callable[[], Timed]
_FUZZ = 1 + 1e-10  # The peers work in doubles, and need this to accept a tail equal to the level.


def upper_triangle(largest: int) -> list[tuple[int, int]]:
    return [(m, n) for m in range(1, largest + 1) for n in range(m, largest + 1)]


def normal_samples(n1: int, n2: int) -> tuple[Any, Any]:
    rng = np.random.default_rng(0)
    return rng.normal(size=n1), rng.normal(0.2, size=n2)


def scipy_u(largest: int) -> Timed:
    """SciPy has no public quantile function for U; this is what its exact test uses."""
    null = import_module("scipy.stats._mannwhitneyu")._MWU
    start, answers = perf_counter(), []
    for m, n in upper_triangle(largest):
        tails = null(m, n).cdf(np.arange(m * n // 2 + 1))
        answers += (tails.searchsorted(np.array(LEVELS) * _FUZZ, "right") - 1).tolist()
    pd.DataFrame({"lower": answers})
    return perf_counter() - start, answers


def scipy_cvm() -> Timed:
    return in_scipy(
        lambda stats, x: stats.cramervonmises_2samp(*x, method="exact"), normal_samples(30, 29)
    )


def in_scipy(test: Callable[..., Any], samples: Any) -> Timed:
    """``test`` takes scipy.stats and the samples."""
    from scipy import stats

    start = perf_counter()
    result = test(stats, samples)
    return perf_counter() - start, [float(result.pvalue)]


def r_u(largest: int) -> Timed:
    return in_r(_over_triangle(largest, f"qwilcox(levels * {_FUZZ!r}, m, n) - 1"))


def r_ks(largest: int) -> Timed:
    timed = in_r(_over_triangle(largest, f"qsmirnov(1 - levels * {_FUZZ!r}, c(m, n))"))
    if timed is None:
        return None
    # R's point need not be attainable. Where no value rejects, it gives NA or 1.
    answers = []
    pairs = (pair for pair in upper_triangle(largest) for _ in LEVELS)
    for (m, n), level, point in zip(pairs, LEVELS * len(timed[1]), timed[1], strict=False):
        null = BandDistribution(m, n, is_two_sided=True)
        index = null.attainable(Side.UPPER, round(min(point, 2) * null.highest))
        is_empty = index is None or (point >= 1 and next(null.tail(Side.UPPER, index))[0] > level)
        answers.append(2 if is_empty or index is None else index / null.highest)
    return timed[0], answers


def coin() -> Timed:
    values = ", ".join(map(str, np.concatenate(normal_samples(200, 200)).round(1)))
    setup = f"suppressMessages(library(coin)); v <- c({values}); g <- factor(rep(1:2, each = 200))"
    return in_r("pvalue(wilcox_test(v ~ g, distribution = 'exact', alternative = 'less'))", setup)


def imports() -> Timed:
    start = perf_counter()
    subprocess.run([sys.executable, "-c", "import numpy, mpmath, jinja2"], check=True)
    return perf_counter() - start, []


def _over_triangle(largest: int, cell: str) -> str:
    return f"unlist(lapply(1:{largest}, function(m) lapply(m:{largest}, function(n) {cell})))"


def in_r(expression: str, setup: str = "") -> Timed:
    """R times itself, so that its start-up does not count."""
    if not shutil.which("Rscript"):
        return None
    program = (
        f"{setup}\nlevels <- c({', '.join(map(str, LEVELS))})\n"
        f"start <- Sys.time(); answers <- suppressWarnings({expression})\n"
        "seconds <- as.numeric(Sys.time() - start, units = 'secs')\n"
        "answers[is.na(answers)] <- 2; cat(format(c(seconds, answers), digits = 15))\n"
    )
    done = subprocess.run(["Rscript", "-"], input=program, capture_output=True, text=True)
    if done.returncode:  # An old R, or a package that is missing.
        print(f"R is skipped: {done.stderr.strip()}", file=sys.stderr)
        return None
    seconds, *answers = map(float, done.stdout.split())
    return seconds, answers
