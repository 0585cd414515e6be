"""``tablegen verify``."""

from argparse import ArgumentParser, Namespace

from tablegen.audit.verification import verification_records
from tablegen.cli.arguments import Command, add_ranges, given_ranges
from tablegen.cli.output import Content, open_destination, warn
from tablegen.cli.text_options import add_text_options
from tablegen.core.errors import TablegenError, either
from tablegen.papers.printed import PRINTED_TABLES
from tablegen.papers.verification import is_built_in, verify_papers
from tablegen.reading.options import read_options
from tablegen.render.formats import RECORD_FORMATS

_STATED = ("statistic", "alpha", "alternative", "rule")
_MARKS = ("delimiter", "decimal", "encoding")


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "source",
        nargs="?",
        metavar="FILE",
        help="a table as CSV, TSV, spaced text, Markdown, LaTeX, HTML, xlsx, docx, JSON or source "
        f"code (-: standard input), or {either(list(PRINTED_TABLES))} (default: all but the last)",
    )
    parser.add_argument(
        "--corrected", metavar="OUT", help="write the file again, with the exact values put in"
    )
    table = parser.add_argument_group(
        "what the table is", "Each comes from its heads, or else its numbers, unless you give it."
    )
    table.add_argument("--statistic", metavar="NAME", help="a name from 'tablegen list'")
    table.add_argument(
        "--alpha", action="append", metavar="LEVELS", help="such as 0.05, 5%% or 0.05,0.01"
    )
    table.add_argument("--alternative", help="two-sided, less or greater")
    table.add_argument(
        "--rule",
        help="inclusive: it rejects at its entries; strict: only beyond them; "
        "nearest: it takes the tail that is nearest the level",
    )
    add_ranges(parser.add_argument_group("sizes", "Of an array that does not state them: 3-20."))
    add_text_options(parser)


def _serve(arguments: Namespace, format: str) -> tuple[Content, int]:
    arguments.alpha = arguments.alpha and ",".join(arguments.alpha)
    if not is_built_in(arguments.source):
        return _verify_file(arguments, format)
    if arguments.corrected is not None:
        raise TablegenError("--corrected is for a file, not a built-in table; use reproduce")
    options = {name: getattr(arguments, name) for name in (*_STATED, *_MARKS)}
    verification = verify_papers(arguments.source, options | given_ranges(arguments))
    return verification.render(format), 0 if verification.passed else 1


def _verify_file(arguments: Namespace, format: str) -> tuple[Content, int]:
    from tablegen.audit.file_audit import audit_document, open_table, read_given
    from tablegen.audit.file_report import file_verification, warnings

    given = read_given(given_ranges(arguments), *(getattr(arguments, name) for name in _STATED))
    options = read_options(*(getattr(arguments, name) for name in _MARKS))
    write = None if arguments.corrected is None else open_destination(arguments.corrected)
    document = open_table(arguments.source, options)
    if write is not None and document.text is None:
        raise TablegenError(f"--corrected is for text formats; save {document.name} as CSV first")
    audit = audit_document(document, given, options)
    if write is not None:
        from tablegen.audit.correction import corrected

        write(corrected(document, audit, given, options))
    if format in RECORD_FORMATS or arguments.output not in (None, "-"):  # Else the page has them.
        for warning in warnings(audit):
            warn(f"{warning}.")
    if audit.shortfall:
        warn(f"{audit.shortfall}.")
    verification, status = file_verification(audit), 2 if audit.shortfall else int(audit.is_wrong)
    if format in RECORD_FORMATS:
        return verification_records(verification).pieces(format), status
    return verification.render(format), status


VERIFY = Command(
    "verify",
    "judge each entry of a table; exit with 1 if any is conservative or liberal",
    ["verify mathisen-1", "verify --format csv"],
    _add_arguments,
    _serve,
)
