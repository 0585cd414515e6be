"""From a command line to the command that serves it."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from tablegen.cli import streams
from tablegen.cli.arguments import Command, build_parser
from tablegen.cli.output import STANDARD_OUTPUT, descriptor_of, open_destination
from tablegen.cli.overwriting import refuse_overwriting
from tablegen.cli.work_options import working_as_asked
from tablegen.core.errors import TablegenError
from tablegen.render.engine import own_templates
from tablegen.render.terminal import on_terminal

_NAMES = "list critical table probabilities distribution reproduce verify test appendix plot"
_FILES = {"list": "listing", "critical": "tables", "table": "tables", "test": "samples"}


def commands(first_word: str = "") -> list[Command]:
    """Only the one that is named, if one is: the others would slow the start."""
    names = [first_word] if first_word in _NAMES.split() else _NAMES.split()
    files = dict.fromkeys(_FILES.get(name, name) for name in names)
    modules = (import_module(f"tablegen.cli.commands.{file}") for file in files)
    return [one for module in modules for one in vars(module).values() if isinstance(one, Command)]


def run(argv: Sequence[str]) -> int:
    streams.fill_closed_descriptors()
    try:
        with streams.showing_warnings():
            return _serve(argv)
    except TablegenError as error:
        streams.warn(f"{error}.")
    except MemoryError:
        streams.warn("memory ran out; ask for smaller sizes or fewer cells.")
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
    is_shown = arguments.output in (None, "-") and streams.is_terminal(sys.stdout)
    return streams.screen_width(sys.stdout) if is_shown and arguments.format is None else None
