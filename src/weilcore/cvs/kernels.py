"""The Fourier integrals over [0, L] of connes-cvs, as mpc numbers at mpmath's precision."""

from collections.abc import Callable
from typing import Any

from flint import acb

from . import _transforms
from ._numbers import GUARD, binary, mpmath_bits, positive, rounded

__all__ = ["S_hat_x", "dS_hat_x_dx", "stable_A", "stable_B"]


def _value(transform: Callable[..., acb], L: Any, **reals: Any) -> Any:
    prec = mpmath_bits()
    given = [binary(value, name, prec + GUARD) for name, value in reals.items()]
    length = positive(L, "L", prec + GUARD)
    return rounded(lambda: transform(*given, length), prec)


def stable_A(beta: Any, L: Any) -> Any:
    """∫ exp(iβy) dy over [0, L].

    >>> complex(stable_A(0, 3))
    (3+0j)
    """
    return _value(_transforms.flat, L, beta=beta)


def stable_B(beta: Any, L: Any) -> Any:
    """∫ (1 − y/L)·exp(iβy) dy over [0, L].

    >>> complex(stable_B(0, 3))
    (1.5+0j)
    """
    return _value(_transforms.ramp, L, beta=beta)


def S_hat_x(tau: Any, x: Any, L: Any) -> Any:
    """∫ sin(2πx(1 − y/L))·exp(−iτy) dy over [0, L].

    >>> complex(S_hat_x(0, 1, 3))
    0j
    """
    return _value(_transforms.sine, L, tau=tau, x=x)


def dS_hat_x_dx(tau: Any, x: Any, L: Any) -> Any:
    """The derivative of `S_hat_x` in x.

    >>> round(float(dS_hat_x_dx(0, 0, 1).real), 6)
    3.141593
    """
    return _value(_transforms.sine_derivative, L, tau=tau, x=x)
