"""Cholesky whitening of a positive definite ball matrix."""

from dataclasses import dataclass

from flint import arb_mat

from ..._base.errors import HypothesisError, UndecidedError
from ..._native import dense
from ..._native.dense import Matrix
from . import linalg


@dataclass(frozen=True, eq=False)
class Whitener:
    """R⁻¹ = rough·correction, where G = RᵀR and R is upper triangular with a positive diagonal.

    Ball Cholesky blows up on a graded G. So `rough` is an exact matrix X found in floating point,
    and `correction` comes from ball Cholesky on XᵀGX ≈ I. Multiplying the two out would cost a
    second factor κ(G) in the radii of whatever is whitened, so they are applied in turn.
    """

    rough: Matrix
    correction: Matrix
    prec: int
    threads: int

    @classmethod
    def of(cls, G: arb_mat, name: str, prec: int, threads: int) -> "Whitener":
        """Proves that G is positive definite, or raises an error that calls it `name`."""
        wide = prec + linalg.GUARD
        metric = Matrix.of(G, wide)
        if rough := dense.approx_inverse_cholesky(metric, wide, threads):
            nearly_one = dense.sandwich(rough, metric, rough, wide, threads)
            if rest := dense.inverse_cholesky(nearly_one, wide, threads):
                return cls(rough, rest, wide, threads)
        least = linalg.symmetric_eigenvalues(G, prec, threads)[0]
        evidence = f"the least eigenvalue of {name} is {least.str(5)}"
        if least <= 0:
            raise HypothesisError(f"G is not positive definite: {evidence}")
        raise UndecidedError(f"G is not proved positive definite at {prec} bits: {evidence}")

    def whiten(self, matrix: arb_mat, right: "Whitener") -> arb_mat:
        """R⁻ᵀ·matrix·R_right⁻¹."""
        result = Matrix.of(matrix, self.prec)
        for before, after in (self.rough, right.rough), (self.correction, right.correction):
            result = dense.sandwich(before, result, after, self.prec, self.threads)
        return result.balls()

    def unwhiten(self, columns: arb_mat) -> arb_mat:
        """R⁻¹·columns."""
        return self._applied((self.correction, self.rough), columns, transposed=False)

    def solve(self, columns: arb_mat) -> arb_mat:
        """G⁻¹·columns."""
        return self.unwhiten(self._applied((self.rough, self.correction), columns, transposed=True))

    def _applied(
        self, factors: tuple[Matrix, Matrix], columns: arb_mat, transposed: bool
    ) -> arb_mat:
        result = Matrix.of(columns, self.prec)
        for factor in factors:
            result = dense.product(factor, result, self.prec, self.threads, transposed)
        return result.balls()
