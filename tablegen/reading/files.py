"""A file as a sheet of cells."""

from functools import partial

from tablegen.errors import TablegenError
from tablegen.reading.cells import Sheet
from tablegen.reading.decoding import decode
from tablegen.reading.delimited import find_delimiter, split_rows
from tablegen.reading.options import TextOptions
from tablegen.reading.source import Source, read_bytes, source_name


def read_sheet(source: Source, options: TextOptions) -> Sheet:
    """The cells of a file, or of standard input for ``-``."""
    return sheet_of(read_bytes(source), source_name(source), options)


def sheet_of(data: bytes, name: str, options: TextOptions) -> Sheet:
    text, encoding, is_guess = decode(data, name, options.encoding)
    delimiter = options.delimiter or find_delimiter(text, options.decimal)
    rows = partial(split_rows, text, delimiter, name)
    if text.isspace() or next(rows(), None) is None:
        raise TablegenError(f"{name} is empty; give a file that holds the data")
    guess = f"read {name} as {encoding}; give --encoding if its names look wrong"
    return Sheet(name, rows, delimiter, encoding, (guess,) if is_guess else ())
