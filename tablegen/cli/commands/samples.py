"""``tablegen test``."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tablegen.cli.arguments import Command, add_alternative, add_level, add_method, add_statistic
from tablegen.cli.data_options import add_data_options, classes_from, names_samples, samples_from
from tablegen.cli.output import Content, warn
from tablegen.critical import METHODS
from tablegen.errors import TablegenError, choose, quoted
from tablegen.inference.findings import Source
from tablegen.inference.testing import is_grouped, run_test
from tablegen.levels import read_level, read_whole
from tablegen.reading.decisions import Decision
from tablegen.statistics import find_statistic


def _add_arguments(parser: ArgumentParser) -> None:
    add_statistic(parser, with_sizes=False)
    add_level(parser)
    add_alternative(parser)
    add_method(parser)
    add_data_options(parser)
    some = parser.add_argument_group("for some tests")
    for flag, metavar, summary in (
        ("--ties", "RULE", "median: values equal to the median count as below (default), or drop"),
        ("--counts", "0,3,1", "dixon, empty-cells, Mathisen: the number of y in each interval"),
        ("--n1", "SIZE", "Mathisen, with --counts: the size of the first sample"),
        ("--family", "NAME", "lal: normal, exponential, poisson, binomial or free"),
        ("--trials", "NUMBER", "lal, binomial: the number of trials (default: the last class)"),
    ):
        some.add_argument(flag, metavar=metavar, help=summary)


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    options = {key: getattr(arguments, key) for key in ("ties", "counts", "n1", "family")}
    # The request is checked before any file is read, or any wait for standard input.
    read_level(arguments.alpha)
    choose("method", arguments.method, METHODS)
    x: Any = None
    y: Any = None
    source = Source()
    decisions: Sequence[Decision] = ()
    if is_grouped(arguments.statistic):
        grouped = classes_from(arguments)
        x, y, source, decisions = grouped.x, grouped.y, Source(grouped.names), grouped.decisions
        options["classes"] = grouped.classes
        if arguments.trials is not None:
            options["fixed"] = {"n": _trials(arguments.trials)}
    else:
        find_statistic(arguments.statistic).read_alternative(arguments.alternative)
        options["trials"] = arguments.trials
        if arguments.counts is None or names_samples(arguments):
            samples = samples_from(arguments)
            x, y, decisions = samples.x, samples.y, samples.decisions
            source = Source(samples.names, samples.missing)
    source = replace(source, notes=tuple(one.sentence for one in decisions if one.sentence))
    request = arguments.alpha, arguments.alternative, arguments.method
    result = run_test(arguments.statistic, x, y, *request, options, source)
    for warning in [*(one.sentence for one in decisions if one.warns), *result.warnings]:
        warn(warning)
    return result.render(format), 0


def _trials(text: str) -> int:
    number = read_whole(text)
    if number is None:
        raise TablegenError(f"--trials must be a whole number, not {quoted(text)}")
    return number


COMMANDS = [
    Command(
        "test",
        "test two samples, and report the p-value, the critical values and the decision",
        [
            "test mann-whitney --example calculators",
            "test mann-whitney --x 12.1,11.3,13.4,10.2 --y 15.1,17.6,14.2 --alternative less",
            "test median --example corn --ties drop --format csv",
            "test dixon --counts 0,0,0,3,0,4,0,0,2,1,0",
        ],
        _add_arguments,
        _serve,
    )
]
