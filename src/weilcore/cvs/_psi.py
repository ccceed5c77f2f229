"""The three terms of ψ at any real x, where Q_mn = (ψ(m) − ψ(n))/(m − n) and Q_nn = ψ′(n).

ψ(x) is Weil's functional of sin(2πx(1 − |y|/L)) on [−L, L], divided by 2π. The matrix itself
comes from the kernel and not from here. A function with no `dps` works at mpmath's precision.
"""

import math
from collections.abc import Callable
from typing import Any

from flint import acb, arb, fmpz

from .._base import arguments, limits
from .._base.precision import working_precision
from .._interop.multiprecision import as_mpf
from . import _transforms
from ._numbers import GUARD, binary, bits, mpmath_bits, positive, rounded

_ROW_OVERHEAD = 600  # bytes: a tuple, two integers and two mpf


def prime_powers_up_to(c: int) -> tuple[list[tuple[int, Any, Any]], list[int]]:
    """The triples (q, log q, Λ(q)/√q) for the prime powers q ≤ c, ascending, and the primes.

    >>> rows, primes = prime_powers_up_to(9)
    >>> [q for q, _, _ in rows], primes
    ([2, 3, 4, 5, 7, 8, 9], [2, 3, 5, 7])
    """
    c, prec = arguments.integer(c, "c", 2, limits.MAX_CUTOFF), mpmath_bits()
    size = 1.3 * c / math.log(c) * (_ROW_OVERHEAD + prec / 4)
    limits.require_bytes(size, f"a list of the prime powers up to {c}")
    primes, rows = [p for p in range(2, c + 1) if fmpz(p).is_prime()], []
    with working_precision(prec + GUARD):
        for p in primes:
            q, weight = p, arb(p).log()
            while q <= c:
                rows.append((q, as_mpf(arb(q).log(), prec), as_mpf(weight / arb(q).sqrt(), prec)))
                q *= p
    return sorted(rows), primes


def _term(formula: Callable[[arb, arb], arb], x: Any, L: Any, prec: int) -> Any:
    point, length = binary(x, "x", prec + GUARD), positive(L, "L", prec + GUARD)
    return rounded(lambda: formula(point, length), prec)


def _prime_term(wave: Callable[[arb, arb], arb], x: Any, L: Any, prime_data: Any) -> Any:
    """−Σ weight·wave(x, 1 − log q/L)."""
    prec = mpmath_bits()
    rows = [
        (binary(log, "log q", prec + GUARD), binary(weight, "a weight", prec + GUARD))
        for _, log, weight in prime_data
    ]
    return _term(lambda x, L: -sum((w * wave(x, 1 - y / L) for y, w in rows), arb(0)), x, L, prec)


def psi_prime(x: Any, L: Any, prime_data: list[Any]) -> Any:
    """The primes' term of ψ(x), from the triples of `prime_powers_up_to`.

    >>> round(float(psi_prime(1, 1, prime_powers_up_to(2)[0])), 6)
    -0.146164
    """
    return _prime_term(lambda x, t: (2 * x * t).sin_pi() / arb.pi(), x, L, prime_data)


def psi_prime_deriv(x: Any, L: Any, prime_data: list[Any]) -> Any:
    """The derivative of `psi_prime` in x.

    >>> round(float(psi_prime_deriv(0, 1, prime_powers_up_to(2)[0])), 6)
    -0.300795
    """
    return _prime_term(lambda x, t: 2 * t * (2 * x * t).cos_pi(), x, L, prime_data)


def _pole_term(transform: Callable[[acb, arb, arb], acb], x: Any, L: Any) -> Any:
    def formula(x: arb, L: arb) -> arb:
        return (transform(acb(0, 0.5), x, L) + transform(acb(0, -0.5), x, L)).real / arb.pi()

    return _term(formula, x, L, mpmath_bits())


def psi_pole(x: Any, L: Any) -> Any:
    """The pole's term of ψ(x): ∫ 2·cosh(y/2)·sin(2πx(1 − y/L)) dy/π over [0, L].

    >>> float(psi_pole(0, 1))
    0.0
    """
    return _pole_term(_transforms.sine, x, L)


def psi_pole_deriv(x: Any, L: Any) -> Any:
    """The derivative of `psi_pole` in x.

    >>> round(float(psi_pole_deriv(0, 1)), 6)
    2.042015
    """
    return _pole_term(_transforms.sine_derivative, x, L)


def _gamma_factor(z: acb) -> acb:
    return z.digamma() - arb.pi().log()


def h_plus(tau: Any, dps: int) -> Any:
    """Re Γ′/Γ(1/4 + iτ/2) − log π, to `dps` digits.

    >>> round(float(h_plus(0, 15)), 6)
    -5.372183
    """
    prec = bits(dps, 1)
    height = binary(tau, "tau", prec + GUARD)
    return rounded(lambda: _gamma_factor(acb(0.25, height / 2)).real, prec)


def _beyond_window(z: acb, L: arb, order: int) -> acb:
    """e^(−L/2)·Σ e^(−2kL)/(z + k)^order over k ≥ 0: the part y > L of Gauss's integral for Γ′/Γ."""
    return (-L / 2).exp() * acb((-2 * L).exp()).lerch_phi(order, z)


def psi_arch(x: Any, L: Any, T: int, dps: int) -> Any:
    """The archimedean term of ψ(x): ∫ h_plus(τ)·Re S_hat_x(τ, x, L) dτ/2π², to `dps` digits.

    The integral is over the whole line, in closed form, so T has no effect.

    >>> float(psi_arch(0, 1, 400, 15))
    0.0
    """

    def formula(x: arb, L: arb) -> arb:
        z, phase = acb(0.25, arb.pi() * x / L), acb(2 * x).exp_pi_i()
        return (phase * _gamma_factor(z) + _beyond_window(z, L, 1)).imag / (2 * arb.pi())

    positive(T, "T", GUARD)
    return _term(formula, x, L, bits(dps, 1))


def psi_arch_deriv(x: Any, L: Any, T: int, dps: int) -> Any:
    """The derivative of `psi_arch` in x.

    >>> bool(psi_arch_deriv(0, 1, 400, 15) < 0)
    True
    """

    def formula(x: arb, L: arb) -> arb:
        z, phase = acb(0.25, arb.pi() * x / L), acb(2 * x).exp_pi_i()
        slope = phase * acb(2).zeta(z) - _beyond_window(z, L, 2)
        return (phase * _gamma_factor(z) + slope / (2 * L)).real

    positive(T, "T", GUARD)
    return _term(formula, x, L, bits(dps, 1))
