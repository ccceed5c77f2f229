"""The zeros that errors are taken against."""

import math

import pytest
from flint import acb, arb, ctx, dirichlet_char
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from lfunctions.pari import needs_gp, printed
from support import assert_digits, identical

import weilcore
from weilcore import lfunctions
from weilcore._base.precision import missing_bits
from weilcore._native import lfunctions as native
from weilcore.lfunctions import _critical_line, _zeros

labels = st.tuples(st.integers(3, 40), st.integers(2, 39)).filter(
    lambda x: x[1] < x[0] and math.gcd(*x) == 1 and dirichlet_char(*x).is_primitive()
)


@given(labels, st.sampled_from([0.5, 0.625, 1, 2]), st.floats(-200, 200), st.integers(2, 500))
def test_the_series_holds_arbs_value(label, sigma, t, prec):
    assume(abs(t) > 0.1)
    with ctx.workprec(prec + 100):
        period = lfunctions.dirichlet(*label)._series.period()
        (value,) = native.periodic_series(period, [acb(sigma, t)], prec, 1)
        assert value.overlaps(dirichlet_char(*label).l(acb(sigma, t)))
        assert value.rad() < arb((1, 4 - prec))


@settings(max_examples=6)
@given(labels, st.integers(30, 400))
def test_arbs_hardy_function_changes_sign_across_each_ball(label, prec):
    f = lfunctions.dirichlet(*label)
    zeros, below = f._zeros(2, 0 if f._real else 1, 1), 0 if f._real else 1
    assert zeros.index_proved
    with ctx.workprec(2 * prec + 200):
        for ball in zeros.ordinates(range(2 + below), prec, 1):
            ends = (dirichlet_char(*label).hardy_z(t).real for t in (ball.lower(), ball.upper()))
            assert math.prod(ends) < 0 and ball.rad() < arb((1, -prec))


@given(labels, st.floats(0.5, 1.9), st.floats(1, 60))
@settings(max_examples=8)
def test_the_bound_on_the_bend_holds(label, sigma, t):
    with ctx.workprec(80):
        line = _critical_line._Line(lfunctions.dirichlet(*label)._series, 1)
        left, middle, right = line.values([(sigma + k / 32, t) for k in range(3)])
        assert abs((left + right) / 2 - middle) < line.bend(sigma, t) / 256


@needs_gp
def test_no_zero_of_paris_is_skipped():
    lines = printed("apply(x -> print(x), lfunzeros(lfuncreate([znstar(101, 1), 32]), [-20, 20]));")
    theirs = list(map(float, lines))
    expected = [x for x in theirs if x > 0] + [x for x in reversed(theirs) if x < 0]
    below = sum(x < 0 for x in theirs)
    zeros = lfunctions.dirichlet(101, 32)._zeros(len(theirs) - below, below, 1)
    assert zeros.index_proved and len(theirs) > 25
    assert list(map(float, zeros.ordinates(range(len(theirs)), 50, 1))) == pytest.approx(
        expected, abs=1e-12
    )


def test_a_skipped_pair_of_zeros_is_not_proved(monkeypatch):
    changes = _critical_line._Line.sign_changes
    monkeypatch.setattr(
        _critical_line._Line,
        "sign_changes",
        lambda line, count, step: changes(line, count + 2, step)[2:],
    )
    assert not _critical_line.LineZeros(lfunctions.dirichlet(4, 3)._series, 2, 0, 1).index_proved


def test_the_index_is_not_proved_beyond_a_zero_off_the_line():
    f = lfunctions.davenport_heilbronn()
    below, above = f._zeros(43, 0, 1), f._zeros(44, 0, 1)
    assert below.index_proved and not above.index_proved
    last, following = above.ordinates([42, 43], 40, 1)
    assert last < 85.69 < following


def test_a_large_modulus_has_no_errors():
    found = weilcore.spectrum(3, cutoff=20, lfunction="dirichlet:10007.10006")
    assert found.errors is None and found.index_proved is None and "none to compare" in repr(found)


def test_supplied_zeros_give_errors_and_steer_nothing():
    f, cell = lfunctions.elliptic_curve([0, 0, 1, -1, 0]), {"N": 12, "cutoff": 300, "count": 2}
    plain = weilcore.spectrum(**cell, lfunction=f)
    wrong = weilcore.spectrum(**cell, lfunction=f.with_zeros([7, 0, "-5", "5"]))
    assert wrong.index_proved is False and "not certified" in repr(wrong)
    with ctx.workprec(300):
        for mu, other, error, zero in zip(plain.mu, wrong.mu, wrong.errors, (5, 7), strict=True):
            assert_digits(other, mu, 30)
            assert error.overlaps(mu - zero) and missing_bits(error, 30) == 0
    vague = weilcore.spectrum(**cell, lfunction=f.with_zeros([arb(5, 0.25), arb(7, 0.25)]))
    assert all(error.contains(0) and error.rad() < 0.3 for error in vague.errors)


def test_certified_zeros_steer_nothing(monkeypatch):
    expected = weilcore.spectrum(9, 4, lfunction="dirichlet:5.2")
    monkeypatch.setattr(
        _critical_line.LineZeros, "ordinates", lambda _, js, *r: [arb(1) for _ in js]
    )
    found = weilcore.spectrum(9, 4, lfunction="dirichlet:5.2")
    assert identical(found.mu + found.mu_negative, expected.mu + expected.mu_negative)


@pytest.mark.parametrize(("radius", "proved"), [(1, True), (9, False)])
def test_a_products_index_needs_every_later_ball_to_lie_above(radius, proved):
    class Listed(_zeros.Zeros):
        index_proved = True

        def __init__(self, *balls):
            self.balls = balls

        def ordinates(self, indices, prec, threads):
            return [self.balls[j] for j in indices]

    factors = [Listed(arb(1), arb(5)), Listed(arb(2), arb(10, radius))]
    assert _zeros.ProductZeros(factors, 2, 1).index_proved is proved
