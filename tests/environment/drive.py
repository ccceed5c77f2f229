"""Calls every public function and method with arguments that hypothesis draws, in the sandbox.

A call is Python source, so a finding can be pasted into a test. `--only` picks callables by a
regular expression, and `--calls` takes (source, seconds before Ctrl-C) pairs as JSON instead.
"""

import argparse
import importlib
import inspect
import json
import re
import sys
from collections import Counter

import sandbox
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

import weilcore

FINE = ("returned", "refused", "interrupted")
LOADED_ON_USE = (
    "matplotlib.pyplot",
    "matplotlib.backends.backend_agg",
    "weilcore._spectra.operator",
    "scipy.fft",
    "scipy.linalg",
)
# No text here is a path that leads out of the sandbox's own folder.
ODD = """None; True; ''; 'x'; '\\0'; '1/0'; 'nan'; '1e999999'; '1e-999999'; '1e9999999999'; b'1'
    '9' * 10**6; '1.' + '3' * 10**5; []; {}; [[]]; [None]; object(); len; count(1); range(10**18)
    0; -1; 1; 2; 44; 45; 1024; 10**4; 10**5; 10**6; 2**22; 2**31; 2**63; 2**64; -2**63; 10**5000
    1 << 10**7; 0.0; 0.01; 5e-324; 1e308; float('nan'); float('inf'); 1j; complex('nan')
    Fraction(1, 10**400); Fraction(10**4000 + 1, 10**4000); Decimal('sNaN'); Decimal('1e999999')
    arb('nan'); arb('inf'); arb(0, 1); arb(3, 'inf'); arb(3, 1e-9); arb((1, 10**30))
    arb((1, 10**6)); arb((1, -10**6)); arb((1, -10**30)); arb(1, (1, -10**30)); acb(1, 'nan')
    acb(5, 1000); acb(arb(0, 1), arb(0, 1)); arf('nan'); fmpz(2)**100; fmpq(1, 3); arb_mat(0, 0)
    mpmath.mpf((1, 10**30)); mpmath.inf; mpmath.pi; mpmath.iv.mpf([1, 2]); mpmath.zeros(3, 1)
    mpmath.zeros(3); mpmath.zeros(10**5 + 1); mpmath.eye(3) * mpmath.mpf((1, 10**6))
    gmpy2.mpfr('nan'); gmpy2.mpc(3, 1); numpy.uint64(2**64 - 1); numpy.int8(127); numpy.True_
    numpy.zeros((2, 2)); numpy.array(3.5); numpy.array('x'); numpy.timedelta64(3)
    numpy.ma.masked; arb_mat(2, 3)"""
MATRICES = """weil_matrix(3, 4); weil_matrix(6, 6, prec=2); weil_matrix(1, '0.01', prec=20)
    zero_side_matrix([14, 21], 3); zero_side_matrix([5 + 0.2j], 3, N=5)
    WeilMatrix([0, 0, 0], [0, 0, 0], 1); WeilMatrix([1, 1], [0, 0], 1)
    WeilMatrix([<number>, <number>, <number>], [0, <number>, <number>], <L>, prec=<prec>)"""
FUNCTIONS = """families.named('sech', a=<number>); families.named('laguerre', n=<m>, a=<number>)
    families.named('hermite_function', n=<m>, a=<number>); families.named('g_a', a=1) * <z>
    families.named('bspline', r=<N>, delta=<number>); families.named('R_entry', m=<m>, n=<m>, L=<L>)
    families.named('spline_windowed_mode', n=<m>, k=<N>, L=<L>); families.named('K_a', a=<number>)
    families.named('hermite_gaussian', n=2).dilated(<number>).shifted(<number>)
    families.custom(<pieces>, decay=<decay>)"""
