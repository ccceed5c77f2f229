"""Functions given by their pieces."""

import math
import re

import pytest
from families.explicit_cases import TERMS, assert_digits, assert_same
from flint import acb, arb

import weilcore
from weilcore import HypothesisError, UndecidedError, explicit_formula
from weilcore._base.length import Length
from weilcore._base.precision import working_precision
from weilcore.families import custom, named, truncation


def even(f, end, **facts):
    start = None if end is None else f"-{end}"
    return custom([(start, 0, lambda x, _: f(-x)), (0, end, lambda x, _: f(x))], **facts)


def whole_line(f, **facts):
    return custom([(None, math.inf, lambda x, _: f(x))], **facts)


def gaussian(x):
    return (-x * x).exp()


@pytest.mark.parametrize(
    ("end", "window"), [("3.3", {"L": "3.3"}), ("log(13)", {"cutoff": 13}), ("15", {"L": 15})]
)
@pytest.mark.parametrize("n", [0, 3])
def test_the_kernels_of_the_weil_matrix(end, window, n):
    length = Length.parse(window.get("L"), window.get("cutoff"))

    def kernel_a(x):
        L = length.ball()
        return (L - x) * (n * length.step() * x).cos() / (L * L)

    def kernel_b(x):
        return -(n * length.step() * x).sin() / (2 * arb.pi() * length.ball())

    matrix = weilcore.weil_matrix(3, **window)
    assert_same(explicit_formula(even(kernel_a, end)).total, matrix.a[n], "1e-30")
    assert_same(explicit_formula(even(kernel_b, end)).total, matrix.b[n], "1e-30")


@pytest.mark.parametrize(
    ("f", "same", "digits"),
    [
        (whole_line(gaussian, decay=(1, 1, 2)), named("hermite_gaussian", n=0), 30),
        (whole_line(lambda x: (12 * x).sech(), decay=(2, 12)), named("sech", a=12), 30),
        (even(lambda x: 2 * (-4 * x).exp(), None, decay=(2, 4)), named("g_a", a=4), 10),
        (
            custom([("-log(8)", "log(8)", lambda x, _: 1 / arb(8).log())]),
            named("sharp_mode", n=0, cutoff=8),
            30,
        ),
        (
            custom([(0, None, lambda x, _: 6 * (-18 * x).exp())], decay=(6, 18)),
            named("laguerre", n=0, a=18),
            30,
        ),
        (
            custom([(-2, 2, lambda x, _: x.exp_pi_i() / 2)]),
            named("sharp_mode", n=1, L=2),
            30,
        ),
    ],
)
def test_a_family_given_by_pieces(f, same, digits):
    moved = [g.dilated("-0.75").shifted("0.4") for g in (f, same)]
    for one, other in ((f, same), moved):
        result, expected = explicit_formula(one, digits), explicit_formula(other)
        for name in TERMS:
            assert_digits(getattr(result, name), digits)
            assert_same(getattr(result, name), getattr(expected, name), f"1e-{digits - 2}")
        assert_same(one.transform(2 + 0.3j), other.transform(2 + 0.3j), "1e-30")


def test_a_branch_cut_nearby():
    f = custom([(-1, 1, lambda x, analytic: (x + 2).sqrt(analytic=analytic))])
    with working_precision(128):
        log = arb(2).log()
        expected = log / arb(2).sqrt() * ((2 + log).sqrt() + (2 - log).sqrt())
    result = explicit_formula(f)
    assert isinstance(result.total, arb)
    assert_same(result.prime, expected, "1e-30")


def test_an_odd_function_ends_as_a_ball_around_zero():
    total = explicit_formula(whole_line(lambda x: x * gaussian(3 * x), decay=(1, 8, 2))).total
    assert total.contains(0) and total.rad() <= 1e-80


