"""Print the true size of each fitted critical value, divided by its level, at chosen sizes."""

from fractions import Fraction

from tablegen.core.rule import rule_for, true_size
from tablegen.tabulation.functions import table

LEVELS = ["0.05", "0.01", "0.001"]
CASES = [
    ("mann-whitney", 1000, 1000, "less"),
    ("mann-whitney", 5, 40_000, "less"),
    ("runs", 10_000, 10_000, "less"),
    ("runs", 100, 1_000_000, "less"),
    ("empty-cells", 10_000, 10_000, "greater"),
    ("empty-cells", 1_000_000_000, 10_000, "greater"),
    ("median", 10_000, 10_000, "less"),
    ("mathisen-median", 1001, 2_000_000, "less"),
    ("mathisen-median", 11, 2_000_000, "less"),
    ("mathisen-quartile", 50_003, 50_000, "greater"),
    ("mathisen-quartile", 43, 2000, "greater"),
    ("mathisen-quartile", 3, 2000, "greater"),
    ("mathisen-10", 339, 340, "greater"),
    ("mathisen-10", 19, 340, "greater"),
    ("mathisen-100", 399, 340, "greater"),
    ("mathisen-1000000", 1_999_999, 340, "greater"),
    ("dixon", 10_000, 10_000, "greater"),
    ("dixon", 1000, 1002, "greater"),
    ("dixon", 480, 500, "greater"),
    ("dixon", 120, 1000, "greater"),
    ("dixon", 10, 1000, "greater"),
    ("dixon", 10_000_000, 10_000, "greater"),
    ("dixon", 1_000_000_000, 10_000, "greater"),
    ("dixon", 2_000_000_000, 10_000, "greater"),
    ("ks", 20_000, 19_999, "two-sided"),
    ("ks", 20_000, 19_999, "greater"),
    ("ks", 20, 39_980, "two-sided"),
    ("cvm", 100, 99, "greater"),
    ("cvm", 320, 320, "greater"),
    ("cvm", 10, 579, "greater"),
]


def ratios(name: str, n1: int, n2: int, alternative: str) -> list[float]:
    rule = rule_for(name, alternative)
    assert rule.is_exact((n1, n2)), (name, n1, n2)
    null, scale = rule.distribution((n1, n2), Fraction(LEVELS[-1])), rule.scale((n1, n2))
    found = []
    for cell in table(name, n1, n2, LEVELS, alternative=alternative, method="fitted").cells[::-1]:
        found.append(true_size(null, scale.region(cell.lower, cell.upper)) / cell.alpha)
    return found[::-1]


def main() -> None:
    print("| Statistic | Curve | n1 × n2 | " + " | ".join(LEVELS) + " |\n|---|---|---|--:|--:|--:|")
    for name, n1, n2, alternative in CASES:
        curve = rule_for(name, alternative).statistic.curve.name
        figures = " | ".join(f"{ratio:.2f}" for ratio in ratios(name, n1, n2, alternative))
        print(f"| `{name}` | `{curve}` | {n1:,} × {n2:,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
