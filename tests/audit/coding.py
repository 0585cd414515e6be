"""Tables as programs spell them. Each writer takes a `Coding`, and gives the file's text."""

import json
from dataclasses import dataclass

from tests.audit.printing import Printing

WRITERS = {}


def wrapped(text, count=17):
    """By words and not by letters, so that a longer misprint moves no line end."""
    words = text.split()
    return "\n".join(" ".join(words[at : at + count]) for at in range(0, len(words), count))


@dataclass
class Coding:
    """``keep`` tells which pairs of sizes a table of rows holds."""

    printing: Printing
    keep: object = None

    @property
    def level(self):
        return self.printing.levels[0]

    def pairs(self):
        sizes = self.printing
        return [(a, b) for a in sizes.firsts for b in sizes.seconds if self._has(a, b)]

    def _has(self, a, b):
        return self.keep is None or self.keep(a, b)

    def text(self, a, b, none, level=None, tail=None, form="{}"):
        key = a, b, level or self.level, tail or self.printing.tails[0]
        text = self.printing.text(*key)
        return none if self.printing.values[key] is None else form.format(text)

    def rows(self, none, level=None, form="{}"):
        """By size, the entries of each row."""
        rows = {}
        for a, b in self.pairs():
            rows.setdefault(a, []).append(self.text(a, b, none, level, form=form))
        return rows

    def lines(self, shape, none, level=None, form="{}", between=",\n", within=", "):
        rows = self.rows(none, level, form).items()
        return between.join(shape.format(within.join(row), n=n) for n, row in rows)

    def flat(self, none, form="{}"):
        return wrapped(self.lines("{}", none, form=form))

    def by_column(self, none):
        columns = zip(*self.rows(none).values(), strict=True)
        return wrapped(", ".join(text for column in columns for text in column))

    def each(self, shape, none, between=",\n"):
        return between.join(shape.format(a, b, self.text(a, b, none)) for a, b in self.pairs())

    def nested(self, outer, inner, none):
        """A map of maps."""
        rows = {}
        for a, b in self.pairs():
            rows.setdefault(a, []).append(inner.format(b, self.text(a, b, none)))
        return ",\n".join(outer.format(a, ", ".join(row)) for a, row in rows.items())

    @property
    def height(self):
        return len(self.printing.firsts)

    @property
    def width(self):
        return len(self.printing.seconds)


def writer(function=None, *, is_ragged=True):
    """``is_ragged`` is whether its rows can differ in length."""
    if function is None:
        return lambda function: writer(function, is_ragged=is_ragged)
    WRITERS[function.__name__] = function, is_ragged
    return function


rectangular = writer(is_ragged=False)


@writer
def java(c):
    return (
        "package a.b;\n/** Limits, since 2019. */\npublic final class Limits {\n"
        "  private static final double[] WEIGHTS = {0.5, 0.25, 0.125, 0.125};\n"
        f"  static final int[][] LIMITS = new int[][] {{\n{c.lines('    {{{}}}', '-1')}\n  }};\n"
        "  boolean test(int u, int m, int n) {\n    return m < 2\n"
        "      || n < 2 || u <= LIMITS[m - 2][n - 2];\n  }\n}\n"
    )


@writer
def java_lists(c):
    return f"List<List<Integer>> t = List.of(\n{c.lines('  Arrays.asList({})', 'null')});\n"


@writer
def java_puts(c):
    puts = c.lines("  table.put({n}, new int[]{{{}}});", "-1", between="\n")
    return f"static {{\n  table = new HashMap<>();\n{puts}\n}}\n"


@writer
def java_assignments(c):
    return "void fill() {\n" + c.each("  t[{}][{}] = {};", "-1", between="\n") + "\n}\n"


@writer
def c_with_comments(c):
    rows = c.lines("\t/* n1 = {n} */ {{ {} }}", "NONE")
    return f"#include <math.h>\n#define NONE (-1)\nconst int t[][MAX] =\n{{\n{rows}\n}};\n"


@writer
def c_designated(c):
    return f"static const short t[32][32] = {{\n{c.lines('  [{n}] = {{{}}}', '-1')}\n}};\n"


@rectangular
def c_flat(c):
    return f"static int t[{c.height}][{c.width}] = {{\n{c.flat('-1')}\n}};\n"


@rectangular
def c_flat_product(c):
    return f"static const float t[ROWS * COLUMNS] = {{\n{c.flat('-1.f')}\n}};\n"


@writer
def c_flat_lines(c):
    return f"int t[] = {{\n{c.lines('  {}', '-1')}\n}};\n"


