"""The command in a process of its own, with its streams as a shell arranges them."""

import os
import shlex
import subprocess
import sys

import pytest

TABLEGEN = [sys.executable, "-m", "tablegen"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and files")


def shell(script):
    """The status, output and errors of a script in which ``tablegen`` is this one."""
    function = f'tablegen() {{ {shlex.join(TABLEGEN)} "$@"; }}'
    done = subprocess.run(
        ["sh", "-c", f"{function}\n{script}"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
    return done.returncode, done.stdout, done.stderr
