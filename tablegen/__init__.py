"""Exact critical-value tables for nonparametric tests.

>>> import tablegen
>>> cell = tablegen.critical_value("mann-whitney", 10, 12, alpha=0.05)
>>> cell.lower, cell.upper, cell.method
(29, 91, 'exact')
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tablegen.api import *  # noqa: F403

__version__ = "0.1.0"


# The names load on first use, so that the command can catch Ctrl-C while NumPy is being imported.
def __getattr__(name: str) -> object:
    if name == "__all__" or not name.startswith("_"):
        api = import_module("tablegen.api")
        if name == "__all__" or name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module 'tablegen' has no attribute {name!r}")


def __dir__() -> list[str]:
    return ["__version__", *import_module("tablegen.api").__all__]
