"""``tablegen distribution``."""

from argparse import ArgumentParser, Namespace

from tablegen.cli.arguments import Command, add_alternative, add_statistic
from tablegen.cli.output import Content
from tablegen.distributions import distribution


def _add_arguments(parser: ArgumentParser) -> None:
    add_statistic(parser, with_sizes=True)
    add_alternative(parser)


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    sizes = arguments.n1, arguments.n2
    law = distribution(arguments.statistic, *sizes, alternative=arguments.alternative)
    return law.render(format), 0


COMMANDS = [
    Command(
        "distribution",
        "give the exact null distribution",
        ["distribution mathisen-median 11 10", "distribution ks 5 6 --alternative greater"],
        _add_arguments,
        _serve,
    )
]
