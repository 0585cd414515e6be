"""The true sizes of exact or fitted critical values, which both come from the exact law."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from tablegen.cells import Cells, Ends
from tablegen.critical import Rule, true_size
from tablegen.errors import TablegenError
from tablegen.fitted import fit_at
from tablegen.laws.law import Pair


def true_sizes(
    rule: Rule, pairs: Sequence[Pair], alpha: Fraction, is_fitted: bool
) -> dict[Pair, float]:
    """0 where no value rejects. Sizes that have no curve are left out of a fitted map."""
    for pair in pairs:
        if not rule.statistic.is_exact(pair):
            if not rule.statistic.exact_regions:
                raise TablegenError(
                    f"{rule.statistic.name} has no exact law, and so no true sizes to map; "
                    f"give one pair of sizes to see its curve"
                )
            raise rule.statistic.out_of_reach(pair, "a map needs true sizes, so use smaller ones")
    if not is_fitted:
        return {(c.n1, c.n2): c.size or 0.0 for c in Cells(rule, pairs, [alpha], "exact")}
    fits = ((pair, fit_at(rule, pair)) for pair in pairs)
    return sizes_of(rule, {pair: fit.ends(alpha) for pair, fit in fits if fit}, alpha)


def sizes_of(rule: Rule, regions: Mapping[Pair, Ends], alpha: Fraction) -> dict[Pair, float]:
    """The probability of each pair's lower and upper tail together."""
    statistic, sizes = rule.statistic, {}
    served: dict[Pair, list[Pair]] = {}
    for pair in regions:
        key = (min(pair), max(pair)) if statistic.is_exchangeable else pair
        served.setdefault(key, []).append(pair)
    for key in served:
        law = statistic.law(*key, rule.share(alpha).double)
        for pair in served[key]:
            sizes[pair] = true_size(law, statistic.scale(*pair).region(*regions[pair]))
    return sizes
