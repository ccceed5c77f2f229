"""The tables of a sweep."""

import csv
import io
import json
import math
from decimal import Decimal

import pytest
from flint import arb, ctx
from support import assert_digits

from weilcore._sweep import tables


def exponent(ball):
    return float(abs(Decimal(ball.str(15, radius=False))).log10())


def test_csv_has_a_logarithm_beside_each_tiny_number(mixed):
    plain, deep, failed = csv.DictReader(io.StringIO(tables.as_csv(mixed)))
    assert float(deep["lambda1"]) == 0
    assert_digits(mixed[1].lambda1, deep["lambda1"], 12)
    for name in ("lambda1", "lambda2", "gap", "overlap", "error_1", "error_3"):
        expected = float(abs(Decimal(deep[name])).log10())
        assert float(deep[f"log10_{name}"]) == pytest.approx(expected, abs=1e-8)
    assert (float(plain["L"]), float(deep["L"])) == (10 / 3, math.log(200))
    assert (plain["cutoff"], plain["mu_3"], plain["failure"]) == ("", "", "")
    assert (failed["L"], failed["lambda1"], failed["failure"]) == ("9", "", mixed[2].reason)


def test_json_encloses_each_number(mixed):
    plain, deep, failed = json.loads(tables.as_json(mixed))
    with ctx.workprec(200):
        assert arb(deep["lambda1"]).contains(mixed[1].lambda1)
        assert arb(deep["lambda1"]).rel_accuracy_bits() > 33
    assert plain["L"] == "10/3"
    assert failed == {"N": 9, "L": "9", "failure": mixed[2].reason}


def test_the_terminal_and_latex_keep_a_row_for_each_cell(mixed):
    header, _, deep, failed = tables.as_text(mixed).splitlines()
    assert header.split()[:4] == ["N", "L", "cutoff", "lambda1"]
    assert_digits(mixed[1].lambda1, deep[header.index("lambda1") :].split()[0], 6)
    assert failed.endswith(f"failed: {mixed[2].reason}")

    latex = tables.as_latex(mixed)
    rows = [line for line in latex.splitlines() if line.endswith(r"\\")]
    assert [row.count("&") for row in rows] == [8, 8, 8, 3]
    assert rf"\times 10^{{{math.floor(exponent(mixed[1].lambda1))}}}" in rows[2]
    assert r"max\_prec" in rows[3]
    assert latex.isascii() and latex.count("{") == latex.count("}")
