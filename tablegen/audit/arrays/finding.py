"""The literals that may be tables, with what the names and comments around them say."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from tablegen.audit.arrays.records import record_tables
from tablegen.audit.arrays.reshaping import as_declared, rising_sizes
from tablegen.audit.arrays.shapes import Layout, holds_tables, layouts
from tablegen.audit.arrays.sources import Source
from tablegen.audit.layouts.tables import FoundTable
from tablegen.audit.layouts.vocabulary import Labels, Level, labels_in
from tablegen.audit.notes import Notes
from tablegen.audit.probabilities.printed import FoundTails
from tablegen.core.design import Design
from tablegen.core.rule import rule_for
from tablegen.reading.literals import Literal

_FEWEST_NUMBERS = 4
_DEEPEST = 200
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|_|\.(?!\d)")
_LEVEL_IN_NAME = re.compile(r"(?<!\d)(?:0[_p](\d{1,4})|(0\d{1,3})|(9[059]|97_?5))(?!\d)")
_ZERO_FOR_NONE = re.compile(
    r"(?<![\w.-])(0|zeros?)(?![\w.])[^.\d]{0,30}\b(no|none|not|undefined|n/a)\b", re.I
)
_PERCENT = re.compile(r"[125]|10|2\.5|9[059]|97\.5")


@dataclass
class Array:
    source: Source
    literal: Literal
    caption: Labels
    earlier: Labels
    layouts: list[Layout]
    size_lists: dict[int, list[tuple[int, ...]]]
    """The lists in its file that could be sizes, by their length."""

    @property
    def zero_says_none(self) -> bool:
        """Whether a comment says so. Otherwise a 0 is a critical value, where it can be one."""
        return any(map(_ZERO_FOR_NONE.search, self.source.notes(self.literal)))


@dataclass
class Arrays:
    found: list[Array] = field(default_factory=list)
    records: list[FoundTable] = field(default_factory=list)
    """Tables whose fields name their sizes."""
    tails: list[FoundTails] = field(default_factory=list)
    lines: set[int] = field(default_factory=set)
    """The lines of the file that all these take."""


def find_arrays(source: Source, notes: Notes, stated: Sequence[Design]) -> Arrays:
    """``stated`` has the designs that the options speak of."""
    arrays = Arrays()
    size_lists: dict[int, list[tuple[int, ...]]] = defaultdict(list)

    def visit(literal: Literal, outer: Labels, earlier: Labels, depth: int) -> None:
        if literal.numbers < _FEWEST_NUMBERS or depth > _DEEPEST:
            return
        literal, is_root = as_declared(literal), literal is source.root
        caption = outer if is_root else _said(literal, source.notes(literal)).over(outer)
        if literal.height == 1 and (sizes := rising_sizes([one.text for one in literal.items])):
            size_lists[len(sizes)].append(sizes)
        named = [rule_for(name).design for name in caption.over(earlier).statistics]
        designs = stated or named
        if records := record_tables(literal, source, caption, notes):
            arrays.records += (one for one in records if isinstance(one, FoundTable))
            arrays.tails += (one for one in records if isinstance(one, FoundTails))
        elif found := [] if holds_tables(literal, is_root) else layouts(literal, source, designs):
            arrays.found.append(Array(source, literal, caption, earlier, found, size_lists))
        else:
            # The level of a function or a class is that of no table in particular.
            is_data = not is_root and not literal.has_statements
            inner = _fields(literal).over(caption) if is_data else Labels()
            for item in literal.items:
                visit(item, inner, caption.over(earlier), depth + 1)
            return
        ends = (source.cell(one).line for one in (literal, literal.last_leaf()) if one)
        arrays.lines.update(range(next(ends), next(ends, 0) + 1))

    visit(source.root, Labels(), Labels(), 0)
    return arrays


def _said(literal: Literal, comments: Sequence[str]) -> Labels:
    """A key outranks the comments, and they outrank a name."""
    key = f"{literal.key}%" if _PERCENT.fullmatch(literal.key) else literal.key
    is_name = key.replace(".", "_").isidentifier()
    said = labels_in(_WORD_BREAK.sub(" ", key) if is_name else key)
    if is_name:
        said = said._replace(levels=tuple(_levels_in_name(key)))
    written = labels_in(" ".join(_bare(one) for one in reversed(comments)), is_prose=True)
    nearest = labels_in(_bare(comments[0]), is_prose=True) if comments else Labels()
    written = nearest.over(written)
    return written.over(said) if is_name else said.over(written)


def _bare(comment: str) -> str:
    """Without its marks, of which MATLAB's would make a percentage of the number before it."""
    return re.sub(r"""(?m)^[\s/*#%!"'-]+|[\s/*"']+$""", " ", comment)


def _levels_in_name(name: str) -> Iterator[Level]:
    """Names leave the point out, so ``P005`` may be either of two levels.

    >>> [float(level.alpha) for name in ("P005", "u99") for level in _levels_in_name(name)]
    [0.005, 0.05, 0.01]
    """
    for decimals, digits, confidence in _LEVEL_IN_NAME.findall(name)[:1]:
        alphas = [Fraction(f"0.{one}") for one in (decimals, digits, digits[1:]) if one]
        alphas += [1 - Fraction(f"0.{confidence}".replace("_", ""))] if confidence else []
        yield from (Level(alpha) for alpha in alphas if 0 < alpha <= Fraction(1, 4))


def _fields(literal: Literal) -> Labels:
    """What the plain fields of a map say of a table beside them."""
    said = Labels()
    for item in literal.items[:20]:
        if item.keys and not item.height:
            own = labels_in(item.text)
            is_level = re.search(r"alpha|level|sig|conf|^p$", item.key, re.I)
            said = said.over(own if is_level else own._replace(levels=()))
    return said
