"""Standard output and standard error, which may be closed, full, or a terminal."""

import errno
import logging
import os
import re
import select
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, TextIO

from tablegen.render.wrapping import wrap

_USUAL_WIDTH = 80
# All that a terminal obeys, but for a tab and the end of a line; and what reorders a line.
_CONTROL = re.compile("\r(?!\n)|[\0-\b\v\f\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def fill_closed_descriptors() -> None:
    """Or the next file to be opened would become a standard stream, for child processes too."""
    with suppress(OSError):
        while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
            os.set_inheritable(descriptor, True)
        os.close(descriptor)


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def screen_width(stream: TextIO) -> int:
    """As ``shutil.get_terminal_size``, which knows only standard output."""
    with suppress(KeyError, ValueError):
        if (columns := int(os.environ["COLUMNS"])) > 0:
            return columns
    with suppress(OSError):
        return os.get_terminal_size(stream.fileno()).columns or _USUAL_WIDTH
    return _USUAL_WIDTH


def warn(sentence: str) -> None:
    """A message that cannot be shown is dropped: it must not cost the result, or end up in it."""
    line = _harmless(" ".join(f"tablegen: {sentence}".splitlines()))
    lines = wrap(line, screen_width(sys.stderr), "  ") if is_terminal(sys.stderr) else [line]
    with suppress(OSError):
        write_stream(sys.stderr, ["\n".join(lines) + "\n"])


class _Warner(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        warn(record.getMessage())


@contextmanager
def showing_warnings() -> Iterator[None]:
    """What the library logs comes out as the command's own warnings."""
    log = logging.getLogger("tablegen")
    log.addHandler(handler := _Warner(logging.WARNING))
    try:
        yield
    finally:
        log.removeHandler(handler)


def write_stream(stream: TextIO | None, pieces: Iterable[str | bytes]) -> None:
    if stream is None:
        raise OSError(errno.EBADF, "it is closed")
    stream.flush()
    if (buffer := getattr(stream, "buffer", None)) is None:  # As in a notebook.
        stream.writelines(map(_decoded, pieces))
    else:
        # Past Python's buffer, which would try a failed write again on exit, and complain.
        write_all(getattr(buffer, "raw", buffer), pieces)


def write_all(file: IO[Any], pieces: Iterable[str | bytes]) -> None:
    """The same bytes in every locale, to an unbuffered file, which may take only some at a time."""
    if file.isatty():
        pieces = (_harmless(_decoded(piece)) for piece in pieces)
    for piece in pieces:
        rest = memoryview(
            piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece
        )
        while rest:
            written: int | None = file.write(rest)
            if written is None:  # The pipe is full, and whoever made it asked never to wait.
                select.select([], [file], [])
            rest = rest[written or 0 :]


def _decoded(piece: str | bytes) -> str:
    return piece if isinstance(piece, str) else piece.decode(errors="replace")


def _harmless(text: str) -> str:
    return _CONTROL.sub(lambda control: ascii(control[0])[1:-1], text)
