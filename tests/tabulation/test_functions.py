"""Arguments and results of the Python functions."""

import array
import dataclasses
import decimal
import itertools
import pickle
import random
import re
import subprocess
import sys
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest

import tablegen
from tablegen.core.levels import members
from tablegen.core.sizes import Admitted


def first_sizes(name, sizes):
    return [cell.n1 for cell in tablegen.table(name, sizes, 5)]


@pytest.mark.parametrize(
    "sizes",
    [
        "3-5,10-20:5",
        " 3 - 5, 10, 15,20 ,4",
        [20, range(3, 6), "10-15:5"],
        np.array([3, 4, 5, 10, 15, 20]),
        pd.Series([3.0, 4.0, 5.0, 10.0, 15.0, 20.0]),
        [range(5, 2, -1), range(10, 21, 5)],
    ],
)
def test_ways_to_give_sizes(sizes):
    assert first_sizes("dixon", sizes) == [3, 4, 5, 10, 15, 20]


def test_a_range_skips_sizes_that_are_not_admitted():
    assert first_sizes("MATHISEN-4", "1-16") == [3, 7, 11, 15]
    rng = random.Random(0)
    for _ in range(500):
        admitted = Admitted("n1", rng.randint(1, 12))
        span = range(rng.randint(1, 99), rng.randint(1, 99), rng.choice([-6, -1, 1, 2, 4, 9]))
        assert list(admitted.within(span)) == [size for size in span if size in admitted]


def test_without_n2_the_table_is_square():
    for sizes in ("2-3", iter([2, 3])):
        pairs = [(cell.n1, cell.n2) for cell in tablegen.table("dixon", sizes)]
        assert pairs == [(2, 2), (2, 3), (3, 2), (3, 3)]


def test_levels_keep_their_order_and_lose_repeats():
    levels = [np.float32(0.1), decimal.Decimal("0.01"), "10 %", np.float64(0.05)]
    found = [cell.alpha for cell in tablegen.table("dixon", 5, 5, levels)]
    assert found == [Fraction(1, 10), Fraction(1, 100), Fraction(1, 20)]


CONTAINERS = {
    "series": pd.Series,
    "index": pd.Index,
    "categorical": pd.Categorical,
    "categorical series": lambda values: pd.Series(values, dtype="category"),
    "categorical index": pd.CategoricalIndex,
    "nullable": lambda values: pd.Series(values, dtype="Float32"),
    "nullable index": lambda values: pd.Index(values, dtype="Float32"),
    "nullable categorical": lambda values: pd.Series(values, dtype="Float32").astype("category"),
    "sparse": lambda values: pd.Series(pd.arrays.SparseArray(values, fill_value=values[0])),
    "masked": np.ma.masked_invalid,
    "array": lambda values: array.array("f", values),
}


@pytest.mark.parametrize("contain", CONTAINERS.values(), ids=CONTAINERS)
def test_no_container_widens_a_narrow_float(contain):
    table = tablegen.table("dixon", contain(np.float32([4, 5])), 5, contain(np.float32([0.1, 0.3])))
    assert table == tablegen.table("dixon", "4,5", 5, "1/10,3/10")
    first, missing, last = members(contain(np.float32([1.1, np.nan, 3.1])))
    assert (str(first), str(last)) == ("1.1", "3.1")
    assert missing is np.ma.masked or pd.isna(missing)


def test_a_float_keeps_the_width_that_it_has():
    for kind, text in [(np.float16, "0.1"), (np.float64, "0.1000000001")]:
        (cell,) = tablegen.table("dixon", 5, 5, pd.Series([kind(text)]))
        assert cell.alpha == Fraction(text)


def test_distribution_follows_scipys_conventions():
    null = tablegen.distribution("dixon", 2, 10)
    top = Fraction(2, 3)
    assert null.pmf(top) == null.pmf("2/3") == null.pmf(2 / 3) == Fraction(3, 66)
    assert (null.pmf(0.66), null.sf(0.66), null.sf(top), null.cdf(top)) == (
        0,
        Fraction(3, 66),
        0,
        1,
    )
    assert (null.cdf(-1), null.cdf(float("inf")), null.sf(float("-inf"))) == (0, 1, 1)


