"""The arguments that name a user's data, and the data that they name."""

import argparse
import csv
import re
import sys

from tablegen.cli.text_options import add_text_options
from tablegen.core.design import Shape
from tablegen.core.errors import TablegenError, either, quoted
from tablegen.reading.arrangement import Selection
from tablegen.reading.classes import Classes, read_classes
from tablegen.reading.examples import EXAMPLES, example_samples
from tablegen.reading.options import TextOptions, read_options
from tablegen.reading.samples import Samples, read_samples, typed_samples
from tablegen.reading.shapes import TWO_SAMPLES, how_many, wrong_shape
from tablegen.reading.source import STANDARD_INPUT


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="one file with the samples, or one for each (default, or -: standard input)",
    )
    data = parser.add_argument_group("data", "A COLUMN is a heading, or a number from 1.")
    for flag, summary in (("--x", "the first"), ("--y", "the second"), ("--sample", "the next")):
        summary = f"in place of a file: {summary} sample, between commas or spaces"
        data.add_argument(flag, nargs="+", action="append", metavar="1,2,3", help=summary)
    # argparse takes -1.5,2 for a flag, unless it is told what a negative number looks like.
    parser._negative_number_matcher = re.compile(r"-(\.?\d|inf|∞|[$€£]\d)", re.I)
    for flag, metavar, summary in (
        ("--example", "NAME", f"built-in samples in place of a file: {either(EXAMPLES)}"),
        ("--columns", "A,B,...", "the column of each sample, in the order wanted"),
        ("--group", "COLUMN", "the column that names each row's group or treatment"),
        ("--block", "COLUMN", "the column that names each row's block or pair"),
        ("--value", "COLUMN", "the column of values: alone, beside --group, or in each file"),
        (
            "--groups",
            "A,B,...",
            "the groups or rows to compare, in the order wanted (default: as they first appear)",
        ),
        ("--classes", "COLUMN", "for counts: the column of classes, or LOWER,UPPER for two"),
        ("--sheet", "NAME", "in a workbook of several sheets: the one to read, by name or number"),
        ("--header", "ROW", "the header's row number, or none (default: detected)"),
        ("--totals", "N", "how many rows at the end are totals, or none (default: detected)"),
    ):
        data.add_argument(flag, metavar=metavar, help=summary)
    summary = "a code for a missing value, such as -999; several, between commas; or none"
    data.add_argument("--missing", action="append", metavar="CODE", help=summary)
    add_text_options(parser)


def _text_options(arguments: argparse.Namespace) -> TextOptions:
    marks = arguments.delimiter, arguments.decimal, arguments.encoding
    places = arguments.header, arguments.sheet
    return read_options(*marks, *places, _missing_codes(arguments), arguments.totals)


def names_samples(arguments: argparse.Namespace) -> bool:
    return any((arguments.files, arguments.example, arguments.x, arguments.y, arguments.sample))


def samples_from(arguments: argparse.Namespace, shape: Shape = TWO_SAMPLES) -> Samples:
    _refuse_flags(arguments, ["classes"], "samples of single values")
    if not shape.matched:
        _refuse_flags(arguments, ["block"], shape.words)
    elif arguments.group is not None and arguments.block is None:
        found = f"{shape.matched}s need a row each, or a column that names them"
        raise wrong_shape(shape, found, "give --block COLUMN with --group")
    columns = _chosen("--columns", arguments.columns, shape.counts)
    # A row or group is matched with others, never alone.
    counts = range(2, shape.counts.stop) if shape.matched else shape.counts
    groups = _chosen("--groups", arguments.groups, counts)
    selection = Selection(columns, arguments.group, arguments.value, groups, arguments.block, shape)
    options = _text_options(arguments)
    if arguments.x or arguments.y or arguments.sample:
        return _typed(arguments, options, shape)
    if arguments.example is None:
        return read_samples(_sources(arguments), options, selection)
    _refuse_files(arguments, "--example takes")
    _refuse_flags(arguments, ["missing", "totals"], "an example")
    return example_samples(arguments.example, selection)


