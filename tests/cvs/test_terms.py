"""The terms of ψ and the Fourier integrals, against the kernel's matrix and quadrature."""

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weilcore.cvs import kernels
from weilcore.cvs import operator as op


@settings(max_examples=8, deadline=None)
@given(st.integers(2, 200), st.integers(1, 6))
def test_the_terms_add_up_to_the_matrix(c, n):
    Q = op.build_galerkin_matrix(c, n, dps=30)
    with mpmath.workdps(30):
        L, (data, _) = mpmath.log(c), op.prime_powers_up_to(c)
        psi = op.psi_prime(n, L, data) + op.psi_pole(n, L) + op.psi_arch(n, L, 1, 30)
        slope = (
            op.psi_prime_deriv(n, L, data)
            + op.psi_pole_deriv(n, L)
            + op.psi_arch_deriv(n, L, 1, 30)
        )
        assert abs(psi / n - Q[2 * n, n]) < 1e-27 and abs(slope - Q[0, 0]) < 1e-27


def test_the_archimedean_term_between_integers():
    with mpmath.workdps(25):
        x, L, pi = mpmath.mpf("1.3"), 2, mpmath.pi
        edge = mpmath.sin(2 * pi * x)

        def integrand(y):
            f = mpmath.sin(2 * pi * x * (1 - y / L))
            return (edge * mpmath.exp(-2 * y) - f * mpmath.exp(-y / 2)) / -mpmath.expm1(-2 * y)

        constant = mpmath.euler + mpmath.log(pi * -mpmath.expm1(-2 * L))
        expected = (
            2 * mpmath.quad(integrand, [0, L], method="gauss-legendre") - edge * constant
        ) / (2 * pi)
        assert abs(op.psi_arch(x, L, 1, 25) - expected) < 1e-20
        h = mpmath.ldexp(1, -30)
        slope = (op.psi_arch(x + h, L, 1, 25) - op.psi_arch(x - h, L, 1, 25)) / (2 * h)
        assert abs(op.psi_arch_deriv(x, L, 1, 25) - slope) < 1e-14


@pytest.mark.parametrize("t", [0, 1e-40, -2.5])
def test_the_kernels_are_their_integrals(t):
    with mpmath.workdps(25):
        turn = 2 * mpmath.pi
        for value, weight in [
            (kernels.stable_A(t, 2), lambda u: 1),
            (kernels.stable_B(t, 2), lambda u: u),
            (kernels.S_hat_x(-t, 0.75, 2), lambda u: mpmath.sin(0.75 * turn * u)),
            (kernels.dS_hat_x_dx(-t, 0.75, 2), lambda u: turn * u * mpmath.cos(0.75 * turn * u)),
        ]:
            expected = mpmath.quad(lambda y, w=weight: w(1 - y / 2) * mpmath.expj(t * y), [0, 2])
            assert abs(value - expected) < 1e-23


def test_a_tiny_frequency_loses_no_digit():
    assert abs(kernels.stable_B(1e-40, 3).imag / 1.5e-40 - 1) < 1e-15


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: kernels.stable_A(float("nan"), 1), "beta must be finite"),
        (lambda: kernels.S_hat_x(1, 1, 0), "L must be positive"),
        (lambda: op.prime_powers_up_to(1), "c must be from 2"),
        (lambda: op.prime_powers_up_to(10**18), "memory"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
