"""Certified linear algebra on dense ball matrices.

The kernel works on midpoints, in floating point. What it finds is then proved in balls, for every
symmetric matrix in the ball that was given.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_mat

from ..._base import limits
from ..._base.balls import dot, norm, widened
from ..._base.precision import working_precision
from ..._native import _kernel, limbs, native

# Extra bits for floating-point work, so that its rounding is small beside the input's radii.
GUARD = 32
# The matrices that an operation holds at once, here, serialized, and in the kernel.
_COPIES = 12

Serialized = tuple[bytes, int, int]


def serialized(matrix: arb_mat, prec: int) -> Serialized:
    """`matrix` as the kernel takes it, if there is the memory to work on it."""
    rows, columns = matrix.nrows(), matrix.ncols()
    what = f"dense work on a {rows} × {columns} matrix at {prec} bits"
    limits.require_memory(_COPIES * rows * columns, prec, what)
    return limbs.serialize_matrix(matrix), rows, columns


def diagonal(entries: Sequence[arb | int]) -> arb_mat:
    matrix = arb_mat(len(entries), len(entries))
    for i, value in enumerate(entries):
        matrix[i, i] = value
    return matrix


def identity(size: int) -> arb_mat:
    return diagonal([1] * size)


def column(matrix: arb_mat, j: int) -> list[arb]:
    return [matrix[i, j] for i in range(matrix.nrows())]


def serialized_product(
    left: Serialized, right: Serialized, prec: int, threads: int, transposed: bool = False
) -> Serialized:
    """left·right or leftᵀ·right. Unpacking a small matrix costs more than multiplying it."""
    rows = left[2] if transposed else left[1]
    limits.require_memory(3 * rows * right[2], prec, "a matrix product")
    function = _kernel.transposed_product if transposed else _kernel.matrix_product
    return native.call("matrix product", threads, function, left, right, prec)


def serialized_sandwich(
    left: Serialized, middle: Serialized, right: Serialized, prec: int, threads: int
) -> Serialized:
    inner = serialized_product(middle, right, prec, threads)
    return serialized_product(left, inner, prec, threads, transposed=True)


def product(left: arb_mat, right: arb_mat, prec: int, threads: int) -> arb_mat:
    """left·right. Unlike python-flint's product, it uses threads and Ctrl-C stops it."""
    factors = serialized(left, prec), serialized(right, prec)
    return limbs.deserialize_matrix(*serialized_product(*factors, prec, threads))


def sandwich(left: arb_mat, middle: arb_mat, right: arb_mat, prec: int, threads: int) -> arb_mat:
    """leftᵀ·middle·right."""
    factors = serialized(left, prec), serialized(middle, prec), serialized(right, prec)
    return limbs.deserialize_matrix(*serialized_sandwich(*factors, prec, threads))


class Eigensystem(NamedTuple):
    values: list[arb]  # certified and ascending; their midpoints are the guesses θ_j
    vectors: arb_mat  # approximate, as exact and nearly orthonormal columns


def _diagonalised(matrix: Serialized, prec: int, threads: int) -> tuple[list[arb], Serialized]:
    """The bound on the values is in csrc/dense/certificate.hpp."""
    prec += GUARD
    guesses, vectors = native.call("eigenvalues", threads, _kernel.approx_eigensystem, matrix, prec)
    certify = _kernel.certified_eigenvalues
    values = native.call("certificate", threads, certify, matrix, guesses, vectors, prec)
    return limbs.deserialize(values), vectors


def symmetric_eigensystem(matrix: arb_mat, prec: int, threads: int) -> Eigensystem:
    """The i-th ball holds the i-th eigenvalue of every symmetric matrix in `matrix`."""
    values, vectors = _diagonalised(serialized(matrix, prec), prec, threads)
    return Eigensystem(values, limbs.deserialize_matrix(*vectors))


def symmetric_eigenvalues(matrix: arb_mat, prec: int, threads: int) -> list[arb]:
    """The eigenvalues, ascending and with multiplicity, of every symmetric matrix in `matrix`."""
    return _diagonalised(serialized(matrix, prec), prec, threads)[0]


def unit_eigenvector(
    system: Eigensystem,
    index: int,
    prec: int,
    threads: int,
    functionals: Sequence[Sequence[arb]] = (),
) -> list[arb] | None:
    """The entries of a true unit eigenvector e for values[index], then f·e for each functional f.

    None if the eigenvalue is not isolated. A functional's ball can be far tighter than the dot
    product with the entries, since it sees in which directions e is uncertain.

    With c = Vᵀe and r_j = Av_j − θ_j·v_j, symmetry gives c_j·(λ − θ_j) = r_j·e, which bounds c_j
    for j ≠ index. If η ≥ ‖VVᵀ − I‖₂, then ‖c‖² is within η of 1, and f·e within η‖f‖ of (Vᵀf)·c.
    """
    values, vectors = system
    prec += GUARD
    bound = _kernel.orthogonality_defect
    [defect] = limbs.deserialize(
        native.call("certificate", threads, bound, serialized(vectors, prec), prec)
    )
    with working_precision(prec):
        # A radius is at least ‖r_j‖/σ_min(V), and σ_min(V) ≤ 1 + η.
        residual = values[index].rad() * (1 + defect)
        distances = [values[index] - value.mid() for value in values]
        if any(distance.contains(0) for j, distance in enumerate(distances) if j != index):
            return None
        c = [
            arb(0) if j == index else widened(arb(0), residual / distance.abs_lower())
            for j, distance in enumerate(distances)
        ]
        c[index] = widened(1 - dot(c, c), defect).nonnegative_part().sqrt()
        entries = [widened(dot(row, c), defect) for row in vectors.tolist()]
        return entries + [
            widened(dot((arb_mat([list(f)]) * vectors).entries(), c), defect * norm(f))
            for f in functionals
        ]


def singular_values(matrix: arb_mat, prec: int, threads: int) -> list[arb]:
    """The singular values, ascending, of every matrix in the square `matrix`.

    They are those of the midpoint, to within the norm of the radii (Weyl's inequality).
    """
    centre = serialized(matrix.mid(), prec)
    square = serialized_product(centre, centre, prec + GUARD, threads, transposed=True)
    squares, _ = _diagonalised(square, prec + GUARD, threads)
    with working_precision(prec):
        spread = norm(entry.rad() for entry in matrix.entries())
        return [widened(value.nonnegative_part().sqrt(), spread) for value in squares]
