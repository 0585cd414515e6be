"""Counts and parameter values, read and checked."""

from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from itertools import islice

from tablegen.core.errors import TablegenError, either, quoted
from tablegen.core.levels import members, read_counts, read_number
from tablegen.inference.data import refuse_other_indexes

Counts = tuple[int, ...]

MOST_CLASSES = 10_000
LARGEST_SAMPLE = 10**10
# Ratios of differences of numbers in this range, and their squares, stay within a double.
_SMALLEST, _LARGEST = "1e-50", "1e50"


def listed(value: object, what: str) -> list[object]:
    """The members of an ordered collection, cut off just past the longest that could be valid."""
    if isinstance(value, Mapping | Set):
        raise TablegenError(f"{what} is a {type(value).__name__}; give a list, in order")
    return list(islice(members(value), MOST_CLASSES + 2))


def read_samples(x: object, y: object) -> tuple[Counts, Counts]:
    """The counts of both samples, class by class."""
    first, second = _read_counts(x, "x"), _read_counts(y, "y")
    if len(first) != len(second):
        raise TablegenError(
            f"x has {len(first)} counts and y has {len(second)}; give both a count for each class"
        )
    # Two results of value_counts() can list the same classes in different orders.
    refuse_other_indexes((x, y), ("x", "y"), "classes")
    return first, second


def _read_counts(sample: object, name: str) -> Counts:
    if getattr(sample, "ndim", 1) > 1:
        raise TablegenError(f"{name} is a table; give one column of counts")
    given = listed(sample, name)
    if not 2 <= len(given) <= MOST_CLASSES:
        size = len(given) if len(given) < 2 else "more"
        raise TablegenError(f"{name} must hold from 2 to {MOST_CLASSES:,} counts, not {size}")
    counts = read_counts(given, name)
    if not 0 < sum(counts) <= LARGEST_SAMPLE:
        raise TablegenError(
            f"the counts of {name} must add up to between 1 and {LARGEST_SAMPLE:,}, "
            f"not {quoted(sum(counts))}"
        )
    return tuple(counts)


def read_real(value: object, what: str) -> Fraction:
    """A class limit or a parameter's value, as the decimal that the user wrote."""
    number = read_number(value)
    if number is None:
        raise TablegenError(f"{what} must be a finite number, not {quoted(value)}")
    if number and not Fraction(_SMALLEST) <= abs(number) <= Fraction(_LARGEST):
        raise TablegenError(
            f"{what} must be 0 or of a size from {_SMALLEST} to {_LARGEST}, not {quoted(value)}; "
            f"change the unit"
        )
    return number


def read_named(values: object, what: str, names: Sequence[str]) -> dict[str, Fraction]:
    """A mapping from some of ``names`` to numbers; None is an empty one."""
    if values is None:
        return {}
    if not isinstance(values, Mapping):
        raise TablegenError(
            f"{what} must map names to values, such as {{'loc': 0}}, not {quoted(values)}"
        )
    for name in values:
        if name not in names:
            remedy = f"use {either(names)}" if names else "leave it out for this family"
            raise TablegenError(f"{what} cannot set {quoted(name)}; {remedy}")
    return {name: read_real(value, f"{name} in {what}") for name, value in values.items()}


def require_positive(values: Mapping[str, Fraction], name: str) -> None:
    """Refuse a scale that is given and is not above 0."""
    if values.get(name, 1) <= 0:
        raise TablegenError(f"{name} must be above 0, not {shown(values[name])}")


def shown(number: Fraction | float) -> str:
    """A number in a message."""
    return repr(float(number)).removesuffix(".0")
