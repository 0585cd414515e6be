"""A call packed for a worker that may have another Python, another tablegen, or none.

It travels as bytes that hold only names and plain data, for ``pickle.loads`` to run. So no bytecode
is shipped, a scheduler needs no tablegen, and a failed import is an ordinary error of the task.
"""

import pickle
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any
from uuid import uuid4

import tablegen
from tablegen.core.errors import TablegenError


def packed(function: str, *arguments: object) -> bytes:
    """Bytes that load as the result of the call. ``function`` is ``module:name``."""
    return pickle.dumps(_Call(function, arguments))


def unfit_worker(version: str, fault: str) -> TablegenError:
    return TablegenError(f"a worker {fault}; install tablegen {version} on every worker")


@dataclass(frozen=True)
class _Call:
    function: str
    arguments: tuple[object, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        # Dask takes equal tasks for one, even if that one was cancelled, so no two are equal.
        return _vouched, (tablegen.__version__, self.function, self.arguments, uuid4().bytes)


def _vouched(version: str, function: str, arguments: tuple[object, ...], _unique: bytes) -> Any:
    """Other versions call this too, so its name and its arguments have to stay."""
    if tablegen.__version__ != version:
        raise unfit_worker(version, f"has tablegen {tablegen.__version__}")
    return resolve_name(function)(*arguments)
