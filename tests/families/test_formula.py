"""The promises of `explicit_formula`: digits, zeros, linearity, and refusals."""

from fractions import Fraction

import mpmath
import numpy
import pytest
from families.explicit_cases import TERMS, assert_digits, assert_same, random_parameters
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st

from weilcore import UndecidedError, explicit_formula
from weilcore._base.precision import working_precision
from weilcore.families import named, truncation
from weilcore.families._formula import evaluate
from weilcore.families._functions import hyperbolic, piecewise
from weilcore.families._functions.catalogue import FAMILIES
from weilcore.families._functions.function import terms_of
from weilcore.families._numerics.workspace import Workspace

quick = settings(max_examples=40, deadline=None, derandomize=True, database=None)


@st.composite
def placed_members(draw):
    family = draw(st.sampled_from(list(FAMILIES)))
    f = named(family, **random_parameters(family, draw(st.integers(0, 99))))
    scale = draw(st.sampled_from([1, -1, Fraction(2, 3), Fraction(-9, 8)]))
    return f.dilated(scale).shifted(draw(st.fractions(-2, 2, max_denominator=8)))


@quick
@given(placed_members(), st.integers(12, 40), st.sampled_from(["finite_part", "digamma"]))
def test_a_rough_ball_contains_a_fine_one(f, prec, form):
    """At so few bits the truncation errors decide the radii, so a false bound shows."""
    with working_precision(prec):
        rough = evaluate(terms_of(f), Workspace(1), "auto" if "bump" in repr(f) else form)
    with working_precision(160):
        fine = evaluate(terms_of(f), Workspace(1))
    for wide, narrow in zip(rough, fine, strict=True):
        assert wide.is_finite() and narrow.rad() < 1e-25
        assert acb(wide).overlaps(acb(narrow))


@settings(quick, max_examples=25)
@given(placed_members(), st.integers(3, 300), st.integers(2, 60))
def test_moved_functions_obey_their_bounds(f, T, T1):
    whole, cut = explicit_formula(f, 10), truncation(f, T, T1, digits=10)
    with working_precision(256):
        assert cut.bound.is_finite() and cut.discrepancy.is_finite()
        assert (whole.prime - cut.prime_sum).abs_lower() <= cut.prime_tail
        assert (whole.total - cut.zero_sum).abs_lower() <= cut.zero_tail


@pytest.mark.parametrize(
    "f",
    [
        named("hermite_function", n=2, a="0.75"),
        named("hermite_gaussian", n=1).shifted("2.5"),
        named("hermite_autocorrelation", n=1, a=3).shifted(-7),
        named("sech", a="0.51"),
        named("C_a", a="0.8").shifted("-4.5"),
    ],
    ids=repr,
)
def test_a_tiny_total_has_all_its_digits(f):
    total = explicit_formula(f).total
    assert_digits(total, 30)
    cut = truncation(f, 3, 60)
    with working_precision(1024):
        assert cut.zero_tail < abs(total) * 1e-30
        assert abs(total - cut.zero_sum) < abs(total) * 1e-29


def test_a_tiny_prime_term_has_all_its_digits():
    for f in (named("hermite_function", n=0, a=200), named("E_a", a=3000), named("sech", a=3000)):
        prime = explicit_formula(f).prime
        assert_digits(prime, 30)
        with working_precision(256):
            log = arb(2).log()
            assert abs(prime / (2 * log / arb(2).sqrt() * f(log, 256)) - 1) < 1e-29


def test_many_digits():
    f = named("K_a", a=2) + named("raised_cosine_mode", n=1, L=2) + named("sech", a=2)
    result = explicit_formula(f, 150)
    for name in TERMS:
        assert_digits(getattr(result, name), 150)
    assert_same(result.total, explicit_formula(f).total, "1e-30")


@pytest.mark.parametrize(
    "f",
    [
        named("hermite_function", n=3, a="0.01"),
        named("regularised_laguerre_odd", n=2, a=1),
        named("E_a", a=1).shifted(1) - named("E_a", a=1).shifted(-1),
        named("sharp_mode", n=1, L=2) - named("sharp_mode", n=-1, L=2),
        0 * named("sech", a=1),
    ],
    ids=repr,
)
def test_an_odd_function_ends_as_balls_around_zero(f):
    result = explicit_formula(f)
    for name in TERMS:
        ball = getattr(result, name)
        assert ball.contains(0) and ball.rad() <= 1e-80


def test_sums_and_multiples():
    f, g = named("laguerre", n=1, a=2), named("sharp_mode", n=1, cutoff=9).shifted("0.25")
    one, other = explicit_formula(f), explicit_formula(g)
    both = explicit_formula(sum([numpy.float64(0.5) * f, -g * 2j, f / "1/3"]))
    assert isinstance(other.total, acb) and not other.total.imag.contains(0)
    with working_precision(256):
        for name in TERMS:
            expected = 3.5 * getattr(one, name) - 2j * getattr(other, name)
            assert_same(getattr(both, name), expected, "1e-29")


