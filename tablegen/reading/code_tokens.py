"""Source code as tokens, in whichever language.

A lexer for one language needs that language's name, which a pipe or a fragment does not give. But
languages write numbers, brackets and comments so much alike that one lexer finds their arrays.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_TOKEN = r"""
    (?P<fence>^[ ]{0,3}(?:```|~~~).*)
  | (?P<comment>(?:LINE_COMMENT)[^\r\n]* | (?<![\w*])/\*(?s:(?!\n```).){0,20000}?\*/
      | ^[ ]*[^\W\d][\w. -]{0,80}:(?=[ ]*\r?\n[ ]*(?:-|\d+:)[ ]\[)  # In YAML, the key over rows.
      | \"\"\"(?s:.*?)\"\"\" | \'\'\'(?s:.*?)\'\'\')
  | (?P<string>"(?:\\.|[^"\\\r\n]){0,500}" | (?<![\w&<)\]])'(?:\\.|[^'\\\r\n]){0,500}')
  | (?P<unseen>\.\.\. | ^[ ]*-[ ](?=\[) | (?<=[ ])_(?=\r?$)
      | (?<=\w)<[\w\s,:.<>\[\]?]{1,80}> MARGIN)
  | (?P<number>(?:(?<![\w)\]])[-+−][ ]?)?(?:\d\w*(?:\.(?!\.)\w*)?|\.\d\w*)(?:(?<=[eEdD])[-+]\d+)?)
  | (?P<open>[\[({] | ^[ ]*(?i:data)[ ]+[\w(][^/\r\n"']{0,80}(?:\r?\n[ ]{5}\S[ ]*)?/(?![/*]))
  | (?P<close>[\])}])
  | (?P<name>(?:(?<![\w)\]])-)?[^\W\d](?:[\w\u0300-\u036f]|(?:\.|::)(?=[^\W\d]))*(?:!(?=[\[(]))?)
  | (?P<mark>=>|->|<-|:=|[=!<>]=|[^\s&\\`$@\ufeff])
"""
# The marks of comments in some languages are operators in others. The first sign found decides.
# Each is sought in the text after one more line end, since a fixed first character is found fast.
_DIALECTS = [
    # Old Fortran marks a comment in the first column, and a continued line in the sixth.
    (r"\n {6,}(?i:data|integer|real)\b.*\n {5}\S", r"^[cC*] | (?<!^[ ]{5})!", r"| ^[ ]{5}\S"),
    (r"\n[ \t]*def \w+\(.*:[ \t\r]*$", r"\#", ""),
    (r"\)\s*\{", r"// | \#", ""),
    (r"", r"// | \# | (?<![^\s,;&\[]) (?: % | !(?![=\[(]) | --(?=[\s\[]) )", ""),
]
_DECIMAL = re.compile(r"[0-9]\.[0-9]+")
_NUMBER = re.compile(
    r"([-+]?(?:\d[\d_]*?(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d{1,2})?)"
    r"(?:[ulfdmnsy]{0,3}|_?[iuf](?:\d+|size)|_[a-z]\w*|(?<=\.)\w+)",
    re.A,
)


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


class Lexer:
    def __init__(self, text: str) -> None:
        lines = f"\n{text}"
        _, comment, margin = next(one for one in _DIALECTS if re.search(one[0], lines, re.M))
        pattern = _TOKEN.replace("LINE_COMMENT", comment).replace("MARGIN", margin)
        self._text, self._pattern = text, re.compile(pattern, re.X | re.M)
        self.has_margin = bool(margin)
        self.position = 0
        """Where it goes on. A reader may move it past what it has taken in some other way."""

    def __iter__(self) -> Iterator[Token]:
        while found := self._pattern.search(self._text, self.position):
            start, self.position = found.span()
            if found.lastgroup != "unseen":
                yield Token(found.lastgroup or "", found[0], start, self.position)


def number_in(token: str) -> str | None:
    """A number without the marks of its type. None if languages differ on its value.

    >>> [number_in(token) for token in ("13L", "1_000u16", "0.5d0", "0x1F", "07", "010")]
    ['13', '1000', '0.5e0', '31', '07', None]
    """
    if _DECIMAL.fullmatch(token):
        return token
    text = token.lower().replace(" ", "").replace("−", "-")
    if re.fullmatch(r"0x[\da-f]{1,8}[ul]*", text):
        return str(int(text.rstrip("ul"), 16))
    found = _NUMBER.fullmatch(text)
    if not found or re.fullmatch(r"0+[1-7][0-7]+", found[1]):  # Octal in C, but not in R.
        return None
    return found[1].replace("_", "").replace("d", "e")
