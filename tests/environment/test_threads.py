"""Calls give the same balls beside one another as alone, whatever the global precisions are."""

import dataclasses
import multiprocessing
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import mpmath
import pytest
from flint import acb, acb_mat, arb, arb_mat, ctx

import weilcore
from weilcore import cvs, families, zeroside
from weilcore._native import limbs

MATRIX = partial(weilcore.weil_matrix, 4, "3.3", prec=150)
SECH = partial(families.named, "sech", a="1.3")


def three_steps():
    least, vector = cvs.compute_ground_state(cvs.build_galerkin_matrix("12.5", 8, dps=45))
    return least, vector, cvs.extract_zeros(vector, c="12.5", n_zeros=2, dps=45)


CALLS = {
    "spectrum": lambda: weilcore.spectrum(6, 6),
    "many digits": lambda: weilcore.spectrum(9, cutoff=13, digits=120, shifted=False),
    "dense": lambda: weilcore.spectrum(4, "10/3", digits=8, method="pencil"),
    "lemke": lambda: weilcore.spectrum(4, 4, digits=50, method="lemke"),
    "moments": lambda: weilcore.prime_sums(3, 12, prec=90, method="moments"),
    "large frequency": lambda: weilcore.large_frequency(3, 3, prec=700),
    "matrix": lambda: (MATRIX().ground_state(), MATRIX().eigenvalues(3), MATRIX().inertia("0.1")),
    "pencil": lambda: (MATRIX().pencil(), MATRIX().pencil(basis="difference").positive_square()),
    "conversions": lambda: (MATRIX().to_mpmath(), MATRIX().export("gp")),
    "cvs": three_steps,
    "verify": lambda: weilcore.verify(3, 4),
    "sweep": lambda: weilcore.sweep([{"N": 3, "L": 3}, {"N": 4, "L": 5}]),
    "zero side": lambda: weilcore.zero_side_matrix(["14.1", 5 + 0.2j], "3.3", prec=99),
    "calibrate": lambda: zeroside.calibrate(L=5, count=3),
    "off line": lambda: zeroside.move_off_line(3, 3, eta="0.1"),
    "bounds": lambda: (zeroside.lambda1_bounds(3, 3), zeroside.transfer_norm(3, 3)),
    "atom": lambda: zeroside.Atom("5.1+0.2i", 3, N=2).eigenvalues(),
    "explicit": lambda: weilcore.explicit_formula(SECH(), 20),
    "window": lambda: weilcore.explicit_formula(families.named("R_entry", m=1, n=2, L="1.1"), 40),
    "truncation": lambda: (families.truncation(SECH(), 100, 30), SECH().transform("0.3", 300)),
}


def bits(value):
    """Plain data that differs if any midpoint, radius or printed digit does."""
    if isinstance(value, arb):
        return limbs.serialize([value])
    if isinstance(value, acb):
        return bits([value.real, value.imag])
    if isinstance(value, arb_mat | acb_mat | mpmath.matrix):
        return bits(value.tolist())
    if isinstance(value, weilcore.WeilMatrix):
        return bits([value.a, value.b])
    if dataclasses.is_dataclass(value):
        public = {name: part for name, part in vars(value).items() if not name.startswith("_")}
        return [bits(public), repr(value)]
    if isinstance(value, dict):
        return {key: bits(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [bits(part) for part in value]
    return getattr(value, "_mpf_", value)


@pytest.fixture(scope="module")
def alone():
    return {name: bits(call()) for name, call in CALLS.items()}


@pytest.mark.parametrize(("prec", "dps"), [(2, 1), (3000, 700)])
def test_threads_at_different_precisions(alone, prec, dps):
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ctx.workprec(prec), mpmath.workdps(dps), ThreadPoolExecutor(6) as pool:
            results = list(pool.map(lambda call: call(), CALLS.values()))
            assert (ctx.prec, mpmath.mp.dps) == (prec, dps)
            together = dict(zip(CALLS, map(bits, results), strict=True))
    finally:
        sys.setswitchinterval(interval)
    assert [name for name in CALLS if together[name] != alone[name]] == []


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_works_after_and_during_threaded_calls(method):
    call = partial(weilcore.spectrum, L=12, threads=2)
    expected = [bits(call(N)) for N in (3, 5)]
    with ThreadPoolExecutor(1) as threads:
        busy = threads.submit(CALLS["window"])
        with multiprocessing.get_context(method).Pool(2) as pool:
            assert bits(pool.map_async(call, (3, 5)).get(timeout=200)) == expected
        assert busy.result().total.is_finite()


_FORK = """
import os, weilcore
for _ in range(5):
    weilcore.spectrum(13, 13, threads=6)
    if not (child := os.fork()):
        os._exit(weilcore.spectrum(13, 13, threads=6).N)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 13
"""


def test_a_fork_may_come_while_threads_wait_for_work():
    assert subprocess.run([sys.executable, "-c", _FORK], timeout=100).returncode == 0
