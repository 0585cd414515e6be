"""Each command as a call of the library."""

from argparse import Namespace
from collections.abc import Sequence

from tablegen import api
from tablegen.cli.arguments import build_parser
from tablegen.cli.output import format_for, open_destination, use_utf8
from tablegen.render.formats import read_layout
from tablegen.sizes import SizesLike
from tablegen.statistics import find_statistic


def run(argv: Sequence[str] | None) -> int:
    use_utf8()
    parser = build_parser()
    arguments = parser.parse_args(argv)
    if arguments.command is None:
        parser.print_help()
        return 0
    format = format_for(arguments.format, arguments.output)
    write = open_destination(arguments.output)
    text, status = _serve(arguments, format)
    write(text)
    return status


def _serve(arguments: Namespace, format: str) -> tuple[str, int]:
    """The command's text and exit status."""
    match arguments.command:
        case "list":
            return api.list_statistics().render(format), 0
        case "critical":
            n1, n2 = find_statistic(arguments.statistic).read_pair(arguments.n1, arguments.n2)
            return _table(arguments, n1, n2).render(format, "tidy"), 0
        case "table":
            layout = read_layout(arguments.layout, format)
            first, second = ",".join(arguments.n1), arguments.n2 and ",".join(arguments.n2)
            return _table(arguments, first, second).render(format, layout), 0
        case "distribution":
            law = api.distribution(arguments.statistic, arguments.n1, arguments.n2)
            return law.render(format), 0
        case "reproduce":
            return api.reproduce(arguments.source).render(format), 0
        case _:
            verification = api.verify(arguments.source)
            return verification.render(format), 0 if verification.passed else 1


def _table(arguments: Namespace, n1: SizesLike, n2: SizesLike | None) -> api.Table:
    options = {"alternative": arguments.alternative, "method": arguments.method}
    return api.table(arguments.statistic, n1, n2, ",".join(arguments.alpha or ["0.05"]), **options)
