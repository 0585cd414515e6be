"""Dixon (1940), Table I, recomputed in its own layout."""

from itertools import product

from tablegen.audit.figures import PRINTED_NOTE, Figure, Reproduced, level_in_print
from tablegen.audit.printed import DIXON_1
from tablegen.audit.verdicts import judge
from tablegen.render.page import LOST, NO_TEST, Column, Grid, Section


def table_1() -> Reproduced:
    entries = DIXON_1.entries()
    figures = [Figure.of_entry(finding, 3) for finding in judge(entries, DIXON_1.is_strict)]
    cells = {(figure.n1, figure.n2, figure.alpha): figure.cell() for figure in figures}
    levels = sorted({entry.alpha for entry in entries})
    rows = list(product(sorted({entry.n2 for entry in entries}), levels))
    columns = [
        Column("$m$", [str(m) if alpha == levels[0] else "" for m, alpha in rows]),
        Column("$α$", [level_in_print(alpha) for _, alpha in rows]),
        *(
            Column(str(n), [cells.get((n, m, alpha), "") for m, alpha in rows])
            for n in sorted({entry.n1 for entry in entries})
        ),
    ]
    notes = [
        "Reject when $C²$, rounded to three places as in the paper, is $≥$ the entry. All entries "
        f"are exact. A dash ({NO_TEST}) means that no value rejects at this level.",
        f"{PRINTED_NOTE} A double dagger ({LOST}) marks an entry that cannot be read in our copy.",
    ]
    introduction = (
        "A first sample of $n$ values divides a second of $m$ into $n + 1$ groups, of $mi$ values "
        "each. The criterion is $C² = Σ(1/(n + 1) − mi/m)²$."
    )
    caption = "Critical values of Dixon's $C²$, one-sided"
    grid = Grid(caption, columns, stub=2, spanner="$n$", notes=notes, group=len(levels))
    return Reproduced([Section(DIXON_1.title, [introduction], [grid])], figures)
