"""The parser, and arguments that commands share. Values stay text: the library reads them."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from tablegen import __version__
from tablegen.cli.output import Content, Target, usual_target, write_stdout
from tablegen.cli.work_options import add_work_options
from tablegen.errors import TablegenError, either
from tablegen.render.formats import FORMATS

_LONG_WORK = ("critical", "table", "appendix", "verify", "plot")
_EXAMPLES = "examples:"


@dataclass(frozen=True)
class Command:
    name: str
    summary: str
    examples: Sequence[str]
    add_arguments: Callable[[argparse.ArgumentParser], None]
    serve: Callable[[argparse.Namespace, str], tuple[Content, int]]
    """From the arguments and the format to the output and the exit status."""
    formats: str = (
        f"{either(FORMATS)} (default: by the extension of -o, else markdown, or plain text on a "
        f"terminal)"
    )
    target: Callable[[argparse.Namespace], Target] = usual_target
    """Reads --format and -o."""
    has_templates: bool = True


class _HelpFormatter(argparse.HelpFormatter):
    def _fill_text(self, text: str, width: int, indent: str) -> str:
        """Prose is wrapped. Each example stays on one line, to be copied."""
        return text if text.startswith(_EXAMPLES) else super()._fill_text(text, width, indent)


class _Parser(argparse.ArgumentParser):
    def _print_message(self, message: str, file: object = None) -> None:
        """Help and the version. argparse would ignore a failure to write them."""
        write_stdout(message)

    def error(self, message: str) -> NoReturn:
        raise TablegenError(f"{' '.join(message.split())}; see '{self.prog} --help'")


class _CommandParser(_Parser):
    """Takes files before, between or after the options."""

    _is_parsing = False

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if self._is_parsing:
            return super().parse_known_args(args, namespace)
        self._is_parsing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._is_parsing = False


def build_parser(commands: Sequence[Command]) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="tablegen",
        description="Exact critical-value tables for two-sample tests.",
        epilog=_examples(["reproduce", "critical mann-whitney 10 12", "table --help"]),
        formatter_class=_HelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"tablegen {__version__}")
    parsers = parser.add_subparsers(
        dest="command", metavar="COMMAND", title="commands", parser_class=_CommandParser
    )
    for command in commands:
        added = parsers.add_parser(
            command.name,
            help=command.summary,
            description=f"{command.summary[0].upper()}{command.summary[1:]}.",
            epilog=_examples(command.examples),
            formatter_class=_HelpFormatter,
            allow_abbrev=False,
        )
        added.set_defaults(chosen=command, templates=None)
        command.add_arguments(added)
        if command.name in _LONG_WORK:
            add_work_options(added)
        output = added.add_argument_group("output")
        output.add_argument("--format", help=command.formats)
        output.add_argument(
            "-o", "--output", metavar="FILE", help="write to this file, once the result is whole"
        )
        if command.has_templates:
            output.add_argument(
                "--templates", metavar="DIR", help="a folder of templates that override ours"
            )
    return parser


def add_statistic(parser: argparse.ArgumentParser, with_sizes: bool) -> None:
    parser.add_argument("statistic", help="a name from 'tablegen list'")
    if with_sizes:
        parser.add_argument("n1", help="size of the first sample")
        parser.add_argument("n2", help="size of the second sample")


def add_level(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--alpha", default="0.05", metavar="LEVEL", help="0.05, 5%% or 1/20 (default: 0.05)"
    )


def add_levels(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--alpha",
        action="append",
        metavar="LEVELS",
        help="one level or several: 0.05, 5%%, 1/20 or 0.05,0.01 (default: 0.05)",
    )


def add_alternative(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--alternative", help="two-sided, less or greater (default: the statistic's first)"
    )


def add_method(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        default="auto",
        help="exact, fitted, or auto: exact within the statistic's limit, and fitted and marked "
        "past it (default: auto)",
    )


def _examples(commands: Sequence[str]) -> str:
    return "\n".join([_EXAMPLES, *(f"  tablegen {command}" for command in commands)])
