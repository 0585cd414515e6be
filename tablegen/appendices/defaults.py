"""The appendix that needs no spec, and the commented spec that gives the same."""

from tablegen.statistics import Statistic, registered

TITLE = "Critical values for two-sample tests"
LEVELS = "0.1,0.05,0.01"
_MOST_USED = ("mann-whitney", "rank-sum", "ks", "cvm", "runs", "median")

_OPENING = f"""\
# A spec for 'tablegen appendix SPEC.toml -o appendix.pdf'. Only a table's statistic is required.
version = 1

# Text prints as typed. Put text that has a backslash in 'single quotes'.
title = "{TITLE}"
paper = "a4"  # or "letter"

# The first table's number, such as "B.1", "S1" or "1". Without it the tables run from A.1, and a
# LaTeX fragment follows the numbering of your book.
# numbering = "A.1"

# These two hold for each table that does not set its own.
alpha = [{LEVELS.replace(",", ", ")}]
true_size = false  # true prints the true size under each entry

# Each [[table]] below gives a table for each level. It can have these keys:
#   statistic    a name from 'tablegen list'
#   n1           sizes, such as 10, "5-20" or "5-20,25-100:5"
#   n2           the same (default: as n1), or "n1" for equal sizes only
#   alpha        a level or a list: 0.05, "5%" or "1/20"
#   alternative  "two-sided", "less" or "greater" (default: the statistic's first)
#   method       "auto", "exact" or "fitted"
#   layout       "auto", "grid", "list" or "tidy"
#   true_size    true or false
#   caption      your own words; the statistic's name, the sidedness and the level follow them
"""


def statistics() -> list[Statistic]:
    """Every statistic that has a table: the most used, then the others by their intervals."""

    def place(statistic: Statistic) -> tuple[int, int]:
        is_common = statistic.name in _MOST_USED
        rank = _MOST_USED.index(statistic.name) if is_common else len(_MOST_USED)
        return rank, statistic.first_sample_parts

    return sorted(registered(), key=place)


def sizes(statistic: Statistic) -> tuple[str, str]:
    """To 20 each. Where n1 is restricted, the first ten sizes that it can have."""
    parts = statistic.first_sample_parts
    return "1-20" if parts == 1 else f"{parts - 1}-{10 * parts - 1}:{parts}", "1-20"


def starter_spec() -> str:
    tables = (
        '\n[[table]]\nstatistic = "{}"\nn1 = "{}"\nn2 = "{}"\n'.format(one.name, *sizes(one))
        for one in statistics()
    )
    return _OPENING + "".join(tables)
