"""Certified linear algebra on dense ball matrices.

The kernel works on midpoints, in floating point. What it finds is then proved in balls, for every
symmetric matrix in the ball that was given.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_mat

from .. import _kernel
from .._base import limbs, limits, native
from .._base.balls import dot, frobenius, norm, widened
from .._base.precision import working_precision

# Extra bits for floating-point work, so that its rounding is small beside the input's radii.
GUARD = 32
# The matrices that an operation holds at once, here, packed, and in the kernel.
_COPIES = 12

Packed = tuple[bytes, int, int]


def packed(matrix: arb_mat, prec: int) -> Packed:
    """`matrix` as the kernel takes it, if there is the memory to work on it."""
    rows, columns = matrix.nrows(), matrix.ncols()
    what = f"dense work on a {rows} × {columns} matrix at {prec} bits"
    limits.require_memory(_COPIES * rows * columns, prec, what)
    return limbs.pack_matrix(matrix), rows, columns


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
    limits.require_memory(3 * left.nrows() * right.ncols(), prec, "a matrix product")
    factors = packed(left, prec), packed(right, prec)
    return limbs.unpack_matrix(
        *native.call("matrix product", threads, _kernel.matrix_product, *factors, prec)
    )


def sandwich(left: arb_mat, middle: arb_mat, right: arb_mat, prec: int, threads: int) -> arb_mat:
    """leftᵀ·middle·right."""
    return product(left.transpose(), product(middle, right, prec, threads), prec, threads)


def _defect(vectors: arb_mat, prec: int, threads: int) -> arb:
    """An upper bound on ‖VᵀV − I‖₂, which is also ‖VVᵀ − I‖₂."""
    gram = product(vectors.transpose(), vectors, prec, threads)
    with working_precision(prec):
        return frobenius(gram - identity(gram.nrows())).upper()


def certified_values(
    matrix: arb_mat, guesses: Sequence[arb], vectors: arb_mat, prec: int, threads: int
) -> list[arb]:
    """The eigenvalues of `matrix`, from any exact, ascending guesses Θ and any exact square V.

    The i-th eigenvalue of a symmetric A is within ‖AV − VΘ‖₂/σ_min(V) of θ_i (Bhatia, Davis and
    Kittaneh, 1991), and σ_min(V)² ≥ 1 − ‖VᵀV − I‖₂. The radius is infinite if that is not positive.
    """
    image = product(matrix, vectors, prec, threads)
    defect = _defect(vectors, prec, threads)
    with working_precision(prec):
        residual = norm(
            image[i, j] - vectors[i, j] * guess
            for j, guess in enumerate(guesses)
            for i in range(len(guesses))
        )
        radius = (residual / (1 - defect).sqrt()).upper() if defect < 1 else arb.pos_inf()
        return [arb(guess, radius) for guess in guesses]


class Eigensystem(NamedTuple):
    values: list[arb]  # certified and ascending; their midpoints are the guesses
    vectors: arb_mat  # approximate, as exact and nearly orthonormal columns


def symmetric_eigensystem(matrix: arb_mat, prec: int, threads: int) -> Eigensystem:
    """The i-th ball holds the i-th eigenvalue of every symmetric matrix in `matrix`."""
    prec += GUARD
    guesses, columns = native.call(
        "eigenvalues", threads, _kernel.approx_eigensystem, packed(matrix, prec), prec
    )
    vectors = limbs.unpack_matrix(*columns)
    values = certified_values(matrix, limbs.unpack(guesses), vectors, prec, threads)
    return Eigensystem(values, vectors)


def symmetric_eigenvalues(matrix: arb_mat, prec: int, threads: int) -> list[arb]:
    """The eigenvalues, ascending and with multiplicity, of every symmetric matrix in `matrix`."""
    return symmetric_eigensystem(matrix, prec, threads).values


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
    defect = _defect(vectors, prec, threads)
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
    centre = matrix.mid()
    square = product(centre.transpose(), centre, prec + GUARD, threads)
    squares = symmetric_eigenvalues(square, prec + GUARD, threads)
    with working_precision(prec):
        spread = norm(entry.rad() for entry in matrix.entries())
        return [widened(value.nonnegative_part().sqrt(), spread) for value in squares]
