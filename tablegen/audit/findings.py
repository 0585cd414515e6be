"""The findings on many entries, as columns. One becomes an object only when it is asked for."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import isnan

import numpy as np

from tablegen.audit.columnar import Coded, Indices, Objects, Selection, objects, where
from tablegen.audit.printed import PrintedEntries
from tablegen.audit.verdicts import VERDICTS, Finding
from tablegen.core.null import Doubles

Outcome = tuple[str | None, bool, bool, bool]
"""The verdict of a `Finding`, and the fields after it."""
_BLOCK = 20_000


def fractions_in(exact: Objects) -> Indices:
    return np.flatnonzero(where(lambda kind: kind is Fraction, objects(map(type, exact))))


@dataclass(frozen=True, eq=False)
class Findings:
    entries: PrintedEntries
    exact: Objects
    sizes: Doubles
    """NaN for none."""
    outcomes: Coded[Outcome]

    @classmethod
    def of(cls, findings: Sequence[Finding]) -> "Findings":
        return cls(
            PrintedEntries.of([one.entry for one in findings]),
            objects(one.exact for one in findings),
            np.array([one.size for one in findings], float),
            Coded.of(one[3:] for one in findings),
        )

    @classmethod
    def joined(cls, parts: Sequence["Findings"]) -> "Findings":
        if len(parts) < 2:
            return parts[0] if parts else cls.of(())
        return cls(
            PrintedEntries.joined([one.entries for one in parts]),
            np.concatenate([one.exact for one in parts]),
            np.concatenate([one.sizes for one in parts]),
            Coded.joined([one.outcomes for one in parts]),
        )

    def take(self, some: Selection) -> "Findings":
        entries, outcomes = self.entries.take(some), self.outcomes.take(some)
        return Findings(entries, self.exact[some], self.sizes[some], outcomes)

    def blocks(self) -> Iterator["Findings"]:
        """Runs that are short enough to hold as objects."""
        return (self.take(slice(start, start + _BLOCK)) for start in range(0, len(self), _BLOCK))

    def count(self, holds: Callable[[Finding], object]) -> int:
        """``holds`` is asked of one finding of each kind, so it must go by the kind alone."""
        return int(np.count_nonzero(self._kinds.where(holds)))

    def where(self, holds: Callable[[Finding], object]) -> "Findings":
        """As in `count`."""
        return self.take(self._kinds.where(holds))

    @property
    def counts(self) -> dict[str, int]:
        """Of each verdict."""
        counts: Counter[str | None] = Counter()
        for code, count in enumerate(np.bincount(self.outcomes.codes).tolist()):
            counts[self.outcomes.values[code][0]] += count
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @cached_property
    def _kinds(self) -> Coded[Finding]:
        """A kind has one outcome and type of exact value. All its entries are fitted or none is,
        and all have a number, say "no test" or are illegible."""
        spelled, types = self.entries.spelled, Coded.of(map(type, self.exact))
        kinds = self.outcomes.codes.astype(np.int64) * len(types.values) + types.codes
        flags = spelled.where(lambda one: one[1]), spelled.where(lambda one: one[1] is None)
        for flag in (*flags, self.entries.is_fitted):
            kinds = 2 * kinds + flag
        # Any row can stand for its kind, so it does not matter which is written last.
        rows = np.full(kinds.max(initial=0) + 1, -1)
        rows[kinds] = np.arange(len(self))
        codes = (np.cumsum(rows >= 0, dtype=np.int32) - 1)[kinds]
        return Coded(list(self.take(rows[rows >= 0])), codes)

    def __len__(self) -> int:
        return len(self.exact)

    def __iter__(self) -> Iterator[Finding]:
        for some in self.blocks():
            rows = zip(some.entries, some.exact, some.sizes.tolist(), some.outcomes, strict=True)
            for entry, exact, size, outcome in rows:
                yield Finding(entry, exact, None if isnan(size) else size, *outcome)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Findings) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))
