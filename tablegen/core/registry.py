"""Finds a test by its name. Each module of ``tablegen.statistics`` defines its own."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from unicodedata import normalize

from tablegen.core.design import Design, Given
from tablegen.core.errors import TablegenError, either, folded, quoted, unknown
from tablegen.core.statistic import Procedure, Statistic


@cache
def registered() -> tuple[Procedure, ...]:
    """In the order of their names."""
    found = {test for file in _files() for test in _defined_in(file)}
    return tuple(sorted(found, key=lambda test: test.name))


@cache
def _files() -> list[str]:
    return [file.name for file in iter_modules(import_module("tablegen.statistics").__path__)]


def _defined_in(file: str) -> list[Procedure]:
    module = import_module(f"tablegen.statistics.{file}")
    return [one for one in vars(module).values() if isinstance(one, Procedure)]


def statistics() -> list[Statistic]:
    """The tests that have tables: first those of the default appendix, in its order."""
    found = (test for test in registered() if isinstance(test, Statistic))
    return sorted(found, key=lambda one: (one.place is None, one.place))


def designs() -> list[Design]:
    """One of each kind that has tables."""
    return list({type(one.design): one.design for one in statistics()}.values())


def by_design() -> list[list[Procedure]]:
    """The tests of each design, from those of one sample to those of many."""
    found = defaultdict(list)
    for test in registered():
        found[type(test.design)].append(test)

    def place(tests: list[Procedure]) -> tuple[object, ...]:
        shape = tests[0].design.shape
        return shape.in_classes, shape.counts.stop, shape.counts.start, shape.matched

    return sorted(found.values(), key=place)


def size_options() -> dict[str, str]:
    """Those of every design, each with its help."""
    helps: defaultdict[str, list[str]] = defaultdict(list)
    for key, words in (option for design in designs() for option in design.ranges.items()):
        helps[key].append(words)
    return {key: "; ".join(dict.fromkeys(some)) for key, some in helps.items()}


def size_flags(count: int = 0) -> str:
    """As a message names them: of every design, or of those that have so many."""
    ranges = (one.ranges for one in designs() if count in (0, len(one.ranges)))
    flags = (either([f"--{key}" for key in keys], "and") for keys in ranges)
    return ", or ".join(dict.fromkeys(flags))


def find_test(name: object) -> Procedure:
    """The test of this name or alias, without regard to case, accents or punctuation."""
    # Most files have their test's name, which spares loading the others.
    if (file := folded(name).replace("-", "_")) in _files():
        for entry in _defined_in(file):
            if entry.name == folded(name):
                return entry
    for entry in registered():
        if entry.name == folded(name):
            return entry
        if entry.member and (member := entry.member(folded(name))):
            return member
    key = _letters(folded(name))
    found = [entry for entry in registered() if key in map(_letters, (entry.name, *entry.aliases))]
    if len(found) > 1:
        meanings = either([f"{entry.name} ({entry.design.shape.words})" for entry in found])
        raise TablegenError(f"{quoted(name)} can mean more than one test; use {meanings}")
    if not found:
        names = [entry.listing.get("statistic", entry.name) for entry in registered()]
        raise unknown("statistic", name, names)
    return found[0]


def find_statistic(name: object) -> Statistic:
    if not isinstance(test := find_test(name), Statistic):
        raise TablegenError(
            f"{test.name} is a test on {test.design.shape.words}, with no table by size; "
            f"use test {test.name}"
        )
    return test


def keyed_sizes(name: object, ordered: Sequence[object], named: Given, flag: str = "") -> Given:
    statistic = find_statistic(name)
    return statistic.design.keyed(statistic.name, ordered, named, flag)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, normalize("NFKD", name))).removesuffix("test")
