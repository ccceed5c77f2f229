"""Certified linear algebra on dense ball matrices.

The kernel works on midpoints, in floating point. What it finds is then proved in balls, for every
symmetric matrix in the ball that was given.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_mat

from ..._base.balls import dot, norm, widened
from ..._base.precision import working_precision
from ..._native import dense
from ..._native.dense import Matrix

# Extra bits for floating-point work, so that its rounding is small beside the input's radii.
GUARD = 32


def diagonal(entries: Sequence[arb | int]) -> arb_mat:
    matrix = arb_mat(len(entries), len(entries))
    for i, value in enumerate(entries):
        matrix[i, i] = value
    return matrix


def identity(size: int) -> arb_mat:
    return diagonal([1] * size)


def column(matrix: arb_mat, j: int) -> list[arb]:
    return [matrix[i, j] for i in range(matrix.nrows())]


def product(left: arb_mat, right: arb_mat, prec: int, threads: int) -> arb_mat:
    """left·right. Unlike python-flint's product, it uses threads and Ctrl-C stops it."""
    return dense.product(Matrix.of(left, prec), Matrix.of(right, prec), prec, threads).balls()


def sandwich(left: arb_mat, middle: arb_mat, right: arb_mat, prec: int, threads: int) -> arb_mat:
    """leftᵀ·middle·right."""
    factors = Matrix.of(left, prec), Matrix.of(middle, prec), Matrix.of(right, prec)
    return dense.sandwich(*factors, prec, threads).balls()


class Eigensystem(NamedTuple):
    values: list[arb]  # certified and ascending; their midpoints are the guesses θ_j
    vectors: arb_mat  # approximate, as exact and nearly orthonormal columns


def _diagonalised(matrix: Matrix, prec: int, threads: int) -> tuple[list[arb], Matrix]:
    """The bound on the values is in csrc/dense/certificate.hpp."""
    prec += GUARD
    guesses, vectors = dense.approx_eigensystem(matrix, prec, threads)
    return dense.certified_eigenvalues(matrix, guesses, vectors, prec, threads), vectors


def symmetric_eigensystem(matrix: arb_mat, prec: int, threads: int) -> Eigensystem:
    """The i-th ball holds the i-th eigenvalue of every symmetric matrix in `matrix`."""
    values, vectors = _diagonalised(Matrix.of(matrix, prec), prec, threads)
    return Eigensystem(values, vectors.balls())


def symmetric_eigenvalues(matrix: arb_mat, prec: int, threads: int) -> list[arb]:
    """The eigenvalues, ascending and with multiplicity, of every symmetric matrix in `matrix`."""
    return _diagonalised(Matrix.of(matrix, prec), prec, threads)[0]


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
    defect = dense.orthogonality_defect(Matrix.of(vectors, prec), prec, threads)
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
    centre = Matrix.of(matrix.mid(), prec)
    square = dense.product(centre, centre, prec + GUARD, threads, transposed=True)
    squares, _ = _diagonalised(square, prec + GUARD, threads)
    with working_precision(prec):
        spread = norm(entry.rad() for entry in matrix.entries())
        return [widened(value.nonnegative_part().sqrt(), spread) for value in squares]
