"""What the notes say of fitted values is true."""

import re
from math import comb, prod

import numpy as np
import pytest

import tablegen
from tablegen.core.rule import rule_for
from tests.oracles import TWO_SAMPLE_NAMES

EXAMPLE = re.compile(
    r"For example, with (?:4 intervals and )?samples of ([\d,]+) and ([\d,]+) "
    r"its true size at the ([\d.]+) level is ([\d.]+)\."
)


def example_in_note(name, n1, n2):
    """The fitted cell that a table's note speaks of, and the size that it gives."""
    note = " ".join(tablegen.table(name, n1, n2).render().split())
    *sizes, alpha, size = EXAMPLE.search(note).groups()
    sizes = (size.replace(",", "") for size in sizes)
    return tablegen.critical_value(name, *sizes, alpha, method="fitted"), size


def test_dixons_example():
    cell, size = example_in_note("dixon", 10**9, 10_001)
    scale = rule_for("dixon").null.scale(cell.n1, cell.n2)
    assert scale.value(0) < cell.upper <= scale.value(1)  # Two of y in one interval reject.
    all_apart = prod((cell.n1 + 1 - k) / (cell.n1 + 1 + k) for k in range(cell.n2))
    assert size == f"{1 - all_apart:.2g}"


def test_mathisens_example():
    cell, size = example_in_note("mathisen-quartile", 3, 5000)
    assert cell.n1 == 3  # So all counts of the four intervals are equally likely.
    n, rejected = cell.n2, 0
    second, third = np.ogrid[: n + 1, : n + 1]
    for first in range(n + 1):
        counts = first, second, third, n - first - second - third
        c = sum((count - n / 4) ** 2 for count in counts) / (9 * (n / 4) ** 2)
        rejected += np.count_nonzero((counts[3] >= 0) & (c >= float(cell.upper)))
    assert size == f"{rejected / comb(n + 3, 3):.2g}"


@pytest.mark.parametrize("name", [name for name in TWO_SAMPLE_NAMES[:-2] if name != "potthoff"])
def test_a_fitted_result_promises_no_bound_on_its_size(name):
    x, y = [k // 2 for k in range(19)], [k // 3 for k in range(19)]
    if name in ("cvm", "mood-d2"):
        y = [value + 0.5 for value in y]
    text = tablegen.two_sample_test(name, x, y, method="fitted").render()
    assert "fitted, not exact" in text
    assert not re.search(r"conservative|up to|at most|\d times", text)
