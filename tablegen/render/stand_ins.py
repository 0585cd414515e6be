"""What a page shows for letters that its format cannot set, so that no name blocks a report."""

import logging
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache
from itertools import chain
from typing import Any
from unicodedata import category, east_asian_width

from tablegen.core.errors import quoted
from tablegen.render.markup import plain
from tablegen.render.page import DOLLAR, Column, Document

_MOST_NAMED = 3
_LAST_LATIN = "\u024f"


def glyphs(document: Document) -> set[str]:
    return set("".join(_texts(document)))


def with_stand_ins(document: Document, unset: Collection[str]) -> tuple[Document, dict[str, str]]:
    """The document with Latin letters in brackets for these glyphs, and what stands for what."""
    made: dict[str, str] = {}
    if not unset:
        return document, made
    # Other foreign letters of the same word go too: half of it in each alphabet reads as neither.
    foreign = (one for one in glyphs(document) if one > _LAST_LATIN and category(one)[0] in "LM")
    word = re.compile(f"[{re.escape(''.join([*unset, *foreign]))}]+")

    def stand_in(found: re.Match[str]) -> str:
        if not any(glyph in unset for glyph in found[0]):
            return found[0]
        return made.setdefault(found[0], f"[{_in_latin(found[0])}]")

    return _rewritten(document, cache(lambda text: word.sub(stand_in, text))), made


def warn_of_stand_ins(made: Mapping[str, str], setter: str) -> None:
    if shown := [f"{quoted(text)} as {quoted(plain(latin))}" for text, latin in made.items()]:
        more = f" and {len(shown) - _MOST_NAMED} more" * (len(shown) > _MOST_NAMED)
        logging.getLogger(__name__).warning(
            f"{setter} cannot set every letter, and prints {', '.join(shown[:_MOST_NAMED])}{more}; "
            f"the formats html and markdown keep them all."
        )


def _in_latin(text: str) -> str:
    from anyascii import anyascii

    # Scripts with wide letters have no spaces, and their lines must break somewhere.
    latin = "".join(anyascii(glyph) + " " * (east_asian_width(glyph) == "W") for glyph in text)
    spelled = " ".join(latin.replace("$", DOLLAR).split())
    return spelled or " ".join(f"U+{ord(glyph):04X}" for glyph in text)


def _texts(part: object) -> Iterator[str]:
    if isinstance(part, str):
        yield part
    elif isinstance(part, Column):
        cells = chain.from_iterable(set(part.cells))  # The parts of a tuple, the letters of a text.
        yield from (part.head, part.upper_head, part.decimal, "".join(cells), "".join(part.sizes))
    elif isinstance(part, Sequence):
        for one in part:
            yield from _texts(one)
    elif is_dataclass(part):
        yield from _texts([getattr(part, field.name) for field in fields(part)])


def _rewritten(part: Any, rewrite: Callable[[str], str]) -> Any:
    if isinstance(part, str):
        return rewrite(part)
    if isinstance(part, Sequence):
        return tuple(_rewritten(one, rewrite) for one in part)
    if is_dataclass(part) and not isinstance(part, type):
        texts = {f.name: _rewritten(getattr(part, f.name), rewrite) for f in fields(part)}
        return replace(part, **texts)
    return part
