"""Where long work runs, and who hears of its progress."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from tablegen.errors import TablegenError, quoted

Result = TypeVar("Result")


class Progress:
    """Hears how much work has been announced and done. This one keeps silent."""

    def add(self, amount: int, activity: str) -> None:
        """More work is to come."""

    def advance(self, amount: int) -> None:
        """Some of it is done."""


@dataclass(frozen=True)
class _Setting:
    executor: Executor | None
    progress: Progress


_SETTING = ContextVar("tablegen.work", default=_Setting(None, Progress()))  # noqa: B039


@contextmanager
def working(executor: object = None, progress: Progress | None = None) -> Iterator[None]:
    """Within this block, exact cells are solved by the executor. None leaves things as they are."""
    setting = _SETTING.get()
    if executor is not None:
        if not isinstance(executor, Executor):
            raise TablegenError(
                f"executor must be a concurrent.futures.Executor, not {quoted(executor)}; "
                f"for a Dask client, use client.get_executor()"
            )
        setting = replace(setting, executor=executor)
    token = _SETTING.set(replace(setting, progress=progress or setting.progress))
    try:
        yield
    finally:
        _SETTING.reset(token)


def current_progress() -> Progress:
    return _SETTING.get().progress


def each_done(
    function: Callable[..., Result], batches: Sequence[Sequence[Any]], *arguments: Any
) -> Iterator[tuple[int, Result]]:
    """``function(batch, *arguments)`` for each batch, with its index, in any order."""
    executor, progress = _SETTING.get().executor, current_progress()
    progress.add(sum(map(len, batches)), "computing")
    if executor is None:
        for index, batch in enumerate(batches):
            yield index, function(batch, *arguments)
            progress.advance(len(batch))
        return
    futures = {}
    try:
        for index, batch in enumerate(batches):
            futures[executor.submit(function, batch, *arguments)] = index
        for future in as_completed(futures):
            index = futures.pop(future)
            yield index, future.result()
            progress.advance(len(batches[index]))
    except BrokenExecutor:
        raise TablegenError(
            "a worker process died, perhaps for want of memory; use fewer jobs, or smaller sizes"
        ) from None
    finally:
        for future in futures:
            future.cancel()
