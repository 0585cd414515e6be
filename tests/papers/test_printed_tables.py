"""``verify`` and ``reproduce``."""

from fractions import Fraction

import pytest

import tablegen
from tablegen.audit.printed import PrintedEntry
from tablegen.audit.verdicts import judge
from tablegen.core.null import Side
from tests.oracles import brute_force, rule_by_hand
from tests.results import csv_rows


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("mathisen-1", {"match": 24, "conservative": 6, "liberal": 6}),
        ("Mathisen-2", {"conservative": 4, "liberal": 2}),
        ("dixon-1", {"match": 73, "equivalent": 2, "liberal": 2, "illegible": 49}),
    ],
)
def test_verdict_counts(source, expected):
    verification = tablegen.verify(source)
    assert verification.to_frame()["verdict"].value_counts().to_dict() == expected
    assert {verdict: n for verdict, n in verification.counts.items() if n} == expected
    assert not verification.passed
    summary = verification.render().splitlines()[2]
    assert all(f"{count} {verdict}" in summary for verdict, count in expected.items())


def test_the_entries_that_differ():
    found = [
        (*(row[key] for key in ("n1", "n2", "alpha", "printed", "exact")), size, row["verdict"])
        for row in csv_rows(tablegen.verify())
        if row["verdict"] not in ("match", "illegible")
        and (row["statistic"], row["tail"]) != ("mathisen-median", "upper")
        and (size := f"{float(row['size']):.4f}")
    ]
    assert found == [
        ("11", "10", "0.01", "", "1", "0.0000", "conservative"),
        ("11", "10", "0.05", "1", "2", "0.0085", "conservative"),
        ("41", "40", "0.05", "12", "13", "0.0248", "conservative"),
        ("201", "400", "0.05", "181", "172", "0.1292", "liberal"),
        ("401", "800", "0.01", "353", "343", "0.0258", "liberal"),
        ("401", "800", "0.05", "367", "360", "0.0852", "liberal"),
        ("15", "12", "0.05", ".446", "0.5432", "0.0515", "liberal"),
        ("15", "12", "0.01", ".582", "0.6666", "0.0247", "liberal"),
        ("63", "60", "0.05", ".113", "0.1106", "0.0461", "conservative"),
        ("63", "60", "0.01", ".161", "0.1600", "0.0096", "conservative"),
        ("103", "100", "0.05", ".072", "0.0668", "0.0378", "conservative"),
        ("103", "100", "0.01", ".102", "0.0974", "0.0079", "conservative"),
        ("5", "8", "0.05", ".594", "0.6145", "0.0280", "equivalent"),
        ("5", "8", "0.1", ".413", "0.4270", "0.0979", "equivalent"),
        ("5", "9", "0.05", ".448", "0.4876", "0.0629", "liberal"),
        ("2", "10", "0.1", ".487", "0.6666", "0.1364", "liberal"),
    ]


# Dixon's C² at 5, 8 goes … 0.3646, 0.4271, 0.4583, 0.6146, 0.8333; the 5% point is 59/96 = 0.61458.
@pytest.mark.parametrize(
    ("text", "alpha", "verdict"),
    [
        (".615", "0.05", "match"),
        (".614", "0.05", "match"),
        (".61", "0.05", "match"),
        (".613", "0.05", "equivalent"),
        (".616", "0.05", "conservative"),
        ("-", "0.05", "conservative"),
        (".458", "0.05", "liberal"),
        (".4584", "0.05", "equivalent"),
        ("-", "0.001", "match"),
        (".833", "0.001", "liberal"),
    ],
)
def test_reading_a_printed_decimal(text, alpha, verdict):
    entry = PrintedEntry("dixon", (5, 8), Fraction(alpha), "greater", Side.UPPER, text)
    assert judge([entry], is_strict=False)[0].verdict == verdict


@pytest.mark.parametrize(
    ("text", "is_strict", "verdict"),
    [
        ("8", False, "match"),
        ("9", False, "liberal"),
        ("9", True, "match"),
        ("8", True, "conservative"),
    ],
)
def test_the_two_conventions(text, is_strict, verdict):
    entry = PrintedEntry("mann-whitney", (10, 5), Fraction(1, 20), "two-sided", Side.LOWER, text)
    assert judge([entry], is_strict)[0].verdict == verdict


