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
_DIALECTS = [
    # Old Fortran marks a comment in the first column, and a continued line in the sixth.
    (r"(?i)^ {6,}(?:data|integer|real)\b.*\n {5}\S", r"^[cC*] | (?<!^[ ]{5})!", r"| ^[ ]{5}\S"),
    (r"^[ \t]*def \w+\(.*:[ \t\r]*$", r"\#", ""),
    (r"\)\s*\{", r"// | \#", ""),
    (r"", r"// | \# | (?<![^\s,;&\[]) (?: % | !(?![=\[(]) | --(?=[\s\[]) )", ""),
]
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


def code_tokens(text: str) -> Iterator[Token]:
    _, comment, margin = next(one for one in _DIALECTS if re.search(one[0], text, re.M))
    pattern = _TOKEN.replace("LINE_COMMENT", comment).replace("MARGIN", margin)
    for found in re.finditer(pattern, text, re.X | re.M):
        if found.lastgroup != "unseen":
            yield Token(found.lastgroup or "", found[0], *found.span())


def number_in(token: str) -> str | None:
    """A number without the marks of its type. None if languages differ on its value.

    >>> [number_in(token) for token in ("13L", "1_000u16", "0.5d0", "0x1F", "07", "010")]
    ['13', '1000', '0.5e0', '31', '07', None]
    """
    text = token.lower().replace(" ", "").replace("−", "-")
    if re.fullmatch(r"0x[\da-f]{1,8}[ul]*", text):
        return str(int(text.rstrip("ul"), 16))
    found = _NUMBER.fullmatch(text)
    if not found or re.fullmatch(r"0+[1-7][0-7]+", found[1]):  # Octal in C, but not in R.
        return None
    return found[1].replace("_", "").replace("d", "e")
