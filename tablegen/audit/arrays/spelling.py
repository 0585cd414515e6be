"""An exact value as a program's own array would spell it."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from tablegen.audit.layouts.notation import has_number, is_filler
from tablegen.audit.printed import PrintedCell
from tablegen.audit.verdicts import Finding
from tablegen.core.errors import TablegenError

_UNSIGNED = re.compile(
    r"unsigned|\bu_?(?:int|short|long)|\du\d*\b|\bu\d+\b|size_t|usize|\bbyte\b", re.I
)


class Spelling:
    def __init__(self, text: str, findings: Sequence[Finding]) -> None:
        self._text, self._findings = text, findings

    def of(self, cell: PrintedCell, new: str) -> str:
        """The source to stand in the cell's place. Only the digits of ``Some(13u8)`` change."""
        spelled = None
        if self._source(cell):
            says_none = not has_number(new) or (is_filler(new) and self._has_no_test(cell))
            model = self._model if is_filler(cell.text) and not cell.text[:1].isdigit() else cell
            spelled = self._none if says_none else self._like(model or cell, new)
        if not spelled:
            raise TablegenError(
                f"the entry at line {cell.line}, column {cell.column + 1} cannot be rewritten in "
                f"the array's own notation; edit it yourself, or leave out --corrected"
            )
        return spelled

    def _source(self, cell: PrintedCell) -> str:
        return self._text[slice(*cell.span or (0, 0))]

    def _has_no_test(self, cell: PrintedCell) -> bool:
        return all(one.exact is None for one in self._findings if one.entry.cell == cell)

    def _like(self, model: PrintedCell, new: str) -> str | None:
        source = self._source(model)
        if re.fullmatch(r"0[xX]\w+", source) and new.isdigit():
            return f"{int(new):#0{len(source)}x}"
        new += "." * (model.text.endswith(".") and "." not in new)  # It keeps its type.
        old = re.search(rf"(?<![\w.]){re.escape(model.text.removesuffix('e0'))}(?!\d)", source)
        return old and source[: old.start()] + new + source[old.end() :]

    @cached_property
    def _model(self) -> PrintedCell | None:
        cells = (one.entry.cell for one in self._findings if one.verdict == "match")
        return next((one for one in cells if one and not is_filler(one.text)), None)

    @cached_property
    def _none(self) -> str | None:
        """The array's own mark for no test, or else -1 if its numbers can be negative."""
        cells = (one.entry.cell for one in self._findings if one.is_empty_match)
        marks = Counter(self._source(one) for one in cells if one and is_filler(one.text))
        if mark := next((mark for mark, _ in marks.most_common() if mark), None):
            return mark
        is_signed = self._model and not _UNSIGNED.search(self._text)
        return self._like(self._model, "-1") if self._model and is_signed else None
