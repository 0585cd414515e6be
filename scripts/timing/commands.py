"""Jobs that are whole commands, from the start of the process to its end."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from timing.job import Answers, Job
from timing.peers import LEVELS, Peer, imports

_TEN_LEVELS = "0.2,0.1,0.05,0.025,0.02,0.01,0.005,0.002,0.001,0.0001"
_SPEC = Path(__file__).with_name("long-appendix.toml")
# A new process inherits its parent's ru_maxrss, so Linux is asked for this one's own peak.
_MEASURED = """
import re, resource, sys
from pathlib import Path
from tablegen.cli import main
assert main(sys.argv[1:]) == 0
if (status := Path("/proc/self/status")).exists():
    own = int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1])
    print(own + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
"""


def _command(*arguments: str) -> Answers:
    """Its answer is the peak megabytes of the process, plus those of Typst's."""
    command = [sys.executable, "-c", _MEASURED, *arguments]
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    return lambda: [int(kilobytes) * 1024 / 1e6 for kilobytes in done.stderr.split()]


def _job(title: str, line: str, *more: str, before: str = "", peer: Peer | None = None) -> Job:
    return Job(
        f"{title}, the whole process",
        lambda divisor: _command(*line.split(), *more),
        {"importing NumPy, mpmath and Jinja": peer} if peer else {},
        has_growth=False,
        is_in_process=False,
        prepare=partial(_command, *before.split()) if before else None,
    )


def _verify(entries: str, file: str, options: str) -> Job:
    title = f"`verify`, {entries} entries of U in a `{Path(file).suffix}` file"
    return _job(title, f"verify {file}", before=f"table mann-whitney {options} -o {file}")


JOBS = [
    _job(
        "`tablegen critical mann-whitney 10 12`",
        "critical mann-whitney 10 12",
        peer=imports,
    ),
    _job(
        "`mann-whitney`, table to 1,000, written as 6,000,000 rows of CSV",
        f"table mann-whitney --n1 1-1000 --alpha {','.join(map(str, LEVELS))} -o u.csv",
    ),
    _verify("80,000", "u.csv", "--n1 1-200"),
    _verify("800,000", "u.csv", f"--n1 1-200 --alpha {_TEN_LEVELS}"),
    _verify("80,000", "u.json", "--n1 1-200"),
    _verify("80,360", "u.tex", "--n1 1-283"),
    _job("`appendix` of 203 pages as PDF", "appendix -o long.pdf", str(_SPEC)),
]
