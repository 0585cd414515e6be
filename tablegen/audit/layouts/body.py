"""The rows of entries under one set of heads, held so that whole columns can be taken."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from sys import intern

import numpy as np

from tablegen.audit.columnar import Objects, objects
from tablegen.reading.cells import Row

_BATCH = 256  # rows


class Body:
    """Its texts lie end to end, since rows can differ widely in length."""

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        lines, widths, packed = array("i"), array("i"), array("b")

        def batches(rest: Iterator[Row]) -> Iterator[Iterable[str]]:
            while batch := list(islice(rest, _BATCH)):
                lines.extend([row.line for row in batch])
                packed.extend([row.is_packed for row in batch])
                widths.extend(map(len, texts := [row.texts for row in batch]))
                yield chain.from_iterable(texts)

        self._texts = objects(map(intern, chain(chain.from_iterable(batches(iter(rows))), [""])))
        self.lines, self.widths = np.array(lines, np.int32), np.array(widths, np.int32)
        self.is_packed = np.array(packed, bool)
        self._starts = self.widths.cumsum() - self.widths

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[Row]:
        for line, start, width, is_packed in zip(
            map(int, self.lines), self._starts, self.widths, map(bool, self.is_packed), strict=True
        ):
            yield Row(line, self._texts[start : start + width].tolist(), is_packed=is_packed)

    def columns(self, indices: Sequence[int]) -> Objects:
        """Their texts, row by row. A short row has blanks."""
        wanted = np.array(indices, int)
        places = self._starts[:, None] + wanted
        places[self.widths[:, None] <= wanted] = -1
        texts: Objects = self._texts[places]
        return texts

    def column(self, index: int) -> list[str]:
        return list(self.columns([index]).ravel().tolist())

    def counts(self) -> Counter[int]:
        """How many cells of each column are filled."""
        counts: Counter[int] = Counter()
        is_filled, starts, widths = self._texts.astype(bool), self._starts, self.widths
        for column in range(widths.max(initial=0)):
            is_wide = widths > column
            starts, widths = starts[is_wide], widths[is_wide]
            counts[column] = int(np.count_nonzero(is_filled[starts + column]))
        return +counts
