"""The papers' tables and examples, recomputed."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from tablegen.core.decimals import level_number
from tablegen.core.errors import choose
from tablegen.papers import dixon, mann_whitney, mathisen, potthoff
from tablegen.papers.figures import Reproduced
from tablegen.render.page import Section
from tablegen.render.records import Records
from tablegen.render.report import Report

REPRODUCTIONS = {
    "mathisen-1": mathisen.table_1,
    "mathisen-2": mathisen.table_2,
    "dixon-1": dixon.table_1,
    "dixon-cases": dixon.cases_and_examples,
    "potthoff-1": potthoff.table_1,
    "mann-whitney-1": mann_whitney.table_1,
}


@dataclass(frozen=True, repr=False)
class Reproduction(Report):
    """Parts of the papers, each in its own layout, convention and rounding."""

    _parts: tuple[tuple[str, Reproduced], ...]

    def __repr__(self) -> str:
        return f"<Reproduction of {', '.join(name for name, _ in self._parts)}>"

    def _sections(self) -> list[Section]:
        return [section for _, part in self._parts for section in part.sections]

    def _records(self) -> Records:
        columns = {
            "source": str, "statistic": str, "n1": int, "n2": int, "alpha": float, "quantity": str,
            "printed": str, "exact": str, "fitted": str, "compared_with": str, "agreement": str,
        }  # fmt: skip
        rows: Iterable[Any] = (
            (
                *(name, figure.statistic, *figure.sizes),
                *(None if figure.alpha is None else level_number(figure.alpha), figure.quantity),
                *(text or None for text in (figure.printed, figure.exact, figure.fitted)),
                *("fitted" if figure.paper_fits else "exact", figure.agreement or None),
            )
            for name, part in self._parts
            for figure in part.figures
        )
        return Records.of_rows(columns, rows)


def reproduce(source: str | None = None) -> Reproduction:
    """Recompute a part of a paper, by its name.

    None gives ``mathisen-1``, ``mathisen-2``, ``dixon-1``, ``dixon-cases`` and ``potthoff-1``.
    ``mann-whitney-1`` has to be named.

    >>> ".543 (.462) [.446]" in reproduce("mathisen-2").render()
    True
    """
    every = list(REPRODUCTIONS)
    names = every[:-1] if source is None else [choose("table", source, every)]
    return Reproduction(tuple((name, REPRODUCTIONS[name]()) for name in names))
