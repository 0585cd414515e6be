"""Write the folder tables/ anew, or with --check fail if it is stale."""

import argparse
import sys
from collections.abc import Iterator
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

import tablegen
from tablegen.papers.printed import PRINTED_TABLES
from tablegen.papers.reproduction import REPRODUCTIONS
from tablegen.render.formats import EXTENSIONS, TextFormat
from tablegen.render.pdf import typst_source
from tablegen.render.report import Report

FOLDER = Path(__file__).resolve().parents[1] / "tables"
FORMATS: dict[TextFormat, str] = {"markdown": "Markdown", "latex": "LaTeX", "csv": "CSV"}
PDF, STAMP = FOLDER / "appendix.pdf", FOLDER / "appendix.stamp"
MOST_BYTES = 10_000_000

ONE_SIDED = "0.1,0.05,0.025,0.01,0.005,0.001"
TWO_SIDED = "0.1,0.05,0.02,0.01,0.002,0.001"
USUAL = "0.1,0.05,0.01"
EXTENDED = [
    ("mann-whitney", "1-40", "1-40", "two-sided", TWO_SIDED),
    ("rank-sum", "1-40", "1-40", "two-sided", TWO_SIDED),
    ("dixon", "1-30", "1-30", "greater", ONE_SIDED),
    ("mathisen-median", "1-101", "1-100", "two-sided", TWO_SIDED),
    ("mathisen-quartile", "3-103", "1-100", "greater", ONE_SIDED),
    ("runs", "1-40", "1-40", "two-sided", TWO_SIDED),
    ("empty-cells", "1-20", "1-20", "greater", ONE_SIDED),
    ("median", "1-20", "1-20", "two-sided", TWO_SIDED),
    ("median", "1-20", "1-20", "less", USUAL),
    ("ks", "1-40", "1-40", "two-sided", TWO_SIDED),
    ("ks", "1-40", "1-40", "greater", USUAL),
    ("cvm", "1-20", "1-20", "greater", ONE_SIDED),
    ("mood-d2", "1-20", "1-20", "greater", ONE_SIDED),
    ("potthoff", "1-20", "1-20", "two-sided", USUAL),
]

INTRODUCTION = """\
# Tables

`python scripts/regenerate_tables.py` writes this folder; do not edit it. Each file is the output of
the command beside it. The LaTeX files are fragments to `\\input`, and need `booktabs` and
`longtable`. [The default appendix](appendix.pdf) comes from `tablegen appendix -o appendix.pdf`.

Every entry of the extended tables is exact, but for `potthoff`, which has only its curve. In their
CSV files, reject when the statistic is ≤ `lower` or ≥ `upper`; an empty field means that the tail
cannot reject. Except for `median` and `ks`, either tail of a two-sided table, used alone, is the
one-sided test at half the level. The two one-sided `ks` tests share one table.
"""

Entry = tuple[str, str, Report]
"""A path without its extension, the command that gives it, and the result."""


def sections() -> dict[str, Iterator[Entry]]:
    return {
        "Extended tables": (
            (
                f"extended/{name}-{alternative}",
                f"table {name} --n1 {n1} --n2 {n2} --alternative {alternative} --alpha {levels}",
                tablegen.table(name, n1, n2, levels, alternative=alternative),
            )
            for name, n1, n2, alternative, levels in EXTENDED
        ),
        "The papers, recomputed": (
            (f"reproduced/{name}", f"reproduce {name}", tablegen.reproduce(name))
            for name in REPRODUCTIONS
        ),
        "Verdicts on the printed entries": (
            (f"verified/{name}", f"verify {name}", tablegen.verify(name)) for name in PRINTED_TABLES
        ),
    }


def appendix_files(is_check: bool) -> dict[Path, bytes]:
    """The PDF, and a stamp that names its Typst source and the version that set it.

    Another version gives other bytes, so with one a check can compare only the source.
    """
    appendix = tablegen.appendix()
    source = f"source {sha256(typst_source(appendix._document()).encode()).hexdigest()}\n"
    setter = f"typst {version('typst')}\n"
    stored = STAMP.read_text(encoding="utf-8") if STAMP.exists() and PDF.exists() else ""
    if is_check and stored.startswith(source) and not stored.endswith(setter):
        return {PDF: PDF.read_bytes(), STAMP: STAMP.read_bytes()}
    return {PDF: appendix.render("pdf"), STAMP: (source + setter).encode()}


def contents() -> dict[Path, bytes]:
    """Every text of the folder."""
    texts, index = {}, [INTRODUCTION]
    for heading, entries in sections().items():
        index += [f"## {heading}\n", "| Table | Files | Command |", "|---|---|---|"]
        for stem, command, result in entries:
            links = []
            for format, label in FORMATS.items():
                name = stem + EXTENSIONS[format]
                texts[name] = result.render(format)
                links.append(f"[{label}]({name})")
            index.append(f"| {Path(stem).name} | {', '.join(links)} | `tablegen {command}` |")
        index.append("")
    texts["README.md"] = "\n".join(index)
    return {FOLDER / name: text.encode("utf-8") for name, text in texts.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="compare, and write nothing")
    is_check = parser.parse_args().check

    wanted = contents() | appendix_files(is_check)
    size = sum(map(len, wanted.values()))
    if size > MOST_BYTES:
        print(f"tables/ would take {size:,} bytes; the limit is {MOST_BYTES:,}", file=sys.stderr)
        return 1
    found = {path: path.read_bytes() for path in FOLDER.rglob("[!.]*") if path.is_file()}
    stale = sorted(path for path in wanted | found if wanted.get(path) != found.get(path))
    for path in stale:
        if is_check:
            print(f"stale: tables/{path.relative_to(FOLDER)}", file=sys.stderr)
        elif path in wanted:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(wanted[path])
        else:
            path.unlink()
    outcome = "stale" if is_check else "changed"
    print(f"tables/: {len(wanted)} files, {size / 1e6:.1f} MB, {len(stale)} {outcome}")
    return 1 if is_check and stale else 0


if __name__ == "__main__":
    sys.exit(main())
