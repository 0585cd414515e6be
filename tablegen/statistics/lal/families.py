"""From the user's ``family`` and ``classes`` to a model."""

from collections.abc import Callable, Sequence

from tablegen.core.errors import TablegenError, choose, either, quoted
from tablegen.reading.intervals import Span
from tablegen.statistics.lal.boundaries import ordered_spans
from tablegen.statistics.lal.classes import Label, counting_classes
from tablegen.statistics.lal.function import FunctionFamily
from tablegen.statistics.lal.model import Array, Model
from tablegen.statistics.lal.named import Binomial, Exponential, Normal, Poisson
from tablegen.statistics.lal.reading import read_named
from tablegen.statistics.lal.scipy_family import ScipyFamily, unfrozen

_NAMED: dict[str, Callable[[Sequence[Span], Array, object], Model]] = {
    "normal": Normal,
    "exponential": Exponential,
    "poisson": Poisson,
    "binomial": Binomial,
}
FAMILIES = (*_NAMED, "free")

Classes = Sequence[Span | Label]


def choose_model(
    family: object, classes: Classes | None, proportions: Array, start: object, fixed: object
) -> tuple[Model | None, tuple[str, ...]]:
    """The model, or None for the free family, and the names of the classes."""
    from scipy.stats import rv_discrete

    size = len(proportions)
    if family is None:
        if classes is not None and all(isinstance(one, Span) for one in classes):
            raise TablegenError(f"classes that are numbers need a family; use {either(FAMILIES)}")
        family = "free"
    if (distribution := unfrozen(family)) is not None:
        spans = _spans(classes, size, str(distribution.name), isinstance(distribution, rv_discrete))
        return ScipyFamily(family, spans, proportions, start, fixed), _names(spans, size)
    if hasattr(family, "logpdf") or hasattr(family, "logpmf"):
        raise TablegenError(
            f"family {quoted(family)} is not a SciPy distribution of the kind that can be fitted; "
            f"use one such as scipy.stats.norm, or a function"
        )
    if callable(family):
        return FunctionFamily(family, size, start, fixed), _names(classes, size)
    name = choose("family", family, FAMILIES)
    if start is not None:
        raise TablegenError(f"the {name} family takes no start; leave it out")
    if name == "free":
        read_named(fixed, "fixed", [])
        return None, _names(classes, size)
    spans = _spans(classes, size, name, name in ("poisson", "binomial"))
    return _NAMED[name](spans, proportions, fixed), _names(spans, size)


def _spans(classes: Classes | None, size: int, family: str, is_discrete: bool) -> list[Span]:
    if classes is None and not is_discrete:
        raise TablegenError(f"the {family} family needs classes; give their limits or edges")
    return ordered_spans(classes or counting_classes(size), family)


def _names(classes: Classes | None, size: int) -> tuple[str, ...]:
    if classes is None:
        return tuple(str(place + 1) for place in range(size))
    return tuple(one.name for one in classes)
