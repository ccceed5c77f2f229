"""The prime sums: each method against the other, and both against the definition."""

import math

import pytest
from flint import arb, ctx, fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st
from support import assert_overlap, identical

import weilcore
from weilcore._arithmetic.primes import prime_powers, ways
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.prime_powers import PrimePowers
from weilcore._base.length import Length
from weilcore._native import _kernel, calls

# π(10^k), from OEIS A006880.
PRIME_COUNTS = [0, 4, 25, 168, 1229, 9592, 78498, 664579, 5761455, 50847534]


def count_primes(x):
    return sum(fmpz(n).is_prime() for n in range(2, x + 1))


def sums_of(primes, N, prec):
    with ctx.workprec(prec + 128):
        step, weight = 2 * arb.pi() / 43, [arb(43), arb(-1)]
    cosine, sine = primes.sums(step, N, weight, [arb(1)], prec, 2)
    return cosine + sine


def sums_over(first, last, N, prec, method):
    plan = Plan.serving(prec, 2 * math.pi * N / 43, N + 1, method)
    primes = PrimePowers.between(first, last, plan, 2)
    return sums_of(primes, N, prec), primes.count


def sums_by_shape(shape, first, last, N, prec):
    moments, _ = calls.call("test", 1, _kernel.gather_moments, [(shape, first, last)])
    count = PrimePowers.between(first, last, Plan(1, 1, 1, "direct"), 1).count
    return sums_of(PrimePowers(first, last, count, (), moments), N, prec)


@pytest.mark.parametrize(
    ("method", "prec"), [("direct", 200), ("direct", 3500), ("moments", 200), ("auto", 200)]
)
def test_the_sums_are_those_of_the_definition(method, prec):
    N, found = 7, weilcore.prime_sums(7, "7.3", prec=prec, method=method)
    with ctx.workprec(prec + 100):
        L, cosine, sine, count = arb(fmpq(73, 10)), [arb(0)] * (N + 1), [arb(0)] * (N + 1), 0
        for q in range(2, int(math.exp(7.3)) + 1):
            if len(factors := fmpz(q).factor()) == 1:
                t, weight = arb(q).log(), arb(factors[0][0]).log() / arb(q).sqrt()
                count += 1
                for n in range(N + 1):
                    cosine[n] += weight * (L - t) * (2 * arb.pi() * n * t / L).cos()
                    sine[n] += weight * (2 * arb.pi() * n * t / L).sin()
    assert found.count == count
    for ball, expected in zip(found.cosine + found.sine, cosine + sine, strict=True):
        assert_overlap(ball, expected, prec)


@pytest.mark.parametrize("power", range(1, 10))
def test_counts_agree_with_the_published_prime_counts(power):
    roots = [int(fmpz(10**power).root(k)) for k in range(2, 4 * power)]
    expected = PRIME_COUNTS[power] + sum(map(count_primes, roots))
    assert weilcore.prime_sums(1, cutoff=10**power, prec=16).count == expected


@pytest.mark.parametrize("method", ["direct", "moments"])
@pytest.mark.parametrize("q", [2, 3, 64, 127, 128, 131, 2187, 4096, 8191, 65537])
def test_a_cutoff_that_is_a_prime_power_counts_once(q, method):
    below = weilcore.prime_sums(1, cutoff=q - 1, prec=16, method=method).count if q > 2 else 0
    assert weilcore.prime_sums(1, cutoff=q, prec=16, method=method).count == below + 1


@given(st.integers(1, 40), st.fractions("1/100", 10, max_denominator=100), st.integers(2, 700))
def test_direct_and_moments_agree(N, L, prec):
    direct, moments = (
        weilcore.prime_sums(N, L, prec=prec, method=method) for method in ("direct", "moments")
    )
    assert direct.count == moments.count
    for x, y in zip(direct.cosine + direct.sine, moments.cosine + moments.sine, strict=True):
        assert_overlap(x, y, prec)


@given(st.integers(12, 52), st.integers(1, 60), st.integers(30, 600), st.randoms())
def test_they_agree_on_ranges_far_out(octave, N, prec, random):
    first = random.randrange(2**octave, 2 ** (octave + 1))
    last = first + random.randrange(30000)
    (direct, count), (moments, same) = (
        sums_over(first, last, N, prec, method) for method in ("direct", "moments")
    )
    assert count == same
    for x, y in zip(direct, moments, strict=True):
        assert_overlap(x, y, prec)


@pytest.mark.parametrize(
    ("first", "N", "prec"), [(2**60 - 5000, 22, 512), (2**33, 500, 128), (2**33, 1, 4096)]
)
def test_they_agree_at_the_extremes(first, N, prec):
    direct, moments = (
        sums_over(first, first + 9999, N, prec, method)[0] for method in ("direct", "moments")
    )
    for x, y in zip(direct, moments, strict=True):
        assert_overlap(x, y, prec)


@given(st.integers(3, 9), st.lists(st.integers(1, 25), min_size=1, max_size=5), st.integers(1, 200))
def test_no_shape_makes_a_ball_wrong(leaf_level, orders, N):
    shape, first, last = _kernel.TreeParameters(14, leaf_level, sorted(orders)), 2**14, 2**14 + 3000
    direct, _ = sums_over(first, last, N, 300, "direct")
    for ball, exact in zip(sums_by_shape(shape, first, last, N, 300), direct, strict=True):
        assert ball.is_finite() and ball.contains(exact)


def test_the_remainder_is_needed_and_is_not_far_too_large(monkeypatch):
    # The top level has moments to spare, so the error is the leaves' alone.
    arguments = _kernel.TreeParameters(20, 8, [6, 30, 30]), 2**20, 2**20 + 50000, 5, 300
    direct = sums_over(*arguments[1:], "direct")[0][:6]
    bounded = sums_by_shape(*arguments)[:6]
    monkeypatch.setattr(prime_powers.primes, "truncation_bounds", lambda *_: [arb(0), arb(0)])
    bare = sums_by_shape(*arguments)[:6]
    for exact, with_bound, without in zip(direct, bounded, bare, strict=True):
        assert with_bound.contains(exact)
        assert not without.overlaps(exact)
        assert with_bound.rad() < 2**20 * abs(without - exact)


def test_the_test_of_shapes_fails_when_the_remainder_is_left_out(monkeypatch):
    monkeypatch.setattr(prime_powers.primes, "truncation_bounds", lambda *_: [arb(0), arb(0)])
    with pytest.raises(AssertionError):
        test_no_shape_makes_a_ball_wrong.hypothesis.inner_test(5, [12, 14], 20)


@pytest.mark.parametrize("method", ["direct", "moments", "auto"])
def test_threads_do_not_change_a_bit(method):
    L = 10 if method == "direct" else 15
    one, *others = (weilcore.prime_sums(9, L, method=method, threads=n) for n in (1, 2, 7))
    for other in others:
        assert identical(one.cosine + one.sine, other.cosine + other.sine)


def test_the_forecast_knows_that_a_deep_cell_takes_the_direct_loop():
    plan = Plan.for_cell(5450, Length.parse(None, 10**5), 35000)
    assert all(plan.shape(octave) is None for octave in range(17))
    assert 60 < ways.chosen(10**5, plan).seconds < 900  # it takes some five minutes
