"""What the words in heads and captions say about a table."""

import re
import unicodedata
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from tablegen.audit.layouts.notation import DASHES
from tablegen.core.conventions import INCLUSIVE, NEAREST, STRICT
from tablegen.core.design import Design, size_columns
from tablegen.core.errors import TablegenError
from tablegen.core.levels import read_level
from tablegen.core.null import Side
from tablegen.core.registry import designs, find_statistic, statistics
from tablegen.core.sizes import LARGEST_SIZE
from tablegen.core.statistic import Statistic
from tablegen.reading.numbers import is_missing

FIRST, EARLIER, LATER, SECOND = range(4)
"""The ranks of axes: n1, m, n and n2. The lower of two names the first sample."""

_LONGEST_TEXT = 2000
_PLAIN = str.maketrans(DASHES, "-" * len(DASHES), "${}\N{RIGHT SINGLE QUOTATION MARK}'")
_SIZE = re.compile(
    r"(\d{1,10})(?:[.,]0{1,2}|\.)?(?: ?\^?[*†‡]+| ?\^\w)?|[1-9]\d{0,2}([, ]\d{3})+", re.A
)
_SCIENTIFIC = re.compile(r"\d(?:\.\d{1,20})?e\+?0?\d", re.A)  # As NumPy saves an array.
_SYMBOL = r"[nm] ?\.?(?:[1-9abxysl]|min|max|small(?:er)?|large(?:r)?)?"
_AXIS = re.compile(rf"(?:{_SYMBOL})(?: ?= ?(?:{_SYMBOL})?)?(?: ?[↓→:])?|[↓→] ?{_SYMBOL}")
_AXIS_PHRASE = re.compile(
    rf"(?:{_SYMBOL}\b ?)?\(?(?:(?:the|of|in|for|size|sizes|number|no\.|observations|sample|group|"
    rf"samples|each|per|first|second|smaller|larger|smallest|largest|pairs|differences|non-?zero|"
    rf"trials|[12abxy]|{_SYMBOL})\W*){{1,7}}"
)
_AXIS_WORD = re.compile(
    r"size|sample|group|smaller|larger|pairs|of (?:non-?zero )?differences|trials"
)
_NAMES_FIRST = re.compile(r"1|first|small|min|\bn?[axs]\b")
_NAMES_SECOND = re.compile(r"2|second|large|max|\bn?[byl]\b")
_SET_SIZE = re.compile(rf"(?<![\w=])(k|{_SYMBOL}(?: ?= ?{_SYMBOL})?) ?= ?(\d{{1,10}})(?![.,]?\d)")
_SEVERAL = re.compile(
    r"(?:(?:sample|group) )?sizes|(?:(?:(?:sample|group) )?sizes?\W*)?"
    r"\(?(?:n ?1\W+n ?2\W+n ?[3k](?:\W+n ?[4-9k])*|n ?1\W+n ?k|n ?[ij]s?)\W*"
)
_SIZE_LIST = re.compile(r"[(\[{]?[1-9]\d{0,9}(?:(?: ?[,;/-] ?| )[1-9]\d{0,9})+[)\]}]?", re.A)
_LEVEL = re.compile(
    r"(?P<percent>(?<![\d.,])(?:\d+[.,])?\d{1,3} ?(?:%|per ?cent))"
    r"|(?<![\d.,])(?:(?:\d(?:\.\d+)?e-\d{1,3})|0?\.\d+|0,\d+|1/\d{2,})(?![\d/]|\.\d)"
)
_CODED_LEVEL = re.compile(r"(?:alpha|[apuw]|crit\w*?|cv) ?0?(0\d{1,3}|10|20)")
_LEVEL_CUE = re.compile(r"α|alpha|\bp\b|level|signific|tail|sided|critical|niveau")
_TAILS = re.compile(
    r"(?P<two>\b(?:two|2|double)[-. ]?(?:tail|side)|non-?directional|zweiseitig|bilat"
    r"|2 ?α|α ?\(2\))"
    r"|\b(?:one|1|single)[-. ]?(?:tail|side)|directional|einseitig|unilat|α ?\(1\)"
)
_ALTERNATIVE = re.compile(r"^(less|greater)$|\((less|greater)\)")
_SIDES = {
    Side.LOWER: re.compile(
        r"\b(?:lower|left|low|lo|[trwuc] ?l)\b|(?:statistic|^) ?(?:<=|≤)(?! ?[.\d])|statistic < e"
    ),
    Side.UPPER: re.compile(
        r"\b(?:upper|right|high|hi|[trwuc] ?u)\b|(?:statistic|^) ?(?:>=|≥)(?! ?[.\d])|statistic > e"
    ),
}
_RULE_CUE = re.compile(r"reject|significant|entry$")
_INCLUSIVE = re.compile(
    r"(?<![pα] )(?<![pα])(?:≤|≥|<=|>=)|equals? (?:to )?or|or (?:is )?equal|\bat or\b|"
    r"or (?:less|more|fewer|smaller|larger|greater)|\bno[t]? (?:exceed|greater|more|less|reject)"
)
_STRICT = re.compile(r"strictly|exceeds? (?!α)|(?:less|smaller|greater|larger) than (?![\d.α])")
_NEAREST = re.compile(r"(?:probabilit(?:y|ies)|size|tail)s? (?:is |are |lies? )?(?:near|clos)est")
_OUR_CAPTION = re.compile(r"(?:(?:values|probabilities|distribution) of .{1,20}? for |\()([^(),]+)")
_BEYOND = re.compile(
    r"(?:approx\w*\.? )?(?:for )?(?:[nmb] ?)?(?:>=?|≥|over|above|(?:more|greater) than) ?\d+(?::|$)"
    r"|(?:∞|inf(?:ty|inity)?|large n|\d+\+)$|[\d.,]* ?/? ?(?:√|sqrt) ?\(?n\)?$"
)
_FITTED = re.compile(r"fitted|approx|asymptotic")


