"""``tablegen probabilities``."""

from argparse import ArgumentParser, Namespace

from tablegen.cli.arguments import (
    Command,
    add_alternative,
    add_conventions,
    add_page,
    add_statistic,
    given_conventions,
    given_page,
    given_sizes,
)
from tablegen.cli.output import Content
from tablegen.tabulation.probabilities import probabilities


def _add_arguments(parser: ArgumentParser) -> None:
    add_statistic(parser, ranges=True)
    add_alternative(parser)
    tail = "lower, for P(X <= value) (default), or upper, for P(X >= value)"
    add_conventions(parser, tail=tail, digits="print N decimals (default: 4)", decimal="")
    add_page(parser)


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    page, given = given_page(arguments), given_sizes(arguments) | given_conventions(arguments)
    table = probabilities(arguments.statistic, alternative=arguments.alternative, **given)
    return table.render(format, **page), 0


PROBABILITIES = Command(
    "probabilities",
    "give a table of tail probabilities, with values down and sizes across",
    [
        "probabilities mann-whitney --n1 1-8 --n2 8 --digits 3",
        "probabilities sign --n 5-25 --tail upper -o sign.tex",
    ],
    _add_arguments,
    _serve,
)
