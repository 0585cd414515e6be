"""Typst's errors and warnings, placed in the templates and not in the source that these wrote."""

import re
from collections.abc import Iterator
from itertools import accumulate
from textwrap import shorten

from tablegen.core.errors import quoted
from tablegen.render.engine import is_own
from tablegen.render.origins import Origins

_START = re.compile(r"^(?:error|warning): ", re.MULTILINE)
_AFTER_REASON = re.compile(r"^ *(?:┌─|= hint:)", re.MULTILINE)
_POSITION = re.compile(r"^ *┌─ .*:(\d+):(\d+)$", re.MULTILINE)
_HINT = re.compile(r"^ *= hint: (.*[^:\n])$", re.MULTILINE)
_LINE_END = re.compile("(?<=[\n\v\f\r\x85\u2028\u2029])")
_LONGEST_REASON = 300


def messages(diagnostics: str, source: str, origins: Origins | None) -> Iterator[tuple[str, str]]:
    """For each message, the words that say where it arose, and its reason."""
    lines = _LINE_END.split(source)
    starts = [0, *accumulate(map(len, lines))]
    for message in _START.split(diagnostics)[1:]:
        reason = "; ".join([_AFTER_REASON.split(message)[0].strip(), *_HINT.findall(message)[:1]])
        positions = [(int(line) - 1, int(at) - 1) for line, at in _POSITION.findall(message)]
        place = "a template for pdf"
        if positions and origins is not None:
            found = [one for line, at in positions if (one := origins.at(starts[line] + at))]
            # A fault inside one of our functions is that of the user's line that called it.
            for origin in sorted(found, key=lambda one: not is_own(one.template))[:1]:
                place = f"the template {quoted(origin.template)}, line {origin.line},"
        elif positions:
            place += f", where it writes {quoted(lines[positions[0][0]].strip())},"
        yield place, shorten(reason, _LONGEST_REASON, placeholder=" ...").rstrip(".")