class Axis(NamedTuple):
    """A sample size, as a head names it."""

    rank: int
    name: str

    @property
    def may_be_value(self) -> bool:
        """Whether it is a letter, such as k, that as often heads the statistic."""
        return len(self.name) == 1 and self.name not in "nm"


LISTED = Axis(FIRST, "")
"""Stands for heads under which a cell may have any number of sizes."""


class Level(NamedTuple):
    alpha: Fraction
    tails: int | None = None


class Labels(NamedTuple):
    """What is said of some entries. Several levels are other names or guesses for one."""

    levels: tuple[Level, ...] = ()
    tails: int | None = None
    side: Side | None = None
    alternative: str | None = None
    statistics: tuple[str, ...] = ()
    rule: str | None = None
    position: tuple[int, int] = (0, 0)
    """Counts down and across the cells that nothing else tells apart."""

    def over(self, other: "Labels") -> "Labels":
        """These labels, and the other's wherever these are silent."""
        pairs = zip(self[:-1], other[:-1], strict=True)
        merged = [theirs if ours in (None, ()) else ours for ours, theirs in pairs]
        return Labels._make([*merged, self.position])


@lru_cache(4096)
def plain(text: str) -> str:
    """Lower case, without the styles that a subscript or a dash can have."""
    normal = unicodedata.normalize("NFKC", text[:_LONGEST_TEXT]).lower().translate(_PLAIN)
    return " ".join(normal.replace("_", " ").split())


@lru_cache(1 << 16)
def size_in(text: str) -> int | None:
    """The sample size that a label gives, bare or as in ``n1 = 5``."""
    words = plain(text.rstrip("¹²³⁴⁵⁶⁷⁸⁹"))
    if found := _SIZE.fullmatch(words):
        size = int(found[1] or re.sub(r"\D", "", words)[:11])
    elif _SCIENTIFIC.fullmatch(words) and Fraction(words).denominator == 1:
        size = int(Fraction(words))
    elif found := _SET_SIZE.fullmatch(words):
        size = int(found[2])
    else:
        return None
    return size if 1 <= size <= LARGEST_SIZE else None


@lru_cache(1 << 16)
def sizes_in(text: str) -> tuple[int, ...]:
    """Those of a label that lists two or more, as ``5, 5, 4`` does."""
    words = " ".join(text.split())
    sizes = tuple(map(int, re.findall(r"\d+", words))) if _SIZE_LIST.fullmatch(words) else ()
    return sizes if max(sizes, default=0) <= LARGEST_SIZE else ()


def sizes_set(text: str) -> list[tuple[Axis, int]]:
    """Each size that a text sets, as ``n2 = 8`` does."""
    found = ((axis(name), int(size)) for name, size in _SET_SIZE.findall(plain(text)))
    return [(name, size) for name, size in found if name and 1 <= size <= LARGEST_SIZE]


@cache
def size_heads() -> dict[str, type]:
    return size_columns(designs())


def is_several(head: str) -> bool:
    """Whether it may stand over all the sizes of a cell."""
    return any(_SEVERAL.fullmatch(one.name) for one in axes(head))


def has_count(design: Design) -> bool:
    """Whether its first range is a number of groups or treatments."""
    return any(one.may_be_value for head in design.ranges for one in axes(head))


@lru_cache(4096)
def axis(text: str) -> Axis | None:
    """
    >>> [axis(text).rank for text in ("N₁", "m", "n", "Size of the larger sample")]
    [0, 1, 2, 3]
    """
    words = plain(text)
    is_phrase = len(words) < 50 and _AXIS_WORD.search(words) and _AXIS_PHRASE.fullmatch(words)
    if not (is_phrase or _AXIS.fullmatch(words)):
        return Axis(FIRST, words) if words in size_heads() else None
    is_first, is_second = _NAMES_FIRST.search(words), _NAMES_SECOND.search(words)
    if bool(is_first) != bool(is_second):
        return Axis(FIRST if is_first else SECOND, words)
    return Axis(EARLIER if re.search(r"\bm\b", words) else LATER, words)


