"""From a command line to the command that serves it."""

import sys
from collections.abc import Sequence
from importlib import import_module

from tablegen.cli.arguments import Command, build_parser
from tablegen.cli.output import open_destination, use_utf8
from tablegen.cli.work_options import working_as_asked
from tablegen.render.engine import own_templates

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


def run(argv: Sequence[str] | None) -> int:
    use_utf8()
    argv = sys.argv[1:] if argv is None else argv
    parser = build_parser(commands(argv[0] if argv else ""))
    arguments = parser.parse_args(argv)
    if arguments.command is None:
        parser.print_help()
        return 0
    command: Command = arguments.chosen
    target = command.target(arguments)
    write = open_destination(target.output, target.format)
    with own_templates(arguments.templates), working_as_asked(arguments):
        content, status = command.serve(arguments, target.format)
        write(content)
    return status
