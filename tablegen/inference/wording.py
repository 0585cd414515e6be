"""A test's findings in sentences that can go into a report."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from tablegen.core.decimals import SIZE_DIGITS, level_number, level_text, number_text
from tablegen.core.rule import EXACT
from tablegen.inference.findings import Estimate, PValue, Source, symbols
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


def samples_sentence(source: Source, sizes: Sequence[int]) -> str:
    named = zip(symbols(len(sizes)), source.own_names, sizes, strict=True)
    first, *rest = (
        f"${symbol}${f' ({literal(name)})' * (name != symbol)} has {size:,}"
        for symbol, name, size in named
    )
    rest[-1:] = [f"and {last}" for last in rest[-1:]]
    return ", ".join([f"The sample {first} value{'s' * (sizes[0] != 1)}", *rest]) + "."


def missing_warnings(source: Source) -> list[str]:
    if source.matched and (rows := source.missing[0]):
        verb = " was" if rows == 1 else "s were"
        return [f"{rows:,} {source.matched}{verb} dropped for a missing value."]
    return [
        f"{count:,} missing {'value was' if count == 1 else 'values were'} dropped from {name}."
        for name, count in zip(source.names, source.missing, strict=True)
        if count
    ]


def decision_sentence(rejects: bool, alpha: Fraction, hypothesis: str) -> str:
    verb = "is rejected" if rejects else "is not rejected"
    return f"At the {level_text(alpha)} level, the hypothesis that {hypothesis} {verb}."


def estimate_sentence(found: Estimate | None, alpha: Fraction, title: str, parameter: str) -> str:
    if found is None:
        return f"Infinite values leave {parameter} without an estimate."
    value, low, high = (None if end is None else number_text(figure(end)) for end in found[:3])
    text = f"The {title} of {parameter} is {value}"
    percent = 100 * (1 - alpha)
    level = f"{number_text(figure(percent))}%" if percent < 99.99999 else f"1 − {level_text(alpha)}"
    if low is None and high is None:
        return f"{text}. The samples are too small for a finite confidence interval of {level}."
    if low is not None and high is not None:
        text += f", with a {level} confidence interval from {low} to {high}"
    else:
        text += f", with a {level} {'upper' if low is None else 'lower'} confidence bound of "
        text += f"{high if low is None else low}"
    if found.method != EXACT or found.coverage is None:
        return f"{text} (fitted, not exact: from the {found.method} curve)."
    coverage = number_text(figure(Fraction(int(found.coverage * 10**6 + 1e-6), 10**4)))
    least = "at least" if found.has_ties else "about"
    return f"{text} (exact; its true coverage is {least} {coverage}%)."
