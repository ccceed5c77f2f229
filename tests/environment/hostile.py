"""Runs a sample of the public API under default and under hostile global settings.

It prints, as JSON, the calls whose results differ or that change a setting. It is a program of its
own because a failure may be a crash.
"""

import contextlib
import decimal
import io
import json
import locale
import pickle
import sys
import tempfile
import traceback
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import gmpy2
import mpmath
import numpy as np
from flint import arb, ctx
from test_threads import CALLS as COMMON
from test_threads import MATRIX, SECH, bits

import weilcore
from weilcore import families, plots, zeroside
from weilcore._cli.main import main as command_line

LONG = "3." + "14" * 400  # more digits than the least limit on int and str
ZEROS = ["14.134725141734693790", "21.022039638771554993", "25.010857580145688763"]
with mpmath.workprec(200), gmpy2.context(precision=200):
    REALS = [mpmath.mpf(10) / 3, gmpy2.mpfr(10) / 3, gmpy2.mpq(10, 3), Decimal("3.14159265358979")]
    COMPLEX = [mpmath.mpc(43, 1) / 3, gmpy2.mpc(64, 1) / 3, np.complex128(25 + 1j / 3)]
REALS += [kind(np.pi) for kind in (float, np.float16, np.float32, np.float64, np.longdouble)]
REALS += [np.array(np.pi), np.complex128(np.pi), LONG, Decimal(LONG), Fraction(LONG), "1e1/3"]
FLOATS = np.array(ZEROS, dtype=float)


def refusal(call, *args):
    try:
        call(*args)
    except (ValueError, TypeError, weilcore.UndecidedError) as error:
        return type(error)
    raise AssertionError("not refused")


def command(line):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        return command_line(line.split()), output.getvalue()


def from_file(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "zeros.txt").write_text(text, encoding="utf-8")
        return zeroside.read_ordinates(Path(folder, "zeros.txt"))


def stored():
    with tempfile.TemporaryDirectory() as folder:
        weilcore.sweep([{"N": 2, "L": LONG}, {"N": 2, "L": np.float64(np.pi)}], checkpoint=folder)
        return weilcore.load(folder)


def doubles():
    matrix = weilcore.weil_matrix(3, 2)
    arrays = [matrix.to_numpy(), matrix.to_scipy() @ np.ones(7), weilcore.to_numpy(matrix.dense())]
    tiny = weilcore.WeilMatrix(["1e-305", "2e-305"], [0, "1e-306"], 1, prec=1200)
    arrays += [tiny.to_numpy(), weilcore.to_numpy(tiny.dense()), tiny.to_scipy() @ np.ones(3)]
    return [array.tobytes() for array in arrays]


def pictures():
    """The points drawn. Drawing them must not trip numpy's traps either."""
    cells = weilcore.sweep([{"N": 2, "L": 3}, {"N": 14, "L": 12}], count=None)
    figures = [plots.levels(cells), plots.matching_digits(cells), plots.pencil_spectrum(cells)]
    figures += [plots.ground_state(cells[1]), plots.convergence(SECH(), 50, 26)]
    for figure in figures:
        figure.savefig(io.BytesIO(), format="png", dpi=20)
    return [x.get_xydata().tobytes() for f in figures for axes in f.axes for x in axes.lines]


def custom():
    f = families.custom([(-1, 1, lambda x, _: (1 - x * x) ** 3)])
    return weilcore.explicit_formula(f, 20), f.transform(3)


CALLS = {
    **COMMON,
    "sech": lambda: weilcore.explicit_formula(families.named("sech", a=1), digits=100),
    "series": lambda: weilcore.explicit_formula(families.named("laguerre", n=12, a=1), 10),
    "custom": custom,
    "lengths": lambda: [weilcore.weil_matrix(1, L) for L in REALS],
    "cutoffs": lambda: [weilcore.weil_matrix(1, cutoff=c) for c in REALS],
    "complex arguments": lambda: [SECH().transform(z) for z in COMPLEX],
    "labels": lambda: [str(SECH() * z) for z in [*REALS, *COMPLEX, arb(1, 2**-9)]],
    "ordinates": lambda: [weilcore.zero_side_matrix([z], 3) for z in REALS + COMPLEX],
    "float ordinates": lambda: zeroside.calibrate(FLOATS, 3),
    "decimal ordinates": lambda: zeroside.calibrate(list(map(Decimal, ZEROS)), 3),
    "given zeros": lambda: families.truncation(SECH(), 100, 26, zeros=FLOATS),
    "file": lambda: from_file("# γ\n" + "\n".join([LONG, *ZEROS])),
    "stored": stored,
    "pickle": lambda: pickle.loads(pickle.dumps(weilcore.spectrum(2, LONG, digits=700))),
    "doubles": doubles,
    "pictures": pictures,
    "mpmath": lambda: weilcore.to_mpmath([MATRIX().a[1], SECH().transform(1j / 3 + 1)]),
    "exports": lambda: [MATRIX().export(name) for name in ("gp", "sage", "mathematica")],
    "long export": lambda: weilcore.weil_matrix(1, LONG, prec=3000).export("gp"),
    "refusals": lambda: [refusal(weilcore.weil_matrix, 1, L) for L in ("x", "1/0", arb(3, 1))],
    "spectrum command": lambda: command("spectrum -N 3 -L 3 --json"),
    "explicit command": lambda: command("explicit K_a a=2 --digits 10 --json"),
}


def turn_hostile():
    ctx.prec, ctx.cap, ctx.threads, ctx.pretty, ctx.unicode = 2, 0, 4, False, True
    mpmath.mp.prec, mpmath.mp.pretty, mpmath.mp.trap_complex = 4, True, True
    gmpy2.set_context(gmpy2.context(precision=3, round=gmpy2.RoundUp, trap_inexact=True))
    np.set_printoptions(legacy="1.13", precision=2, threshold=1, formatter={"all": lambda _: "?"})
    np.seterr(all="raise")
    traps = [decimal.Inexact, decimal.Rounded, decimal.FloatOperation, decimal.Overflow]
    decimal.setcontext(decimal.Context(1, decimal.ROUND_UP, -1, 1, 0, 1, traps=traps))
    sys.set_int_max_str_digits(640)
    for name in ("C", "de_DE.UTF-8", "fr_FR.UTF-8"):  # ASCII, or a decimal comma if installed
        with contextlib.suppress(locale.Error):
            locale.setlocale(locale.LC_ALL, name)


def settings():
    mp = mpmath.mp
    return [
        (ctx.prec, ctx.dps, ctx.cap, ctx.threads, ctx.pretty, ctx.unicode),
        (mp.prec, mp.pretty, mp.trap_complex),
        (gmpy2.get_context().precision, gmpy2.get_context().round),
        (np.get_printoptions(), np.geterr()),
        repr(decimal.getcontext()),
        (sys.get_int_max_str_digits(), locale.setlocale(locale.LC_ALL)),
    ]


def main():
    warnings.simplefilter("ignore")
    expected, findings = {name: bits(call()) for name, call in CALLS.items()}, {}
    turn_hostile()
    for name, call in CALLS.items():
        before = settings()
        try:
            if bits(call()) != expected[name]:
                findings[name] = "the result differs"
        except Exception as error:
            traceback.print_exc()
            findings[name] = repr(error)
        if settings() != before:
            findings[name] = "a setting was changed"
    print(json.dumps(findings))


if __name__ == "__main__":
    main()
