"""Findings on tail probabilities, as the columns of a page."""

from collections.abc import Sequence

from tablegen.audit.probabilities.verdicts import TailFinding
from tablegen.core.design import size_columns
from tablegen.render.page import Column
from tablegen.tabulation.numbers import size_column
from tablegen.tabulation.pages import size_stub

TAIL_MEANINGS = (
    "A probability matches if it is the exact one, rounded. A smaller one is liberal, and a larger "
    "one conservative"
)


def tail_columns(findings: Sequence[TailFinding], printed: Sequence[str]) -> list[Column]:
    records = [one.rule.design.record(one.sizes) if one.sizes else {} for one in findings]
    names = size_columns(one.rule.design for one in findings)
    probabilities = size_column(one.size for one in findings).cells
    return [
        *size_stub({name: [record.get(name, "") for record in records] for name in names}),
        Column("Value", [one.entry.value for one in findings]),
        Column("Tail", [one.side.name.lower() for one in findings], flush_left=True),
        Column("Printed", printed),
        Column("Exact", ["" if one.exact is None else str(one.exact) for one in findings]),
        Column("To six digits", probabilities, flush_left=True),
        Column("Verdict", [one.verdict or "" for one in findings], flush_left=True),
    ]
