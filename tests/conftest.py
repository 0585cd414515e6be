import os
import shlex

import pytest

from tablegen.cli import main

# The tests run side by side, each on one core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder; gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(command):
        try:
            status = main(shlex.split(command))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
