"""Exported text, read by the real gp, and parsed by the grammars of the other two."""

import ast
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from support import as_ball, assert_digits, run_command

import weilcore

needs_gp = pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")


def gp(path, *expressions):
    script = f'read("{path}");\n' + "".join(f"print({each})\n" for each in expressions)
    done = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True)
    assert not done.stderr
    return done.stdout.replace(" E", "e").splitlines()


def read_mathematica(text):
    text = re.sub(r"\(\*.*?\*\)", "", text)
    text = re.sub(r"(-?\d+\.?\d*)`\d+(?:\*\^(-?\d+))?", lambda x: f'"{x[1]}e{x[2] or 0}"', text)
    statements = (each.split("=") for each in text.split(";")[:-1])
    lists = str.maketrans("{}", "[]")
    return {name.strip(): ast.literal_eval(value.translate(lists)) for name, value in statements}


def read_sage(text):
    names = {"RealField": lambda bits: str, "matrix": lambda field, rows: rows}
    exec(text.replace("from sage.all import RealField, matrix\n", ""), names)
    return names


@pytest.mark.parametrize(
    ("format", "read"), [("mathematica", read_mathematica), ("sage", read_sage)]
)
@given(
    st.integers(2, 400), st.lists(st.fractions(), min_size=3, max_size=3), st.integers(-900, 900)
)
@pytest.mark.filterwarnings("ignore::weilcore.PrecisionWarning")
def test_the_radius_bounds_the_error_of_each_entry(format, read, prec, numbers, scale):
    a0, a1, b1 = (x * Fraction(10) ** scale for x in numbers)
    names = read(weilcore.WeilMatrix([a0, a1], [0, b1], 1, prec=prec).export(format))
    found, radius = [Fraction(x) for row in names["weilS"] for x in row], names["weilRadius"]
    exact = [a1, b1, b1, b1, a0, b1, b1, b1, a1]
    assert all(abs(x - y) <= Fraction(radius) for x, y in zip(found, exact, strict=True))
    assert Fraction(radius) <= max(map(abs, exact)) * Fraction(2) ** (5 - prec)


def test_the_text_gives_back_each_midpoint_even_at_thousands_of_digits():
    m = weilcore.WeilMatrix(["1/3", "-22/7"], [0, "1e-40"], 1, prec=20000)
    rows = read_sage(m.export("sage"))["weilS"]
    for text, ball in zip((x for row in rows for x in row), m.dense().entries(), strict=True):
        with ctx.workprec(30000):
            assert abs(arb(text) / ball.mid() - 1) < arb((1, -max(ball.bits(), 20000) - 1))


@needs_gp
def test_gp_finds_lambda1_at_its_default_precision(tmp_path):
    path = tmp_path / "S.gp"
    assert run_command("export", "-N", 13, "-L", 13, "-o", path).returncode == 0
    least = "localbitprec(bitprecision(weilS)); vecmin(qfjacobi(weilS)[1])"
    shape, symmetric, found = gp(path, "matsize(weilS)", "weilS == weilS~", f"(() -> {least})()")
    assert (shape, symmetric) == ("[27, 27]", "1")
    assert_digits(weilcore.spectrum(13, 13).lambda1, found, 30)


@needs_gp
@pytest.mark.parametrize("flags", [[], ["--unshifted"], ["--basis", "difference"]])
def test_gp_finds_mu_in_the_pencil(tmp_path, flags):
    path = tmp_path / "pencil.gp"
    path.write_text(run_command("export", "-N5", "-L5", "--format=gp", "--pencil", *flags).stdout)
    [found] = gp(path, "vecsort(real(polroots(charpoly(matsolve(weilG, weilK)))))[6]")
    assert_digits(weilcore.spectrum(5, 5, shifted="--unshifted" not in flags).mu[0], found, 30)


@needs_gp
def test_gp_keeps_every_bit(tmp_path):
    path, m = tmp_path / "S.gp", weilcore.WeilMatrix(["1e-900", "-1/3"], [0, "1e70"], 1, prec=1000)
    path.write_text(m.export("gp"))
    found = gp(path, "round(weilS[1, 1] << 1001)", "round(weilS[2, 2] * 10^1100)", "weilS[1, 2]")
    with ctx.workprec(2000):
        assert as_ball(Fraction(int(found[0]), 2**1001)) == m.a[1].mid()
    assert int(found[1]) == 10**200 and float(found[2]) == 1e70


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "give --format"),
        (["--format", "maple"], "invalid choice"),
        (["--format", "gp", "--unshifted"], "add --pencil"),
        (["-o", "missing/S.gp"], "folder that exists"),
    ],
)
def test_bad_flags(tmp_path, flags, message):
    done = run_command("export", "-N", 2, "-L", 2, *flags, cwd=tmp_path)
    assert done.returncode == 2 and message in done.stderr and done.stderr.count("\n") == 1
