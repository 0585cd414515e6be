"""A user's file again, with the exact value in place of each entry that differs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction

from tablegen.audit.arrays.spelling import Spelling
from tablegen.audit.file_audit import FileAudit, Given, audit_document
from tablegen.audit.file_report import describe
from tablegen.audit.layouts.notation import DASHES, Notation, tokens
from tablegen.audit.printed import PrintedCell
from tablegen.audit.verdicts import Finding
from tablegen.core.decimals import number_text
from tablegen.core.errors import TablegenError
from tablegen.reading.files import Document, document_of
from tablegen.reading.options import TextOptions
from tablegen.reading.rewriting import Edit, rewritten

_DIFFERING = ("equivalent", "conservative", "liberal")


def corrected(document: Document, audit: FileAudit, given: Given, options: TextOptions) -> bytes:
    """The result is audited in its turn, so that a file that is still wrong is never handed out."""
    if obstacle := next(iter(audit.notes.faults), audit.shortfall):
        raise TablegenError(f"{obstacle}; settle that first, or leave out --corrected")
    changes: defaultdict[int, dict[int, str]] = defaultdict(dict)
    edits: list[Edit] = []
    for table in audit.tables:
        if table.better is not None:
            raise TablegenError(
                f"the table at {table.found.place} is not as stated but {describe(table.better)}; "
                f"say so with --statistic, --alpha, --alternative and --rule to have it corrected"
            )
        every = list(table.judged.findings)
        style = _Style(
            table.judged.convention.notation, every, keeps_blanks=document.format != "spaced"
        )
        spelling = Spelling(document.text or "", every)
        for cell, findings in _wrong_cells(every).items():
            if cell.span is not None:
                edits.append((*cell.span, spelling.of(cell, style.cell(cell, findings))))
            elif cell.column >= 0:
                changes[cell.row][cell.column] = style.cell(cell, findings)
    for finding in (one for one in audit.tail_findings() if one.is_wrong):
        text = _like(str(finding.exact), (cell := finding.entry.cell).text)
        if cell.span is not None:
            edits.append((*cell.span, text))
        else:
            changes[cell.row][cell.column] = text
    data = rewritten(document, changes, edits)
    if audit.count(lambda one: one.verdict in _DIFFERING):
        again = audit_document(document_of(data, document.name, options), given, options)
        if _unsound(again, (*_DIFFERING, "illegible")) > _unsound(audit, ("illegible",)):
            raise TablegenError(
                f"the layout of {document.name} leaves no safe place for some exact value, as in a "
                f"merged cell; leave out --corrected, and edit the entries that the report lists"
            )
    return data


def _unsound(audit: FileAudit, verdicts: Sequence[str]) -> int:
    strays = sum(len(table.found.strays) for table in audit.tables)
    remarks = len(set(audit.notes.remarks))
    return strays + remarks + audit.count(lambda one: one.verdict in verdicts)


def _wrong_cells(findings: Sequence[Finding]) -> dict[PrintedCell, list[Finding]]:
    """Each cell with an entry that differs, and the findings on all its entries."""
    cells: dict[PrintedCell, list[Finding]] = {
        one.entry.cell: [] for one in findings if one.verdict in _DIFFERING and one.entry.cell
    }
    for finding in findings:
        if finding.entry.cell in cells:
            cells[finding.entry.cell].append(finding)
    return {cell: sorted(some, key=lambda one: one.entry.part) for cell, some in cells.items()}


class _Style:
    """Writes an entry as the table writes its others."""

    def __init__(self, notation: Notation, findings: Sequence[Finding], keeps_blanks: bool) -> None:
        self._notation = notation
        self._models: dict[int, str] = {}  # A cell for each number of entries.
        self._number = ""
        marks: Counter[str] = Counter()
        for entry in (one.entry for one in findings if one.verdict == "match"):
            text = entry.cell.text if entry.cell else ""
            found = tokens(text, self._notation) or ()
            marks.update([text[a:b] for number, a, b in found if not number] if found else [""])
            if found and all(token.number for token in found):
                self._models.setdefault(len(found), text)
                self._number = max(self._number, entry.text, key=_precision)
        self._mark = next((mark for mark, _ in marks.most_common() if mark), "-")
        is_blank = keeps_blanks and marks and not marks.most_common(1)[0][0]
        self._none = "" if is_blank else self._mark

    def cell(self, cell: PrintedCell, findings: Sequence[Finding]) -> str:
        text, width = cell.text, max(one.entry.part for one in findings) + 1
        found = tokens(text, self._notation) or ()
        if all(one.exact is None for one in findings) and not text.endswith(","):
            return self._none
        is_rebuilt = len(found) != width
        if is_rebuilt:
            text = self._models.get(width) or ", ".join("0" * width)
            found = tokens(text, self._notation) or ()
        for finding in reversed(findings):
            if is_rebuilt or finding.verdict in _DIFFERING:
                _, start, end = found[finding.entry.part]
                text = text[:start] + self._entry(finding) + text[end:]
        return text

    def _entry(self, finding: Finding) -> str:
        if finding.exact is None:
            return self._mark
        model = finding.entry.text if finding.entry.number else self._number
        if "/" in model or ("/" in self._number and not _places(model)):
            denominator = int(model.partition("/")[2] or 1)
            numerator = finding.exact * denominator
            is_over_same = "/" in model and numerator.denominator == 1
            return f"{numerator}/{denominator}" if is_over_same else str(Fraction(finding.exact))
        if isinstance(finding.exact, int):
            if (mark := self._notation.thousands) and mark in self._number:
                return f"{finding.exact:,}".replace(",", mark)
            is_padded = _places(model) and not model[-_places(model) :].strip("0")
            return _like(
                f"{finding.exact}{model[-_places(model) - 1 :] if is_padded else ''}", model
            )
        return _like(number_text(finding.exact_decimal(max(_places(model), 1)) or 0), model)


def _like(decimal: str, model: str) -> str:
    digits, bare = decimal.removeprefix("-"), model.lstrip(DASHES)
    sign = (model.removesuffix(bare) or "-") * (digits != decimal)
    text = sign + (digits.removeprefix("0") if bare[:1] in (".", ",") else digits)
    return text.replace(".", ",") if "," in model else text


def _places(text: str) -> int:
    return len(text.replace(",", ".").partition(".")[2])


def _precision(text: str) -> tuple[bool, int]:
    return "/" in text, len(text)
