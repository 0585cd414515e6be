"""The registry: each module here without a leading underscore lists its own ``STATISTICS``."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from tablegen.errors import folded, unknown
from tablegen.statistics._base import SAMPLES, Scale, Statistic, Value

__all__ = ["SAMPLES", "Scale", "Statistic", "Value", "find_statistic", "registered"]


@cache
def registered() -> tuple[Statistic, ...]:
    """Every statistic, in the order of their files' names."""
    names = sorted(module.name for module in iter_modules(__path__) if module.name[0] != "_")
    modules = (import_module(f"{__name__}.{name}") for name in names)
    return tuple(statistic for module in modules for statistic in module.STATISTICS)


def find_statistic(name: object) -> Statistic:
    """The statistic of this name, without regard to case."""
    for entry in registered():
        if statistic := entry.named(folded(name)):
            return statistic
    raise unknown("statistic", name, [entry.listed()["statistic"] for entry in registered()])
