"""Run each job beside its peers, check their answers, and print a Markdown table."""

import argparse
import os
import platform
import resource
import sys
from collections.abc import Callable
from compileall import compile_dir
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import numpy as np

import tablegen
from timing import commands, designs, samples
from timing.peers import Timed

JOBS = [*samples.JOBS, *designs.JOBS, *commands.JOBS]
RUNS = 3
_CLOSE = 1e-6  # SciPy counts the Ansari–Bradley distribution in single precision.
_LOADED_FIRST = ("tablegen.api", "tablegen.cli.dispatch", "pandas", "mpmath", "scipy.stats")


def measure(index: int, divisor: int) -> tuple[float, float, list[float]]:
    """Seconds, peak megabytes and answers."""
    start = perf_counter()
    answers = JOBS[index].run(divisor)
    seconds, peak = perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if not JOBS[index].is_in_process:
        return seconds, sum(answers()), []
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return seconds, megabytes, answers() if JOBS[index].peers else []


def measure_peer(index: int, name: str) -> Timed:
    return JOBS[index].peers[name]()


def _apart(function: Callable[..., Any], *arguments: Any) -> Any:
    """In a new process, so that no cache is warm and its peak memory is its own."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(function, *arguments).result()


def _figure(number: float, digits: int) -> str:
    return f"{float(f'{number:.{digits}g}'):,g}"


def row(index: int, known: dict[object, list[Timed]]) -> str:
    """``known`` keeps the runs of a peer that several jobs share."""
    job, ratios = JOBS[index], []
    if job.prepare:
        job.prepare()
    times, peaks, (answers, *_) = zip(
        *(_apart(measure, index, 1) for _ in range(RUNS)), strict=True
    )
    for name, peer in job.peers.items():
        if peer not in known:
            known[peer] = [_apart(measure_peer, index, name) for _ in range(RUNS)]
        if runs := list(filter(None, known[peer])):
            theirs = runs[0][1]
            if len(answers) != len(theirs) or not np.allclose(answers, theirs, _CLOSE, 0):
                raise SystemExit(f"{job.title}: the answers of {name} differ from ours")
            ratios.append(f"{name}: {_figure(median(one[0] for one in runs) / median(times), 2)}")
    growth = ""
    if job.has_growth:
        smaller = median(_apart(measure, index, 10)[0] for _ in range(RUNS))
        growth = _figure(median(times) / smaller, 2)
    peak = f"{max(peaks):,.0f}" if max(peaks) else ""
    figures = job.title, _figure(median(times), 2), peak, growth, "; ".join(ratios)
    return f"| {' | '.join(figures)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description="Time tablegen beside SciPy and R.")
    parser.add_argument("words", nargs="*", help="run only the jobs whose titles have one of them")
    words, known = parser.parse_args().words, dict[object, list[Timed]]()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # As pip does for an installed package, and has done for the peers.
    compile_dir(Path(tablegen.__file__).parent, quiet=1)
    get_context("forkserver").set_forkserver_preload(list(_LOADED_FIRST))
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "mpmath"))
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {libraries}\n")
    print("| Job | Seconds | Peak MB | Growth | Times as fast as |\n|---|--:|--:|--:|---|")
    with TemporaryDirectory() as folder, chdir(folder):
        for index, job in enumerate(JOBS):
            if not words or any(word in job.title for word in words):
                print(row(index, known), flush=True)
    return 0
