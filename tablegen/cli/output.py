"""Where a command's text goes: standard output, or a file that is replaced in one step."""

import errno
import os
import re
import shutil
import stat
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tablegen.cli.streams import is_terminal, write_all, write_stream
from tablegen.cli.streams import warn as warn
from tablegen.core.errors import TablegenError, either, quoted
from tablegen.render.extras import require_extra
from tablegen.render.formats import BINARY_FORMATS, EXTENSIONS, read_format

Content = str | bytes | Iterable[str]
"""A command's output. Text that comes in pieces is written as it comes."""
_Pieces = Iterable[str | bytes]

STANDARD_OUTPUT, _STANDARD_ERROR = 1, 2
_DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd", "/proc/thread-self/fd")
_MOST_LINKS = 40
_FORMAT_OF = {extension: format for format, extension in EXTENSIONS.items()}
_PLAIN_TEXT = ("", ".txt", ".markdown")
_BINARY = (*BINARY_FORMATS, "png")


class Target(NamedTuple):
    format: str
    output: str | None


def usual_target(arguments: Namespace) -> Target:
    format = _format_for(arguments.format, arguments.output)
    if format in BINARY_FORMATS:
        require_extra(format)  # Now, and not after the long work.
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
    if output is None or descriptor_of(output) == STANDARD_OUTPUT:
        if format in _BINARY and is_terminal(sys.stdout):
            raise TablegenError(f"a terminal cannot show a {format}; give -o FILE.{format}")
        return write_stdout
    with _explained(repr(output)):
        if (descriptor := descriptor_of(output)) is not None:
            _write_descriptor(descriptor, [])
            os.write(descriptor, b"")  # Fails if it is open only for reading.
            return partial(_write, repr(output), partial(_write_descriptor, descriptor))
        path = Path(output)
        if path.is_dir() or output.endswith(("/", os.sep)):
            raise OSError(errno.EISDIR, "it names a folder")
        if not path.parent.is_dir():
            raise OSError(errno.ENOENT, "its folder does not exist")
        if path.exists() and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if path.exists() and not path.is_file():
            return partial(_write, repr(output), partial(_write_device, path))
        with _draft_beside(_resolved(path)):
            return partial(_write, repr(output), partial(_replace_file, _resolved(path)))


def write_stdout(content: Content) -> None:
    _write("to standard output", partial(write_stream, sys.stdout), content)


def descriptor_of(output: str) -> int | None:
    """The open stream that a path stands for. Opening it anew would lose its place and its mode."""
    if output == "-":
        return STANDARD_OUTPUT
    folders = {_resolved(Path(folder)) for folder in _DESCRIPTOR_FOLDERS}
    path = Path(output)
    for _ in range(_MOST_LINKS):
        if re.fullmatch("[0-9]{1,9}", path.name) and _resolved(path.parent) in folders:
            return int(path.name)
        if not os.path.islink(path):  # noqa: PTH114
            break
        path = path.parent / path.readlink()
    identity, standard = file_identity(output), (STANDARD_OUTPUT, _STANDARD_ERROR)
    return next((one for one in standard if identity and file_identity(one) == identity), None)


def file_identity(file: str | int) -> tuple[int, int] | None:
    """The same under every name of a regular file, and None for anything else."""
    try:
        status = os.stat(file)  # noqa: PTH116
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _write(target: str, write: Callable[[_Pieces], None], content: Content) -> None:
    with _explained(target):
        write([content] if isinstance(content, str | bytes) else content)


def _write_descriptor(descriptor: int, pieces: _Pieces) -> None:
    if descriptor == _STANDARD_ERROR:
        write_stream(sys.stderr, pieces)
        return
    with os.fdopen(descriptor, "wb", buffering=0, closefd=False) as stream:
        write_all(stream, pieces)


def _write_device(path: Path, pieces: _Pieces) -> None:
    with path.open("ab", buffering=0) as stream:
        write_all(stream, pieces)


def _replace_file(path: Path, pieces: _Pieces) -> None:
    with _draft_beside(path) as draft:
        with draft.open("wb", buffering=0) as file:
            write_all(file, pieces)
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)


def _resolved(path: Path) -> Path:
    """The file itself, so that a link to it stays a link."""
    return Path(os.path.realpath(path))


@contextmanager
def _draft_beside(path: Path) -> Iterator[Path]:
    """A new file in the same folder, since only there is renaming a single step."""
    draft = path.with_name(f".tablegen-{os.urandom(8).hex()}.tmp")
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
