"""Jobs for one sample and for two."""

from functools import partial
from typing import Any

import numpy as np

import tablegen
from tablegen.cli import main
from timing import peers
from timing.job import Answers, Job
from timing.peers import LEVELS, normal_samples, upper_triangle


def _exact(name: str, n1: Any, n2: Any) -> tablegen.Table:
    alternative = "less" if name == "mann-whitney" else None
    return tablegen.table(name, n1, n2, LEVELS, alternative=alternative, method="exact")


def _cell(name: str, n1: int, n2: int, divisor: int) -> Answers:
    """Smaller sizes keep the last digit's relation, so that odd and coprime ones stay so."""
    second = n2 // divisor if n2 % 10 == 0 else (n2 + 1) // divisor - 1
    first = second + n1 - n2 if abs(n1 - n2) < 5 else n1 if n1 < 50 else n1 // divisor
    _exact(name, first, second).to_frame()
    return list


def _table(name: str, largest: int, divisor: int) -> Answers:
    table = _exact(name, *[range(1, largest // divisor + 1)] * 2)
    table.to_frame()

    def answers() -> list[float]:
        wanted = set(upper_triangle(largest // divisor))
        cells = (cell for cell in table if (cell.n1, cell.n2) in wanted)
        if name == "ks":
            return [float(cell.upper or 2) for cell in cells]
        return [-1 if cell.lower is None else float(cell.lower) for cell in cells]

    return answers


def _written(largest: int, file: str, divisor: int) -> Answers:
    sizes, levels = f"1-{largest // divisor}", ",".join(map(str, LEVELS))
    command = ["table", "mann-whitney", "--n1", sizes, "--alpha", levels, "--method", "exact"]
    assert main([*command, "--alternative", "less", "-o", file]) == 0
    return lambda: _table("mann-whitney", largest, divisor)()


def _tied(size: int, values: int, divisor: int) -> Answers:
    if values:
        x, y = np.random.default_rng(0).integers(values, size=(2, size // divisor))
    else:
        x, y = (sample.round(1) for sample in normal_samples(size // divisor, size // divisor))
    result = tablegen.two_sample_test("mann-whitney", x, y, alternative="less", method="exact")
    return lambda: [result.pvalue]


def _far_cvm(divisor: int) -> Answers:
    tablegen.table("cvm", 100, 99, "1e-9", method="exact").to_frame()
    return list


def _one_size(name: str, divisor: int) -> Answers:
    tablegen.table(name, n=2 * 10**9 // divisor, alpha=LEVELS, method="exact").to_frame()
    return list


def _tied_differences(divisor: int) -> Answers:
    x, _ = normal_samples(2000 // divisor, 1)
    tablegen.run_test("signed-rank", x.round(1), method="exact")
    return list


def _cvm(divisor: int) -> Answers:
    result = tablegen.run_test("cvm", *normal_samples(30 // divisor, 29 // divisor))
    return lambda: [result.pvalue]


def _shift(divisor: int) -> Answers:
    tablegen.two_sample_test("mann-whitney", *normal_samples(*[100_000 // divisor] * 2))
    return list


def _one(name: str, n1: int, n2: int) -> Job:
    return Job(f"`{name}`, {n1:,} × {n2:,}", partial(_cell, name, n1, n2))


_SCIPY_U = partial(peers.scipy_u, 100)
JOBS = [
    Job(
        "`mann-whitney`, table to 100",
        partial(_table, "mann-whitney", 100),
        {"SciPy": _SCIPY_U, "R": partial(peers.r_u, 100)},
    ),
    *(
        Job(
            f"`mann-whitney`, table to 100, written as {format}",
            partial(_written, 100, file),
            {"SciPy": _SCIPY_U},
        )
        for format, file in [("CSV", "u.csv"), ("Markdown", "u.md"), ("LaTeX", "u.tex")]
    ),
    _one("mann-whitney", 10**9, 10**9),
    _one("mann-whitney", 10_000, 10_000),
    _one("mann-whitney", 100, 10_000),
    _one("mann-whitney", 5, 10**6),
    Job(
        "`mann-whitney` test, ties, 200 × 200",
        partial(_tied, 200, 0),
        {"coin": peers.coin},
    ),
    Job("`mann-whitney` test, seven values, 1,000 × 1,000", partial(_tied, 1000, 7)),
    Job("`mann-whitney` test and shift, 100,000 × 100,000", _shift),
    *(Job(f"`{a}`, 2,000,000,000", partial(_one_size, a)) for a in ("sign", "signed-rank")),
    Job("`signed-rank` test, ties, 2,000 values", _tied_differences),
    Job("`dixon`, table to 100", partial(_table, "dixon", 100)),
    *(_one("dixon", n1, 1000) for n1 in (9, 15, 20, 100, 500)),
    _one("dixon", 100_000, 100_000),
    _one("dixon", 10**9, 10**6),
    _one("dixon", 30, 1780),
    _one("mathisen-median", 10**6 + 1, 10**6),
    *(_one(name, 10**6, 10**6) for name in ("runs", "empty-cells", "median")),
    _one("mathisen-quartile", 10_003, 10_000),
    _one("mathisen-5", 9, 1000),
    _one("mathisen-10", 999, 1000),
    Job("`ks`, table to 50", partial(_table, "ks", 50), {"R": partial(peers.r_ks, 50)}),
    _one("ks", 10_000, 9999),
    Job("`cvm` test, 30 × 29", _cvm, {"SciPy": peers.scipy_cvm}),
    Job("`cvm`, table to 30", partial(_table, "cvm", 30)),
    _one("cvm", 100, 99),
    Job("`cvm`, 100 × 99, at the level 1e-9", _far_cvm, has_growth=False),
    _one("cvm", 300, 300),
]
