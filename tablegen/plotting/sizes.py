"""The true sizes of exact or fitted critical values. Both come from the exact distribution."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from tablegen.core.cells import Cells
from tablegen.core.fitted import Ends, fit_at
from tablegen.core.null import Sizes, batched_by
from tablegen.core.rule import EXACT, Rule, true_size


def true_sizes(
    rule: Rule, cells: Sequence[Sizes], alpha: Fraction, is_fitted: bool
) -> dict[Sizes, float]:
    """0 where no value rejects. Sizes that have no curve are left out of a fitted map."""
    for sizes in cells:
        if not rule.statistic.can_be_exact(sizes):
            raise rule.statistic.out_of_reach(sizes, "a map needs true sizes, so use smaller ones")
    if not is_fitted:
        return dict(zip(cells, Cells(rule, cells, [alpha], EXACT).size_array().flat, strict=True))
    fits = ((sizes, fit_at(rule, sizes)) for sizes in cells)
    return sizes_of(rule, {sizes: fit.ends(alpha) for sizes, fit in fits if fit}, alpha)


def sizes_of(rule: Rule, regions: Mapping[Sizes, Ends], alpha: Fraction) -> dict[Sizes, float]:
    """The probability of each cell's lower and upper tail together."""
    alike = {rule.alike(cells[0]): cells for cells in batched_by(rule.alike, regions)}
    return {
        one: true_size(null, rule.scale(one).region(*regions[one]))
        for key, null in rule.distributions(list(alike), alpha)
        for one in alike[key]
    }
