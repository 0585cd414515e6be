"""What the notes say of fitted values is true."""

import re
from math import comb

import numpy as np
import pytest

import tablegen
from tablegen.core.null import Side
from tablegen.core.rule import rule_for
from tests.oracles import TWO_SAMPLE_NAMES

EXAMPLE = re.compile(
    r"For example, with (?:3 intervals and )?samples of ([\d,]+) and ([\d,]+) "
    r"its true size at the ([\d.]+) level is ([\d.]+)\."
)


def example_in_note(name, n1, n2):
    """The fitted cell that a table's note speaks of, and the size that it gives."""
    note = " ".join(tablegen.table(name, n1, n2).render().split())
    *sizes, alpha, size = EXAMPLE.search(note).groups()
    sizes = (size.replace(",", "") for size in sizes)
    return tablegen.critical_value(name, *sizes, alpha), size


@pytest.mark.slow
def test_dixons_example():
    cell, size = example_in_note("dixon", 5, 5000)
    rule, sizes = rule_for("dixon"), (cell.n1, cell.n2)
    index = rule.scale(sizes).index_from(Side.UPPER, cell.upper)
    bounds = next(rule.distribution(sizes, cell.alpha).tail(Side.UPPER, index))
    assert cell.method == "chi-square"
    assert {size} == {f"{float(end):.2g}" for end in bounds}


def test_mathisens_example():
    cell, size = example_in_note("mathisen-3", 2, 5000)
    assert (cell.n1, cell.method) == (2, "type-i")  # So all three counts are equally likely.
    n = cell.n2
    first, second = np.ogrid[: n + 1, : n + 1]
    counts = first, second, n - first - second
    c = sum((count - n / 3) ** 2 for count in counts) / (4 * (n / 3) ** 2)
    rejected = np.count_nonzero((counts[2] >= 0) & (c >= float(cell.upper)))
    assert size == f"{rejected / comb(n + 2, 2):.2g}"


@pytest.mark.parametrize("name", [name for name in TWO_SAMPLE_NAMES[:-2] if name != "potthoff"])
def test_a_fitted_result_promises_no_bound_on_its_size(name):
    x, y = [k // 2 for k in range(19)], [k // 3 for k in range(19)]
    if name in ("cvm", "mood-d2"):
        y = [value + 0.5 for value in y]
    text = tablegen.two_sample_test(name, x, y, method="fitted").render()
    assert "fitted, not exact" in text
    assert not re.search(r"conservative|up to|at most|\d times", text)