@writer
def c_fragment(c):
    return c.lines("{{{}}}", "-1") + ",\n"


@writer
def c_structs(c):
    return f"struct limit limits[] = {{\n{c.each('  {{{}, {}, {}}}', '-1')}\n}};\n"


@rectangular
def cpp_array(c):
    kind = f"std::array<std::array<int, {c.width}>, {c.height}>"
    return f"namespace s {{\nconstexpr {kind} kLimits{{{{\n{c.lines('{{{{{}}}}}', '-1')}\n}}}};\n}}"


@writer
def cpp_pair_map(c):
    entries = c.each("{{{{{}, {}}}, {}}}", "-1")
    return f"const std::map<std::pair<int, int>, int> t = {{\n{entries}}};\n"


@writer
def cpp_nested_map(c):
    entries = c.nested("  {{{}, {{{}}}}}", "{{{}, {}}}", "std::nullopt")
    return f"std::map<int, std::map<int, std::optional<int>>> t {{\n{entries}\n}};\n"


@rectangular
def csharp(c):
    rows = c.lines("    {{ {} }}", "null")
    return f"class A\n{{\n  static readonly int?[,] T = new int?[,]\n  {{\n{rows}\n  }};\n}}\n"


@writer
def javascript(c):
    rows = c.lines("  '{n}': [{}]", "undefined")
    return f"const strip = s => s.replace(/['(]/g, `${{s}}`);\nvar table = {{\n{rows}\n}};\n"


@writer
def javascript_minified(c):
    return f"!function(){{var a=1,b=[{c.lines('[{}]', 'null', between=',', within=',')}],c=2}}();"


@writer
def typescript(c):
    entries = c.each("  '{},{}': {}", "NaN")
    return f"export const T: Record<string, number> = {{\n{entries},\n}} as const;\n"


@writer
def typescript_records(c):
    return f"export default [\n{c.each('  {{ m: {}, n: {}, critical: {} }}', 'null')}\n];\n"


@writer
def python_wrapped(c):
    rows = (wrapped(line, 7) for line in c.lines("({},)", "None").split("\n"))
    return '"""Don\'t edit."""\nclass Limits:\n    TABLE: tuple = (\n' + "\n".join(rows) + "\n)\n"


@writer
def python_nested(c):
    return f"def limits():\n    return {{\n{c.nested('{}: {{{}}}', '{}: {}', 'None')}\n}}\n"


@writer
def python_pairs(c):
    return f"T = {{\n{c.each('({}, {}): {}', 'math.nan')}\n}}\n"


@writer
def python_led_by_sizes(c):
    return f"T = [\n{c.lines('[{n}, {}]', 'None')}\n]\n"


@rectangular
def python_headed(c):
    heads = ", ".join(map(str, c.printing.seconds))
    return f"T = [\n[0, {heads}],\n{c.lines('[{n}, {}]', 'None')}\n]\n"


@rectangular
def numpy_reshaped(c):
    return f"t = np.array([{c.flat('np.nan')}], dtype=float).reshape({c.height}, -1)\n"


@rectangular
def pandas_frame(c):
    rows = c.lines("[{}]", "float('nan')")
    return f"t = pd.DataFrame([\n{rows}],\n index=range(2, 9), columns={c.printing.seconds})\n"


@rectangular
def r_by_row(c):
    return f"crit.u <- matrix(c({c.flat('NA')}),\n  nrow = {c.height}, byrow = TRUE)\n"


@rectangular
def r_by_column(c):
    return f"t <- matrix(c({c.by_column('NA')}), ncol = {c.width})\nprint(t[1, 2])\n"


@rectangular
def r_dput(c):
    return f"structure(c({c.by_column('NA_real_')}), dim = c({c.height}L, {c.width}L))\n"


@rectangular
def r_rbind(c):
    return f"t = rbind(\n{c.lines('  c({})', 'NA')}\n)\nrownames(t) <- 2:9\n"


@writer
def r_list(c):
    return f"t <- list(\n{c.lines('  `{n}` = c({})', 'NA')}\n)\n"


@writer
def r_frame(c):
    a, b, u = (c.each(f"{{{at}}}", "NA", ", ") for at in range(3))
    return f"t <- data.frame(n1 = c({a}),\n n2 = c({b}),\n crit = c({u}))\n"


@rectangular
def rust(c):
    rows = c.lines("    [\n        {},\n    ]", "None", form="Some({})")
    kind = f"[[Option<u16>; {c.width}]; {c.height}]"
    return f"#[rustfmt::skip]\npub const T: {kind} = [\n{rows},\n];\nfn f<'a>(x: &'a u8) {{}}\n"


