"""a_n and b_n, against Arb's own special functions and the paper's expansions."""

from fractions import Fraction

import pytest
from flint import acb, arb, ctx
from hypothesis import example, given
from hypothesis import strategies as st
from support import assert_digits, assert_overlap, cell_name, identical, length_of, reference

import weilcore
from weilcore._arithmetic import sequences
from weilcore._base.length import Length
from weilcore._spectra.source import primes_of_cell

lengths = st.fractions("1/100", 9, max_denominator=100)


def lerch(r, s, z):
    """Term by term, for r ≤ 1/e: the terms from k on then add up to less than 2·r^k."""
    total, power, k = acb(0), arb(1), 0
    while power > arb((1, -ctx.prec)):
        total, power, k = total + power / (z + k) ** s, power * r, k + 1
    return total + acb(arb(0, 2 * power), arb(0, 2 * power))


@pytest.mark.parametrize("row", reference("spectra"), ids=cell_name)
def test_the_reference_entries(row):
    matrix = weilcore.weil_matrix(row["N"], **length_of(row), prec=200)
    found = [*matrix.a[:2], matrix.b[1], matrix.a[-1], matrix.b[-1]]
    expected = [*row["a_first"], *row["b_first"], row["a_last"], row["b_last"]]
    for ball, value in zip(found, expected, strict=True):
        assert_digits(ball, value, 35)


@given(st.integers(1, 300), st.fractions("1/2", 44, max_denominator=10), st.integers(2, 1200))
@example(500, Fraction(9, 2), 1800)  # Stirling's polynomial cancels most where Im z is near Re z
def test_archimedean_terms_against_digamma_and_lerch(N, L, prec):
    length = Length(L=L)
    diagonal, odd = sequences.archimedean_terms(N, length, prec, 2)
    with ctx.workprec(prec + prec // 4 + 64):  # polygamma loses bits
        L = length.ball()
        decay, r = (-L / 2).exp(), (-2 * L).exp()
        for n in {0, 1, N // 2, N}:
            z = acb(0.25, arb.pi() * n / L)
            psi = z.digamma()
            even = -L / 2 * (psi + arb(2).log()) + (decay * lerch(r, 2, z) - z.polygamma(1)) / 4
            assert_overlap(diagonal[n], even.real, prec - 12)
            assert_overlap(odd[n], (psi + decay * lerch(r, 1, z)).imag / 2, prec - 12)


@given(st.integers(1, 30), lengths, st.integers(2, 400))
def test_the_plain_form_agrees_with_the_compensated_one(N, L, prec):
    length = Length(L=L)
    arguments = primes_of_cell(N, length, prec, 1), N, length, prec, 1
    (a, b), (plain_a, plain_b) = sequences.compensated(*arguments), sequences.plain(*arguments)
    for x, y in zip(a + b, plain_a + plain_b, strict=True):
        assert_overlap(x, y, prec - 14)


@given(st.integers(1, 60), st.fractions("1/100", 13, max_denominator=100), st.integers(2, 300))
def test_a_coarse_ball_is_tight_and_holds_the_fine_midpoint(N, L, prec):
    coarse, fine = (weilcore.weil_matrix(N, L, prec=bits) for bits in (prec, 2 * prec + 100))
    for ball, inner in zip(coarse.a + coarse.b, fine.a + fine.b, strict=True):
        assert ball.is_finite() and ball.contains(inner.mid())
        assert ball.rad() < (1 + inner.abs_upper()) * arb((1, 3 - prec))


def test_threads_do_not_change_a_bit():
    one, many = (weilcore.weil_matrix(150, cutoff=50, prec=900, threads=n) for n in (1, 5))
    assert identical(one.a + one.b, many.a + many.b)


def test_the_expansions_have_the_remainders_of_the_paper():
    L = Fraction(33, 10)
    matrix, (a, b) = weilcore.weil_matrix(1000, L), weilcore.large_frequency(1000, L)
    with ctx.workprec(256):
        assert 0.9e4 < (matrix.a[100] - a[100]) / (matrix.a[1000] - a[1000]) < 1.1e4
        assert 0.9e5 < (matrix.b[100] - b[100]) / (matrix.b[1000] - b[1000]) < 1.1e5
