"""The two-sample Kolmogorov–Smirnov test. Each alternative has its own statistic."""

from fractions import Fraction
from functools import cache, partial
from itertools import accumulate
from math import gcd, lcm, sqrt
from operator import mul

from tablegen.core.design import GIVEN_THE_TIES
from tablegen.core.model import Limit, NullModel, Scale, Schedule
from tablegen.core.statistic import EITHER, GREATER, Notation, Observation, Observer, Statistic
from tablegen.designs.two_samples import Ordering, Pooled, TwoSamples
from tablegen.distributions.band import BandDistribution
from tablegen.distributions.band_search import band_proposals
from tablegen.distributions.band_sweeps import band_range
from tablegen.distributions.limit_curves import Kolmogorov, Smirnov

_SIGNS = {"two-sided": (1, -1), "less": (-1,), "greater": (1,)}
_DEFINITION = (
    "$D$ is the greatest value of ${}$, where $F1$ and $F2$ are the empirical distribution "
    "functions of $x$ and $y$.{}"
).format
_DEFINITIONS = {
    "two-sided": _DEFINITION("|F1 − F2|", ""),
    "less": _DEFINITION("F2 − F1", " It is large when $x$ tends to be greater than $y$."),
    "greater": _DEFINITION("F1 − F2", " It is large when $x$ tends to be less than $y$."),
}
_MEANING = "{{x}} tends to be {} than {{y}}, so that its distribution function lies {} the other's"
_LARGE_TIES = Limit("with ties, (n1 + n2)·(largest tie) ≤ 200,000,000", lambda n1, n2: False)
_TIES = GIVEN_THE_TIES._replace(
    fitted="The curve takes no account of ties, which can only lower the true size."
)


def _value(signs: tuple[int, ...], ordering: Ordering) -> Fraction:
    n1, n2 = sum(ordering), len(ordering) - sum(ordering)
    gaps = accumulate(Fraction(1, n1) if is_x else Fraction(-1, n2) for is_x in ordering)
    return max(sign * gap for gap in gaps for sign in signs)


def _observe(signs: tuple[int, ...], pooled: Pooled) -> Observation:
    (n1, n2), gaps = pooled.sizes, pooled.differences()
    values = [Fraction(max(int((sign * gaps).max()) for sign in signs), n1 * n2)]
    if not pooled.has_ties:
        return Observation(pooled.sizes, values)
    # The band's upper edge is an excess of the sample that is named first.
    m, n = pooled.sizes[:: signs[0]]
    null = NullModel(
        scale=lambda n1, n2: _scale(False, n1, n2),
        distribution=lambda n1, n2: BandDistribution(m, n, len(signs) == 2, pooled.ends),
    )
    limit = _LARGE_TIES if int(pooled.ties.max()) * (n1 + n2) > 200_000_000 else None
    return Observation(pooled.sizes, values, [_TIES], null, limit)


def _scale(is_two_sided: bool, n1: int, n2: int) -> Scale:
    return Scale(*band_range(n1, n2, is_two_sided), step=Fraction(gcd(n1, n2), n1 * n2))


@cache
def _statistic(alternative: str) -> Statistic:
    signs, is_two_sided = _SIGNS[alternative], alternative == "two-sided"
    one_sided = " For less it is that of $F2 − F1$, and for greater that of $F1 − F2$."
    return Statistic(
        name="ks",
        aliases=("kolmogorov-smirnov", "smirnov", "ks-2samp"),
        design=TwoSamples(),
        notation=Notation(
            title="The Kolmogorov–Smirnov test",
            symbol="$D$",
            question="Do the populations differ in any way, by the widest gap between them?",
            definition=_DEFINITIONS[alternative],
            source="Smirnov, N. V. (1939). On the estimation of the discrepancy between empirical "
            "curves of distribution for two independent samples. *Bulletin Mathématique de "
            "l\N{RIGHT SINGLE QUOTATION MARK}Université de Moscou* 2",
            meanings={
                "less": _MEANING.format("greater", "below"),
                "greater": _MEANING.format("less", "above"),
            },
            multiples={"n1·n2": mul, "lcm(n1, n2)": lcm},
            multiple_in_grids="n1·n2",
            mentions=r"^(?!.*(?:one\W?sample|lilliefors)).*(?:kolmogoro|smirno|\bk-?s\b)",
        ),
        alternatives=dict.fromkeys(EITHER, GREATER["greater"]),
        directed=_statistic,
        null=NullModel(
            scale=partial(_scale, is_two_sided),
            distribution=lambda n1, n2: BandDistribution(min(n1, n2), max(n1, n2), is_two_sided),
            is_exchangeable=True,
            schedule=Schedule(
                lambda n1, n2: 1e-7 * (n1 + n2) * sqrt(min(n1, n2)),
                proposals=partial(band_proposals, is_two_sided=is_two_sided),
            ),
        ),
        limit=Limit("n1 + n2 ≤ 40,000", lambda n1, n2: n1 + n2 <= 40_000),
        curve=Kolmogorov if is_two_sided else Smirnov,
        observer=Observer(partial(_value, signs), partial(_observe, signs)),
        listing={
            "fitted_curve": f"{Kolmogorov.name}, {Smirnov.name}",
            "definition": _DEFINITIONS["two-sided"] + one_sided,
        },
        place=3,
        is_common=True,
    )


KS = _statistic("two-sided")
