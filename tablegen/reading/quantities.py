"""The text of a cell as an observation: a number with its unit, a time, or infinity."""

import re
from collections.abc import Iterable
from decimal import Decimal

from tablegen.reading.numbers import infinity, is_number, read_value

LONG_TIME = "h:mm:ss"
SHORT_TIME = "h:mm or m:ss"
MINUTES = "m:ss"

_LONGEST = 1100
CURRENCY = (
    r"(?:[A-Z]{0,2}[$¢£¥฿\u20a0-\u20bf]|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|INR|SEK|NOK|DKK|PLN|BRL"
    r"|kr\.?|zł|Kč|Rs\.?|円|元)"
)
_MEASURE = (
    r"(?:[nµμumcdkMG]?(?:g|m|[lL]|s|mol|M|Hz|V|W|Wh|J|N|Pa|bar|cal)|[kKMGT]i?B|[µμm]A|pg|h|d|K"
    r"|(?:sec|second|min|minute|hr|hour|day|week|month|yr|year|lb|pt|point)s?"
    r"|ha|in|ft|mi|oz|°[CF]?|℃|dB|bpm|mmHg|pp[mb]|mph|I?U)[²³]?"
)
UNIT = re.compile(rf"[%‰]|{CURRENCY}|{_MEASURE}(?:/{_MEASURE})*")
_MONEY = re.compile(CURRENCY)
_WITH_UNIT = re.compile(
    rf"(?P<sign>[-+−]?)(?:(?P<before>{CURRENCY}|%)\s*)?"
    rf"(?P<digits>[-+−]?[\d.,][\d.,'\u2019 \u2009\u202f]*?)\s*(?P<after>{UNIT.pattern})?"
)
_TIME = re.compile(r"(?:(\d{1,9}) days?,? (?=\d+:\d+:))?(\d{1,9}(?::[0-5]\d){1,2})([.,]\d{1,9})?")


def split_unit(text: str) -> tuple[str, str]:
    """The digits and the unit. Text with no unit comes back whole.

    >>> [split_unit(text) for text in ("-$1.50", "12,5 %", "($3)", "2 days", "5 apples")]
    [('-1.50', '$'), ('12,5', '%'), ('-3', '$'), ('2', 'day'), ('5 apples', '')]
    """
    is_debt = text[:1] + text[-1:] == "()" and _MONEY.search(text)
    signed = f"-{text[1:-1]}" if is_debt else text
    found = _WITH_UNIT.fullmatch(signed) if len(text) < _LONGEST else None
    if not found or bool(found["before"]) == bool(found["after"]):
        return text, ""
    unit = found["before"] or found["after"]
    singular = unit.removesuffix("s") if len(unit) > 2 and unit.isalpha() else unit
    return found["sign"] + found["digits"], singular


def heading_unit(headings: Iterable[str]) -> str:
    """The unit that the first of a column's headings ends in, or that a later one is.

    >>> heading_unit(["Mass (kg)"]), heading_unit(["Mass", "g"]), heading_unit(["K"])
    ('kg', 'g', '')
    """
    for index, heading in enumerate(headings):
        bracketed = re.search(r"[(\[](?:in )?([^()\[\]]+)[)\]]$", heading)
        if UNIT.fullmatch(unit := bracketed[1] if bracketed else heading * bool(index)):
            return split_unit(f"1 {unit}")[1]
    return ""


def is_money(unit: str) -> bool:
    return bool(_MONEY.fullmatch(unit))


def is_value(text: str) -> bool:
    """Whether ``text`` is a finite observation, with either decimal mark."""
    return is_number(text) or is_number(split_unit(text)[0]) or bool(_TIME.fullmatch(text))


def read_quantity(text: str, mark: str) -> tuple[Decimal, str] | None:
    """The value and its unit. A time is counted in its last field.

    >>> read_quantity("2:01.5", "."), read_quantity("-Inf", ".")
    ((Decimal('121.5'), 'm:ss'), (Decimal('-Infinity'), ''))
    """
    if (value := read_value(text, mark)) is not None:
        return value, ""
    if time := _TIME.fullmatch(text):
        return _time(*time.groups(default=""))
    digits, unit = split_unit(text)
    if (value := read_value(digits, mark)) is not None:
        return value, unit
    return None if (endless := infinity(text)) is None else (Decimal(endless), "")


def _time(days: str, clock: str, fraction: str) -> tuple[Decimal, str]:
    first, *rest = map(int, clock.split(":"))
    count = first + 24 * int(days or 0)
    for field in rest:
        count = 60 * count + field
    short = MINUTES if fraction or first >= 24 else SHORT_TIME
    return Decimal(f"{count}{fraction.replace(',', '.')}"), LONG_TIME if len(rest) == 2 else short
