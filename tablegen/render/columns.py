"""The columns of a block of records. Those that are arrays give what their fields would give."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.core.decimals import SIZE_DIGITS, size_text
from tablegen.core.null import Doubles, Integers
from tablegen.render.fields import Field, csv_fields, json_fields, typed
from tablegen.render.glyphs import Glyphs, Mask, digits, lines, of_texts, sign_where

MOST_PLACES = 15
POWERS = 10 ** np.arange(MOST_PLACES + 1, dtype=np.int64)
_LEAST_PLAIN = 1e-6


class Column(ABC):
    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def fields(self) -> Sequence[Field]: ...

    def json(self, kind: type) -> list[str]:
        return json_fields(self.fields(), kind)

    def array(self, kind: type) -> NDArray[Any]:
        """For a DataFrame. What is missing is None in text, NaN in doubles, and masked in ints."""
        values = typed(self.fields(), kind, is_plain=True)
        if kind is not int:
            return np.array(values, object if kind is str else kind)
        numbers = [value or 0 for value in values]
        dtype = object if max(numbers) >= 2**63 else np.int64
        return np.ma.masked_array(np.array(numbers, dtype), [value is None for value in values])


@dataclass(frozen=True, eq=False)
class Listed(Column):
    values: Sequence[Field]

    def __len__(self) -> int:
        return len(self.values)

    def fields(self) -> Sequence[Field]:
        return self.values


class Packed(Column):
    """One whose CSV is made without an object for each field."""

    @abstractmethod
    def glyphs(self, decimal: str) -> Glyphs: ...


@dataclass(frozen=True, eq=False)
class Repeated(Packed):
    """A column of few values, each of which is converted once."""

    values: Sequence[Field]
    places: Integers

    def __len__(self) -> int:
        return len(self.places)

    def fields(self) -> list[Any]:
        return self._spread(self.values)

    def json(self, kind: type) -> list[str]:
        return self._spread(json_fields(self.values, kind))

    def array(self, kind: type) -> NDArray[Any]:
        return Listed(self.values).array(kind)[self.places]

    def glyphs(self, decimal: str) -> Glyphs:
        texts = of_texts(csv_fields(self.values, decimal))
        return [texts.take(self.places) if len(texts) > 1 else texts]

    def _spread(self, values: Sequence[Any]) -> list[Any]:
        spread: list[Any] = np.array(values, object)[self.places].tolist()
        return spread


@dataclass(frozen=True, eq=False)
class Wholes(Packed):
    numbers: Integers
    is_given: Mask

    def __len__(self) -> int:
        return len(self.numbers)

    def fields(self) -> list[Any]:
        return self._where_given(self.numbers.astype(object))

    def texts(self) -> list[str]:
        """Empty where there is no number."""
        return lines(self.glyphs("."), len(self)).split("\n")[:-1]

    def json(self, kind: type) -> list[str]:
        if kind is str:
            return [f'"{text}"' if text else "null" for text in self.texts()]
        return [text or "null" for text in self.texts()]

    def array(self, kind: type) -> NDArray[Any]:
        if kind is str:
            texts = np.full(len(self), None)
            texts[self.is_given] = lines(self.glyphs("."), len(self)).split()
            return texts
        if kind is int:
            return np.ma.masked_array(self.numbers, ~self.is_given)
        return np.where(self.is_given, self.numbers, np.nan)

    def glyphs(self, decimal: str) -> Glyphs:
        return self._sign() + digits(np.abs(self.numbers), self.is_given)

    def _sign(self) -> Glyphs:
        return sign_where(self.is_given & (self.numbers < 0), "-")

    def _where_given(self, values: Any) -> list[Any]:
        fields: list[Any] = np.where(self.is_given, values, np.array(None)).tolist()
        return fields


@dataclass(frozen=True, eq=False)
class Decimals(Wholes):
    """Each number over 10^places, for a DataFrame's doubles. See ``are_plain``."""

    places: Integers

    def are_plain(self) -> bool:
        """Whether they may serve: doubles hold both terms, and none is written with an exponent."""
        units = np.abs(self.numbers) * self.is_given
        is_tiny = (units > 0) & (units < POWERS[np.maximum(self.places - 6, 0)])
        return bool(units.max() < 2**53 and not is_tiny.any())

    def fields(self) -> list[Any]:
        return [Decimal(text) if text else None for text in self.texts()]

    def array(self, kind: type) -> NDArray[Any]:
        return np.where(self.is_given, self.numbers / POWERS[self.places], np.nan)

    def glyphs(self, decimal: str) -> Glyphs:
        whole, rest = np.divmod(np.abs(self.numbers), unit := POWERS[self.places])
        # A 1 in front keeps the zeros that follow the mark, and then gives way to the mark.
        fraction = digits(unit + rest, self.is_given & (self.places > 0), first=decimal)
        return self._sign() + digits(whole, self.is_given) + fraction


@dataclass(frozen=True, eq=False)
class Fractions(Wholes):
    """Each number over its denominator, in lowest terms, for a column of text."""

    denominators: Integers

    def fields(self) -> list[Any]:
        return self._where_given(np.frompyfunc(Fraction, 2, 1)(self.numbers, self.denominators))

    def glyphs(self, decimal: str) -> Glyphs:
        is_cut = self.is_given & (self.denominators > 1)
        below = sign_where(is_cut, "/") + digits(self.denominators, is_cut)
        return super().glyphs(decimal) + below


def true_sizes(sizes: Doubles) -> Column:
    """As ``size_text`` writes them. NaN is a size that is not known."""
    is_given = ~np.isnan(sizes)
    if ((sizes > 0) & (sizes < _LEAST_PLAIN)).any():
        return Listed(np.where(is_given, sizes, np.array(None)).tolist())
    known = np.where(is_given, sizes, 0)
    places = SIZE_DIGITS + 6 - (POWERS[:8] / POWERS[6]).searchsorted(known, "right")
    scaled = known * POWERS[places]
    # The product is off by less than 1e-9, which can matter only beside a half.
    for at in np.flatnonzero(np.abs(scaled % 1 - 0.5) < 1e-6).tolist():
        scaled[at] = float(size_text(known[at])) * POWERS[places[at]]
    numbers = np.rint(scaled).astype(np.int64)
    ending = np.flatnonzero(numbers % 10 == 0)
    while len(ending := ending[places[ending] > 0]):
        numbers[ending] //= 10
        places[ending] -= 1
        ending = ending[numbers[ending] % 10 == 0]
    return Decimals(numbers, is_given, places)
