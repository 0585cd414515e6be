"""What every result can do: become text in any format, or a DataFrame."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from tablegen.render.formats import read_format
from tablegen.render.latex import render_latex
from tablegen.render.markdown import render_markdown
from tablegen.render.page import Section
from tablegen.render.records import Records

if TYPE_CHECKING:
    import pandas as pd


class Report(ABC):
    def render(self, format: str = "markdown") -> str:
        """The result as text: ``markdown``, ``latex``, ``csv`` or ``json``."""
        return render(read_format(format), self._sections, self._records)

    def to_frame(self) -> "pd.DataFrame":
        """A pandas DataFrame of the CSV's columns."""
        return self._records().frame()

    def __str__(self) -> str:
        return self.render()

    @abstractmethod
    def _sections(self) -> Sequence[Section]:
        """The result for people to read."""

    @abstractmethod
    def _records(self) -> Records:
        """The result for programs to read."""


def render(
    format: str, sections: Callable[[], Sequence[Section]], records: Callable[[], Records]
) -> str:
    """Builds whichever of the two views the format needs."""
    if format in ("csv", "json"):
        return records().csv() if format == "csv" else records().json()
    return render_latex(sections()) if format == "latex" else render_markdown(sections())
