"""The commands, their help, and bad input."""

import json
import re

import pytest

import tablegen
from tablegen.cli.dispatch import commands

COMMANDS = {
    "list": tablegen.list_statistics,
    "table Dixon --n1 3-5 --n2 8 --n2 9 --alpha 5% --alpha 0.1": lambda: tablegen.table(
        "dixon", [3, 4, 5], [8, 9], [0.05, 0.1]
    ),
    "distribution mathisen-median 11 10": lambda: tablegen.distribution("mathisen-median", 11, 10),
    "reproduce mathisen-2": lambda: tablegen.reproduce("mathisen-2"),
    "verify mathisen-2": lambda: tablegen.verify("mathisen-2"),
}


@pytest.mark.parametrize("format", ["markdown", "latex", "html", "csv", "json"])
@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_prints_what_its_function_renders(run, command, format):
    status = 1 if command.startswith("verify") else 0
    assert run(f"{command} --format {format}") == (status, COMMANDS[command]().render(format), "")


def test_critical(run):
    command = "critical mann-whitney 3 3 --alternative LESS --format json"
    assert json.loads(run(command)[1]) == [
        {
            **{"statistic": "mann-whitney", "n1": 3, "n2": 3, "alpha": 0.05, "alternative": "less"},
            **{"lower": 0, "upper": None, "size": 0.05, "method": "exact"},
            **{"lower_exact": "0", "upper_exact": None},
        }
    ]


@pytest.mark.parametrize("command", ["", *(command.name for command in commands())])
def test_help_shows_examples_that_work(run, command):
    status, text, _ = run(f"{command} --help")
    examples = re.findall(r"^  tablegen (.+)$", text, re.MULTILINE)
    assert status == 0
    assert examples
    for example in examples:
        assert run(example)[::2] == (1 if example.startswith("verify") else 0, "")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("critical man-witney 5 5", "'man-witney'; use mann-whitney"),
        ("critical mathisen-2 5 5", "for two intervals use mathisen-median"),
        ("critical mathisen-K 5 5", "as in mathisen-8"),
        ("critical mathisen-99999999999999 5 5", "from 3 to 1,000,000"),
        ("critical dixon 0 5", "n1 must be a whole number from 1 to 2,000,000,000, not '0'"),
        ("critical dixon 5 -3", "n2 must be a whole number from 1 to 2,000,000,000, not '-3'"),
        ("critical dixon 5-9 3", "not '5-9'"),
        ("critical dixon 5 1e9999", "not '1e9999'"),
        ("critical mathisen-median 10 10", "n1 odd, which rules out n1 = 10; use 9 or 11"),
        ("critical mathisen-quartile 1 10", "rules out n1 = 1; use 3"),
        ("table mathisen-quartile --n1 7,12", "use 11 or 15"),
        ("table mathisen-quartile --n1 4-6", "all of '4-6'; use 3 or 7"),
        ("table dixon --n1 0-5", "not '0'"),
        ("table dixon --n1 9-5", "must run upward"),
        ("table dixon --n1 5-9:0", "steps of 1 or more"),
        ("table dixon --n1 5..9", "such as 10, 5-20"),
        ("table dixon --n1 1,000", "thousands separator"),
        ("table dixon --n1 1-1000000000", "past the limit of 10,000,000"),
        ("table dixon --n1 1-2000 --alpha 0.1,0.05,0.01", "12,000,000 rows"),
        ("table dixon --n1 1-1000 --alpha 0.05,0.01", "1,000,000 cells for markdown"),
        ("table dixon --n1 1-800 -o big.pdf", "300,000 figures"),
        *(
            (f"critical dixon 5 5 --alpha={alpha}", f"not '{alpha}'")
            for alpha in ["0", "1", "5", "-0.05", "100%", "abc", "nan", "inf", "1/0", "", "1e-101"]
        ),
        ("critical dixon 5 5 --alpha 1e-999999999", "not '1e-999999999'"),
        ("critical dixon 5 5 --alternative less", "dixon has no alternative 'less'; use greater"),
        ("critical dixon 5 5 --method exakt", "'exakt'; use exact"),
        ("critical dixon 900 90000 --method exact", "n2 = 90,000 is past the exact limit"),
        ("table cvm --n1 1-200 --method exact", "use the method auto or fitted"),
        ("critical dixon 5 1 --method fitted", "only one value"),
        ("critical mathisen-3 2 2 --method fitted", "is not positive"),
        ("distribution dixon 900 90000", "past the exact limit"),
        ("distribution mathisen-median 100001 100000", "the limit is 250 MB"),
        ("critical lal 5 5", "use test lal"),
        ("critical mood-d2 5 6", "use equal sizes, or cvm"),
        ("table mood-d2 --n1 1-5 --n2 6-9", "needs n1 = n2"),
        ("distribution potthoff 5 6", "no exact distribution"),
        ("distribution cvm 100 99", "use smaller sizes"),
        ("test ks missing.csv", "missing.csv"),
        ("test ks --example corn --trials 3", "trials does not apply to ks"),
        ("reproduce dixon", "'dixon'; use dixon-1"),
        ("verify dixon-cases", "unknown table 'dixon-cases'"),
        ("list --format xml", "unknown format 'xml'"),
        ("table dixon --n1 5 --layout wide", "use auto, grid, list or tidy"),
        ("table dixon --n1 5 --layout list --format csv", "csv has no layout 'list'"),
        ("table dixon --n1 5 --layout grid --format csv --true-size", "use the layout tidy"),
        ("appendix missing.toml", "there is no file 'missing.toml'"),
        ("appendix --fragment -o a.pdf", "a fragment is LaTeX, not pdf"),
        ("appendix --init a.toml --format pdf", "--init writes one TOML file"),
        ("list --templates missing", "no folder of templates 'missing'"),
        ("list --templates .", "overrides no template"),
        ("plot dixon -o a.png", "needs its sizes, as in 12 9"),
        ("plot dixon 5 5 --n2 6 -o a.png", "'5' is a size too many"),
        ("plot dixon 5 5 -o a.jpg", "unknown format of a plot 'jpg'"),
        ("plot dixon 5 5 --alpha 0.05,0.01 -o a.png", "not '0.05,0.01'"),
        ("plot dixon 1-300 -o a.png", "past the limit of 40,000"),
        ("plot dixon 5-6 100000000 -o a.png", "a map needs true sizes"),
        ("plot potthoff 5-6 -o a.png", "has no exact distribution"),
        ("plot mood-d2 5 6 -o a.png", "needs n1 = n2"),
        ("table dixon --n1 5 --layout grid --format json", "use tidy"),
        ("list -o list.odt", "extension '.odt'"),
        ("list -o missing/list.md", "'missing/list.md' (its folder does not exist)"),
        ("list -o .", "it names a folder"),
        ("list -o new/", "it names a folder"),
        (f"list -o {'x' * 300}.md", "name too long"),
        ("critical dixon 5", "the size n2 is missing"),
        ("tabel", "invalid choice: 'tabel'"),
    ],
)
def test_bad_input_gets_one_sentence_and_status_2(run, tmp_path, command, message):
    status, output, error = run(command)
    assert (status, output) == (2, "")
    assert re.fullmatch(r"tablegen: [^\n]+\.\n", error)
    assert message in error
    assert not list(tmp_path.iterdir())