def test_results_are_immutable_and_can_be_pickled():
    for result in [
        tablegen.critical_value("dixon", 5, 5),
        tablegen.table("dixon", 5),
        tablegen.distribution("dixon", 5, 5),
        tablegen.verify("mathisen-2"),
        tablegen.reproduce("mathisen-2"),
        tablegen.list_statistics(),
        tablegen.two_sample_test("potthoff", [1, 2], [3, 4]),
    ]:
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, dataclasses.fields(result)[0].name, None)
        assert pickle.loads(pickle.dumps(result)) == result


def test_the_callers_precision_is_neither_used_nor_changed(capsys):
    def texts():
        table = tablegen.table("mathisen-median", [3, 2001], [2, 2000], ["0.3", "0.012345"])
        return table.render("csv"), tablegen.distribution("dixon", 5, 9).render("csv")

    expected = texts()
    with mpmath.workprec(5), decimal.localcontext(prec=2), np.errstate(all="raise"):
        assert texts() == expected
        assert (mpmath.mp.prec, mpmath.iv.prec) == (5, 53)
    assert capsys.readouterr() == ("", "")


def test_an_exact_cell_loads_neither_scipy_nor_pandas():
    program = (
        "import sys; from tablegen import *; critical_value('dixon', 5, 5); "
        "print([name for name in ('numpy', 'scipy', 'pandas') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "['numpy']\n"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tablegen.critical_value(None, 5, 5), "unknown statistic 'None'"),
        (lambda: tablegen.critical_value("dixon", 5.5, 5), "whole number from 1"),
        (lambda: tablegen.critical_value("dixon", True, 5), "not 'True'"),
        (lambda: tablegen.critical_value("dixon", 5, 10**5000), "thousands of digits"),
        (lambda: tablegen.critical_value("dixon", 5, 5, float("nan")), "not 'nan'"),
        (lambda: tablegen.critical_value("dixon", 5, 5, [0.05]), "not '[0.05]'"),
        (lambda: tablegen.critical_value("dixon", 5, 5, decimal.Decimal("1e-999999999")), "alpha"),
        (lambda: tablegen.critical_value("dixon", 5, 5, alternative=1), "use greater"),
        (lambda: tablegen.table("dixon", []), "n1 is empty"),
        (lambda: tablegen.table("dixon", None), "the size n1 is missing"),
        (lambda: tablegen.table("dixon", range(5)), "not '0'"),
        (lambda: tablegen.table("dixon", range(1, 10**30)), "2,000,000,000"),
        (lambda: tablegen.table("dixon", 5, alpha=[]), "alpha is empty"),
        (lambda: tablegen.table("dixon", 5, alpha=itertools.repeat(0.1)), "more than 1,000"),
        (lambda: tablegen.table("dixon", 5).render("odt"), "unknown format 'odt'"),
        (lambda: tablegen.distribution("dixon", 3, 3).pmf("many"), "not 'many'"),
        (lambda: tablegen.distribution("dixon", 3, 3).cdf(float("nan")), "not 'nan'"),
        (lambda: tablegen.verify(3), "unknown table '3'"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=re.escape(message)) as caught:
        call()
    assert caught.type is tablegen.TablegenError


@pytest.mark.parametrize("digits", [1, 7, 60])
def test_a_distribution_prints_any_probability_to_the_digits_asked_for(digits, run):
    _, output, _ = run(f"distribution runs 600 600 --precision {digits} --format csv")
    null = tablegen.distribution("runs", 600, 600, precision=digits)
    assert output == null.render("csv")
    for row in output.splitlines()[1::97]:
        value, *printed = map(decimal.Decimal, row.split(","))
        exact = null.pmf(value), null.cdf(value), null.sf(value - 1)
        for number, truth in zip(printed, exact, strict=True):
            _, figures, exponent = number.as_tuple()
            assert len(figures) == digits
            assert abs(Fraction(number) - truth) <= Fraction(10) ** exponent / 2


@pytest.mark.parametrize("precision", [0, 1001, 2.5, "many"])
def test_a_precision_out_of_range_is_refused(precision):
    with pytest.raises(tablegen.TablegenError, match=f"from 1 to 1,000, not '{precision}'"):
        tablegen.distribution("sign", n=5, precision=precision)


def test_figures_too_long_for_a_page_are_refused_and_never_cut():
    null = tablegen.distribution("sign", n=3, precision=200)
    assert "0.125" + "0" * 197 in null.render("html")
    for format in ("latex", "pdf", "docx"):
        with pytest.raises(tablegen.TablegenError, match="too long for a line"):
            null.render(format)
    assert "p{" not in tablegen.distribution("sign", n=3, precision=55).render("latex")
