"""The Galerkin matrix Q = L·S of connes-cvs, its ground state, and the ground state's roots."""

from fractions import Fraction
from typing import Any

from flint import arb

from .._arithmetic.zeta import zeta_ordinates
from .._base import arguments, limits
from .._base.balls import norm
from .._base.errors import warn
from .._base.precision import working_precision
from .._interop.multiprecision import as_mpf, empty_matrix
from . import _galerkin
from ._numbers import GUARD, bits, length_of
from ._psi import (
    h_plus,
    prime_powers_up_to,
    psi_arch,
    psi_arch_deriv,
    psi_pole,
    psi_pole_deriv,
    psi_prime,
    psi_prime_deriv,
)

__all__ = [
    "HAS_FLINT",
    "build_galerkin_matrix",
    "compute_ground_state",
    "extract_zeros",
    "h_plus",
    "prime_powers_up_to",
    "psi_arch",
    "psi_arch_deriv",
    "psi_pole",
    "psi_pole_deriv",
    "psi_prime",
    "psi_prime_deriv",
]

HAS_FLINT = True  # weilcore requires python-flint
_WINDOW = Fraction(1, 200)  # how near a root must be to a zeta ordinate to count as detecting it


def build_galerkin_matrix(
    c: Any, N: int = 100, T: int = 400, dps: int = 150, flint_bits: int | None = None
) -> Any:
    """Q = L·S for L = log c, as an mpmath matrix on −N..N with entries of `dps` digits.

    The archimedean integral is not cut: T is accepted and has no effect, and this Q is the limit
    of connes-cvs's as T grows. `flint_bits` can only raise the precision of the work.

    >>> build_galerkin_matrix(13, N=8, dps=40).rows
    17
    """
    N, prec = arguments.size(N), bits(dps)
    arguments.integer(T, "T", 1, 2**63)
    working = _galerkin.working_bits(prec, flint_bits)
    length, Q = length_of(c), empty_matrix(2 * N + 1, 2 * N + 1, prec)
    psi, derivative = _galerkin.psi_values(N, length, working, limits.cores())
    _galerkin.fill(Q, psi, derivative, prec, working)
    return Q


def compute_ground_state(Q: Any) -> tuple[Any, Any]:
    """The least eigenvalue of Q on even vectors, and its unit eigenvector as a column on −N..N.

    Both have the precision of Q's entries. A RuntimeWarning says if that leaves only noise.

    >>> least, vector = compute_ground_state(build_galerkin_matrix(13, N=8, dps=40))
    >>> f"{float(least):.5e}"
    '7.67439e-23'
    """
    state = _galerkin.approx_even_state(Q, limits.cores())
    return state.value, state.vector


def _window_length(L: Any, c: Any, prec: int) -> arb:
    if (L is None) == (c is None):
        raise ValueError("give exactly one of c and L")
    if c is not None:
        if (cutoff := arguments.exact(c, "c")) <= 1:
            raise ValueError(f"c must be above 1, not {arguments.shown(c)}")
        with working_precision(prec + GUARD):
            return arguments.rational_ball(cutoff).log()
    with working_precision(prec + GUARD):
        length = arguments.ball(L, "L")
    if not length > 0:
        raise ValueError(f"L must be positive, not {arguments.shown(L)}")
    # A short mantissa is an exact L such as 2.5. A middling one is a rounded logarithm.
    if isinstance(L, float) or 32 < length.bits() < prec - 32:
        warn("L has fewer digits than dps, and so will the zeros: pass c in its place", UserWarning)
    return length


def extract_zeros(
    eigvec: Any,
    L: Any = None,
    n_zeros: int = 10,
    dps: int = 150,
    c: Any = None,
    tol: Any = None,
    strict: bool = False,
) -> list[dict[str, Any]]:
    """For each of the first `n_zeros` zeta ordinates, the vector's root within 0.005 of it.

    Each dict has k, gamma_true, gamma_detected, error, residual, converged, failure and tolerance.
    A missing root gives a RuntimeWarning and None for its numbers, or ValueError if `strict`.
    The roots are found without the ordinates, which only pick among them.

    >>> _, vector = compute_ground_state(build_galerkin_matrix(13, N=8, dps=40))
    >>> round(float(extract_zeros(vector, c=13, n_zeros=1, dps=40)[0]["gamma_detected"]), 9)
    14.134725142
    """
    prec, strict = bits(dps), arguments.flag(strict, "strict")
    count = arguments.integer(n_zeros, "n_zeros", 1, limits.MAX_N)
    half, length = _galerkin.read_even_vector(eigvec), _window_length(L, c, prec)
    # Near a root the sum cancels to about the size of the least entry's last bit.
    working = max(prec, _galerkin.precision_of([half])) + prec + GUARD
    with working_precision(working):
        tolerance = arb((1, 11 - prec)) if tol is None else arguments.ball(tol, "tol")
        if not tolerance > 0:
            raise ValueError(f"tol must be positive, not {arguments.shown(tol)}")
        ordinates = zeta_ordinates(count, prec + GUARD, limits.cores())
        scale, length = norm(half + half[1:]), length.mid()
        half, window = [(x / scale).mid() for x in half], arguments.rational_ball(_WINDOW)
        step = 2 * arb.pi() / length
        roots = _galerkin.approx_roots(half, step, ordinates[-1] + window, working)

        def detection(ordinate: arb) -> tuple[list[arb], str | None]:
            near = [root for root in roots if abs(root - ordinate) < window]
            if not near:
                return [], f"no root was found within {float(_WINDOW)} of it"
            root = min(near, key=lambda root: abs(root - ordinate).mid())
            with working_precision(prec):
                reported = (+root).mid()
            residual = abs(_galerkin.transform(half, length, reported)).mid()
            if not residual <= tolerance:
                return [], f"the residual {residual.str(3, radius=False)} exceeds tol"
            return [root, abs(root - ordinate), residual], None

        detections = list(map(detection, ordinates))

    results = []
    for k, (ordinate, (found, failure)) in enumerate(zip(ordinates, detections, strict=True), 1):
        if failure is not None:
            message = f"extract_zeros did not converge for zeta zero {k}: {failure}"
            if strict:
                raise ValueError(message)
            warn(message)
        root, error, residual = [as_mpf(x, prec) for x in found] or [None] * 3
        results.append(
            {
                "k": k,
                "gamma_true": as_mpf(ordinate, prec),
                "gamma_detected": root,
                "error": error,
                "residual": residual,
                "converged": failure is None,
                "failure": failure,
                "tolerance": as_mpf(tolerance, prec),
            }
        )
    return results
