"""The bytes of a file or of standard input, up to a limit."""

import os
import sys
from pathlib import Path
from typing import BinaryIO

from tablegen.core.errors import TablegenError, quoted

Source = str | os.PathLike[str]

STANDARD_INPUT = "-"
MOST_BYTES = 250_000_000
_CHUNK = 1 << 20
_LONGEST_PATH = 60


def source_name(source: Source) -> str:
    """The source as a message names it."""
    path = os.fspath(source)
    if path == STANDARD_INPUT:
        return "standard input"
    return quoted(path if len(path) <= _LONGEST_PATH else Path(path).name)


def read_bytes(source: Source) -> bytes:
    name = source_name(source)
    try:
        if os.fspath(source) == STANDARD_INPUT:
            return _read_to_limit(_standard_input(), name)
        if "\0" in os.fspath(source):
            raise FileNotFoundError
        path = Path(source)
        if path.is_dir():
            raise TablegenError(f"{name} is a folder; name a file in it")
        if path.stat().st_size > MOST_BYTES:
            raise _oversized(name)
        with path.open("rb") as stream:
            return _read_to_limit(stream, name)
    except FileNotFoundError:
        raise TablegenError(f"there is no file {name}; check its name and folder") from None
    except OSError as error:
        reason = (error.strerror or "input error").lower()
        raise TablegenError(f"cannot read {name} ({reason}); name a readable file") from None


def _standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise TablegenError("standard input is closed; name a file")
    return sys.stdin.buffer


def _read_to_limit(stream: BinaryIO, name: str) -> bytes:
    # A pipe has no size to ask for, and may never end.
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        if size > MOST_BYTES:
            raise _oversized(name)
        chunks.append(chunk)
    return b"".join(chunks)


def _oversized(name: str) -> TablegenError:
    return TablegenError(
        f"{name} is over the limit of {MOST_BYTES // 10**6} MB; keep only the columns you need"
    )
