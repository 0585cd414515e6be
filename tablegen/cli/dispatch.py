"""From a command line to the command that serves it."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from tablegen.cli.arguments import Command, build_parser
from tablegen.cli.output import STANDARD_OUTPUT, descriptor_of, open_destination
from tablegen.cli.overwriting import refuse_overwriting
from tablegen.cli.streams import (
    fill_closed_descriptors,
    is_terminal,
    screen_width,
    showing_warnings,
    warn,
)
from tablegen.cli.work_options import working_as_asked
from tablegen.core.errors import TablegenError
from tablegen.render.engine import own_templates
from tablegen.render.terminal import on_terminal

_MODULE_OF = {
    "list": "listing",
    "critical": "tables",
    "table": "tables",
    "distribution": "distribution",
    "reproduce": "reproduce",
    "verify": "verify",
    "test": "samples",
    "appendix": "appendix",
    "plot": "plot",
}


def commands(first_word: str = "") -> list[Command]:
    """Only the one that is named, if one is: the others would slow the start."""
    names = [_MODULE_OF[first_word]] if first_word in _MODULE_OF else _MODULE_OF.values()
    modules = (import_module(f"tablegen.cli.commands.{name}") for name in dict.fromkeys(names))
    return [command for module in modules for command in module.COMMANDS]


def run(argv: Sequence[str]) -> int:
    fill_closed_descriptors()
    try:
        with showing_warnings():
            return _serve(argv)
    except TablegenError as error:
        warn(f"{error}.")
    except MemoryError:
        warn("memory ran out; ask for smaller sizes or fewer cells.")
    return 2


def _serve(argv: Sequence[str]) -> int:
    parser = build_parser(commands(argv[0] if argv else ""))
    arguments = parser.parse_args(argv)
    if arguments.command is None:
        parser.print_help()
        return 0
    command: Command = arguments.chosen
    target = command.target(arguments)
    with own_templates(arguments.templates):
        refuse_overwriting(arguments)
        write = open_destination(target.output, target.format)
        if target.output is not None and descriptor_of(target.output) == STANDARD_OUTPUT:
            arguments.output = "-"  # Commands need know only this name for it.
        with on_terminal(_page_width(arguments)), working_as_asked(arguments):
            content, status = command.serve(arguments, target.format)
            write(content)
    return status


def _page_width(arguments: Namespace) -> int | None:
    """The terminal's, if the result goes there and no format was named."""
    is_shown = arguments.output in (None, "-") and is_terminal(sys.stdout)
    return screen_width(sys.stdout) if is_shown and arguments.format is None else None
