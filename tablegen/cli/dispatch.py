"""From a command line to the command that serves it."""

from collections.abc import Sequence
from importlib import import_module

from tablegen.cli.arguments import Command, build_parser
from tablegen.cli.output import format_for, open_destination, use_utf8

_MODULES = ("listing", "tables", "distribution", "reproduce", "verify", "samples")


def commands() -> list[Command]:
    modules = (import_module(f"tablegen.cli.commands.{name}") for name in _MODULES)
    return [command for module in modules for command in module.COMMANDS]


def run(argv: Sequence[str] | None) -> int:
    use_utf8()
    parser = build_parser(commands())
    arguments = parser.parse_args(argv)
    if arguments.command is None:
        parser.print_help()
        return 0
    command: Command = arguments.chosen
    format = (command.format_for or format_for)(arguments.format, arguments.output)
    write = open_destination(arguments.output)
    content, status = command.serve(arguments, format)
    write(content)
    return status
