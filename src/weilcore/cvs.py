"""The three functions of connes-cvs, with its arguments, return types and normalisation.

They return mpmath numbers, which carry no error bound: `weilcore.spectrum` is the certified
route. None of them reads or sets `mpmath.mp.dps`.
"""

from fractions import Fraction
from typing import Any

from flint import arb

from ._arithmetic.zeta import zeta_ordinates
from ._base import arguments, limits
from ._base.balls import norm
from ._base.length import Length
from ._base.precision import working_precision
from ._interop import galerkin
from ._interop.doubles import warn
from ._interop.multiprecision import as_mpf, empty_matrix
from ._solvers.blocks import entry
from ._spectra.source import arithmetic_generators

__all__ = ["build_galerkin_matrix", "compute_ground_state", "extract_zeros"]

_GUARD = 64
_LEAST_DPS = 15
_WINDOW = Fraction(1, 200)  # how near a root must be to a zeta ordinate to count as detecting it


def _bits(dps: Any) -> int:
    from mpmath.libmp import dps_to_prec

    return int(dps_to_prec(arguments.integer(dps, "dps", _LEAST_DPS, limits.MAX_DIGITS)))


def _logarithm(c: Fraction, prec: int) -> arb:
    with working_precision(prec):
        return arguments.rational_ball(c).log()


def _length(c: Any, prec: int) -> Length:
    cutoff = arguments.exact(c, "c")
    if not 2 <= cutoff <= limits.MAX_CUTOFF:
        raise ValueError(f"c must be from 2 to {limits.MAX_CUTOFF}, not {arguments.shown(c)}")
    if cutoff.denominator == 1:
        return Length(cutoff=cutoff.numerator)
    # S is continuous in L, even where a prime power enters, so a close rational L serves.
    return Length(L=arguments.exact(_logarithm(cutoff, prec + _GUARD).mid(), "log c"))


def build_galerkin_matrix(
    c: Any, N: int = 100, T: int = 400, dps: int = 150, flint_bits: int | None = None
) -> Any:
    """Q = L·S for L = log c, as an mpmath matrix on −N..N with entries of `dps` digits.

    The archimedean integral is not cut: T is accepted and has no effect, and this Q is the limit
    of connes-cvs's as T grows. `flint_bits` can only raise the precision of the work.
    """
    N, prec = arguments.size(N), _bits(dps)
    arguments.integer(T, "T", 1, 2**63)
    asked = 0 if flint_bits is None else arguments.precision(flint_bits, "flint_bits")
    working = max(prec + _GUARD, asked)
    length, Q = _length(c, working), empty_matrix(2 * N + 1, 2 * N + 1, prec)
    generators, _ = arithmetic_generators(N, length, working, limits.cores())
    with working_precision(working):
        L = length.ball()
        for m in range(N + 1):
            for n in range(-m, m + 1):
                value = as_mpf(L * entry(generators.a, generators.b, m, n), prec)
                Q[N + m, N + n] = Q[N + n, N + m] = Q[N - m, N - n] = Q[N - n, N - m] = value
    return Q


def compute_ground_state(Q: Any) -> tuple[Any, Any]:
    """The least eigenvalue of Q on even vectors, and its unit eigenvector as a column on −N..N.

    Both have the precision of Q's entries. A RuntimeWarning says if that leaves only noise.
    """
    from mpmath import mp

    rows = galerkin.read_matrix(Q)
    prec = galerkin.precision_of(rows)
    value, half, noise = galerkin.approx_even_ground(rows, prec)
    if not (value > noise or value < noise.neg(exact=True)):
        warn(
            f"the least eigenvalue is below the rounding noise of Q, {noise.str(2, radius=False)}: "
            "build Q with a larger dps"
        )
    return as_mpf(value, prec), mp.matrix([as_mpf(x, prec) for x in half[:0:-1] + half])


def _window_length(L: Any, c: Any, prec: int) -> arb:
    if (L is None) == (c is None):
        raise ValueError("give exactly one of c and L")
    if c is not None:
        if (cutoff := arguments.exact(c, "c")) <= 1:
            raise ValueError(f"c must be above 1, not {arguments.shown(c)}")
        return _logarithm(cutoff, prec + _GUARD)
    with working_precision(prec + _GUARD):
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
    """
    prec, strict = _bits(dps), arguments.flag(strict, "strict")
    count = arguments.integer(n_zeros, "n_zeros", 1, limits.MAX_N)
    half, length = galerkin.read_even_vector(eigvec), _window_length(L, c, prec)
    # Near a root the sum cancels to about the size of the least entry's last bit.
    working = max(prec, galerkin.precision_of([half])) + prec + _GUARD
    with working_precision(working):
        tolerance = arb((1, 11 - prec)) if tol is None else arguments.ball(tol, "tol")
        if not tolerance > 0:
            raise ValueError(f"tol must be positive, not {arguments.shown(tol)}")
        ordinates = zeta_ordinates(count, prec + _GUARD, limits.cores())
        scale, length = norm(half + half[1:]), length.mid()
        half, window = [(x / scale).mid() for x in half], arguments.rational_ball(_WINDOW)
        step = 2 * arb.pi() / length
        roots = galerkin.approx_roots(half, step, ordinates[-1] + window, working)

        def detection(ordinate: arb) -> tuple[list[arb], str | None]:
            near = [root for root in roots if abs(root - ordinate) < window]
            if not near:
                return [], f"no root was found within {float(_WINDOW)} of it"
            root = min(near, key=lambda root: abs(root - ordinate).mid())
            with working_precision(prec):
                reported = (+root).mid()
            residual = abs(galerkin.transform(half, length, reported)).mid()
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
