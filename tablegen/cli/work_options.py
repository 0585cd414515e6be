"""Long work from the command line: in local processes, or on a Dask cluster."""

import argparse
import logging
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager, suppress
from time import monotonic, sleep
from typing import Any

from tablegen.cli.progress import Bar
from tablegen.core.errors import TablegenError, quoted
from tablegen.core.levels import read_whole
from tablegen.core.work import WatchedExecutor, working

MOST_JOBS = 256
_CONNECT_SECONDS = 10
_RESTART_SECONDS = 15
_CLOSE_SECONDS = 2


def add_work_options(parser: argparse.ArgumentParser) -> None:
    work = parser.add_argument_group("long work", "The output is the same wherever it runs.")
    work.add_argument("--jobs", metavar="N", help="use this many local processes (default: 1)")
    work.add_argument("--scheduler", metavar="ADDRESS", help="use the Dask cluster at this address")


@contextmanager
def working_as_asked(arguments: argparse.Namespace) -> Iterator[None]:
    jobs, scheduler = (getattr(arguments, name, None) for name in ("jobs", "scheduler"))
    if jobs is not None and scheduler is not None:
        raise TablegenError("--jobs and --scheduler both say where to work; give one of them")
    with ExitStack() as stack:
        executor = None
        if scheduler is not None:
            executor = stack.enter_context(_cluster(scheduler))
        elif jobs is not None and (count := _read_jobs(jobs)) > 1:
            executor = stack.enter_context(_processes(count))
        bar = None
        if sys.stderr is not None and sys.stderr.isatty():
            is_shown = arguments.output in (None, "-") and bool(sys.stdout) and sys.stdout.isatty()
            bar = stack.enter_context(Bar(is_shown))
        with working(executor, bar):
            yield


def _read_jobs(text: str) -> int:
    number = read_whole(text)
    if number is None or not 1 <= number <= MOST_JOBS:
        raise TablegenError(
            f"--jobs must be a whole number from 1 to {MOST_JOBS}, not {quoted(text)}"
        )
    return number


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import active_children, get_context

    others = set(active_children())
    pool = ProcessPoolExecutor(count, get_context("spawn"), _become_a_worker)
    try:
        yield pool
    except BaseException:
        for child in set(active_children()) - others:  # Or it would finish its batch first.
            child.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _become_a_worker() -> None:
    """Ctrl-C is the parent's to answer, and a worker does not outlive it."""
    from multiprocessing import parent_process

    def end_with(parent: Any) -> None:
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with, args=[parent_process()], daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError:
        raise TablegenError(
            "--scheduler needs Dask; install it with 'pip install distributed'"
        ) from None
    dask: Any = distributed
    # Dask logs tracebacks as a cluster goes down, and one sentence of ours says it all.
    for name in ("distributed", "tornado", "asyncio", "concurrent.futures"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    warnings.filterwarnings("ignore", category=dask.versions.VersionMismatchWarning)
    try:
        if not address.strip():  # Dask would take no address as a wish for a cluster of its own.
            raise ValueError
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception:  # It depends on what listens there: a worker, a dashboard, or nothing.
        raise TablegenError(
            f"no Dask scheduler answers at {quoted(address)}; give the address that it printed "
            f"when it started, such as tcp://127.0.0.1:8786"
        ) from None
    try:
        yield _Cluster(client, address)
    finally:
        with suppress(Exception):  # There may be no scheduler left to take leave of.
            client.close(timeout=_CLOSE_SECONDS)


class _Cluster(WatchedExecutor):
    """Gives up on a cluster that stays without workers, or silent, for longer than a restart."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._executor = client, address, client.get_executor()

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        future: Future[Any] = self._executor.submit(function, *arguments, **named)
        return future

    def check(self) -> None:
        deadline = monotonic() + _RESTART_SECONDS
        with suppress(OSError):
            while monotonic() < deadline:
                if self._client.nthreads(callback_timeout=_RESTART_SECONDS):
                    return
                sleep(0.2)
            raise TablegenError(
                f"the cluster at {quoted(self._address)} has no workers; start one, or use --jobs"
            )
        raise TablegenError(
            f"the scheduler at {quoted(self._address)} has stopped answering; start it again, "
            f"or use --jobs"
        )
