"""What a design is: the sizes that a statistic depends on, and the shape of its data."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import zip_longest
from operator import ge, itemgetter
from typing import Any, ClassVar, NamedTuple, Protocol

from tablegen.core.errors import TablegenError, either, quoted
from tablegen.core.null import Sizes
from tablegen.core.sizes import Admitted, combined, read_size, read_spans

Given = Mapping[str, Any]
"""Sizes or options as a user gave them, by name."""
Blame = Callable[[str], AbstractContextManager[object]]
"""Within it, an error is that of the size with this name."""


class Option(NamedTuple):
    """An option of a test. Without a summary it is a keyword in Python alone."""

    name: str
    metavar: str = ""
    summary: str = ""


class Shape(NamedTuple):
    """The data that a test takes."""

    words: str
    counts: range
    """How many samples."""
    matched: str = ""
    """What a row is, if its values belong together: a pair or a block."""
    in_classes: bool = False
    """Whether a sample is counts in classes, and not single values."""
    example: str = ""
    """Such samples in Python."""


class Remark(NamedTuple):
    """What a report says if the test is exact, and if it is fitted."""

    exact: str
    fitted: str


GIVEN_THE_TIES = Remark(
    "The samples have ties, so the null distribution is taken given the ties; its critical values "
    "can differ from those of a table.",
    "The curve's variance is corrected for the ties.",
)


class Data(Protocol):
    """Samples as the statistics of a design see them."""

    @property
    def sizes(self) -> Sizes: ...
    @property
    def has_ties(self) -> bool: ...
    def outcome(self, name: str) -> Any:
        """As one of the design's ``outcomes``. It refuses ties that leave this open."""


