"""A figure of a paper beside its recomputed value, in the paper's own rounding."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tablegen.audit.verdicts import Finding
from tablegen.core.decimals import rounded
from tablegen.core.model import Value
from tablegen.core.null import Sizes
from tablegen.render.page import LOST, NO_TEST, Cell, Section

PRINTED_NOTE = "Square brackets hold what our copy of the paper reads, wherever it differs."


@dataclass(frozen=True)
class Figure:
    statistic: str
    sizes: Sizes
    alpha: Fraction | None
    quantity: str
    printed: str | None
    """None if our copy lacks that part of the paper."""
    exact: str
    """Empty where no value rejects, and for a constant of the fitted curve."""
    fitted: str = ""
    """What the paper's own approximation gives."""
    paper_fits: bool = False
    """Whether the printed figure is compared with the fitted one, and not with the exact one."""
    is_legible: bool = True

    @classmethod
    def of_entry(cls, finding: Finding, places: int, fitted: str = "") -> "Figure":
        entry = finding.entry
        exact = "" if finding.exact is None else as_in_print(finding.exact, places)
        cell = entry.statistic, entry.sizes, entry.alpha, entry.side.name.lower()
        return cls(*cell, entry.text, exact, fitted, is_legible=entry.is_legible)

    @property
    def agreement(self) -> str:
        if self.printed is None:
            return ""
        if not self.is_legible:
            return "illegible"
        recomputed = self.fitted if self.paper_fits else self.exact
        return "same" if recomputed == self.printed.rstrip("-") else "differs"

    def cell(self) -> Cell:
        """For a table: exact (fitted) [printed]."""
        exact = (self.exact or NO_TEST) + ("" if self.is_legible else LOST)
        return exact, self.fitted and f"({self.fitted})", self._print()

    def side_by_side(self) -> tuple[Cell, Cell]:
        """For a list: the exact cell and the fitted one, with [printed] beside its counterpart."""
        if self.paper_fits:
            return self.exact, (self.fitted, self._print())
        return (self.exact, self._print()), self.fitted

    def _print(self) -> str:
        return f"[{self.printed or ' '}]" if self.agreement == "differs" else ""


@dataclass(frozen=True)
class Reproduced:
    """One part of a paper: its pages, and the figures on them."""

    sections: Sequence[Section]
    figures: Sequence[Figure]


def as_in_print(value: Value | float, places: int) -> str:
    """Rounded to the nearest, with no zero before the point.

    >>> as_in_print(Fraction(2, 3), 3), as_in_print(0, 0)
    ('.667', '0')
    """
    text = f"{rounded(value, places):f}"
    return text.replace("0.", ".", 1) if text.lstrip("-").startswith("0.") else text


def level_in_print(alpha: Fraction) -> str:
    return as_in_print(alpha, 2)
