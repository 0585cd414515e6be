"""A test's findings in sentences that can go into a report."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from tablegen.critical import EXACT
from tablegen.decimals import SIZE_DIGITS, level_number, level_text, number_text
from tablegen.inference.findings import PValue, Shift, Source
from tablegen.render.page import literal

DETAILS = "Details of the test"
FITTED = " (fitted, not exact)"


def figure(number: Fraction | float, digits: int = 15) -> int | Decimal:
    """A whole number, or a decimal that ends, in full; any other to so many digits."""
    if isinstance(number, float):
        return Decimal(f"{number:.{digits}g}")
    if number.denominator == 1:
        return int(number)
    if isinstance(ended := level_number(Fraction(number)), Decimal):
        return ended
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
    return context.divide(number.numerator, number.denominator)


def spelled(number: Fraction | float) -> str:
    """A figure in a sentence. A fraction with no short decimal has both forms."""
    text = number_text(figure(number, SIZE_DIGITS))
    if isinstance(number, float) or (len(text) < 10 and Fraction(text) == number):
        return text
    if number.denominator <= 2:
        return text
    return f"{number_text(number)} (about {float(number):.{SIZE_DIGITS}g})"


def pvalue_phrase(pvalue: PValue, alpha: Fraction) -> str:
    return f"$p$ {'<' if pvalue.is_bound else '='} {number_text(pvalue.decimal(alpha, 4))}"


def samples_sentence(source: Source, n1: int, n2: int) -> str:
    names = zip(("$x$", "$y$"), source.own_names, strict=True)
    x, y = (
        symbol if name == symbol[1] else f"{symbol} ({literal(name)})" for symbol, name in names
    )
    return f"The sample {x} has {n1:,} value{'s' * (n1 != 1)}, and {y} has {n2:,}."


def missing_warnings(source: Source) -> list[str]:
    return [
        f"{count:,} missing {'value was' if count == 1 else 'values were'} dropped from {name}."
        for name, count in zip(source.names, source.missing, strict=True)
        if count
    ]


def decision_sentence(rejects: bool, alpha: Fraction, hypothesis: str) -> str:
    verb = "is rejected" if rejects else "is not rejected"
    return f"At the {level_text(alpha)} level, the hypothesis that {hypothesis} {verb}."


def shift_sentence(shift: Shift | None, alpha: Fraction, names: tuple[str, str]) -> str:
    difference = "$x − y$" if names == ("$x$", "$y$") else " $−$ ".join(names)
    if shift is None:
        return f"Infinite values leave the shift {difference} without an estimate."
    estimate, low, high = (
        None if end is None else number_text(figure(end))
        for end in (shift.estimate, shift.low, shift.high)
    )
    text = f"The Hodges–Lehmann estimate of the shift {difference} is {estimate}"
    percent = 100 * (1 - alpha)
    level = f"{number_text(figure(percent))}%" if percent < 99.99999 else f"1 − {level_text(alpha)}"
    if low is None and high is None:
        return f"{text}. The samples are too small for a finite confidence interval of {level}."
    if low is not None and high is not None:
        text += f", with a {level} confidence interval from {low} to {high}"
    else:
        text += f", with a {level} {'upper' if low is None else 'lower'} confidence bound of "
        text += f"{high if low is None else low}"
    if shift.method != EXACT or shift.coverage is None:
        return f"{text} (fitted, not exact: from the {shift.method} curve)."
    coverage = number_text(figure(Fraction(int(shift.coverage * 10**6 + 1e-6), 10**4)))
    least = "at least" if shift.has_ties else "about"
    return f"{text} (exact; its true coverage is {least} {coverage}%)."
