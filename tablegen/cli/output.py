"""Where a command's text goes: standard output, or a file that is replaced in one step."""

import errno
import io
import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from secrets import token_hex
from typing import NamedTuple

from tablegen.errors import TablegenError, either, quoted
from tablegen.render.extras import require_extra
from tablegen.render.formats import EXTENSIONS, read_format

Content = str | bytes | Iterable[str]
"""A command's output. Text that comes in pieces is written as it comes."""

_FORMAT_OF = {extension: format for format, extension in EXTENSIONS.items()}
_PLAIN_TEXT = ("", ".txt", ".markdown")
_BINARY = ("pdf", "png")


class Target(NamedTuple):
    format: str
    output: str | None


def use_utf8() -> None:
    """The same bytes in every locale and on every system."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def warn(sentence: str) -> None:
    print(f"tablegen: {sentence}", file=sys.stderr)


def usual_target(arguments: Namespace) -> Target:
    format = _format_for(arguments.format, arguments.output)
    if format == "pdf":
        require_extra("pdf")  # Now, and not after the long work.
    return Target(format, arguments.output)


def _format_for(format: str | None, output: str | None) -> str:
    """The format that was named, or else the one that the file's extension stands for."""
    if format is not None:
        return read_format(format)
    extension = Path(output or "").suffix.lower()
    if extension in _PLAIN_TEXT:
        return "markdown"
    if extension not in _FORMAT_OF:
        raise TablegenError(
            f"no format has the extension {quoted(extension)}; end the file's name in "
            f"{either(list(_FORMAT_OF))}, or give --format"
        )
    return _FORMAT_OF[extension]


def open_destination(output: str | None, format: str = "") -> Callable[[Content], None]:
    """A function that writes the result. A bad path is refused now, before any long work."""
    if output is None or output == "-":
        if format in _BINARY and sys.stdout is not None and sys.stdout.isatty():
            raise TablegenError(f"a terminal cannot show a {format}; give -o FILE.{format}")
        return write_stdout
    with _explained(repr(output)):
        path = Path(output)
        if path.is_dir() or output.endswith(("/", os.sep)):
            raise OSError(errno.EISDIR, "it names a folder")
        if not path.parent.is_dir():
            raise OSError(errno.ENOENT, "its folder does not exist")
        if path.exists() and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if not _is_stream(path):
            with _draft_beside(_resolved(path)):
                pass
    return partial(_write_file, output)


def write_stdout(content: Content) -> None:
    with _explained("to standard output"):
        if sys.stdout is None:
            raise OSError(errno.EBADF, "it is closed")
        try:
            if isinstance(content, bytes):
                sys.stdout.buffer.write(content)
            else:
                sys.stdout.writelines([content] if isinstance(content, str) else content)
            sys.stdout.flush()
        except OSError:
            # Python flushes once more on exit, and would complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise


def _write_file(output: str, content: Content) -> None:
    pieces = [content] if isinstance(content, str | bytes) else content
    path = Path(output)
    encoded = (piece.encode("utf-8") if isinstance(piece, str) else piece for piece in pieces)
    with _explained(repr(output)):
        if _is_stream(path):
            with path.open("ab") as stream:
                stream.writelines(encoded)
            return
        path = _resolved(path)
        with _draft_beside(path) as draft:
            with draft.open("wb") as file:
                file.writelines(encoded)
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)


def _is_stream(path: Path) -> bool:
    """A device, a pipe or an open descriptor is written to, and never replaced."""
    is_descriptor = path in (Path("/dev/stdout"), Path("/dev/stderr")) or path.match("/dev/fd/*")
    return is_descriptor or (path.exists() and not path.is_file())


def _resolved(path: Path) -> Path:
    """The file itself, so that a link to it stays a link."""
    return Path(os.path.realpath(path))


@contextmanager
def _draft_beside(path: Path) -> Iterator[Path]:
    """A new file in the same folder, since only there is renaming a single step."""
    draft = path.with_name(f".tablegen-{token_hex(8)}.tmp")
    try:
        draft.touch(exist_ok=False)
        yield draft
    finally:
        if draft.exists():
            draft.unlink()


@contextmanager
def _explained(target: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = str(error.strerror).lower()
        raise TablegenError(
            f"cannot write {target} ({reason}); give -o a file that can be written"
        ) from None
