"""``tablegen critical`` and ``tablegen table``."""

from argparse import ArgumentParser, Namespace

from tablegen.cli.arguments import Command, add_alternative, add_levels, add_method, add_statistic
from tablegen.cli.output import Content
from tablegen.render.formats import RECORD_FORMATS, check_rows, read_layout
from tablegen.render.table import Table, record_pieces
from tablegen.sizes import SizesLike
from tablegen.statistics import find_statistic
from tablegen.tabulation import count_rows, table


def _add_test(parser: ArgumentParser) -> None:
    add_levels(parser)
    add_alternative(parser)
    add_method(parser)


def _add_critical(parser: ArgumentParser) -> None:
    add_statistic(parser, with_sizes=True)
    _add_test(parser)


def _add_table(parser: ArgumentParser) -> None:
    add_statistic(parser, with_sizes=False)
    parser.add_argument(
        "--n1",
        action="append",
        required=True,
        metavar="SIZES",
        help="first sample: 10, 5-20 or 5-20,25-100:5",
    )
    parser.add_argument(
        "--n2", action="append", metavar="SIZES", help="second sample (default: as --n1)"
    )
    _add_test(parser)
    parser.add_argument(
        "--layout",
        help="grid; list: a column for each level; or tidy: a row for each cell (default: auto, "
        "which is tidy for csv and json, and else the grid, its triangle or the list)",
    )
    parser.add_argument(
        "--true-size", action="store_true", help="print the true size under each entry"
    )


def _serve_critical(arguments: Namespace, format: str) -> tuple[Content, int]:
    n1, n2 = find_statistic(arguments.statistic).read_pair(arguments.n1, arguments.n2)
    return _table(arguments, n1, n2).render(format, "tidy"), 0


def _serve_table(arguments: Namespace, format: str) -> tuple[Content, int]:
    layout = read_layout(arguments.layout, format, arguments.true_size)
    first, second = ",".join(arguments.n1), arguments.n2 and ",".join(arguments.n2)
    if format in RECORD_FORMATS:
        return record_pieces(_table(arguments, first, second), format, layout), 0
    check_rows(count_rows(arguments.statistic, first, second, _levels(arguments)), format)
    result = _table(arguments, first, second)
    return result.render(format, layout, true_size=arguments.true_size), 0


def _table(arguments: Namespace, n1: SizesLike, n2: SizesLike | None) -> Table:
    options = {"alternative": arguments.alternative, "method": arguments.method}
    return table(arguments.statistic, n1, n2, _levels(arguments), **options)


def _levels(arguments: Namespace) -> str:
    return ",".join(arguments.alpha or ["0.05"])


COMMANDS = [
    Command(
        "critical",
        "give the critical values for one pair of sample sizes",
        [
            "critical dixon 15 25 --alpha 0.05",
            "critical mann-whitney 10 12 --alpha 5%,1% --alternative less",
        ],
        _add_critical,
        _serve_critical,
    ),
    Command(
        "table",
        "give a table of critical values",
        [
            "table mann-whitney --n1 1-20 --n2 1-20 --alpha 0.05,0.01 -o u.tex",
            "table dixon --n1 5-10,15-30:5 --format csv --layout grid",
        ],
        _add_table,
        _serve_table,
    ),
]