class Design:
    """By default each size has its own column and range, and a table has every combination.

    In its methods, ``name`` is the statistic's, for the messages.
    """

    kind: ClassVar[str]
    """As in "two-sample tests"."""
    columns: ClassVar[Mapping[str, type]]
    """The size columns. One that holds several sizes is text."""
    ranges: ClassVar[Mapping[str, str]]
    """The options that span a table, each with its help."""
    example: ClassVar[Sizes]
    """Near which an appendix takes its worked look-up."""
    samples: ClassVar[str]
    """A sentence that names the samples and their sizes."""
    assumptions: ClassVar[str]
    hypothesis: ClassVar[str]
    meaning: ClassVar[str]
    """Of a one-sided ``{alternative}``. This and the hypothesis are filled in with ``words``."""
    shape: ClassVar[Shape]
    options: ClassVar[tuple[Option, ...]] = ()
    lone_head: ClassVar[str] = "entry"
    """Heads the entries of a CSV grid in which no size runs across."""
    is_turned: ClassVar[bool] = False
    """Whether a page has the second size down, and the first across."""
    usual: Given
    """The ranges of a table that an appendix names without any."""
    least: ClassVar[Mapping[str, int]] = {}
    """For each size that cannot be 1."""
    other_heads: ClassVar[Mapping[str, str]] = {}
    """For each range, a pattern for what else books call it, in lower case."""
    restriction = "any"

    @property
    def lists_sizes(self) -> bool:
        """Whether one column holds them all, since their number varies."""
        return str in self.columns.values()

    def keyed(self, name: str, ordered: Sequence[object], named: Given, flag: str = "") -> Given:
        """Sizes by name, of which the first may come in order. None is not given."""
        given = {key: value for key, value in named.items() if value is not None}
        wanted = either([flag + key for key in (self.ranges if flag else self.columns)], "and")
        for key in (key for key in given if key not in {**self.columns, **self.ranges}):
            raise TablegenError(f"{name} has no size {flag}{key}; give {wanted}")
        for key, value in zip_longest(self.columns, ordered):
            if value is not None and (key is None or key in given):
                raise TablegenError(f"{quoted(value)} is a size too many for {name}; give {wanted}")
            given |= {} if value is None else {key: value}
        return given

    def read_cell(self, name: str, given: Given) -> Sizes:
        return tuple(read_size(given.get(one.sample), one) for one in self.admitted(name))

    def read_table(
        self, name: str, given: Given, level_count: int, blamed: Blame = nullcontext
    ) -> list[Sizes]:
        """In rising order, if the table is within the limit on rows."""
        spans = {}
        for one in self.admitted(name):
            with blamed(one.sample):
                spans[one.sample] = read_spans(given.get(one.sample), one)
        with blamed(one.sample):
            return combined(spans, level_count)

    def admitted(self, name: str) -> list[Admitted]:
        return [Admitted(key, 1, name, self.least.get(key, 1)) for key in self.ranges]

    def admits(self, sizes: Sizes) -> bool:
        least = [self.least.get(key, 1) for key in self.columns]
        return len(sizes) == len(least) and all(map(ge, sizes, least))

    def as_printed(self, sizes: Sizes) -> Sizes | None:
        """The sizes of a cell that a table heads with these, if the design can have so many."""
        return sizes if len(sizes) == len(self.columns) else None

    def from_ranges(self, numbers: Sizes) -> Sizes:
        """The sizes of the cell that has one number for each range."""
        return numbers

    def joint_steps(self, sizes: Sizes) -> int:
        """Roughly, the work of counting several rank sums together, if the design has several."""
        return 0

    def fields(self, sizes: Sequence[Any]) -> Sequence[Any]:
        """What each column holds: a size, or a tuple of them."""
        return sizes

    def named(self, sizes: Sizes) -> dict[str, Any]:
        return dict(zip(self.columns, self.fields(sizes), strict=True))

    def record(self, sizes: Sizes) -> dict[str, int | str]:
        return {key: n if type(n) is int else _spaced(n) for key, n in self.named(sizes).items()}

    def records(self, cells: Iterable[Sizes]) -> dict[str, list[int | str]]:
        """The size columns of these cells."""
        rows, columns = list(map(self.fields, cells)), {}
        for at, (key, kind) in enumerate(self.columns.items()):
            column = map(itemgetter(at), rows)
            columns[key] = list(column if kind is int else map(_spaced, column))
        return columns

    def spelled(self, sizes: Sizes, joint: str = ", ", mark: str = "") -> str:
        """As in ``n1 = 5, n2 = 7``. Without the mark of a formula, digits come in threes."""
        return joint.join(
            f"{mark}{key} = {n:{',' * (isinstance(n, int) and not mark)}}{mark}"
            for key, n in self.record(sizes).items()
        )

    def grid(self, cells: Sequence[Sizes]) -> list[list[int]] | None:
        """The sizes down and across, if these cells fill a grid."""
        if len(self.columns) != 2:
            return None
        down, across = (list(dict.fromkeys(map(itemgetter(at), cells))) for at in range(2))
        return [down, across] if len(down) * len(across) == len(cells) else None

    def stub(self, cells: Sequence[Sizes]) -> dict[str, list[int | str]]:
        """The columns that head a list of these cells."""
        return self.records(cells)

    def outcomes(self, *sizes: int) -> Iterable[Any]:
        """All that can happen, each as likely under the null hypothesis."""
        raise NotImplementedError

    def outcome_bits(self, *sizes: int) -> float:
        """The binary logarithm of their number."""
        raise NotImplementedError

    def arrange(self, name: str, samples: Sequence[Any], options: Given) -> Data:
        """The samples are arrays with nothing missing: all of doubles, or all of Fractions."""
        raise NotImplementedError

    def words(self, names: Sequence[str], options: Given) -> dict[str, str]:
        """What a sentence calls the samples with these names."""
        return {}

    def introduce(self, names: Sequence[str], sizes: Sizes) -> str:
        """The samples and their sizes in a report, if it takes more than to list them."""
        return ""


def _spaced(sizes: Sizes) -> str:
    return " ".join(map(str, sizes))


def difference(names: Sequence[str]) -> str:
    """Of things with these names in a sentence. Formulas that meet become one."""
    return " $−$ ".join(names).replace("$ $", " ")


def size_columns(designs: Iterable[Design]) -> dict[str, type]:
    """Of a file that may mix designs."""
    return {key: kind for design in designs for key, kind in design.columns.items()}
