"""``tablegen verify``."""

from argparse import ArgumentParser, Namespace

from tablegen.audit.printed import PRINTED_TABLES
from tablegen.audit.verification import verify
from tablegen.cli.arguments import Command
from tablegen.cli.output import Content
from tablegen.errors import either


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("source", nargs="?", help=f"{either(list(PRINTED_TABLES))} (default: all)")


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    verification = verify(arguments.source)
    return verification.render(format), 0 if verification.passed else 1


COMMANDS = [
    Command(
        "verify",
        "judge each printed entry; exit with 1 if any is conservative or liberal",
        ["verify mathisen-1", "verify --format csv"],
        _add_arguments,
        _serve,
    )
]
