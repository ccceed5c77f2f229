"""The generators where their fast methods take over: many modes, many terms and many bits."""

import subprocess
import sys

import pytest
from flint import arb, ctx
from support import assert_overlap, identical

from weilcore._arithmetic import sequences
from weilcore._arithmetic.primes.terms import Terms
from weilcore._base.length import Length
from weilcore._native import _kernel, generators
from weilcore._spectra.source import primes_of_cell


def assert_holds(ball, finer, bits):
    assert ball.contains(finer) and ball.rad() < arb((1, -bits))


def test_a_shift_with_a_radius_gives_balls_for_all_of_it():
    length, radius = Length(cutoff=20), 2.0**-70
    wide = sequences.gamma_terms(arb(0.5, radius), 200, length, 128, 1)
    for sign in (-1, 1):
        with ctx.workprec(128):
            edge = sequences.gamma_terms(arb(0.5) + sign * radius, 200, length, 256, 1)
        for ball, inner in zip(wide[0] + wide[1], edge[0] + edge[1], strict=True):
            assert_holds(ball, inner, 45)


def listed(count, N, prec, threads=2):
    """Terms of both signs, their sums, and the step."""
    integers = range(2, count + 2)
    with ctx.workprec(prec + 128):
        values, step = [arb(m).sin() for m in integers], arb(2).sqrt()
    sums = Terms(integers, values).sums(step, N, [arb(3), arb(-1)], [arb(1)], prec, threads)
    return zip(integers, values, strict=True), sums


@pytest.mark.parametrize(
    ("count", "N", "prec"), [(300, 700, 300), (150, 333, 2500), (60, 150, 9000)]
)
def test_modular_products_hold_the_sums_term_by_term(count, N, prec):
    assert generators.direct_workspace(count, N, prec + 40) > 0  # no other method has any
    terms, (cosine, sine) = listed(count, N, prec)
    with ctx.workprec(prec + 256):
        scaled = [(arb(m).log(), arb(m).sin() / arb(m).sqrt()) for m, _ in terms]
        for n in (1, N // 2, N):
            waves = [(t, w, *(n * arb(2).sqrt() * t).sin_cos()) for t, w in scaled]
            assert_holds(cosine[n], sum(w * (3 - t) * c for t, w, _, c in waves), prec)
            assert_holds(sine[n], sum(w * s for _, w, s, _ in waves), prec)


def test_backends_and_threads_change_no_bit(monkeypatch):
    def balls(threads):
        cosine, sine = listed(150, 333, 1200, threads)[1]
        diagonal, odd = sequences.archimedean_terms(400, Length(cutoff=30), 500, threads)
        return generators.settled(cosine + sine + diagonal + odd)

    expected = balls(1)
    for backend in _kernel.simd_backends():
        monkeypatch.setenv("WEILCORE_VECTOR", backend)
        assert identical(balls(3), expected)


def test_runs_of_terms_add_up_to_the_whole(monkeypatch):
    length = Length(cutoff=500)
    primes = primes_of_cell(40, length, 200, 1, "direct")
    whole = sequences.prime_terms(primes, 40, length, 200, 1)
    monkeypatch.setattr(generators, "RUN_SECONDS", 1e-4)
    in_runs = sequences.prime_terms(primes, 40, length, 200, 1)
    for x, y in zip(whole[0] + whole[1], in_runs[0] + in_runs[1], strict=True):
        assert_overlap(x, y, 200)


def test_the_radii_of_the_direct_loop_stay_small_at_high_modes():
    length = Length(cutoff=3000)
    for sums in sequences.prime_terms(
        primes_of_cell(20000, length, 8, 1, "direct"), 20000, length, 8, 2
    ):
        assert all(ball.rad() < 2.0**-8 for ball in sums[-50:])


PEAK = """
import sys
from weilcore._base.length import Length
from weilcore._spectra.source import arithmetic_generators
def kilobytes(name):
    return int(open("/proc/self/status").read().split(name)[1].split()[0])
N, cutoff, prec = map(int, sys.argv[1:])
before = kilobytes("VmRSS:")
arithmetic_generators(N, Length(cutoff=cutoff), prec, 1)
print(1024 * (kilobytes("VmHWM:") - before))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("N", "cutoff", "prec"), [(50000, 13, 576), (800, 1000, 5400)])
def test_the_memory_estimate_is_near_the_peak(N, cutoff, prec):
    peak = int(subprocess.check_output([sys.executable, "-c", PEAK, *map(str, (N, cutoff, prec))]))
    assert 0.7 < sequences.peak_bytes(N, prec, cutoff) / peak < 1.3
