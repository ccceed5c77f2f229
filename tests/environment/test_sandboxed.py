"""No argument aborts the interpreter, and Ctrl-C stops every long stage within a second."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the sandbox reads /proc")

BIG = "WeilMatrix(range(9, {0} + 9), [Fraction(n, n + 2) for n in range({0})], 1, prec={1})".format

# A call that takes seconds at least, and the time by which it is inside the stage named.
LONG_STAGES = {
    "primes by moments": ("prime_sums(20, 30, method='moments')", 0.3),
    "primes by the identity": ("prime_sums(20, 34)", 0.3),
    "primes one by one": ("prime_sums(200, 20, method='direct', prec=4000)", 0.3),
    "archimedean terms": ("weil_matrix(3000, cutoff=2, prec=20000)", 0.6),
    "structured solver": (f"{BIG(1500, 3000)}.eigenvalues(2)", 0.5),
    "inertia": (f"{BIG(5000, 4000)}.inertia(20)", 0.5),
    "dense solver": (f"{BIG(100, 9000)}.spectrum(method='pencil')", 0.5),
    "Lemke's quotient": (f"{BIG(100, 9000)}.spectrum(method='lemke')", 0.5),
    "zeta zeros": ("zeroside.calibrate(L=5, count=20, digits=3000)", 0.3),
    "many zeta zeros": ("families.truncation(families.named('sech', a=1), 100, 10**5)", 0.5),
    "packing": ("weilcore._native.limbs.serialize([arb(1)] * (5 * 10**6))", 0.2),
    "to mpmath": (f"{BIG(200, 64)}.to_mpmath()", 0.5),
    "to numpy": (f"{BIG(4000, 64)}.to_numpy()", 0.6),
    "export": (f"{BIG(60, 50000)}.export('gp')", 0.5),
    "cvs": ("cvs.build_galerkin_matrix(13, 600, dps=30)", 0.5),
    "explicit formula": (
        "explicit_formula(families.named('laguerre', n=100, a='0.6'), 1000)",
        0.5,
    ),
    "quadrature": (
        "explicit_formula(families.custom([(-1, 1, lambda x, _: (x * x).cos())]), 1000)",
        0.5,
    ),
    "mode matrices": ("families.ModeMatrix('R', 30, 3).weil(200)", 0.4),
    "verify": ("verify(60, cutoff=13)", 0.8),
    "sweep": ("sweep([{'N': 9, 'L': 28}, {'N': 9, 'L': 29}], checkpoint='new')", 0.4),
    "zero side": ("zero_side_matrix(range(14, 3000), 5, prec=4000)", 0.4),
    "zero side's pencil": ("zeroside.ZeroSide(range(14, 200), 5, prec=4000).eigenvectors()", 0.4),
    "off-line spectrum": (
        "zeroside.indefinite_spectrum(zero_side_matrix([5 + 0.2j, *range(9, 99)], 3, prec=4000))",
        0.8,
    ),
}


# Calls that once hung, crashed or raised the wrong kind of error.
REFUSED = [
    "weil_matrix(1, '9' * 10**6)",
    "weil_matrix(1, Decimal('1.' + '3' * 10**6))",
]


def drive(*arguments):
    command = [sys.executable, Path(__file__).with_name("drive.py"), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    return json.loads(done.stdout or "{}"), done.stderr


def test_ctrl_c_stops_every_long_stage_and_the_next_call_works():
    tally, findings = drive("--calls", json.dumps(list(LONG_STAGES.values())))
    assert tally == {"interrupted": len(LONG_STAGES)}, findings


def test_earlier_findings_are_refused():
    tally, findings = drive("--calls", json.dumps([(call, 1) for call in REFUSED]))
    assert tally == {"refused": len(REFUSED)}, findings


def test_no_argument_aborts_the_interpreter():
    tally, findings = drive("--examples", 2, "--patience", 0.05)
    assert tally.get("returned", 0) > 20 < tally["refused"] and "findings" not in tally, findings


def test_the_sandbox_notices():
    calls = ["arb_mat(10**6, 10**6)", "[][0]", "setattr(mpmath.mp, 'dps', 9)"]
    tally, findings = drive("--calls", json.dumps([(call, 1) for call in calls]))
    assert tally == {"findings": 3}
    assert all(
        word in findings for word in ("died of SIGABRT", "IndexError", "left the precisions")
    )
