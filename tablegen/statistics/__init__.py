"""The registry: each module here without a leading underscore lists its own ``STATISTICS``."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from unicodedata import normalize

from tablegen.errors import TablegenError, either, folded, quoted, unknown
from tablegen.statistics._base import SAMPLES, Scale, Statistic, Value, alternative_name

__all__ = [
    "LAL",
    "SAMPLES",
    "Scale",
    "Statistic",
    "Value",
    "alternative_name",
    "find_statistic",
    "listed",
    "registered",
]

LAL = {
    "statistic": "lal",
    "title": "Lal's test for grouped counts",
    "sizes": "a test only",
    "alternatives": "greater",
    "fitted_curve": "chi-square",
    "exact_limit": "never",
    "definition": "$χ²$ measures how far two samples, counted in the same classes, differ in the "
    "parameters of a family of distributions.",
}


@cache
def registered() -> tuple[Statistic, ...]:
    """Every statistic, in the order of their files' names."""
    names = sorted(module.name for module in iter_modules(__path__) if module.name[0] != "_")
    modules = (import_module(f"{__name__}.{name}") for name in names)
    return tuple(statistic for module in modules for statistic in module.STATISTICS)


def find_statistic(name: object) -> Statistic:
    """The statistic of this name or alias, without regard to case, accents or punctuation."""
    for entry in registered():
        if statistic := entry.named(folded(name)):
            return statistic
    if folded(name) == LAL["statistic"]:
        raise TablegenError("lal is a test on grouped counts, with no table by size; use test lal")
    key = _letters(folded(name))
    found = [entry for entry in registered() if key in map(_letters, (entry.name, *entry.aliases))]
    if len(found) == 1:
        return found[0]
    if found:
        names = either([entry.name for entry in found])
        raise TablegenError(f"{quoted(name)} can mean more than one test; use {names}")
    for entry in registered():
        if entry.namesake and key == entry.namesake[0]:
            raise TablegenError(
                f"{quoted(name)} can mean {entry.namesake[1]}, which is not offered, or a test "
                f"of two independent samples; for that, use {entry.name}"
            )
    raise unknown("statistic", name, [entry["statistic"] for entry in listed()])


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, normalize("NFKD", name))).removesuffix("test")


def listed() -> tuple[dict[str, str], ...]:
    """What the list of statistics says of each."""
    return *(entry.listed() for entry in registered()), LAL
