"""The public names. All else in the package is internal."""

from tablegen.appendices.document import Appendix, appendix
from tablegen.audit.reproduction import Reproduction, reproduce
from tablegen.audit.verification import Verification, verify
from tablegen.catalogue import Catalogue, list_statistics
from tablegen.cells import CriticalValue
from tablegen.distributions import Distribution, distribution
from tablegen.errors import TablegenError
from tablegen.inference.result import TwoSampleResult
from tablegen.inference.testing import two_sample_test
from tablegen.plotting.figures import plot
from tablegen.render.table import Table
from tablegen.tabulation import critical_value, table

__all__ = [
    "Appendix",
    "Catalogue",
    "CriticalValue",
    "Distribution",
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
    "reproduce",
    "table",
    "two_sample_test",
    "verify",
]
