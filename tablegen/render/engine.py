"""Jinja, with one folder of templates for each format. With a user's, it runs in its sandbox."""

import logging
import os
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from tablegen.core.errors import TablegenError, quoted
from tablegen.render.origins import Marking, Origins

Folder = str | os.PathLike[str]
_Escape = Callable[..., str] | None

_own_folder: ContextVar[Path | None] = ContextVar("own_folder", default=None)


def template_folder() -> Path:
    """A wheel has the templates inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "templates"
    return inside if inside.is_dir() else package.parent / "templates"


@contextmanager
def own_templates(folder: Folder | None) -> Iterator[None]:
    """Within this, a user's folder comes before ours. None changes nothing."""
    token = _own_folder.set(_own_folder.get() if folder is None else _read_folder(folder))
    try:
        yield
    finally:
        _own_folder.reset(token)


def is_own(template: str) -> bool:
    folder = _own_folder.get()
    return folder is not None and os.path.lexists(folder / template)


def overrides(format: str) -> bool:
    """Whether the user's folder has any template of this format."""
    return any(is_own(name) for name in _our_names() if name.startswith(f"{format}/"))


def warn_if_unused(variable: str, templates: Iterable[str], option: str) -> None:
    """A template that was written before an option knows nothing of it."""
    folder = _own_folder.get()
    for name in templates:
        if folder and (own := _own_source(folder, name)) and variable not in own[0]:
            logging.getLogger(__name__).warning(
                f"the template {quoted(name)} does not use {variable}, so it may not show {option}."
            )


def fill(template: str, escape: _Escape = None, **variables: object) -> str:
    """A template's text. Its filter ``text``, if it needs one, is ``escape``."""
    folder = _own_folder.get()
    if folder is None:
        return _our_environment(escape).get_template(template).render(variables)
    try:
        text = _environment(_loader(folder), escape).get_template(template).render(variables)
        text.encode("utf-8")  # A template can spell half of a surrogate pair.
    except (TablegenError, MemoryError):
        raise
    except Exception as error:  # A template can fail in any way that Python can.
        raise _explained(error, folder, template) from None
    return text


def trace(template: str, text: str, **variables: object) -> Origins | None:
    """Where each part of ``text`` came from, by filling a user's template again with marks."""
    if (folder := _own_folder.get()) is None:
        return None
    environment = _environment(_loader(folder), None)
    environment.add_extension(Marking)
    try:
        origins = Origins(environment.get_template(template).render(variables))
    except Exception:  # A template that computes with its own output can trip over the marks.
        return None
    return origins if origins.text == text else None


def _loader(folder: Path) -> jinja2.BaseLoader:
    own = jinja2.FunctionLoader(lambda name: _own_source(folder, name))
    return jinja2.ChoiceLoader([own, jinja2.FileSystemLoader(template_folder())])


def _our_names() -> list[str]:
    ours = template_folder()
    return sorted(file.relative_to(ours).as_posix() for file in ours.glob("*/*.jinja"))


def _read_folder(folder: object) -> Path:
    if not isinstance(folder, str | os.PathLike) or not os.path.isdir(folder):  # noqa: PTH112
        raise TablegenError(
            f"there is no folder of templates {quoted(folder)}; name one that holds a file such "
            f"as html/table.html.jinja"
        )
    path, names = Path(folder).resolve(), _our_names()
    if not any(os.path.lexists(path / name) for name in names):
        raise TablegenError(
            f"the folder {quoted(folder)} overrides no template; put in it any of "
            f"{', '.join(names)}"
        )
    return path


def _own_source(folder: Path, name: str) -> tuple[str, str, None] | None:
    path = Path(os.path.realpath(folder / name))
    if not path.is_relative_to(folder) or not name.endswith(".jinja"):
        raise TablegenError(
            f"the template {quoted(name)} is not a .jinja file inside the folder of templates; "
            f"copy it there under such a name"
        )
    if not path.is_file():
        return None
    try:
        return path.read_text(encoding="utf-8-sig"), str(folder / name), None
    except (OSError, UnicodeError):
        raise TablegenError(
            f"cannot read the template {quoted(name)}; save it as readable UTF-8 text"
        ) from None


def _explained(error: Exception, folder: Path, template: str) -> TablegenError:
    """Jinja puts the lines of templates into the traceback; the last of the user's is named."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename).is_relative_to(folder)]
    own = [frame for frame in own if frame.filename.endswith(".jinja")]
    place = quoted(template)
    if own:
        name = Path(own[-1].filename).relative_to(folder).as_posix()
        place = f"{quoted(name)}, line {own[-1].lineno},"
    reason = error.message if isinstance(error, jinja2.TemplateSyntaxError) else str(error)
    if isinstance(error, jinja2.TemplateNotFound):
        reason = f"there is no template {quoted(error.name)}"
    reason = " ".join(str(reason).split()).rstrip(".")
    return TablegenError(f"the template {place} failed ({reason}); correct it, or remove it")


@cache
def _our_environment(escape: _Escape) -> jinja2.Environment:
    """Ours alone need no sandbox, whose checks would take most of their time."""
    return _environment(jinja2.FileSystemLoader(template_folder()), escape, jinja2.Environment)


def _environment(
    loader: jinja2.BaseLoader,
    escape: _Escape,
    kind: type[jinja2.Environment] = ImmutableSandboxedEnvironment,
) -> jinja2.Environment:
    # Jinja's usual braces collide with LaTeX's, so every template uses angle brackets.
    environment = kind(
        loader=loader,
        optimized=False,  # Folding constants takes longer than it saves.
        undefined=jinja2.StrictUndefined,
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    if escape is not None:
        environment.filters["text"] = escape
    return environment
