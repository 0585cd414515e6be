"""Text in the columns of a terminal: how wide it is, and where its lines break."""

import re

NO_BREAK = "\xa0"

_RELATIONS = "=≠≈<>≤≥±×"
_KEPT_TOGETHER = re.compile(
    rf" (?=[{_RELATIONS}] )|(?<= [{_RELATIONS}]) "  # p = 0.03
    r"|(?<=[Tt]able) (?=[A-Z]*[.-]?[\dIV]+\b)"
    r"|(?:(?<=\brow)|(?<=\bline)|(?<=\bcolumn)) (?=\d)"
)
# What a user may copy: a quoted name or command, and a flag with its value.
_COPIED = re.compile(r"(?<!\w)'[^']*'(?!\w)|(?<!\S)--?[a-z][\w-]* [A-Z\d]")
# Latin, Greek, Cyrillic and signs take a column each. Only other text waits for wcwidth to load.
_UNUSUAL = re.compile("[^ -\u02ff\u0370-\u0482\u2010-\u2027\u2070-\u20bf\u2100-\u22ff]")


def width_of(text: str) -> int:
    if not _UNUSUAL.search(text):
        return len(text)
    import wcwidth

    return wcwidth.width(text)


def wrap(text: str, width: int, indent: str = "") -> list[str]:
    """Lines of at most this width; all but the first are indented.

    >>> wrap("It has p = 0.03, two-sided.", 12)
    ['It has', 'p = 0.03,', 'two-sided.']
    """
    lines: list[str] = []
    for phrase in phrases(text):
        if lines and width_of(f"{lines[-1]} {phrase}") <= width:
            lines[-1] += f" {phrase}"
            continue
        for piece in _broken(phrase, max(width - len(indent), 2)):
            lines.append(indent * bool(lines) + piece)
    return lines


def phrases(text: str) -> list[str]:
    """The stretches of a text that each stay on one line, if a line can hold them."""
    text = _COPIED.sub(lambda found: found[0].replace(" ", NO_BREAK), text)
    words = _KEPT_TOGETHER.sub(NO_BREAK, text).split(" ")
    return [word.replace(NO_BREAK, " ") for word in words if word]


def _broken(phrase: str, width: int) -> list[str]:
    if width_of(phrase) <= width:
        return [phrase]
    import wcwidth

    return wcwidth.wrap(phrase, width, break_on_hyphens=False)