def _typed(arguments: argparse.Namespace, options: TextOptions, shape: Shape) -> Samples:
    _refuse_files(arguments, "--sample takes" if arguments.sample else "--x and --y take")
    flags = ["example", "columns", "group", "block", "value", "groups"]
    _refuse_flags(arguments, [*flags, "sheet", "header", "delimiter"], "typed samples")
    if arguments.sample:
        _refuse_flags(arguments, ["x", "y"], "samples given with --sample")
        typed = {f"sample {at}": [one] for at, one in enumerate(arguments.sample, 1)}
    else:
        is_alone = 1 in shape.counts and not arguments.y
        typed = {"x": arguments.x} | ({} if is_alone else {"y": arguments.y})
    for name, given in typed.items():
        if len(given or ()) != 1:
            state = "is given twice" if given else "is missing"
            raise TablegenError(f"--{name} {state}; give each sample once, as in --x 1,2 --y 3,4")
    if len(typed) not in shape.counts:
        example = ["--sample 1,2", "--sample 3,4", "--sample 5,6"][: shape.counts[-1]]
        raise TablegenError(
            f"the test takes {shape.words}, not {len(typed):,} typed; give "
            f"{how_many(shape.counts, 'sample')}, as in {' '.join(example)}"
        )
    return typed_samples({name: " ".join(one[0]) for name, one in typed.items()}, options, shape)


def _missing_codes(arguments: argparse.Namespace) -> list[str] | None:
    if arguments.missing is None:
        return None
    is_whole = arguments.decimal in (",", "comma")
    return [code for text in arguments.missing for code in ([text] if is_whole else _names(text))]


def _refuse_files(arguments: argparse.Namespace, subject: str) -> None:
    if arguments.files:
        raise TablegenError(
            f"{subject} the place of {quoted(arguments.files[0])}; give one or the other"
        )


def classes_from(arguments: argparse.Namespace) -> Classes:
    flags = ["example", "group", "block", "value", "groups", "x", "y", "sample"]
    _refuse_flags(arguments, [*flags, "missing", "totals"], "counts in classes")
    if len(arguments.files) > 1:
        raise TablegenError(
            f"counts in classes come from one file, not {len(arguments.files)}; "
            f"put both samples' counts beside the classes"
        )
    classes = None if arguments.classes is None else _names(arguments.classes)
    if classes is not None and len(classes) not in (1, 2):
        raise TablegenError(f"--classes takes one column or two, not {quoted(arguments.classes)}")
    counts = _chosen("--columns", arguments.columns, TWO_SAMPLES.counts)
    return read_classes(_sources(arguments)[0], _text_options(arguments), counts, classes)


def _sources(arguments: argparse.Namespace) -> list[str]:
    if not arguments.files and sys.stdin is not None and sys.stdin.isatty():
        raise TablegenError(
            "no data were given; name a file, pipe the data in, or give --x and --y, or --sample"
        )
    return list(arguments.files) or [STANDARD_INPUT]


def _refuse_flags(arguments: argparse.Namespace, flags: list[str], data: str) -> None:
    for flag in flags:
        if getattr(arguments, flag) is not None:
            raise TablegenError(f"--{flag} does not apply to {data}; leave it out")


def _names(text: str) -> list[str]:
    """Names between commas. As in CSV, quotes keep a comma inside a name."""
    line = " ".join(text.splitlines())[: csv.field_size_limit()]
    return [name.strip() for name in next(csv.reader([line], skipinitialspace=True))]


def _chosen(flag: str, text: str | None, counts: range) -> tuple[str, ...] | None:
    if text is None:
        return None
    names = _names(text)
    if len(names) not in counts or not all(names):
        example = ",".join("ABC"[: counts[-1]])
        raise TablegenError(
            f"{flag} takes {how_many(counts, 'name')} such as {example}, not {quoted(text)}"
        )
    return tuple(names)
