"""Jinja, with one folder of templates for each format."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined


def template_folder() -> Path:
    """A wheel has the templates inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "templates"
    return inside if inside.is_dir() else package.parent / "templates"


def fill(template: str, escape: Callable[..., str], **variables: object) -> str:
    """A template's text. Its filter ``text`` is ``escape``."""
    return _environment(escape).get_template(template).render(variables)


@cache
def _environment(escape: Callable[..., str]) -> Environment:
    # Jinja's usual braces collide with LaTeX's, so every template uses angle brackets.
    environment = Environment(
        loader=FileSystemLoader(template_folder()),
        undefined=StrictUndefined,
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
    environment.filters["text"] = escape
    return environment
