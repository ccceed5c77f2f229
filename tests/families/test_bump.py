"""The smooth bump against mpmath's quadrature, and each of its bounds against the true value."""

from fractions import Fraction

import pytest
from families.explicit_cases import assert_digits, assert_same, mp
from flint import acb, arb
from hypothesis import given, settings
from hypothesis import strategies as st

from weilcore import explicit_formula
from weilcore._base.precision import working_precision
from weilcore.families import named, truncation
from weilcore.families._functions import bump


def profile(y):
    return mp.exp(-1 / (1 - y * y)) if abs(y) < 1 else mp.mpf(0)


def mangoldt(q):
    p = next(d for d in range(2, q + 1) if q % d == 0)
    return mp.log(p) if p ** q.bit_length() % q == 0 else 0


def assert_near(ball, value):
    value = mp.mpc(value)
    with working_precision(128):
        assert abs(ball - acb(str(value.real), str(value.imag))) < 1e-24


@pytest.mark.parametrize(("L", "shift"), [(1, 0), (3, 0), (2, 2), (2, -1), (1, -3)])
def test_the_terms_are_those_of_a_plain_quadrature(L, shift):
    def G(x):
        return profile((x - shift) / mp.mpf(L)) + profile((x + shift) / mp.mpf(L))

    end = abs(shift) + L
    points = sorted({0, abs(abs(shift) - L), abs(shift), end})
    integral = mp.quad(lambda x: (G(x) * mp.exp(x / 2) - G(0)) / (2 * mp.sinh(x)), points)
    constant = mp.log(4 * mp.pi * mp.tanh(mp.mpf(end) / 2)) + mp.euler
    weights = ((q, mangoldt(q) / mp.sqrt(q)) for q in range(2, int(mp.exp(end)) + 1))

    result = explicit_formula(named("bump", L=L).shifted(shift))
    assert_digits(result.total, 30)
    assert_near(result.pole, mp.quad(lambda x: 2 * G(x) * mp.cosh(x / 2), points))
    assert_near(result.archimedean, -constant * G(0) / 2 - integral)
    assert_near(result.prime, mp.fsum(weight * G(mp.log(q)) for q, weight in weights))


def test_the_transform_is_that_of_a_plain_quadrature():
    z = mp.mpc(7, 0.5)
    value = mp.quad(lambda x: profile(x / 2) * mp.expj(z * x), mp.linspace(-2, 2, 9))
    assert_near(named("bump", L=2).transform(7 + 0.5j), value)


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(st.integers(-3000, 3000), st.integers(-20, 20), st.integers(8, 64))
def test_the_series_and_the_path_agree_and_obey_the_bound(real, imaginary, prec):
    w = acb(real, imaginary) / 8
    with working_precision(128):
        fine = bump._by_series(w)
        assert fine.rad() < 1e-30
        assert abs(fine) < arb(8).sqrt() * (abs(w.imag) - abs(w.real).sqrt()).exp()
    with working_precision(prec):
        for rough in (bump._by_series(w), bump._by_path(w)):
            assert rough.rad() < 2.0 ** (12 - prec) and rough.overlaps(fine)


def test_the_transform_keeps_its_digits_far_out():
    assert_digits(named("bump", L=1).transform(10**5), 20)


def test_the_total_is_the_zero_sum():
    f = named("bump", L=10)  # wide enough for the kernel's moments, and for H to fall quickly
    total, cut = explicit_formula(f).total, truncation(f, 3, 150, digits=20)
    with working_precision(256):
        assert abs(total - cut.zero_sum) < cut.zero_tail < 1e-6 * abs(total)


def test_the_sobolev_norm_is_an_upper_bound():
    def size(x):
        return mp.exp(abs(x) / 2) * sum(map(abs, mp.diffs(lambda t: profile(2 * t), x, 2)))

    exact = mp.fsum(size(mp.mpf(k) / 400) for k in range(-199, 200)) / 400
    assert exact < float(truncation(named("bump", L=Fraction(1, 2)), 3, 10).J_2) < 1.3 * exact


def test_a_prime_power_at_the_end_adds_nothing():
    assert_same(explicit_formula(named("bump", cutoff=2)).prime, 0, "1e-80")
    assert named("bump", L=1)(2).is_zero()


def test_the_digamma_form_is_refused():
    with pytest.raises(ValueError, match="decays too slowly"):
        explicit_formula(named("bump", L=1), form="digamma")
