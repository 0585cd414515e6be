"""``tablegen distribution``."""

from argparse import ArgumentParser, Namespace

from tablegen.cli.arguments import CELL, Command, add_alternative, add_statistic, given_sizes
from tablegen.cli.output import Content
from tablegen.tabulation.distribution import distribution


def _add_arguments(parser: ArgumentParser) -> None:
    add_statistic(parser, CELL)
    add_alternative(parser)


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    null = distribution(
        arguments.statistic, alternative=arguments.alternative, **given_sizes(arguments)
    )
    return null.render(format), 0


DISTRIBUTION = Command(
    "distribution",
    "give the exact null distribution",
    ["distribution mathisen-median 11 10", "distribution ks 5 6 --alternative greater"],
    _add_arguments,
    _serve,
)
