"""The public names. All else in the package is internal."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from tablegen.appendices.document import Appendix, appendix
from tablegen.audit.verification import Verification
from tablegen.core.cells import CriticalValue
from tablegen.core.errors import TablegenError
from tablegen.core.levels import LevelLike
from tablegen.core.sizes import SizesLike
from tablegen.inference.result import TwoSampleResult
from tablegen.inference.testing import run_test, two_sample_test
from tablegen.papers.reproduction import Reproduction, reproduce
from tablegen.papers.verification import is_built_in, verify_papers
from tablegen.plotting.figures import plot
from tablegen.tabulation.catalogue import Catalogue, list_statistics
from tablegen.tabulation.distribution import Distribution, distribution
from tablegen.tabulation.functions import critical_value, table
from tablegen.tabulation.probabilities import Probabilities, probabilities
from tablegen.tabulation.table import Table

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "Appendix",
    "Catalogue",
    "CriticalValue",
    "Distribution",
    "Probabilities",
    "Reproduction",
    "Table",
    "TablegenError",
    "TwoSampleResult",
    "Verification",
    "appendix",
    "critical_value",
    "distribution",
    "list_statistics",
    "plot",
    "probabilities",
    "reproduce",
    "run_test",
    "table",
    "two_sample_test",
    "verify",
]


def verify(
    source: "str | os.PathLike[str] | pd.DataFrame | None" = None,
    *,
    statistic: str | None = None,
    alpha: LevelLike | Iterable[LevelLike] | None = None,
    alternative: str | None = None,
    rule: str | None = None,
    n1: SizesLike | None = None,
    n2: SizesLike | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    **sizes: SizesLike,
) -> Verification:
    """Judge each entry of a table: a file, a DataFrame, or a paper's table by name.

    The names are ``mathisen-1``, ``mathisen-2``, ``dixon-1`` and ``mann-whitney-1``; None checks
    the first three. For a file or a DataFrame, whatever is not given is taken from its heads, or
    else from its numbers. ``rule`` is ``inclusive``, ``strict`` or ``nearest``, as in ``table``.
    ``n1`` and ``n2`` are the sizes of the rows and columns of an array that does not state them;
    for one sample or pairs, ``n`` has those of its entries.

    >>> verify("mathisen-2")
    <Verification: 4 conservative, 2 liberal>
    """
    stated = {"statistic": statistic, "alpha": alpha, "alternative": alternative, "rule": rule}
    marks = {"delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    ranges = {"n1": n1, "n2": n2, **sizes}
    if is_built_in(source):
        return verify_papers(source, stated | marks | ranges)

    # Reading files takes many modules, which nothing else should wait for.
    from tablegen.audit.file_audit import audit_document, open_table, read_given
    from tablegen.audit.file_report import file_verification
    from tablegen.reading.options import read_options

    given, options = read_given(ranges, **stated), read_options(**marks)
    return file_verification(audit_document(open_table(source, options), given, options))
