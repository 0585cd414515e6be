"""Where long work runs, and who hears of its progress."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from contextvars import ContextVar
from pkgutil import resolve_name
from queue import Empty, SimpleQueue
from typing import Any

from tablegen import __version__
from tablegen.core.errors import TablegenError, quoted
from tablegen.core.remote import packed, unfit_worker

_WATCH_SECONDS = 1


class Progress:
    """Hears how much work has been announced and done. This one keeps silent."""

    def add(self, amount: int, activity: str) -> None:
        """More work is to come."""

    def advance(self, amount: int) -> None:
        """Some of it is done."""


class WatchedExecutor(Executor):
    """One that would wait for ever if its workers were gone."""

    def check(self) -> None:
        """Called while no batch is coming back. It raises if none ever will."""


_SETTING = ContextVar[tuple[Any, Progress]]("work", default=(None, Progress()))


@contextmanager
def working(executor: object = None, progress: Progress | None = None) -> Iterator[None]:
    """Within this block, exact cells are solved by the executor. None leaves things as they are."""
    if not isinstance(executor, Executor | None):
        raise TablegenError(
            f"executor must be a concurrent.futures.Executor, not {quoted(executor)}; "
            f"for a Dask client, use client.get_executor()"
        )
    token = _SETTING.set((executor or _SETTING.get()[0], progress or current_progress()))
    try:
        yield
    finally:
        _SETTING.reset(token)


def current_progress() -> Progress:
    return _SETTING.get()[1]


def each_done(
    function: str, batches: Sequence[Sequence[Any]], *arguments: Any
) -> Iterator[tuple[int, Any]]:
    """``function(batch, *arguments)`` for each batch, with its index, in any order.

    The function is named as ``module:name``, for each worker to find in its own tablegen.
    """
    executor, progress = _SETTING.get()
    progress.add(sum(map(len, batches)), "computing")
    results: Iterator[tuple[int, Any]]
    if executor is None:
        results = enumerate(resolve_name(function)(batch, *arguments) for batch in batches)
    else:
        results = _shared_out(executor, (packed(function, one, *arguments) for one in batches))
    for index, result in results:
        yield index, result
        progress.advance(len(batches[index]))


def _shared_out(executor: Executor, calls: Iterable[bytes]) -> Iterator[tuple[int, Any]]:
    waiting: dict[Future[Any], int] = {}
    done: SimpleQueue[Future[Any]] = SimpleQueue()
    try:
        for index, call in enumerate(calls):
            waiting[future := executor.submit(pickle.loads, call)] = index
            future.add_done_callback(done.put)
        while waiting:
            try:
                future = done.get(timeout=_WATCH_SECONDS)
            except Empty:
                if isinstance(executor, WatchedExecutor):
                    executor.check()
            else:
                yield waiting.pop(future), future.result()
    except (TablegenError, MemoryError):
        raise
    except BrokenExecutor:
        raise TablegenError(
            "a worker process died, perhaps for want of memory; use fewer jobs, or smaller sizes"
        ) from None
    except ImportError as error:
        fault = f"cannot load tablegen, and says {quoted(error)}"
        raise unfit_worker(__version__, fault) from error
    except Exception as error:  # Each kind of executor has errors of its own.
        raise TablegenError(
            f"the work was lost ({type(error).__name__}); check that the workers and their "
            f"scheduler are running, and have enough memory"
        ) from error
    finally:
        for future in waiting:
            future.cancel()
