"""The whole prime sums, beside the direct Arb loop above them and the sieve below them."""

import math
from functools import partial

import pytest
from chebyshev import assert_published
from flint import arb, ctx
from measure import best, in_new_process, in_turns, seconds

import weilcore
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._native import _kernel, calls

slow = pytest.mark.slow


def sums(N, L, prec=512, threads=1, method="moments"):
    return weilcore.prime_sums(N, L, prec=prec, method=method, threads=threads)


def range_sums(first, last, N, L, prec, method):
    """The number of prime powers summed."""
    plan = Plan.serving(prec, 2 * math.pi * N / L, N + 1, method)
    primes = PrimePowers.between(first, last, plan, 1)
    with ctx.workprec(prec + 128):
        step = 2 * arb.pi() / L
    primes.sums(step, N, [arb(L), arb(-1)], [arb(1)], prec, 1)
    return primes.count


def direct_seconds_a_prime(N, L, prec):
    """Sampled on a range at the top."""
    last = int(math.exp(L))
    arguments = last - 200_000, last, N, L, prec, "direct"
    return seconds(range_sums, *arguments) / range_sums(*arguments)


def sieve_seconds(first, last):
    """primesieve's iterator, which lists each prime."""
    return seconds(calls.call, "sieve", 1, _kernel.count_powers, [(first, last, 1)], rounds=2)


@pytest.mark.parametrize(
    ("N", "L", "prec"),
    [
        (20, 20, 512),
        *(
            pytest.param(*cell, marks=slow)
            for cell in [(22, 22, 512), (22, 22, 128), (18, 18, 4096), (1, 22, 512), (500, 22, 512)]
        ),
    ],
)
def test_one_thread(benchmark, N, L, prec):
    count = benchmark.pedantic(sums, (N, L, prec), rounds=3 if N == L and prec == 512 else 1).count
    benchmark.extra_info.update(
        ns_a_prime=1e9 * best(benchmark) / count,
        times_faster_than_direct=count * direct_seconds_a_prime(N, L, prec) / best(benchmark),
        times_the_sieve=best(benchmark) / sieve_seconds(2, int(math.exp(L))),
    )


@slow
def test_near_two_to_the_sixty(benchmark):
    first, last = 2**60, 2**60 + 2**32
    count = benchmark.pedantic(range_sums, (first, last, 22, 42, 512, "auto"), rounds=1)
    benchmark.extra_info.update(
        ns_a_prime=1e9 * best(benchmark) / count,
        times_the_sieve=best(benchmark) / sieve_seconds(first, last),
    )


@slow
def test_two_threads(benchmark):
    one = in_turns(benchmark, lambda: sums(22, 22, threads=2), lambda: sums(22, 22), rounds=7)
    benchmark.extra_info["speedup"] = one / best(benchmark)


@slow
def test_two_hundred_frequencies(benchmark):
    benchmark.pedantic(sums, (200, 22), rounds=2)
    benchmark.extra_info["times_N_22"] = best(benchmark) / seconds(sums, 22, 22, rounds=2)


@slow
def test_ten_times_the_range(benchmark):
    def run(L):
        call = f"prime_sums(22, {L}, prec=512, method='moments', threads=1)"
        program = f"import weilcore; print(weilcore.{call}.count)"
        return in_new_process("-c", program)[1]

    memory = benchmark.pedantic(run, (24.3,), rounds=1)
    benchmark.extra_info.update(times_L_22=best(benchmark) / seconds(run, 22), MiB=round(memory))


@pytest.mark.parametrize("L", [22, pytest.param(25, marks=slow)])
def test_sublinear_beside_the_moments(benchmark, L):
    count = benchmark.pedantic(sums, (L, L, 704, 1, "sublinear"), rounds=1).count
    sieved = seconds(sums, L, L, 704)
    benchmark.extra_info.update(count=count, times_faster_than_moments=sieved / best(benchmark))


@slow
def test_sublinear_on_two_threads(benchmark):
    two, one = (partial(sums, 26, 26, 704, threads, "sublinear") for threads in (2, 1))
    benchmark.extra_info["speedup"] = in_turns(benchmark, two, one, rounds=3) / best(benchmark)


@slow
@pytest.mark.parametrize("L", [26, 28.3])
def test_sublinear_ten_times_further(benchmark, L):
    benchmark.pedantic(sums, (26, L + 2.3026, 704, 2, "sublinear"), rounds=1)
    shorter = seconds(sums, 26, L, 704, 2, "sublinear")
    benchmark.extra_info["times_a_tenth"] = best(benchmark) / shorter


@slow
@pytest.mark.parametrize(
    ("x", "digits", "primes"),
    [
        (10**13, "9999996988293.03419965318214160283774190475659", 346065536839),
        (10**14, "99999990573246.9785384070303475639", 3204941750802),
    ],
)
def test_published_theta_and_pi(benchmark, x, digits, primes):
    benchmark.pedantic(assert_published, (x, digits, primes, 2), rounds=1)