def test_dixons_lost_entries_are_filled_as_brute_force_fills_them():
    lost = [
        row for row in csv_rows(tablegen.reproduce("dixon-1")) if row["agreement"] == "illegible"
    ]
    assert len(lost) == 49
    for row in lost:
        n1, n2 = int(row["n1"]), int(row["n2"])
        if n1 + n2 <= 14:
            upper = rule_by_hand(
                "dixon",
                brute_force("dixon", (n1, n2), "greater"),
                Fraction(row["alpha"]),
                "greater",
            )[1]
            assert row["exact"] == ("" if upper is None else f"{float(upper):.3f}"[1:])
        else:
            assert row["exact"]


def test_tables_keep_the_papers_layout_and_show_what_differs():
    lines = [" ".join(line.split()) for line in tablegen.reproduce().render().splitlines()]
    for expected in [
        "| 11 | 10 | 1 [ ] | 2 [1] | 8 [9] | 9 [ ] |",
        "| 101 | 100 | 34 (34) | 38 (38) | 62 (62) | 66 (66) |",
        "| 401 | 800 | 343 (343) [353] | 360 (360) [367] | 440 (440) [433] | 457 (457) [447] |",
        "| 15 | 12 | 3 | 3 | .543 (.462) [.446] | .667 (.605) [.582] | 1.197 | 5.342 |",
        "| 63 | 60 | 15 | 15 | .111 (.110) [.113] | .160 (.156) [.161] | 1.430 | 32.302 |",
        "| 103 | 100 | 25 | 25 | .067 (.067) [.072] | .097 (.097) [.102] | 1.457 | 54.794 |",
        "| 7 | .01 | –‡ | –‡ | –‡ | .833‡ | .857‡ | .875‡ | | | |",
        "| | .10 | .667 [.487] | .430 | .380 | .373 | .357 | .315 | .309 | .280 | .269 |",
    ]:
        assert expected in lines


def test_a_reproduced_entry_differs_exactly_when_it_is_no_match():
    reproduced = [
        row
        for row in csv_rows(tablegen.reproduce())
        if row["source"] not in ("dixon-cases", "potthoff-1")
    ]
    for figure, finding in zip(reproduced, csv_rows(tablegen.verify()), strict=True):
        assert (figure["agreement"] == "same") == (finding["verdict"] == "match")


def test_dixons_cases_and_examples():
    result = tablegen.reproduce("dixon-cases")
    differing = [
        (row["n1"], row["quantity"], row["printed"], row[row["compared_with"]])
        for row in csv_rows(result)
        if row["agreement"] == "differs"
    ]
    assert differing == [
        ("9", "nk", "2880/88", "2860/63"),
        ("9", "P(C² ≥ .26)", ".121", ".125"),
        ("9", "P(C² ≥ .28)", ".090", ".093"),
        ("9", "P(C² ≥ .30)", ".082", ".086"),
        ("9", "C².05", ".323", ".324"),
        ("12", "nk", "65.068", "65.067"),
        ("12", "P(C² ≥ .215)", ".120", ".117"),
        ("12", "P(C² ≥ .229)", ".109", ".106"),
        ("12", "P(C² ≥ .243)", ".078", ".075"),
        ("12", "P(C² ≥ .256)", ".057", ".054"),
        ("12", "P(C² ≥ .270)", ".046", ".043"),
        ("15", "nC²", "2.302", "2.303"),
        ("15", "k", "7.511", "7.510"),
        ("15", "nkC²", "17.295", "17.292"),
        ("15", "nkC².10", "16.233", "16.231"),
        ("15", "nkC².05", "18.568", "18.566"),
        ("15", "p-value", ".077", ".073"),
    ]
    assert "p-value is .0722: significant at .10 and not significant at .05" in result.render()


def test_mann_and_whitney_s_table():
    keys = "n1", "n2", "value", "printed", "exact", "verdict"
    rows = csv_rows(tablegen.verify("mann-whitney-1"))
    assert len(rows) == 150
    assert [tuple(map(row.get, keys)) for row in rows if row["verdict"] != "match"] == [
        ("3", "4", "0", ".028", "0.029", "liberal"),
        ("2", "5", "0", ".047", "0.048", "liberal"),
        ("1", "6", "2", ".428", "0.429", "liberal"),
        ("4", "6", "12", ".545", "0.543", "conservative"),
    ]
    reproduced = tablegen.reproduce("mann-whitney-1")
    assert reproduced.to_frame()["agreement"].value_counts().to_dict() == {
        "same": 146,
        "differs": 4,
    }
    assert all(f"for n = {n}\n" in reproduced.render() for n in range(3, 9))
    assert "Whitney (1947)" not in tablegen.reproduce().render() + tablegen.verify().render()
