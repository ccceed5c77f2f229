"""Results reach mpmath with every digit, at whatever precision mpmath and flint are set."""

from fractions import Fraction

import mpmath
import pytest
from flint import acb, acb_mat, arb, arb_mat, ctx
from hypothesis import given
from hypothesis import strategies as st

import weilcore

pytestmark = pytest.mark.filterwarnings("ignore::weilcore.PrecisionWarning")


def same(number, ball):
    assert isinstance(number, mpmath.mpf)
    negative, mantissa, exponent, _ = number._mpf_
    return (-mantissa if negative else mantissa, exponent) == tuple(map(int, ball.mid().man_exp()))


def same_matrix(matrix, balls):
    assert (matrix.rows, matrix.cols) == (balls.nrows(), balls.ncols())
    return all(same(x, ball) for x, ball in zip(matrix, balls.entries(), strict=True))


@given(st.integers(-(2**3000), 2**3000), st.integers(-(2**70), 2**70))
def test_a_midpoint_is_kept_exactly(mantissa, exponent):
    ball = arb((mantissa, exponent), (1, exponent - 5))
    assert same(weilcore.to_mpmath(ball), ball)


def test_special_and_complex_values():
    up, down, nan = weilcore.to_mpmath([arb.pos_inf(), arb.neg_inf(), arb.nan()])
    assert (up, down) == (mpmath.inf, -mpmath.inf) and mpmath.isnan(nan)
    with ctx.workprec(500):
        z = acb(2, 3).sqrt()
    for number in (weilcore.to_mpmath(z), weilcore.to_mpmath(acb_mat([[z]]))[0, 0]):
        assert same(number.real, z.real) and same(number.imag, z.imag)


def test_mpmath_finds_lambda1_in_our_matrix():
    m = weilcore.weil_matrix(5, 5, prec=300)
    S = m.to_mpmath()
    assert mpmath.mp.dps == 15 and same_matrix(S, m.dense())
    with mpmath.workprec(300):
        least = min(mpmath.eigsy(S, eigvals_only=True))
        assert abs(least / weilcore.spectrum(5, 5).to_mpmath().lambda1 - 1) < 1e-30


def test_a_pencil_and_a_spectrum_keep_their_names():
    pencil, r = weilcore.weil_matrix(3, 4).pencil(), weilcore.spectrum(3, 4, digits=60)
    assert isinstance(pencil, weilcore.Pencil)
    for name in ("G", "K", "G_plus", "G_minus", "B"):
        assert same_matrix(getattr(pencil.to_mpmath(), name), getattr(pencil, name))
    converted = r.to_mpmath()
    assert all(map(same, converted.mu + converted.errors, r.mu + r.errors))
    assert same(converted.gap, r.gap) and (3, Fraction(4)) == (converted.N, converted.L)
    assert not [name for name in vars(converted) if name.startswith("_")]


def test_every_kind_of_result_converts():
    m, sums = weilcore.weil_matrix(3, 4), weilcore.prime_sums(3, 4)
    value, vector = weilcore.to_mpmath(m.ground_state())
    assert same(value, m.ground_state()[0]) and len(vector) == 7
    assert same_matrix(weilcore.to_mpmath(m.parity_blocks())[1], m.parity_blocks()[1])
    assert same_matrix(weilcore.to_mpmath([m])[0], m.dense())
    assert same(weilcore.to_mpmath(sums).sine[2], sums.sine[2])
    assert weilcore.to_mpmath(m.inertia()).positive == 7
    expansions = weilcore.large_frequency(3, 4)
    assert same(weilcore.to_mpmath(expansions)[1][3], expansions[1][3])
    assert weilcore.to_mpmath(arb_mat(0, 0)).rows == 0


def test_what_holds_no_ball_is_refused():
    with pytest.raises(TypeError, match="expected a ball"):
        weilcore.to_mpmath(object())
    loop = []
    loop.append(loop)
    with pytest.raises(ValueError, match="nested"):
        weilcore.to_mpmath(loop)