@lru_cache(4096)
def axes(text: str) -> tuple[Axis, ...]:
    """The sizes that a head names: one, or two in a corner such as ``n1 \\ n2``."""
    if is_missing(text):
        return ()
    if _SEVERAL.fullmatch(several := plain(text).partition("\\")[0].strip()[:100]):
        return (Axis(LATER, several),)
    parts = re.split(r"[\\/,;|\n]|(?<=[\d↓]) +(?=[nNmM])", text[:_LONGEST_TEXT].strip("()"))
    named = [found for part in parts if (found := axis(part))]
    if len(named) == 2 and len(parts) <= 3:
        return tuple(named)
    if whole := axis(text):
        return (whole,)
    return tuple(named) if len(parts) == 2 and re.search(r"[\\/]", text) else ()


def levels_in(text: str, is_prose: bool = False) -> tuple[Level, ...]:
    """
    >>> levels_in("α = .025 one-tailed; 5% two-tailed")[1]
    Level(alpha=Fraction(1, 20), tails=2)
    """
    words = plain(text)
    if coded := _CODED_LEVEL.fullmatch(words):
        words = f".{coded[1]}"
    if is_prose and not (_LEVEL_CUE.search(words) or len(words) < 30):
        return ()
    alphas = []
    for found in _LEVEL.finditer(words):
        if is_prose and words[found.start() - 1 : found.start()].isalpha():  # As in Table A.5.
            continue
        try:
            alpha = read_level(re.sub(r" ?per ?cent", "%", found[0]).replace(",", "."))
        except TablegenError:
            continue
        alphas.append(1 - alpha if alpha >= Fraction(3, 4) else alpha)  # A quantile's order.
    tails: list[int | None] = [2 if found["two"] else 1 for found in _TAILS.finditer(words)]
    if len(tails) != len(alphas):
        tails = [tails_in(text)] * len(alphas)
    return tuple(dict.fromkeys(map(Level, alphas, tails)))


def tails_in(text: str) -> int | None:
    found = {2 if found["two"] else 1 for found in _TAILS.finditer(plain(text))}
    return found.pop() if len(found) == 1 else None


@lru_cache(4096)
def labels_in(text: str, is_prose: bool = False) -> Labels:
    words = plain(text)
    sides = [side for side, pattern in _SIDES.items() if pattern.search(words)]
    directed = _ALTERNATIVE.search(words)
    return Labels(
        levels_in(text, is_prose),
        1 if directed else tails_in(text),
        sides[0] if len(sides) == 1 else None,
        (directed[1] or directed[2]) if directed else None,
        _statistics_in(words),
        _rule_in(words),
    )


@lru_cache(4096)
def is_beyond(label: str) -> bool:
    """Whether it labels a row for all larger sizes, which holds a formula or a limit."""
    return bool(_BEYOND.match(plain(label)))


def says_fitted(text: str) -> bool:
    return bool(_FITTED.search(plain(text)))


def _statistics_in(words: str) -> tuple[str, ...]:
    """Our own name for one, or its title where our captions have it, outranks any other mention."""
    if not any(map(str.isalpha, words)):
        return ()
    titled = filter(None, map(_titled, _OUR_CAPTION.findall(words)[::-1]))
    for name in (words, *re.findall(r"\(([\w-]+)\)", words), *titled):
        try:
            found = find_statistic(name)
        except TablegenError:
            continue
        if words == found.name or f"({found.name})" in words:
            return (found.name,)
        # A title may be shared with a test of another design.
        namesakes = (one for one in _mentioned(name) if one.design.kind != found.design.kind)
        return found.name, *(one.name for one in namesakes if one in _mentioned(words))
    return tuple(one.name for one in _mentioned(words))


def _mentioned(words: str) -> list[Statistic]:
    return [one for one, pattern in _mentions() if pattern.search(words)]


def _titled(words: str) -> str | None:
    """A family's title has a member's number where its name has a capital."""
    number = "".join(re.findall(r"\b\d{1,9}\b", words)[:1])
    words = words.strip().removeprefix("the ")
    for one in statistics():
        title = plain(one.notation.test).removeprefix("the ")
        if re.sub(r"\d+", number, title) == words:
            family = one.listing.get("statistic")
            if family or title == words:
                return re.sub("[A-Z]", number, family or one.name)
    return None


@cache
def _mentions() -> list[tuple[Statistic, re.Pattern[str]]]:
    return [
        (one, re.compile(one.notation.mentions or rf"\b{one.name.partition('-')[0]}s?\b"))
        for one in statistics()
    ]


def _rule_in(words: str) -> str | None:
    sentences = filter(_RULE_CUE.search, words.split(". "))
    patterns = {NEAREST: _NEAREST, INCLUSIVE: _INCLUSIVE, STRICT: _STRICT}
    found = (rule for one in sentences for rule in patterns if patterns[rule].search(one))
    return next(found, None)
