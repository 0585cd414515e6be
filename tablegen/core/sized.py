"""Results whose sizes are attributes. Each class is written with n1 and n2, as users know it."""

from collections.abc import Callable
from dataclasses import fields, make_dataclass
from functools import cache
from typing import Any, ClassVar, TypeVar, cast

_Result = TypeVar("_Result")
_WRITTEN = ("n1", "n2")


def with_sizes(
    result: type[_Result], columns: tuple[str, ...], name: str = ""
) -> Callable[..., _Result]:
    """The dataclass itself, or a subclass that has these size columns in their place."""
    return result if columns == _WRITTEN else _subclass(cast(type, result), columns, name)


@cache
def _subclass(result: Any, columns: tuple[str, ...], name: str) -> type:
    def reduced(self: Any) -> tuple[Any, ...]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return _rebuilt, (result, columns, name, values)

    # The last base gives the first fields, and a class variable is no field.
    head = make_dataclass("Head", [fields(result)[0].name, *columns], frozen=True)
    dropped = [(key, ClassVar) for key in _WRITTEN if key not in columns]
    namespace = {"__reduce__": reduced, "__module__": result.__module__}
    bases = result, head
    return make_dataclass(
        name or result.__name__, dropped, bases=bases, namespace=namespace, frozen=True
    )


def _rebuilt(result: type, columns: tuple[str, ...], name: str, values: dict[str, Any]) -> Any:
    return with_sizes(result, columns, name)(**values)
