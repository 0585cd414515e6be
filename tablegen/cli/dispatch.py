"""From a command line to the command that serves it."""

from collections.abc import Sequence
from importlib import import_module

from tablegen.cli.arguments import Command, build_parser
from tablegen.cli.output import open_destination, use_utf8
from tablegen.render.engine import own_templates

_MODULES = (
    "listing",
    "tables",
    "distribution",
    "reproduce",
    "verify",
    "samples",
    "appendix",
    "plot",
)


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
    target = command.target(arguments)
    write = open_destination(target.output, target.format)
    with own_templates(arguments.templates):
        content, status = command.serve(arguments, target.format)
        write(content)
    return status
