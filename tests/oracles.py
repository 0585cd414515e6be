"""Slow, plain routes to the right answers, which share nothing with the counting engines."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations
from math import comb

from tablegen.statistics import find_statistic, registered

ALL_NAMES = [statistic.name for statistic in registered()] + ["mathisen-3", "mathisen-8"]
NAMES = [name for name in ALL_NAMES if find_statistic(name).exact_regions]
"""Those that have an exact law."""


def orderings(n1, n2):
    for places in combinations(range(n1 + n2), n1):
        yield [place in places for place in range(n1 + n2)]


@cache
def brute_force(name, n1, n2, alternative):
    """Each value with its probability, from the statistic's definition on every ordering."""
    counts = Counter(map(find_statistic(name).directed(alternative).value, orderings(n1, n2)))
    return {value: Fraction(counts[value], comb(n1 + n2, n1)) for value in sorted(counts)}


def admitted(name, largest):
    return [n1 for n1 in range(1, largest + 1) if n1 in find_statistic(name).admitted[0]]


def sized(name, n1, n2):
    """The pair, or its second size twice if the statistic needs equal ones."""
    return (n2, n2) if find_statistic(name).needs_equal_sizes else (n1, n2)


def small_pairs(name):
    """Sizes with few enough orderings to list."""
    pairs = {sized(name, n1, n2) for n1 in admitted(name, 15) for n2 in range(1, 10)}
    return sorted(pair for pair in pairs if comb(sum(pair), pair[0]) <= 800)


def upper_alternative(name):
    return "two-sided" if name == "ks" else "greater"


def tails_of(name, alternative):
    return "greater" if name == "ks" else alternative


def pvalues_by_hand(name, probabilities, alternative):
    """The p-value of each value, straight from the definitions."""
    values, masses = list(probabilities), list(probabilities.values())
    less, greater = list(accumulate(masses)), list(accumulate(masses[::-1]))[::-1]
    pvalues = {"less": less, "greater": greater}.get(tails_of(name, alternative))
    if pvalues is None and name == "median":
        pvalues = [sum(other for other in masses if other <= mass) for mass in masses]
    elif pvalues is None:
        pvalues = [min(2 * min(tails), 1) for tails in zip(less, greater, strict=True)]
    return dict(zip(values, pvalues, strict=True))


def rule_by_hand(name, probabilities, alpha, alternative, pvalues=None):
    """Lower, upper and size: the values that reject are those with a p-value of at most alpha."""
    pvalues = pvalues or pvalues_by_hand(name, probabilities, alternative)
    accepted = [value for value, pvalue in pvalues.items() if pvalue > alpha]
    lower = max((value for value in pvalues if value < accepted[0]), default=None)
    upper = min((value for value in pvalues if value > accepted[-1]), default=None)
    return lower, upper, 1 - sum(probabilities[value] for value in accepted)
