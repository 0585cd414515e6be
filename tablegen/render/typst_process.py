"""Typst in a process of its own: nothing can interrupt its compiler, but a process can be ended.

That process runs this file as a script, so the file imports nothing from tablegen.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from tempfile import TemporaryDirectory
from typing import Any


def compile_apart(source: str) -> tuple[bytes | None, str]:
    """The PDF, if there is one, and what Typst said. If it crashed, there is neither."""
    command = [sys.executable, "-P", __file__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    # Typst reads files only under its root, which is empty.
    with (
        TemporaryDirectory() as empty,
        suppress(BrokenPipeError, EOFError, pickle.UnpicklingError),
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=nowhere, env=environment
        ) as child,
    ):
        assert child.stdin is not None
        assert child.stdout is not None
        try:
            pickle.dump((source, empty), child.stdin)
            child.stdin.flush()
            answer: tuple[bytes | None, str] = pickle.load(child.stdout)
            return answer
        finally:
            child.kill()
    return None, ""


def _compile(source: str, root: Any) -> tuple[bytes | None, str]:
    import typst

    try:
        pdf, warnings = typst.compile_with_warnings(
            source.encode("utf-8"),
            root=root,
            ignore_system_fonts=True,
            timestamp=0,
            pdf_tags=False,  # A tag for each figure would make the file many times as large.
            pdf_standards="a-2b",  # PDF/A refuses a missing glyph, where PDF prints a box.
        )
    except typst.TypstError as error:
        return None, error.diagnostic
    return pdf, "".join(warning.diagnostic for warning in warnings)


def _end_with_parent() -> None:
    os.read(0, 1)  # Nothing more is sent, so this returns when the parent has gone.
    os._exit(1)


if __name__ == "__main__":
    request = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with os.fdopen(1, "wb") as parent:
        try:
            pickle.dump(_compile(*request), parent)
        except Exception as error:  # Such as a version of typst that is too old.
            pickle.dump((None, f"error: {error}"), parent)
