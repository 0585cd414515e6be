"""``tablegen plot``."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from tablegen.cli.arguments import Command, add_alternative, add_level, add_method, add_statistic
from tablegen.cli.output import Content, Target
from tablegen.errors import TablegenError, choose, either
from tablegen.plotting.figures import plot

_FORMATS = ("png", "svg", "pdf")


def _add_arguments(parser: ArgumentParser) -> None:
    add_statistic(parser, with_sizes=False)
    parser.add_argument(
        "sizes", nargs="*", metavar="N1 N2", help="two sizes for a law, or ranges for a map"
    )
    parser.add_argument("--n1", action="append", metavar="SIZES", help="in place of N1")
    parser.add_argument(
        "--n2", action="append", metavar="SIZES", help="in place of N2 (default: as n1)"
    )
    add_level(parser)
    add_alternative(parser)
    add_method(parser)


def _target(arguments: Namespace) -> Target:
    named = arguments.format or Path(arguments.output or "").suffix[1:] or _FORMATS[0]
    return Target(choose("format of a plot", named, _FORMATS), arguments.output)


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    sizes = arguments.sizes
    if arguments.n1 and not sizes:
        sizes = [",".join(given) for given in (arguments.n1, arguments.n2) if given]
    elif arguments.n1 or arguments.n2 or len(sizes) not in (1, 2):
        raise TablegenError("plot needs its sizes once: as in 12 12, or as in --n1 2-30 --n2 2-30")
    n1, n2 = sizes[0], sizes[-1]
    options = {"alternative": arguments.alternative, "method": arguments.method}
    figure = plot(arguments.statistic, n1, n2, arguments.alpha, **options)
    from tablegen.plotting.drawing import saved  # Only now is matplotlib known to be there.

    return saved(figure, format), 0


COMMANDS = [
    Command(
        "plot",
        "draw a law with its curve and rejection region, or a map of true size ÷ alpha",
        ["plot dixon 12 12 -o fit.png", "plot dixon 2-20 2-20 --method fitted -o map.svg"],
        _add_arguments,
        _serve,
        formats=f"{either(_FORMATS)} (default: by the extension of -o, else png)",
        target=_target,
        has_templates=False,
    )
]
