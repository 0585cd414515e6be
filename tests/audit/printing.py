"""Tables laid out as other people print them, with misprints planted."""

import csv
import io
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from html import escape

import pandas as pd
from openpyxl import Workbook

import tablegen
from tablegen.core.decimals import critical_decimal
from tablegen.core.null import Side
from tablegen.core.registry import find_statistic

LAYOUTS = ("tidy", "grid", "across", "upper", "lower", "list", "stacked", "blocks", "columns")
FORMATS = ("csv", "tsv", "semicolon", "txt", "md", "tex", "html", "xlsx", "frame")
SIDES = {"lower": Side.LOWER, "upper": Side.UPPER}


@dataclass
class Printing:
    """The entries of a table by (n1, n2, level, tail); None is no test."""

    statistic: str
    alternative: str
    firsts: list
    seconds: list
    levels: tuple
    tails: tuple
    none: str = "-"
    pair: str = "({}, {})"
    names: tuple = ("n1", "n2")
    is_captioned: bool = True
    is_multiplied: bool = False
    values: dict = field(default_factory=dict)
    shown: set = field(default_factory=set)

    def __post_init__(self):
        cells = _cells(self.statistic, self.alternative, *map(tuple, (self.firsts, self.seconds)))
        self.values = {
            (cell.n1, cell.n2, level, tail): getattr(cell, tail)
            for cell in cells
            for level in self.levels
            for tail in self.tails
            if cell.alpha == Fraction(level)
        }

    def misprint(self, key, rng):
        """Moves an entry to a neighbouring value that can occur."""
        support = list(_support(self.statistic, self.alternative, *key[:2]))
        at = support.index(self.values[key])
        self.values[key] = rng.choice(support[max(at - 1, 0) : at] + support[at + 1 : at + 2])

    def text(self, *key):
        self.shown.add(key)
        value, (n1, n2, _, tail) = self.values[key], key
        if value is None:
            return self.none
        if self.is_multiplied:
            return str(value * n1 * n2)
        if isinstance(value, int) or "/" in self.pair:
            return str(value)
        scale = find_statistic(self.statistic).null.scale(n1, n2)
        return str(critical_decimal(value, SIDES[tail], scale))

    def cell(self, n1, n2, level):
        texts = [self.text(n1, n2, level, tail) for tail in self.tails]
        if len(set(texts)) == 1:
            return texts[0]
        return self.pair.format(*(text or "-" for text in texts))

    def caption(self, level=None):
        if not self.is_captioned:
            return ""
        sided = "two-tailed" if self.alternative == "two-sided" else "one-tailed"
        return f"Critical values ({self.statistic}), {sided}" + (f", α = {level}" if level else "")

    def tables(self, layout):
        """Each table's caption and rows."""
        a, b = self.names
        pairs = sorted({key[:2] for key in self.values})
        if layout == "tidy":
            rows = [
                [*pair, level, *(self.text(*pair, level, tail) for tail in self.tails)]
                for pair in pairs
                for level in self.levels
            ]
            return [(self.caption(), [[a, b, "alpha", *self.tails], *rows])]
        if layout == "list":
            rows = [[*pair, *(self.cell(*pair, one) for one in self.levels)] for pair in pairs]
            return [(self.caption(), [[a, b, *self.levels], *rows])]
        if layout == "stacked":
            rows = [
                ["" if at else n1, level, *(self.cell(n1, n2, level) for n2 in self.seconds)]
                for n1 in self.firsts
                for at, level in enumerate(self.levels)
            ]
            return [(self.caption(), [[a, "α", *self.seconds], *rows])]
        return [table for level in self.levels for table in self._grids(layout, level)]

    def _grids(self, layout, level):
        a, b = self.names
        if layout == "across":
            rows = [[n2, *(self.cell(n1, n2, level) for n1 in self.firsts)] for n2 in self.seconds]
            yield self.caption(level), [[f"{b} \\ {a}", *self.firsts], *rows]
        elif layout == "columns":
            heads = [
                [a, *(text for n2 in self.seconds for text in (n2, "")[: len(self.tails)])],
                ["", *(f"T_{tail[0].upper()}" for _ in self.seconds for tail in self.tails)],
            ]
            rows = [
                [n1, *(self.text(n1, n2, level, t) for n2 in self.seconds for t in self.tails)]
                for n1 in self.firsts
            ]
            yield self.caption(level), [*heads, *rows]
        else:
            sign = {"upper": 1, "lower": -1}.get(layout, 0)
            half = len(self.seconds) // 2 if layout == "blocks" else 0
            for at, part in enumerate(filter(None, (self.seconds[:half], self.seconds[half:]))):
                rows = [
                    [n1, *("" if sign * (n1 - n2) > 0 else self.cell(n1, n2, level) for n2 in part)]
                    for n1 in self.firsts
                ]
                corner = f"{a}\\{b}" if self.is_captioned else ""
                yield "" if at else self.caption(level), [[corner, *part], *rows]


@cache
def _cells(statistic, alternative, firsts, seconds):
    levels = ["0.1", "0.05", "0.01"]
    return list(tablegen.table(statistic, firsts, seconds, levels, alternative=alternative))


@cache
def _support(statistic, alternative, n1, n2):
    return tablegen.distribution(statistic, n1, n2, alternative=alternative).support


def saved(tables, format, folder):
    """What to give `verify`: a path, or a DataFrame."""
    tables = [(caption, [list(map(str, row)) for row in rows]) for caption, rows in tables]
    lines = [row for caption, rows in tables for row in ([caption], *rows, [])]
    path = folder / f"table.{format}"
    if format == "frame":
        return pd.DataFrame([dict(enumerate(map(_typed, row))) for row in lines])
    if format == "xlsx":
        book = Workbook()
        for row in lines:
            book.active.append(list(map(_typed, row)))
        book.save(path)
    elif format in _DELIMITERS:
        text = io.StringIO()
        csv.writer(text, delimiter=_DELIMITERS[format]).writerows(lines)
        path.write_bytes(text.getvalue().encode())
    else:
        path.write_bytes("\n\n".join(_WRITERS[format](*table) for table in tables).encode())
    return path


def _typed(text):
    return int(text) if text.isdigit() else text or None


def _spaced(caption, rows):
    width = max(len(text) for row in rows for text in row) + 2
    return "\n".join([caption, *("".join(t.rjust(width) for t in row).rstrip() for row in rows)])


def _markdown(caption, rows):
    head, *body = (f"| {' | '.join(row)} |".replace("*", r"\*") for row in rows)
    return "\n".join([caption, "", head, "|---" * len(rows[0]) + "|", *body])


def _latex(caption, rows):
    def tex(text):
        return text.replace("\\", r"$\backslash$").replace("α", r"$\alpha$").replace("_", r"\_")

    body = " \\\\\n".join(" & ".join(map(tex, row)) for row in rows)
    return (
        f"\\begin{{table}}\\begin{{tabular}}{{|*{{{len(rows[0])}}}{{r|}}}}\\hline\n{body} \\\\\n"
        f"\\hline\\end{{tabular}}\\caption{{{tex(caption)}}}\\end{{table}}"
    )


def _html(caption, rows):
    body = "\n".join("<tr>" + "".join(f"<td>{escape(t)}</td>" for t in row) for row in rows)
    return f"<h2>{caption}</h2>\n<table>{body}</table>"


_DELIMITERS = {"csv": ",", "tsv": "\t", "semicolon": ";"}
_WRITERS = {"txt": _spaced, "md": _markdown, "tex": _latex, "html": _html}
