"""Tables that other projects ship. They are no part of this one, and may be absent."""

import os
from pathlib import Path

import pytest

import tablegen
from tests.results import csv_rows

BESIDE_THE_CHECKOUT = Path(__file__).parents[3] / "shared" / "public-tables"
FOLDER = Path(os.environ.get("TABLEGEN_PUBLIC_TABLES", BESIDE_THE_CHECKOUT))

# n1,n2,alpha: printed>exact
DIFFERENCES = {
    "moea-u.csv": "4,20,0.05:13>14 9,10,0.05:21>20 14,17,0.05:67>69 17,14,0.05:67>69 "
    "11,20,0.01:46>48 20,11,0.01:46>48 13,19,0.01:56>57 19,13,0.01:56>57",
    "benchmarkjs-u.csv": "17,14,0.05:67>69 27,14,0.05:118>117 27,15,0.05:125>127 "
    "27,16,0.05:138>137",
    "gretl-rank-sum.csv": "",
    "datumbox-runs.csv": "14,3,0.05:2>3",
    "rnpbst-ks.csv": "14,14,0.01:128>126",
    "pleione-u.txt": "3,4,0.05:0> 4,3,0.05:0> 11,16,0.05:48>47 13,12,0.05:42>41 "
    "14,17,0.05:67>69 17,14,0.05:67>69",
    "mgt2001-runs.csv": "3,14,0.05:2>3 6,18,0.05:6>5",
    "langsci-u.tex": "",
}


@pytest.mark.skipif(not FOLDER.is_dir(), reason="set TABLEGEN_PUBLIC_TABLES to their folder")
@pytest.mark.parametrize("name", DIFFERENCES)
def test_exactly_the_known_differences_are_found(name):
    verification = tablegen.verify(FOLDER / name)
    rows = csv_rows(verification)
    wrong = [row for row in rows if row["verdict"] != "match"]
    found = ["{n1},{n2},{alpha}:{printed}>{exact}".format(**row) for row in wrong]
    assert sorted(found) == sorted(DIFFERENCES[name].split())
    assert len(rows) >= 60
    assert "not judged" not in verification.render()
