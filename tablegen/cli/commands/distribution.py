"""``tablegen distribution``."""

from argparse import ArgumentParser, Namespace

from tablegen.cli.arguments import CELL, Command, add_alternative, add_statistic, given_sizes
from tablegen.cli.output import Content
from tablegen.tabulation.distribution import distribution


def _add_arguments(parser: ArgumentParser) -> None:
    add_statistic(parser, CELL)
    add_alternative(parser)
    parser.add_argument(
        "--precision",
        metavar="N",
        help="the significant digits of each probability (default 6, and 15 in CSV and JSON)",
    )


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    options = {"alternative": arguments.alternative, "precision": arguments.precision}
    null = distribution(arguments.statistic, **options, **given_sizes(arguments))
    return null.render(format), 0


DISTRIBUTION = Command(
    "distribution",
    "give the exact null distribution",
    ["distribution mathisen-median 11 10", "distribution ks 5 6 --alternative greater"],
    _add_arguments,
    _serve,
)