@writer
def rust_vectors(c):
    return f"fn t() -> Vec<Vec<i32>> {{\n    vec![\n{c.lines('vec![{}]', '-1')}\n    ]\n}}\n"


@writer
def rust_match(c):
    arms = c.each("({}, {}) => {}", "-1")
    return f"fn t(m: u8, n: u8) -> i32 {{\n match (m, n) {{\n{arms},\n_ => -1,\n }}\n}}\n"


@writer
def go(c):
    return f"package s\n\nvar t = map[int][]int{{\n{c.lines('{n}: {{{}}}', '-1')},\n}}\n"


@writer
def kotlin(c):
    return f"val t = mapOf(\n{c.lines('    {n} to intArrayOf({})', '-1')}\n)\n"


@writer
def php(c):
    rows = c.nested("{} => array({})", "{}=>{}", "false")
    return f"<?php\nclass A {{\n  public static $t = array(\n{rows}\n);\n}}\n"


@rectangular
def matlab(c):
    rows = c.lines("  {}", "NaN", between="; ...\n", within=" ")
    return f"function t = limits()\n% From a book\nt = [ ...\n{rows}];\nend\n"


@rectangular
def matlab_lines(c):
    rows = c.lines("  {}  % {n}", "-1", between="\n", within="  ")
    return f"t = [\n{rows}\n];\n"


@rectangular
def fortran(c):
    values = c.by_column("-1").replace("\n", " &\n  ")
    sizes = f"{c.height}, {c.width}"
    return (
        f"! Limits\ninteger, parameter :: t({sizes}) = reshape((/ &\n {values} /), (/{sizes}/))\n"
    )


@rectangular
def fortran_77(c):
    values = c.by_column("-1").replace("\n", "\n     1 ")
    return f"C LIMITS\n      INTEGER T({c.height},{c.width})\n      DATA T/\n     1 {values}/\n"


@writer
def markdown(c):
    rows = c.lines("  [{}]", "None")
    table = "| Name | Use |\n|---|---|\n| t | limits |"
    return (
        f"# Notes\n\nIt's /* not code (1.\n\n{table}\n\n```python\nt = [\n{rows}\n]\n```\n\nEnd.\n"
    )


@writer
def json_nested(c):
    text = f"[{c.lines('[{}]', 'null')}]".replace(" .", " 0.")
    return f'{{"name": "limits", "alpha": {json.dumps(c.level)}, "table": {text}}}'


@writer
def json_lines(c):
    return c.each('{{"n1": {}, "n2": {}, "value": {}}}', "null", between="\n")


@rectangular
def bare_csv(c):
    return c.lines("{}", "NA", between="\n", within=",")


@rectangular
def bare_text(c):
    return c.lines("{}", "-1", between="\n", within=" ")


@writer
def yaml_rows(c):
    return "limits:\n" + c.lines("  - [{}]", "null", between="\n")


@writer
def yaml_keys(c):
    return "limits:\n" + c.lines("  {n}: [{}]", "null", between="\n")


@rectangular
def visual_basic(c):
    rows = c.lines("    {{{}}}", "-1", between=", _\n")
    return f"' Limits\nDim t(,) As Integer = {{ _\n{rows} _\n}}\n"


def by_level(c, shape):
    """One table of several levels, with the level outermost, innermost or between."""
    levels, sizes = c.printing.levels, c.printing

    def join(items):
        return "[" + ", ".join(items) + "]"

    if shape == "outer":
        return "t = " + join(f"[{c.lines('[{}]', 'None', level)}]\n" for level in levels)
    if shape == "keyed":
        tables = (f"{level}: [\n{c.lines('[{}]', 'None', level)}]" for level in levels)
        return "t = {" + ",\n".join(tables) + "}"
    if shape == "several":
        tables = (f"t{at} = [\n{c.lines('[{}]', '-1', one)}]" for at, one in enumerate(levels))
        return "\n\n".join(tables)
    if shape == "between":
        rows = (join(join(c.rows("-1", one)[a]) for one in levels) + "\n" for a in sizes.firsts)
        return "t = " + join(rows)
    if shape == "inner":
        return "t = " + join(
            join(join(c.text(a, b, "-1", one) for one in levels) for b in sizes.seconds) + "\n"
            for a in sizes.firsts
        )
    cells = (
        f"({a}, {b}): {{" + ", ".join(f"{one}: {c.text(a, b, 'None', one)}" for one in levels) + "}"
        for a, b in c.pairs()
    )
    return "t = {" + ",\n".join(cells) + "}"


LEVEL_SHAPES = ("outer", "keyed", "several", "between", "inner", "inner keys")
