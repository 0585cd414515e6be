"""The list of statistics."""

from collections.abc import Mapping
from dataclasses import dataclass

from tablegen.core.registry import designs, registered
from tablegen.core.statistic import Procedure
from tablegen.render.page import Column, Grid, Section
from tablegen.render.records import Records
from tablegen.render.report import Report


@dataclass(frozen=True, repr=False)
class Catalogue(Report):
    """The statistics, each with its sizes, alternatives, fitted curve and exact limit."""

    _entries: tuple[Mapping[str, str], ...]

    @property
    def names(self) -> tuple[str, ...]:
        """Their names. In ``mathisen-K``, K stands for a number of intervals."""
        return tuple(entry["statistic"] for entry in self._entries)

    def __repr__(self) -> str:
        return f"<Catalogue of {', '.join(self.names)}>"

    def _records(self) -> Records:
        rows = ([text.replace("$", "") for text in entry.values()] for entry in self._entries)
        return Records.of_rows(dict.fromkeys(self._entries[0], str), rows)

    def _sections(self) -> list[Section]:
        def grid(caption: str, heads: Mapping[str, str], *notes: str) -> Grid:
            keys = {"Name": "statistic", **heads}.items()
            columns = [Column(head, [a[key] for a in self._entries], True) for head, key in keys]
            return Grid(caption, columns, notes=notes, group=len(self._entries))

        options = {"Sizes": "sizes", "Alternatives, default first": "alternatives"}
        note = "Past its limit a cell comes from the fitted curve, and is marked as fitted."
        grids = [
            grid("Sizes and alternatives", options | {"Fitted curve": "fitted_curve"}),
            grid("Exact limits", {"Exact where": "exact_limit"}, note),
        ]
        definitions = [f"{entry['statistic']}: {entry['definition']}" for entry in self._entries]
        samples = " ".join(design.samples for design in designs())
        return [Section("Statistics", grids=grids), Section("Definitions", [samples, *definitions])]


def list_statistics() -> Catalogue:
    """The statistics that tablegen knows.

    >>> "dixon" in list_statistics().names
    True
    """
    return Catalogue(tuple(map(_entry, registered())))


def _entry(test: Procedure) -> dict[str, str]:
    return {
        "statistic": test.name,
        "title": test.notation.title,
        "sizes": test.design.restriction,
        "alternatives": ", ".join(test.alternatives),
        "fitted_curve": test.curve.name,
        "exact_limit": test.limit.text,
        "definition": test.notation.definition,
        **test.listing,
    }