def test_slow_decay_says_how_many_digits_can_be_had():
    f = whole_line(lambda x: (2 * x).sech(), decay=(2, 2))
    with pytest.raises(UndecidedError, match="too slow for 30 digits") as refusal:
        explicit_formula(f)
    digits = int(re.search(r"and (\d+) can be had", str(refusal.value))[1])
    total = explicit_formula(f, digits).total
    assert_digits(total, digits)
    assert_same(total, explicit_formula(named("sech", a=2)).total, "1e-5")
    with pytest.raises(UndecidedError, match="too slow"):
        explicit_formula(f, digits + 2)


def test_the_truncation_theorem_from_stated_norms():
    # J_2 of e^(−x²) is below 10, and M_1 is e^(9/16).
    f = whole_line(gaussian, decay=(1.76, 1.5), J_2=10)
    cut, same = truncation(f, 30, 30), truncation(named("hermite_gaussian", n=0), 30, 30)
    assert_same(cut.discrepancy, same.discrepancy, "1e-30")
    with working_precision(64):
        primes = 2 * arb("1.76") * (arb(30).log() + 1) / 30
        assert cut.b == 1 and abs(cut.prime_tail - primes) < 1e-9
        assert abs(cut.discrepancy) < cut.bound < primes + 1
    assert truncation(whole_line(gaussian, decay=(1, 1, 2)), 30, 30).bound is None


@pytest.mark.parametrize("decay", [None, (81, "0.2", 2), (250, 1)])
def test_compact_support_needs_no_decay_bound(decay):
    f = custom([(-3, 3, lambda x, _: (9 - x * x) ** 2)], J_2=1500, decay=decay)
    whole, short, full = explicit_formula(f), truncation(f, 5, 20), truncation(f, 20, 20)
    assert full.prime_tail.is_zero()
    with working_precision(128):
        assert 0 < abs(whole.prime - short.prime_sum) < short.prime_tail < 2000


@pytest.mark.parametrize("failure", [KeyboardInterrupt, ZeroDivisionError])
def test_an_exception_passes_through_the_integrator(failure):
    def f(x, analytic):
        if analytic:
            raise failure
        return x.cos()

    with pytest.raises(failure):
        explicit_formula(custom([(-1, 1, f)]))


def test_a_pole_on_the_interval_gives_no_ball():
    with pytest.raises(ValueError, match=r"not holomorphic near .x. = 1.33333"):
        explicit_formula(custom([(1, 2, lambda x, _: 1 / (3 * x - 4))]), 5)


def one(x, analytic):
    return acb(1)


@pytest.mark.parametrize(
    ("pieces", "facts", "error", "words"),
    [
        ([], {}, ValueError, "empty"),
        (one, {}, TypeError, "sequence"),
        ([(0, 1)], {}, TypeError, "start, end, f"),
        ([(1, 0, one)], {}, ValueError, "start before"),
        ([(0, 2, one), (1, 3, one)], {}, ValueError, "overlap"),
        ([(0, "log(4)", one), ("log(2)", 3, one)], {}, ValueError, "overlap"),
        ([(0, 99, one)], {}, ValueError, "end of a piece"),
        ([(0, None, one)], {}, ValueError, "decay"),
        ([(0, None, one)], {"decay": (1, "0.5")}, ValueError, "outside Weil's class"),
        ([(0, None, one)], {"decay": (1, 1)}, HypothesisError, "decay bound is false"),
        ([(-1, 1, lambda x, _: x * (-abs(x)).exp())], {}, HypothesisError, "not holomorphic"),
        ([(1, 2, lambda x, _: x.real)], {}, HypothesisError, "not holomorphic"),
        ([(0, 1, one)], {"J_2": -1}, ValueError, "positive"),
        ([(0, 1, lambda x, _: 0.1)], {}, TypeError, "must return a ball"),
    ],
)
def test_bad_input(pieces, facts, error, words):
    with pytest.raises(error, match=words):
        custom(pieces, **facts)
