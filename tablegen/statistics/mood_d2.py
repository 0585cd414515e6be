"""Mood's criterion, from the footnote of Dixon (1940). At equal sizes it is four times T."""

from tablegen.statistics.cvm import CramerVonMises


class MoodD2(CramerVonMises):
    name = "mood-d2"
    aliases = ("mood",)
    title = "Mood's $d²$ test"
    symbol = "$d²$"
    definition = (
        "$d² = Σ(F1 − F2)²$, where $F1$ and $F2$ are the empirical distribution functions of two "
        "samples of one size, and the sum runs over the pooled sample (Dixon 1940, footnote)."
    )
    exact_regions = CramerVonMises.exact_regions[:1]
    needs_equal_sizes = True
    multiple = 4


STATISTICS = (MoodD2(),)
