"""Each stage alone, on one thread. The prime stages run from 2^31, as at N = L = 22, 512 bits."""

import math

import pytest
from flint import arb, ctx, fmpz
from measure import best

import weilcore
from weilcore._arithmetic import sequences
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._arithmetic.zeta import zeta_ordinates
from weilcore._base.length import Length
from weilcore._native import _kernel, calls, limbs
from weilcore._spectra.source import arithmetic_generators

PLAN, OCTAVE, WIDTH = Plan.serving(512, 2 * math.pi, 23), 31, 2**28
FIRST = 2**OCTAVE


def kernel(benchmark, function, *arguments):
    return benchmark.pedantic(calls.call, ("stage", 1, function, *arguments), rounds=3)


@pytest.fixture(params=_kernel.simd_backends())
def path(request, monkeypatch):
    monkeypatch.setenv("WEILCORE_VECTOR", request.param)


def test_sieve(benchmark):
    count = kernel(benchmark, _kernel.count_powers, [(FIRST, FIRST + WIDTH, 1)])
    benchmark.extra_info["ns_a_prime"] = 1e9 * best(benchmark) / count


def test_leaves(benchmark, path):
    """Every leaf has the primes of the first, so that the sieve is left out."""
    shape = PLAN.shape(OCTAVE)
    offsets = [u for u in range(2 ** (shape.leaf_level - 1)) if fmpz(FIRST + 1 + 2 * u).is_prime()]
    leaves = WIDTH >> shape.leaf_level
    kernel(benchmark, _kernel.synthetic_moments, shape, offsets, leaves, False)
    benchmark.extra_info["ns_a_prime"] = 1e9 * best(benchmark) / (leaves * len(offsets))


def test_tree(benchmark, path):
    """Leaves of one prime, which merge as slowly as full ones."""
    shape = PLAN.shape(OCTAVE)
    kernel(benchmark, _kernel.synthetic_moments, shape, [1], WIDTH >> shape.leaf_level, True)
    benchmark.extra_info["ns_a_prime"] = 1e9 * best(benchmark) * math.log(FIRST) / WIDTH


def test_evaluation(benchmark, path):
    primes = PrimePowers.between(2, 2**26, PLAN, 1)
    with ctx.workprec(640):
        step = 2 * arb.pi() / 22
    benchmark.pedantic(primes.sums, (step, 22, [arb(22), arb(-1)], [arb(1)], 512, 1), rounds=3)


@pytest.mark.parametrize(("N", "cutoff", "prec"), [(100, 13, 512), (800, 1000, 4500)])
def test_archimedean(benchmark, N, cutoff, prec):
    benchmark.pedantic(sequences.archimedean_terms, (N, Length(cutoff=cutoff), prec, 1), rounds=2)


@pytest.mark.parametrize(
    ("N", "cutoff", "prec"),
    [
        (4000, 13, 512),
        (20000, 100, 2200),
        (800, 1000, 5400),
        *(
            pytest.param(*cell, marks=pytest.mark.slow)
            for cell in [(10**6, 13, 576), (2550, 50000, 17500), (5100, 10**5, 35000)]
        ),
    ],
)
def test_generators(benchmark, N, cutoff, prec):
    benchmark.pedantic(arithmetic_generators, (N, Length(cutoff=cutoff), prec, 1), rounds=1)


@pytest.mark.parametrize("prec", [3400, pytest.param(33400, marks=pytest.mark.slow)])
def test_first_zeta_zero(benchmark, prec):
    benchmark.pedantic(zeta_ordinates, (1, prec, 1), rounds=1)


@pytest.mark.parametrize("prec", [512, 16384])
def test_conversion(benchmark, prec):
    with ctx.workprec(prec):
        balls = [arb(n).sqrt() for n in range(2, 2002)]
    benchmark.pedantic(lambda: limbs.deserialize(limbs.serialize(balls)), rounds=20)
    benchmark.extra_info["ns_a_round_trip"] = 1e9 * best(benchmark) / len(balls)


@pytest.mark.parametrize("task", ["inertia", "spectrum"])
def test_solver(benchmark, task, path):
    matrix = weilcore.weil_matrix(300, cutoff=100, prec=1536)
    benchmark.pedantic(getattr(matrix, task), kwargs={"threads": 1}, rounds=3)
