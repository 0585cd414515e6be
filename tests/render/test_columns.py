"""Columns that are arrays write what their fields would, one by one."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from tablegen import table
from tablegen.core.cells import ALL
from tablegen.render.columns import Decimals, Fractions, Listed, Wholes, true_sizes
from tablegen.render.records import Records
from tablegen.tabulation.numbers import printed_numbers
from tablegen.tabulation.packed import packed_entries


def assert_written_alike(column, fields, kind):
    def records(one, decimal="."):
        return Records({"a": kind, "b": kind}, [[one, one]], decimal)

    for format, decimal in [("csv", "."), ("csv", ","), ("json", ".")]:
        ours, theirs = (records(one, decimal).pieces(format) for one in (column, Listed(fields)))
        assert "".join(ours) == "".join(theirs)
    assert_frame_equal(records(column).frame(), records(Listed(fields)).frame(), check_exact=True)


def test_numbers_of_every_length():
    rng = np.random.default_rng(0)
    edges = [0, 2**62, *(10**n - less for n in range(19) for less in (0, 1))]
    numbers = np.array([*edges, *rng.integers(2**62, size=200) >> rng.integers(62, size=200)])
    numbers *= rng.choice([-1, 1], len(numbers))
    is_given = rng.random(len(numbers)) < 0.9

    def given(values):
        return [one if kept else None for one, kept in zip(values, is_given, strict=True)]

    for kind in (int, float, str):
        assert_written_alike(Wholes(numbers, is_given), given(numbers.tolist()), kind)
    fractions = [Fraction(int(top), int(rng.integers(1, 30)) ** 4) for top in numbers]
    tops, bottoms = np.array([one.as_integer_ratio() for one in fractions]).T
    assert_written_alike(Fractions(tops, is_given, bottoms), given(fractions), str)
    units, places = numbers // 1024, rng.integers(7, size=len(numbers))
    decimals = [Decimal(f"{unit}e-{some}") for unit, some in zip(units, places, strict=True)]
    assert_written_alike(Decimals(units, is_given, places), given(decimals), float)


@pytest.mark.parametrize("least", [1e-6, 1e-9])
def test_true_sizes_are_rounded_as_one_by_one(least):
    rng = np.random.default_rng(0)
    halves = (rng.integers(10**5, 10**6, 100) + 0.5) / 10.0 ** rng.integers(6, 12, 100)
    edges = np.array([*halves, *(top / 10**n for top in (1, 0.9999995) for n in range(6))])
    near = [*np.nextafter(edges, 0), *edges, *np.nextafter(edges, 1)]
    sizes = np.array([0, np.nan, least, 1 / 1024, *near, *10 ** rng.uniform(-6, 0, 200)])
    fields = [None if np.isnan(size) else size for size in sizes.tolist()]
    assert_written_alike(true_sizes(sizes), fields, float)


@pytest.mark.parametrize("rule", ["inclusive", "strict"])
@pytest.mark.parametrize(
    ("name", "sizes", "multiple"),
    [
        ("rank-sum", {"n1": "1-5"}, ""),
        ("ks", {"n1": "2-6"}, ""),
        ("ks", {"n1": "2-6"}, "n1·n2"),
        ("dixon", {"n1": "2-5"}, ""),
        ("kendall", {"n": "2-9"}, ""),
    ],
)
def test_packed_entries_are_those_of_fractions(name, sizes, multiple, rule):
    cells = table(name, alpha=[0.9, 0.1], rule=rule, **sizes).cells
    packed, ends = packed_entries(cells, ALL, multiple), cells.ends()
    numbers = printed_numbers(cells, ends, ALL, multiple)
    assert tuple(packed) == cells.sides
    for side, (printed, full) in packed.items():
        assert list(map(repr, printed.fields())) == list(map(repr, numbers[side].flat))
        assert full.fields() == list(ends[side].flat)


def test_entries_that_pass_64_bits_are_left_to_fractions():
    assert not packed_entries(table("kendall", n=10**6).cells, ALL)
