"""``tablegen reproduce``."""

from argparse import ArgumentParser

from tablegen.cli.arguments import Command, add_page, given_page
from tablegen.core.errors import either
from tablegen.papers.reproduction import REPRODUCTIONS, reproduce


def _add_arguments(parser: ArgumentParser) -> None:
    names = f"{either(list(REPRODUCTIONS))} (default: all but the last)"
    # Not "source", which is a file that may not be overwritten.
    parser.add_argument("part", nargs="?", metavar="source", help=names)
    add_page(parser)


REPRODUCE = Command(
    "reproduce",
    "recompute the papers' tables, and mark each difference from print",
    ["reproduce", "reproduce dixon-1 -o dixon.tex"],
    _add_arguments,
    lambda arguments, format: (
        reproduce(arguments.part).render(format, **given_page(arguments)),
        0,
    ),
)
