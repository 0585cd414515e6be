"""The options that settle how any file of a user is read."""

import argparse

from tablegen.core.errors import either
from tablegen.reading.options import DELIMITERS


def add_text_options(parser: argparse.ArgumentParser) -> None:
    text = parser.add_argument_group("file format", "Each is detected unless you give it.")
    text.add_argument("--delimiter", metavar="MARK", help=either(list(DELIMITERS)))
    text.add_argument("--decimal", metavar="MARK", help="point or comma")
    text.add_argument("--encoding", metavar="NAME", help="such as utf-8, cp1250 or shift-jis")
