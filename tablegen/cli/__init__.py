"""The command line: arguments in, text out, no arithmetic."""

import gc
import os
import sys
from collections.abc import Sequence

# As a shell reports a program that SIGINT or SIGPIPE has ended.
_INTERRUPTED = 130
_READER_GONE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    if "numpy" not in sys.modules:
        # Its threads slow the start, and on a busy machine the work too. Cores are for --jobs.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.set_threshold(20_000)  # A table is many objects and few cycles, so look for them seldom.
    try:
        from tablegen.cli.dispatch import run  # Here, so that Ctrl-C is caught while it loads.

        return run(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _READER_GONE
