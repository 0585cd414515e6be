"""``tablegen plot``."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from tablegen.cli.arguments import Command, add_statistic, add_test, given_sizes
from tablegen.cli.output import Content, Target
from tablegen.core.errors import choose, either
from tablegen.plotting.figures import plot

_FORMATS = ("png", "svg", "pdf")


def _add_arguments(parser: ArgumentParser) -> None:
    add_statistic(parser, "the sizes of one distribution, or ranges for a map", ranges=True)
    add_test(parser)


def _target(arguments: Namespace) -> Target:
    named = arguments.format or Path(arguments.output or "").suffix[1:] or _FORMATS[0]
    return Target(choose("format of a plot", named, _FORMATS), arguments.output)


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    options = {"alternative": arguments.alternative, "method": arguments.method}
    figure = plot(arguments.statistic, alpha=arguments.alpha, **options, **given_sizes(arguments))
    from tablegen.plotting.drawing import saved  # Only now is matplotlib known to be there.

    return saved(figure, format), 0


PLOT = Command(
    "plot",
    "draw a null distribution with its curve and rejection region, or a map of true sizes",
    ["plot dixon 12 12 -o fit.png", "plot dixon 2-20 2-20 --method fitted -o map.svg"],
    _add_arguments,
    _serve,
    formats=f"{either(_FORMATS)} (default: by the extension of -o, else png)",
    target=_target,
    has_templates=False,
)
