"""The zero side, its bounds, and the figure of both sides."""

from fractions import Fraction

import pytest
from families.explicit_cases import assert_same, mp, paper_value
from flint import acb, arb

from weilcore import explicit_formula
from weilcore._arithmetic.zeta import zeta_ordinates
from weilcore._base.precision import working_precision
from weilcore.families import named, truncation
from weilcore.families._numerics.direct_sums import mangoldt_terms
from weilcore.families._numerics.jump_tail import jump_tail
from weilcore.families._numerics.points import Point
from weilcore.plots._convergence import convergence

ORDINATES = zeta_ordinates(270, 80, 1)  # all those below 500, and one more


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("regularised_laguerre", {"n": 2, "a": "1.5"}),
        ("hermite_function", {"n": 2, "a": "1.5"}),
        ("K_a", {"a": "2"}),
        ("C_a", {"a": "1.5"}),
        ("raised_cosine_mode", {"n": 1, "L": "2"}),
        ("bspline", {"r": 4, "delta": "1"}),
    ],
)
def test_the_norms_bound_their_definitions(family, parameters):
    cut = truncation(named(family, **parameters), 20, 20)
    step, grid = Fraction(1, 40), range(-601, 602)
    values = {k: paper_value(family, k * step + step / 3, **parameters) for k in grid}
    h, rate, M_b, J_2 = float(step), float(cut.b) + 0.5, 0, 0
    for k in grid[1:-1]:
        before, here, after = values[k - 1], values[k], values[k + 1]
        x = abs(k * h + h / 3)
        M_b = max(M_b, mp.exp(rate * x) * abs(here))
        slopes = abs(after - before) / (2 * h) + abs(after - 2 * here + before) / h**2
        J_2 += h * mp.exp(x / 2) * (abs(here) + slopes)
    assert M_b < float(cut.M_b) < 1000 * M_b
    assert J_2 < float(cut.J_2) < 1000 * J_2


@pytest.mark.parametrize("x", [Fraction(11, 10), 2, 13, Fraction(13001, 1000), 100])
def test_the_tail_of_a_jump_against_von_mangoldts_formula(x):
    with working_precision(80):
        ball = arb(x.numerator) / x.denominator
        jump = Point.log(x) if isinstance(x, int) else Point(Fraction(float(ball.log())))
        psi = sum(w * (log / 2).exp() for log, w in mangoldt_terms(2, int(x)))
        if isinstance(x, int):
            psi -= sum(w * (log / 2).exp() for log, w in mangoldt_terms(x, x)) / 2
        # Σ x^ρ/ρ over |γ| ≥ T, which differs from √x Σ x^z/z by a sum of x^ρ/(2ρz).
        tail = ball - psi - (2 * arb.pi()).log() - (1 - ball**-2).log() / 2
        for gamma in ORDINATES:
            bound = jump_tail(jump, gamma)
            assert abs(tail) / ball.sqrt() + 0.03 < bound or gamma > 100
            assert abs(tail) / ball.sqrt() < bound
            rho = acb(0.5, gamma)
            tail -= 2 * (ball**rho / rho).real
        assert jump_tail(jump, arb(10**9)) < 1e-3


@pytest.mark.parametrize(
    ("f", "slack"),
    [
        (named("laguerre", n=0, a=1), 3),
        (named("laguerre", n=40, a="0.501"), 3),
        (named("E_a", a=2), 3),
        (named("E_a", a="0.5000001"), 3),
        (named("sharp_autocorrelation", n=1, cutoff=7), 10),
        (named("bspline", r=6, delta="0.5"), 20),
        (named("sharp_mode", n=0, cutoff=10), 3000),
    ],
    ids=repr,
)
def test_the_zero_tail_is_not_far_above_the_truth(f, slack):
    cut = truncation(f, 3, 500, zeros=ORDINATES)
    with working_precision(128):
        error = abs(explicit_formula(f).total - cut.zero_sum)
        assert error < cut.zero_tail < slack * error


def test_compact_support_sharpens_the_theorem():
    cut = truncation(named("Q_entry", m=0, n=1, cutoff=13), 13, 500, zeros=ORDINATES)
    assert cut.zero_count == 269 and cut.prime_tail.is_zero()
    assert abs(cut.discrepancy) < cut.bound < 1e-9 < 0.1 < cut.theorem_bound


def test_the_theorem_does_not_cover_jumps_or_corners():
    for f in (named("laguerre", n=1, a=1), named("g_a", a=1), named("sharp_mode", n=1, L=2)):
        cut = truncation(f, 10, 20)
        assert cut.theorem_bound is None and cut.J_2 is None and cut.bound.is_finite()


def test_the_last_prime_power_counts_half_at_a_jump():
    f = named("sharp_mode", n=0, cutoff=8)
    with working_precision(128):
        last = truncation(f, 8, 2).prime_sum - truncation(f, 7, 2).prime_sum
        assert_same(last, 1 / (3 * arb(8).sqrt()), "1e-30")


def test_given_zeros_are_used_and_counted():
    f = named("E_a", a=2)
    rough = truncation(f, 10, 22, zeros=["14.1347251", 21.022039639, 25.01]).zero_sum
    assert rough.contains(truncation(f, 10, 22).zero_sum) and 1e-12 < rough.rad() < 1e-7
    assert not rough.overlaps(truncation(f, 10, 22, zeros=["14.1347351", "21.02203964"]).zero_sum)
    for zeros in (ORDINATES[:1], ORDINATES[1:], [-14, 21], [14, 15, 21]):
        with pytest.raises(ValueError, match="the 2 positive ordinates"):
            truncation(f, 10, 22, zeros=zeros)


@pytest.mark.parametrize(("T", "T1"), [(2, 20), (10, 1), (10, 10**9), (10**30, 20)])
def test_bad_cutoffs(T, T1):
    with pytest.raises(ValueError):
        truncation(named("E_a", a=2), T, T1)


def test_the_figure_keeps_each_error_under_its_bound():
    figure = convergence(named("K_a", a=2), 500, 60)
    for axes in figure.axes:
        errors, bounds = (line.get_ydata() for line in axes.lines)
        assert errors[-1] < errors[0] - 2
        assert errors[0] < bounds[0] and errors[-1] < bounds[-1]
