"""Dense ball matrices in the kernel. csrc/dense/ states what each function proves."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_mat

from .._base import limits
from . import _kernel, limbs
from .calls import call

# The matrices that an operation holds at once: in Python, serialized, and in the kernel.
_COPIES = 12


class Matrix(NamedTuple):
    """A ball matrix that stays serialized, since decoding a small one costs more than a product."""

    data: bytes
    rows: int
    columns: int

    @classmethod
    def of(cls, matrix: arb_mat, prec: int) -> "Matrix":
        """The same balls, if there is the memory to work on them at `prec` bits."""
        rows, columns = matrix.nrows(), matrix.ncols()
        what = f"dense work on a {rows} × {columns} matrix at {prec} bits"
        limits.require_memory(_COPIES * rows * columns, prec, what)
        return cls(limbs.serialize_matrix(matrix), rows, columns)

    def balls(self) -> arb_mat:
        return limbs.deserialize_matrix(*self)


def product(
    left: Matrix, right: Matrix, prec: int, threads: int, transposed: bool = False
) -> Matrix:
    """left·right, or leftᵀ·right."""
    rows = left.columns if transposed else left.rows
    limits.require_memory(3 * rows * right.columns, prec, "a matrix product")
    function = _kernel.transposed_product if transposed else _kernel.matrix_product
    return Matrix(*call("matrix product", threads, function, left, right, prec))


def sandwich(left: Matrix, middle: Matrix, right: Matrix, prec: int, threads: int) -> Matrix:
    """leftᵀ·middle·right."""
    return product(left, product(middle, right, prec, threads), prec, threads, transposed=True)


def inverse_cholesky(G: Matrix, prec: int, threads: int) -> Matrix | None:
    """R⁻¹, where G = RᵀR. A result proves G positive definite, and None proves nothing."""
    found = call("Cholesky", threads, _kernel.inverse_cholesky, G, prec)
    return None if found is None else Matrix(*found)


def approx_inverse_cholesky(G: Matrix, prec: int, threads: int) -> Matrix | None:
    """The same in floating point, from the midpoints."""
    found = call("Cholesky", threads, _kernel.approx_inverse_cholesky, G, prec)
    return None if found is None else Matrix(*found)


def approx_eigensystem(A: Matrix, prec: int, threads: int) -> tuple[list[arb], Matrix]:
    """The eigenvalues of the symmetric midpoint, ascending, and its eigenvectors as columns."""
    values, vectors = call("eigenvalues", threads, _kernel.approx_eigensystem, A, prec)
    return limbs.deserialize(values), Matrix(*vectors)


def certified_eigenvalues(
    A: Matrix, guesses: Sequence[arb], V: Matrix, prec: int, threads: int
) -> list[arb]:
    """The i-th ball holds the i-th eigenvalue of every symmetric matrix in A, for any guesses."""
    certify, centres = _kernel.certified_eigenvalues, limbs.serialize(guesses)
    return limbs.deserialize(call("certificate", threads, certify, A, centres, V, prec))


def orthogonality_defect(V: Matrix, prec: int, threads: int) -> arb:
    """An exact upper bound on ‖VᵀV − I‖₂."""
    return limbs.deserialize(call("certificate", threads, _kernel.orthogonality_defect, V, prec))[0]
