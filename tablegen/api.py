"""The public names. All else in the package is internal."""

from tablegen.audit.reproduction import Reproduction, reproduce
from tablegen.audit.verification import Verification, verify
from tablegen.catalogue import Catalogue, list_statistics
from tablegen.critical import CriticalValue
from tablegen.distributions import Distribution, distribution
from tablegen.errors import TablegenError
from tablegen.tabulation import Table, critical_value, table

__all__ = [
    "Catalogue",
    "CriticalValue",
    "Distribution",
    "Reproduction",
    "Table",
    "TablegenError",
    "Verification",
    "critical_value",
    "distribution",
    "list_statistics",
    "reproduce",
    "table",
    "verify",
]