# What a parameter of each name usually gets. <name> stands for a further draw, and <name>. for
# one whose method is called, which is never odd as a whole.
USUAL = {
    "N count n_zeros index zeros": "1; 2; 3; 7",
    "m n": "0; 1; 2; -3",
    "number x y t shift offset factor eta weight radius tol J_2": "1; '0.75'; 2.5; 3; '1e-9'",
    "L": "2; '3.3'; 5",
    "cutoff c": "2; 13; 100",
    "prec max_prec flint_bits": "2; 32; 64; 200",
    "digits": "1; 5; 20",
    "dps working_digits": "15; 40",
    "T T1 height": "30; 100",
    "threads": "1; 2",
    "shifted strict arithmetic": "True; False",
    "method": "'auto'; 'pencil'; 'lemke'; 'structured'; 'moments'; 'direct'",
    "parity": "'even'; 'odd'",
    "basis": "'helmert'; 'difference'",
    "form": "'finite_part'; 'digamma'",
    "format": "'gp'; 'sage'; 'mathematica'",
    "kind": "'Q'; 'R'",
    "against": "'N'; 'L'",
    "family": "'sech'",
    "path checkpoint": "'zeros.txt'; 'new'; '.'",
    "executor": "None",
    "z": "14; 5 + 0.2j; '21.02'; 0.25; acb(8, 1)",
    "ordinates tail": "[<z>]; [<z>, <z>]; [14, 21, <z>]",
    "weights": "[<number>]; [<number>, <number>]",
    "a": "[<number>, <number>]",
    "b": "[0, <number>]",
    "cells": "[{'N': <N>, 'L': <L>}, {'N': <N>, 'cutoff': <c>}]",
    "pieces": "lambda x, _: (-x * x).exp(); [(-1, <number>, lambda x, _: x * x)]",
    "decay": "(<number>, <number>, 2); None",
    "Q": "cvs.build_galerkin_matrix(<c>, <N>, dps=20); mpmath.ones(5); mpmath.diag([1, <x>, 1])",
    "eigvec": "mpmath.matrix([1, <x>, 1]); mpmath.ones(7, 1); mpmath.matrix([1, 0, 0, 0, 1])",
    "result Spectrum": "spectrum(<N>, <L>); <matrix>.spectrum(digits=2)",
    "results": "sweep(<cells>); [<result>]",
    "value": "<result>; <matrix>; [<z>]; verify(2, 3); zeroside.calibrate([14, 21], 3)",
    "matrix WeilMatrix": MATRICES,
    "f TestFunction": FUNCTIONS,
    "GroundFunction": "ground_function(<N>, <L>); ground_function(2, 2, lfunction='dirichlet:5.2')",
    "tolerance": "1; 0.1; '0.03'",
    "window": "continuum('0.5')",
    "windows": "[<window>]",
    "sizes": "[<N>, <N>]",
    "Pencil": "<matrix>.pencil(<shifted>, basis=<basis>)",
    "Verification": "verify(<N>, <L>); verify(<matrix>)",
    "Atom": "zeroside.Atom(<z>, <L>, N=<N>, prec=<prec>)",
    "ZeroSide": "zeroside.ZeroSide(<ordinates>, <L>); zeroside.ZeroSide([<z>], <L>, N=<N>)",
    "ModeMatrix": "families.ModeMatrix(<kind>, <N>, <L>)",
}
CONSTRUCTED = ("WeilMatrix", "Atom", "ZeroSide", "ModeMatrix")


def options(text):
    return [each.strip() for each in re.split("[;\n]", text)]


_usual = {name: options(text) for names, text in USUAL.items() for name in names.split()}
_odd = st.one_of(
    *[st.sampled_from(options(ODD))] * 6,
    st.integers().map(str),
    st.floats(allow_nan=False, allow_infinity=False).map(repr),
)


def public_callables():
    """Each as (the source that names it, its parameters)."""
    for module in (weilcore, weilcore.zeroside, weilcore.families, weilcore.plots, weilcore.cvs):
        for name in module.__all__:
            member = getattr(module, name)
            if inspect.isfunction(member) or name in CONSTRUCTED:
                yield f"{module.__name__}.{name}".removeprefix("weilcore."), member
            for method, function in inspect.getmembers(member, inspect.isfunction):
                if inspect.isclass(member) and (method[0] != "_" or method == "__call__"):
                    yield f"<{name}>.{method}", function


@st.composite
def calls(draw, target, function):
    """A call in which all arguments are usual but a few, so that most checks are reached."""
    arguments, length = [], draw(st.sampled_from(["L", "L", "c"]))
    for name, parameter in inspect.signature(function).parameters.items():
        if name in ("L", "c", "cutoff") and parameter.default is None:
            given = name[0] == length
        else:
            required = parameter.default is parameter.empty or name in ("ordinates", "N", "dps")
            given = name != "self" and (required or draw(st.booleans()))
        if given:
            arguments.append("a=<number>" if name == "parameters" else f"{name}=<{name}>")

    def filled(text):
        return re.sub(r"<(\w+)>(\.?)", value, text)

    def value(match):
        name, dot = match.groups()
        if not dot and (name not in _usual or draw(st.integers(0, 5)) == 5):
            return f"({draw(_odd)})"
        source = filled(draw(st.sampled_from(_usual[name])))
        return f"({source})." if dot else source

    return filled(f"{target}({', '.join(arguments)})")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=50, help="for each callable")
    parser.add_argument("--patience", type=float, default=0.3, help="seconds before Ctrl-C")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="")
    parser.add_argument("--calls", type=json.loads)
    args, tally = parser.parse_args(), Counter()

    def run(source, patience=args.patience):
        outcome = sandbox.attempt(source, patience)
        tally[outcome if outcome in FINE else "findings"] += 1
        if outcome not in FINE:
            print(f">>> {source}\n{outcome}", file=sys.stderr, flush=True)

    for source, patience in args.calls or []:
        run(source, patience)
    # Loaded once here, and not by every child. Python's importer can swallow Ctrl-C.
    for module in [] if args.calls else LOADED_ON_USE:
        importlib.import_module(module)
    limits = settings(
        max_examples=args.examples,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    for target, function in [] if args.calls else public_callables():
        if re.search(args.only, target):
            test = given(calls(target, function))(lambda source: run(source))
            seed(f"{args.seed} {target}")(limits(test))()
    print(json.dumps(tally))
    return 1 if tally["findings"] else 0


if __name__ == "__main__":
    sys.exit(main())
