"""A file of source code or JSON as nested lists, with the comments around them."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field

from tablegen.core.errors import TablegenError
from tablegen.reading.code_tokens import Lexer, Token
from tablegen.reading.like_records import like_records
from tablegen.reading.literals import Atom, Literal, closed, item_of

MOST_CHARACTERS = 20_000_000
_RETURN = r"[rR](?<!\w.)(?i:eturn)"
# What a printed table never has: brackets within brackets, or after a name or an equals sign.
# Each starts with a fixed character or one of a few, which is found fast.
_SIGNS = [
    r"""[\[{]\s*+[\[{("']""",
    r"\A\n\W{0,9}[\[{]",
    *(rf"{lead}\s*+[\w.:&!<>\[\] ]{{0,80}}?[\[({{]" for lead in ("=", "<-", ":", _RETURN)),
    r"[\])] ?(?:=|<-)",
    r"\((?<=\w.)\s*-?[\w.]+,",
    r"\]\s*+\{",
    r"\n *(?i:data) +[\w(][^/\n]{0,80}\s*\S? */",
    r"[\])}],\s*(?:(?://|#|/\*).*\s*)?\n\s*[\w.]*[\[({]",
    r"\n *- \[",
    r"!(?<=\w.)\[",
]
# Rows of a LaTeX table that hold only figures, and the rules between them.
_TEX_ROW = r"\d[\d.,]*(?: *& *(?:\d[\d.,]*|--)?)++ *\\\\\r?\n"
_TEX_RULE = r"(?:\\(?:addlinespace|hline|midrule)\r?\n)?"
_INNER_TEX_ROWS = re.compile(rf"\n{_TEX_ROW}((?:{_TEX_ROW}{_TEX_RULE}(?={_TEX_ROW}))+)")
_OPENING = 2_000_000
_OPENERS = {")": "(", "]": "[", "}": "{", "/": "/"}
_JOINING_WORDS = ("new", "to", "as", "return")
_LONGEST_LEAD = 200
_MOST_COMMENTS = 40
# Between a comment and what it describes: annotations, and the start of the declaration.
_LEAD = re.compile(r"\s*(?:[@\[].*\s*)*(?:.*(?:[=(\]]|<-)\s*){0,2}")


@dataclass
class _Open:
    """A bracket that is still to close."""

    opener: Token
    callee: str = ""
    rows: list[list[Literal]] = field(default_factory=lambda: [[]])
    atoms: list[Atom] = field(default_factory=list)
    has_commas: bool = False

    def end_item(self) -> None:
        atoms = self.atoms
        if atoms and "/" in (atoms[0].text, atoms[-1].text):  # Fortran's (/ 1, 2 /).
            atoms = [atom for atom in atoms if atom.text != "/"]
        if atoms:
            self.rows[-1].append(item_of(atoms))
        self.atoms = []


def code_in(text: str, name: str) -> "Code | None":
    """None if the text shows no sign of an array."""
    text = re.sub(r"\r(?!\n)", "\n", text)  # Offsets stay as they are.
    opening = f"\n{text[:_OPENING]}"
    has_marks = any(mark in opening for mark in "[](){}/")  # Every sign has one.
    if not (has_marks and any(re.search(sign, opening) for sign in _SIGNS)):
        return None
    if len(text) <= MOST_CHARACTERS:
        return Code(text)
    if text.lstrip("\ufeff \r\n")[0] not in "[{":
        return None
    raise TablegenError(
        f"{name} is over the limit of {MOST_CHARACTERS // 10**6} MB for JSON; save it as CSV"
    )


class Code:
    def __init__(self, text: str) -> None:
        self.text = text
        self.comments: list[Token] = []
        self.line_starts = [0, *(end.end() for end in re.finditer("\n", text))]
        self._stack = [_Open(Token("open", " ", 0, 0))]
        self._fences: list[Token] = []
        lexer = Lexer(text)
        tex_rows = dict(one.span(1) for one in _INNER_TEX_ROWS.finditer(text))
        for token in lexer:
            if token.start in tex_rows and len(self._stack) == 1:
                lexer.position = tex_rows[token.start]  # Outside all brackets they are in no list.
            elif token.text == "[" and not lexer.has_margin and (rows := like_records(text, token)):
                self._add(token, rows)
                lexer.position = rows.end
            else:
                self._take(token)
        self._close(1, len(text))
        self._stack[0].end_item()
        self.root = closed(self._stack[0].opener, "", self._stack[0].rows, len(text))

    def place(self, offset: int) -> tuple[int, int]:
        """The line, from 1, and the column, from 0."""
        line = bisect_right(self.line_starts, offset)
        return line, offset - self.line_starts[line - 1]

    def notes(self, literal: Literal) -> list[str]:
        """The comments on its first and last lines, then those just above, the nearest first."""
        (first, column), (last, _) = self.place(literal.start), self.place(literal.end)
        if column > _LONGEST_LEAD:
            return []
        notes = [one.text for line in sorted({first, last}) for one in self._comments_in(line)]
        edge = literal.start - column
        at = bisect_left(self.comments, edge, key=lambda one: one.start)
        for comment in reversed(self.comments[max(at - _MOST_COMMENTS, 0) : at]):
            before = self.text[comment.start - self.place(comment.start)[1] : comment.start]
            gap = self.text[comment.end : edge][: 2 * _LONGEST_LEAD]
            is_nearest = edge == literal.start - column
            is_next = gap.count("\n") < 2 + is_nearest and not gap.strip()
            is_lead = is_nearest and not re.search(r"\d,|[;}]", gap) and _LEAD.fullmatch(gap)
            if before.strip("\ufeff \t") or not (is_next or is_lead):
                break
            notes.append(comment.text)
            edge = comment.start
        return notes

    def _comments_in(self, line: int) -> list[Token]:
        edges = [*self.line_starts[line - 1 : line + 1], len(self.text)][:2]
        start, end = (bisect_left(self.comments, at, key=lambda one: one.start) for at in edges)
        return self.comments[start : min(end, start + _MOST_COMMENTS)]

    def _take(self, token: Token) -> None:
        top = self._stack[-1]
        if token.kind == "comment":
            self.comments.append(token)
        elif token.kind == "fence":
            self._fence(token)
        elif token.text in (",", ";"):
            top.end_item()
            top.has_commas |= token.text == ","
            top.rows += [[]] * (token.text == ";")
        elif token.kind == "close" or token.text == "/" == top.opener.text[-1]:
            # A bracket may have been lost in what only looked like a comment or a string.
            near = range(len(self._stack) - 1, max(len(self._stack) - 4, 0), -1)
            opener = _OPENERS[token.text]
            if depth := next((at for at in near if self._stack[at].opener.text[-1] == opener), 0):
                self._close(depth, token.end)
        else:
            if top.atoms and self._starts_item(top, token):
                top.end_item()
            if token.kind != "open":
                top.atoms.append(token)
            else:
                is_call = token.text == "(" and top.atoms and top.atoms[-1].kind == "name"
                is_call = is_call and top.atoms[-1].text not in _JOINING_WORDS
                self._stack.append(_Open(token, top.atoms.pop().text if is_call else ""))

    def _add(self, opener: Token, literal: Literal) -> None:
        top = self._stack[-1]
        if top.atoms and self._starts_item(top, opener):
            top.end_item()
        top.atoms.append(literal)

    def _starts_item(self, top: _Open, token: Token) -> bool:
        """Statements need no semicolon, and the rows of some matrices no commas."""
        last = top.atoms[-1]
        is_body = token.text == "{" and self.text[last.start] != "{"
        if "mark" in (last.kind, token.kind) or is_body or last.end == token.start:
            return False
        if last.text in _JOINING_WORDS or token.text in _JOINING_WORDS[1:3]:
            return False
        is_spaced = top.opener.text == "[" and not top.has_commas
        return is_spaced or self.text.find("\n", last.end, token.start) >= 0

    def _close(self, depth: int, end: int) -> None:
        while len(self._stack) > depth:
            top = self._stack.pop()
            top.end_item()
            literal = closed(top.opener, top.callee, top.rows, end)
            literal.has_statements = (
                top.opener.text == "{" and not top.has_commas and bool(top.rows[1:])
            )
            self._stack[-1].atoms.append(literal)

    def _fence(self, fence: Token) -> None:
        """In Markdown, the paragraphs above a block of code are its comment."""
        self._close(1, fence.start)
        self._stack[0].end_item()
        if len(self._fences) % 2 == 0:
            start = self._fences[-1].end if self._fences else 0
            while self.comments and self.comments[-1].start >= start:
                self.comments.pop()
            prose = re.split(r"(?m)^(?=#)", self.text[start : fence.start])[-1]
            paragraphs = re.split(r"\n\s*\n", prose.strip())
            words = " ".join(dict.fromkeys([paragraphs[0], paragraphs[-1]]))
            self.comments.append(fence._replace(text=words))
        self._fences.append(fence)
