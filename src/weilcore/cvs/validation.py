"""A certified residual bound for an approximate eigenpair of a finite symmetric matrix."""

import math
from typing import Any

import flint
from flint import arb

from .._base.balls import dot, norm
from .._base.precision import working_precision
from .._interop.multiprecision import as_mpf
from . import _galerkin, _records
from ._numbers import binary, bits, mpmath_bits

__all__ = ["arb_eigenpair_residual_bound"]

_SHOWN_DIGITS = 25
_CENTRE_DIGITS = 50


def _decimal_above(bound: arb) -> str:
    """A decimal of 25 digits that is at least the exact `bound` ≥ 0."""
    if bound.is_zero():
        return "0"
    with working_precision(256):
        shift = math.floor(float(bound.log() / arb(10).log())) - _SHOWN_DIGITS
        while True:
            digits = str((bound * arb(10) ** -shift).upper().ceil().unique_fmpz())
            if len(digits) <= _SHOWN_DIGITS:
                return f"{digits[0]}.{digits[1:]:0<{_SHOWN_DIGITS - 1}}e{shift + len(digits) - 1:+}"
            shift += 1


def _read(Q: Any, eigenvector: Any) -> tuple[list[list[arb]], list[arb]]:
    n, columns = _galerkin.read_shape(Q, "Q")
    if n != columns or n == 0:
        raise ValueError(f"Q must be square and not empty, not {n} × {columns}")
    if _galerkin.read_shape(eigenvector, "eigenvector") != (n, 1):
        raise ValueError(f"eigenvector must be a column of {n} entries")
    rows = [[_galerkin.read_entry(Q, i, j, "Q") for j in range(n)] for i in range(n)]
    for i in range(n):
        for j in range(i):
            if rows[i][j] != rows[j][i]:
                raise ValueError(f"Q must be symmetric: Q[{i}, {j}] ≠ Q[{j}, {i}]")
    vector = [_galerkin.read_entry(eigenvector, i, 0, "eigenvector") for i in range(n)]
    if all(x.is_zero() for x in vector):
        raise ValueError("eigenvector must be nonzero")
    return rows, vector


def arb_eigenpair_residual_bound(
    Q: Any, eigenvector: Any, eigenvalue: Any, dps: int | None = None
) -> dict[str, Any]:
    """A proved upper bound on ‖Qv − λv‖/‖v‖, so that Q has an eigenvalue within it of λ.

    Q is the exact symmetric matrix given, and not the Weil matrix that it may approximate.
    The work has 4·dps bits; `dps` defaults to the largest of 50, mp.dps and the entries' digits.
    `residual_bound` is decimal text, rounded up, and `residual_bound_dyadic` is exact.

    >>> import mpmath
    >>> proof = arb_eigenpair_residual_bound(mpmath.diag([1, 2]), mpmath.matrix([1, 0]), 1.25)
    >>> proof["residual_bound"]
    '2.500000000000000000000000e-1'
    """
    from mpmath import libmp, nstr

    rows, vector = _read(Q, eigenvector)
    if dps is None:
        held = max(mpmath_bits(), _galerkin.precision_of([*rows, vector]))
        dps = max(_CENTRE_DIGITS, libmp.prec_to_dps(held))
    centre, dps = binary(eigenvalue, "eigenvalue", bits(dps)), int(dps)
    prec = max(64, 4 * dps)
    with working_precision(prec):
        residual = [dot(row, vector) - centre * x for row, x in zip(rows, vector, strict=True)]
        bound = (norm([x.abs_upper() for x in residual]) / norm(vector)).upper()
    return {
        "schema": "connes-cvs.finite-matrix-eigenpair-certificate.v1",
        "residual_bound": _decimal_above(bound),
        "residual_bound_exact": _records.literal(bound),
        "residual_bound_dyadic": _records.dyadic(bound),
        "residual_bound_display_digits": _SHOWN_DIGITS,
        "lambda_center": _records.literal(centre),
        "lambda_center_decimal_display": nstr(as_mpf(centre), min(dps, _CENTRE_DIGITS)),
        "lambda_center_dyadic": _records.dyadic(centre),
        "matrix_dimension": len(rows),
        "certificate_dps": dps,
        "certificate_bits": prec,
        "input_sha256": _records.eigenpair_hash(rows, vector, centre),
        "input_hash_schema": _records.EIGENPAIR_HASH,
        "python_flint_version": flint.__version__,
        "finite_matrix_only": True,
        "rigorous_scope": "the finite symmetric matrix as given, with its entries taken as exact",
        "implication": "Q has an eigenvalue no further than residual_bound from lambda_center. "
        "This says nothing of a larger matrix or of an operator.",
    }