@pytest.mark.parametrize(
    ("moved", "same"),
    [
        (named("E_a", a=3).dilated(2), named("E_a", a="1.5")),
        (named("C_a", a=1).dilated("-1/2"), named("C_a", a=2)),
        (named("sharp_mode", n=2, cutoff=7).dilated(2) / 2, named("sharp_mode", n=2, cutoff=49)),
        (named("hermite_gaussian", n=0).dilated("0.5"), named("hermite_autocorrelation", n=0, a=4)),
    ],
    ids=repr,
)
def test_dilations(moved, same):
    assert_same(explicit_formula(moved).total, explicit_formula(same).total, "1e-30")


@pytest.mark.parametrize(
    "f",
    [
        named("sharp_mode", n=-7, cutoff=3**9),
        named("R_entry", m=1, n=-1, L="4.9"),
        named("R_entry", m=0, n=-1, L=6).dilated("-2/3"),
        named("Q_entry", m=-20, n=3, L=8),
        named("bspline", r=2, delta=8),
        named("bspline", r=9, delta="2.2"),
        named("spline_windowed_mode", n=3, k=3, L=9).shifted("0.5"),
    ],
    ids=repr,
)
def test_the_moments_agree_with_the_direct_sum(f, monkeypatch):
    by_moments = explicit_formula(f).prime
    monkeypatch.setattr(piecewise, "_KERNEL_FROM", 10**9)
    assert_same(by_moments, explicit_formula(f).prime, "1e-28")


@pytest.mark.parametrize(
    "f",
    [
        named("E_a", a=1).shifted(13),
        named("C_a", a=40).shifted(-9),
    ],
    ids=repr,
)
def test_a_far_shift_against_the_zeros(f):
    total, cut = explicit_formula(f, 3).total, truncation(f, 3, 400, digits=10)
    with working_precision(256):
        assert (total - cut.zero_sum).abs_lower() < cut.zero_tail
        assert abs(total - cut.zero_sum) < abs(total) / 1000


@pytest.mark.parametrize("a", [2, 30])
def test_the_ways_to_a_hyperbolic_prime_term_agree(a, monkeypatch):
    f = named("C_a", a=a).shifted("-2.5")
    by_series = explicit_formula(f, 3).prime
    monkeypatch.setattr(hyperbolic, "_FARTHEST_EXPANDED", 0)
    assert_same(by_series, explicit_formula(f, 3).prime, "1e-10")


def test_a_long_window():
    f = named("spline_windowed_mode", n=2, k=4, L=17)
    total, cut = explicit_formula(f).total, truncation(f, 3, 200)
    with working_precision(256):
        assert abs(total - cut.zero_sum) < cut.zero_tail < abs(total) / 100


def test_global_settings_are_neither_used_nor_changed():
    f = named("laguerre", n=12, a=1)
    expected = explicit_formula(f).total
    before = ctx.prec, ctx.cap
    try:
        ctx.prec, ctx.cap = 10, 2
        with mpmath.workprec(7):
            total = explicit_formula(f).total
        assert (ctx.prec, ctx.cap) == (10, 2)
    finally:
        ctx.prec, ctx.cap = before
    assert total.mid() == expected.mid() and total.rad() == expected.rad()


def test_too_deep_a_cancellation_is_refused():
    with pytest.raises(UndecidedError, match="the terms cancel"):
        explicit_formula(named("hermite_function", n=0, a="0.05"))


def test_a_rough_factor_limits_the_digits():
    f = named("E_a", a=2) * arb("1 +/- 1e-15")
    assert_digits(explicit_formula(f, 8).total, 8)
    with pytest.raises(UndecidedError, match=r"only \d+ of 30 digits can be had"):
        explicit_formula(f)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: named("E_a", a="0.5"), ValueError, "outside Weil's class"),
        (lambda: named("laguerre", n=1, a="0.2"), ValueError, "outside Weil's class"),
        (lambda: named("sech", a=1).dilated(2), ValueError, "outside Weil's class"),
        (lambda: named("cosh", a=1), ValueError, "family must be one of"),
        (lambda: named("sech"), TypeError, "takes a, and was given nothing"),
        (lambda: named("sech", a=1, n=2), TypeError, "takes a"),
        (lambda: named("sech", a="nan"), ValueError, "finite"),
        (lambda: named("sech", a=-1), ValueError, "a must be from"),
        (lambda: named("laguerre", n=-1, a=1), ValueError, "n must be from"),
        (lambda: named("laguerre", n=1.5, a=1), TypeError, "integer"),
        (lambda: named("sharp_mode", n=1, L=2, cutoff=3), TypeError, "exactly one"),
        (lambda: named("R_entry", m=0, n=0, L=23), ValueError, "support"),
        (lambda: named("sech", a=1).dilated(0), ValueError, "dilations"),
        (lambda: named("sech", a=1).shifted(40).shifted(40), ValueError, "shifts"),
        (lambda: named("sech", a=1) / 0, ValueError, "divisor"),
        (lambda: named("sech", a=1) + 1, TypeError, "unsupported"),
        (lambda: named("sech", a=1).transform(1j), ValueError, "Im z"),
        (lambda: named("K_a", a=1).autocorrelation(), ValueError, "no closed form"),
        (lambda: explicit_formula(abs), TypeError, "families.named"),
        (lambda: explicit_formula(named("sech", a=1), 0), ValueError, "digits"),
        (lambda: explicit_formula(named("sech", a=1), form="both"), ValueError, "form"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
