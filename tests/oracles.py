"""Slow, plain routes to the right answers, which share nothing with the counting engines."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb

from tablegen.statistics import find_statistic, registered

NAMES = [statistic.name for statistic in registered()] + ["mathisen-3", "mathisen-8"]


def orderings(n1, n2):
    for places in combinations(range(n1 + n2), n1):
        yield [place in places for place in range(n1 + n2)]


@cache
def brute_force(name, n1, n2):
    """Each value with its probability, from the statistic's definition on every ordering."""
    counts = Counter(map(find_statistic(name).value, orderings(n1, n2)))
    return {value: Fraction(counts[value], comb(n1 + n2, n1)) for value in sorted(counts)}


def admitted(name, largest):
    return [n1 for n1 in range(1, largest + 1) if n1 in find_statistic(name).admitted[0]]


def small_pairs(name):
    """Sizes with few enough orderings to list."""
    return [
        (n1, n2) for n1 in admitted(name, 15) for n2 in range(1, 10) if comb(n1 + n2, n1) <= 1400
    ]


def rule_by_hand(probabilities, alpha, alternative):
    """Lower, upper and size: take values from each end while the tail stays within its share."""
    share = alpha / 2 if alternative == "two-sided" else alpha
    ends, size = [], 0
    for values, unused in [(list(probabilities), "greater"), (list(probabilities)[::-1], "less")]:
        end, tail = None, 0
        for value in [] if alternative == unused else values:
            if tail + probabilities[value] > share:
                break
            end, tail = value, tail + probabilities[value]
        ends.append(end)
        size += tail
    return *ends, size
