"""Run each job in a process of its own, check it against its peers, and print a Markdown table."""

import argparse
import os
import platform
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from multiprocessing import get_context
from time import perf_counter

import numpy as np

from timing.jobs import JOBS

_REPEATED_BELOW = 2  # seconds
_REPEATS = 5


def measure(index: int, divisor: int, wants_answers: bool) -> tuple[float, float, list[float]]:
    """Seconds, peak megabytes and answers. A short job counts by the best of several runs."""
    times: list[float] = []
    while not times or (len(times) < _REPEATS and sum(times) < _REPEATED_BELOW):
        start = perf_counter()
        answers = JOBS[index].run(divisor)
        times.append(perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return min(times), megabytes, answers() if wants_answers else []


def _apart(index: int, divisor: int, wants_answers: bool) -> tuple[float, float, list[float]]:
    # A process from a small server, so that its peak memory is its own.
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(measure, index, divisor, wants_answers).result()


def main() -> int:
    parser = argparse.ArgumentParser(description="Time tablegen beside SciPy and R.")
    parser.add_argument("words", nargs="*", help="run only the jobs whose titles have them all")
    words = parser.parse_args().words
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "mpmath"))
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {libraries}\n")
    print(
        "| Job | Seconds | Peak MB | Growth | Times as fast as | Goal |\n|---|--:|--:|--:|---|---|"
    )
    for index, job in enumerate(JOBS):
        if not all(word in job.title for word in words):
            continue
        seconds, megabytes, answers = _apart(index, 1, bool(job.peers))
        ratios = []
        for name, peer in job.peers.items():
            if timed := peer():
                if len(answers) != len(timed[1]) or not np.allclose(answers, timed[1], 1e-7, 0):
                    print(f"{job.title}: the answers of {name} differ from ours", file=sys.stderr)
                    return 1
                ratios.append(f"{name}: {float(f'{timed[0] / seconds:.3g}'):,g}")
        growth = f"{seconds / _apart(index, 10, False)[0]:,.1f}" if job.has_sizes else ""
        figures = (
            f"{seconds:.2g}" if seconds < 10 else f"{seconds:.0f}",
            f"{megabytes:,.0f}",
            growth,
        )
        print(
            f"| {job.title} | {' | '.join(figures)} | {'; '.join(ratios)} | {job.goal} |",
            flush=True,
        )
    return 0
