"""The commands' arguments and help. Values stay text here: the library reads and checks them."""

import argparse
from typing import NoReturn

from tablegen import __version__
from tablegen.audit.printed import PRINTED_TABLES
from tablegen.audit.reproduction import REPRODUCTIONS
from tablegen.cli.output import write_stdout
from tablegen.errors import TablegenError, either
from tablegen.render.formats import FORMATS


class _Parser(argparse.ArgumentParser):
    def print_help(self, file: object = None) -> None:
        write_stdout(self.format_help())

    def error(self, message: str) -> NoReturn:
        raise TablegenError(f"{' '.join(message.split())}; see '{self.prog} --help'")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="tablegen",
        description="Exact critical-value tables for two-sample tests.",
        epilog=_examples("reproduce", "critical mann-whitney 10 12", "table --help"),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"tablegen {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")

    def command(name: str, summary: str, *examples: str) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=_examples(*examples),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        _add_output(added)
        return added

    command("list", "list the statistics, with their sizes, alternatives and limits", "list")

    critical = command(
        "critical",
        "give the critical values for one pair of sample sizes",
        "critical dixon 15 25 --alpha 0.05",
        "critical mann-whitney 10 12 --alpha 5%,1% --alternative less",
    )
    _add_statistic(critical, with_sizes=True)
    _add_test(critical)

    table = command(
        "table",
        "give a table of critical values",
        "table mann-whitney --n1 1-20 --n2 1-20 --alpha 0.05,0.01 -o u.tex",
        "table dixon --n1 5-10,15-30:5 --format csv --layout grid",
    )
    _add_statistic(table, with_sizes=False)
    table.add_argument(
        "--n1",
        action="append",
        required=True,
        metavar="SIZES",
        help="first sample: 10, 5-20 or 5-20,25-100:5",
    )
    table.add_argument(
        "--n2", action="append", metavar="SIZES", help="second sample (default: as --n1)"
    )
    _add_test(table)
    table.add_argument(
        "--layout",
        help="grid, or tidy: a row for each cell, with its true size "
        "(default: tidy for csv and json, else grid)",
    )

    distribution = command(
        "distribution", "give the exact null distribution", "distribution mathisen-median 11 10"
    )
    _add_statistic(distribution, with_sizes=True)

    reproduce = command(
        "reproduce",
        "recompute the papers' tables, and mark each difference from print",
        "reproduce",
        "reproduce dixon-1 -o dixon.tex",
    )
    _add_source(reproduce, list(REPRODUCTIONS))

    verify = command(
        "verify",
        "judge each printed entry; exit with 1 if any is conservative or liberal",
        "verify mathisen-1",
        "verify --format csv",
    )
    _add_source(verify, list(PRINTED_TABLES))
    return parser


def _examples(*commands: str) -> str:
    return "examples:\n" + "\n".join(f"  tablegen {command}" for command in commands)


def _add_statistic(parser: argparse.ArgumentParser, with_sizes: bool) -> None:
    parser.add_argument("statistic", help="a name from 'tablegen list'")
    if with_sizes:
        parser.add_argument("n1", help="size of the first sample")
        parser.add_argument("n2", help="size of the second sample")


def _add_source(parser: argparse.ArgumentParser, names: list[str]) -> None:
    parser.add_argument("source", nargs="?", help=f"{either(names)} (default: all)")


def _add_test(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--alpha",
        action="append",
        metavar="LEVELS",
        help="one level or several: 0.05, 5%%, 1/20 or 0.05,0.01 (default: 0.05)",
    )
    parser.add_argument(
        "--alternative", help="two-sided, less or greater (default: the statistic's first)"
    )
    parser.add_argument(
        "--method",
        default="auto",
        help="exact, fitted, or auto: exact within the statistic's limit, and fitted and marked "
        "past it (default: auto)",
    )


def _add_output(parser: argparse.ArgumentParser) -> None:
    output = parser.add_argument_group("output")
    output.add_argument(
        "--format", help=f"{either(FORMATS)} (default: by the extension of -o, else markdown)"
    )
    output.add_argument(
        "-o", "--output", metavar="FILE", help="write to this file, once the result is whole"
    )
