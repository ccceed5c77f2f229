"""A cutoff is any exact real that L could stand for."""

import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
from flint import arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st
from support import assert_digits

import weilcore
from weilcore._base.length import Length

CUTOFFS = st.fractions(Fraction(102, 100), 10**6, max_denominator=1000)


def near_log(cutoff):
    with mpmath.workdps(120):
        return mpmath.nstr(mpmath.log(mpmath.mpf(cutoff.numerator) / cutoff.denominator), 110)


def test_between_two_integers():
    found = weilcore.spectrum(8, cutoff="12.5")
    assert_digits(found.lambda1, "3.6219421270644163320e-23", 19)
    assert (found.cutoff, found.L, found.prime_powers) == (Fraction(25, 2), None, 8)
    assert "cutoff = 12.5" in str(found)
    assert pickle.loads(pickle.dumps(found)).cutoff == Fraction(25, 2)


@pytest.mark.parametrize(
    "spelling",
    [13.0, "13", "1.3e1", "26/2", Fraction(13), Decimal("13.00"), numpy.float32(13), fmpq(13)],
)
def test_an_integer_comes_back_as_an_int(spelling):
    cutoff = weilcore.weil_matrix(1, cutoff=spelling, prec=32).cutoff
    assert cutoff == 13 and type(cutoff) is int


@pytest.mark.parametrize("cutoff", ["1.0101", "3/2", "1.999", "2.001", "40/3", "1000.5"])
def test_the_matrix_is_that_of_the_logarithm(cutoff):
    ours = weilcore.weil_matrix(5, cutoff=cutoff, prec=200)
    other = weilcore.weil_matrix(5, near_log(Fraction(cutoff)), prec=300)
    for ball, narrow in zip(ours.a + ours.b, other.a + other.b, strict=True):
        assert ball.overlaps(narrow) and ball.rad() < 2.0**-195 * max(1, abs(float(ball)))


@pytest.mark.parametrize(
    ("cutoff", "count"),
    [(1.5, 0), (13 - Fraction(1, 10**99), 8), (13, 9), (13 + Fraction(1, 10**99), 9)],
)
def test_a_prime_power_counts_from_its_own_value(cutoff, count):
    assert weilcore.prime_sums(1, cutoff=cutoff, prec=32).count == count


@given(CUTOFFS, st.fractions(Fraction(1, 4), 3, max_denominator=6))
def test_the_last_integer_is_exact(cutoff, multiple):
    last = Length.parse(None, cutoff).last_integer(multiple)
    r, s = multiple.as_integer_ratio()
    assert last**s <= cutoff**r < (last + 1) ** s


@given(CUTOFFS)
def test_the_length_is_narrow_and_its_name_is_exact(cutoff):
    length = Length.parse(None, cutoff)
    with ctx.workprec(80):
        ball = length.ball()
    with ctx.workprec(300):
        assert ball.contains(arb(near_log(cutoff))) and ball.rel_accuracy_bits() >= 76
    assert float(length) == pytest.approx(float(ball), rel=1e-15)
    assert Length.parse(None, **length.keyword()) == length == pickle.loads(pickle.dumps(length))


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        ("1.010050167084168057542165457", "1.010050167084168057542165456"),  # e^0.01
        ("12851600114359308275.80", "12851600114359308275.81"),  # e^44
    ],
)
def test_the_range_is_that_of_L(inside, outside):
    assert Length.parse(None, inside).cutoff == Fraction(inside)
    with pytest.raises(ValueError, match="cutoff must be from"):
        Length.parse(None, outside)


@pytest.mark.parametrize("bad", [0, -13, 1, "1e999999", "nan", float("inf"), "x", "1/0", True, 2j])
def test_what_is_no_cutoff_is_refused(bad):
    with pytest.raises((TypeError, ValueError), match="cutoff"):
        weilcore.spectrum(2, cutoff=bad)


@pytest.mark.parametrize("cutoff", [Fraction(25, 2), 10**4340, 10**400 + Fraction(1, 3)], ids="abc")
def test_the_zero_side_takes_its_longer_windows(cutoff):
    ours = weilcore.zero_side_matrix([14, 21], cutoff=cutoff, prec=128)
    other = weilcore.zero_side_matrix([14, 21], near_log(Fraction(cutoff)), prec=200)
    assert all(x.overlaps(y) and x.rad() < 1e-25 for x, y in zip(ours.a, other.a, strict=True))
    assert pickle.loads(pickle.dumps(ours)).cutoff == cutoff and "cutoff = " in repr(ours)
    with pytest.raises(ValueError, match="cutoff must be from"):
        weilcore.zero_side_matrix([14, 21], cutoff="1e4343")


@pytest.mark.parametrize("cutoff", ["1.5", "12.5"])
def test_the_protocol(cutoff):
    report = weilcore.verify(3, cutoff=cutoff)
    assert report.passed and f"T = {cutoff}," in str(report)
    assert report.as_json()["cutoff"] == cutoff and arb(report.as_json()["T"]) == float(cutoff)
