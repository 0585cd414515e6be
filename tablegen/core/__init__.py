"""Sizes, levels, the rule and the cells of a table. No statistic or design is named here."""
