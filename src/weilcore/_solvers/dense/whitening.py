"""Cholesky whitening of a positive definite ball matrix."""

from dataclasses import dataclass

from flint import arb_mat

from ..._base.errors import HypothesisError, UndecidedError
from ..._native import _kernel, limbs, native
from . import linalg


@dataclass(frozen=True, eq=False)
class Whitener:
    """R⁻¹ = rough·correction, where G = RᵀR and R is upper triangular with a positive diagonal.

    Ball Cholesky blows up on a graded G. So `rough` is an exact matrix X found in floating point,
    and `correction` comes from ball Cholesky on XᵀGX ≈ I. Multiplying the two out would cost a
    second factor κ(G) in the radii of whatever is whitened, so they are applied in turn.
    """

    rough: linalg.Serialized
    correction: linalg.Serialized
    prec: int
    threads: int

    @classmethod
    def of(cls, G: arb_mat, name: str, prec: int, threads: int) -> "Whitener":
        """Proves that G is positive definite, or raises an error that calls it `name`."""
        wide = prec + linalg.GUARD
        metric = linalg.serialized(G, wide)
        if rough := native.call("Cholesky", threads, _kernel.approx_inverse_cholesky, metric, wide):
            nearly_one = linalg.serialized_sandwich(rough, metric, rough, wide, threads)
            if rest := native.call("Cholesky", threads, _kernel.inverse_cholesky, nearly_one, wide):
                return cls(rough, rest, wide, threads)
        least = linalg.symmetric_eigenvalues(G, prec, threads)[0]
        evidence = f"the least eigenvalue of {name} is {least.str(5)}"
        if least <= 0:
            raise HypothesisError(f"G is not positive definite: {evidence}")
        raise UndecidedError(f"G is not proved positive definite at {prec} bits: {evidence}")

    def whiten(self, matrix: arb_mat, right: "Whitener") -> arb_mat:
        """R⁻ᵀ·matrix·R_right⁻¹."""
        result = linalg.serialized(matrix, self.prec)
        for before, after in (self.rough, right.rough), (self.correction, right.correction):
            result = linalg.serialized_sandwich(before, result, after, self.prec, self.threads)
        return limbs.deserialize_matrix(*result)

    def unwhiten(self, columns: arb_mat) -> arb_mat:
        """R⁻¹·columns."""
        return self._applied((self.correction, self.rough), columns, transposed=False)

    def solve(self, columns: arb_mat) -> arb_mat:
        """G⁻¹·columns."""
        return self.unwhiten(self._applied((self.rough, self.correction), columns, transposed=True))

    def _applied(
        self,
        factors: tuple[linalg.Serialized, linalg.Serialized],
        columns: arb_mat,
        transposed: bool,
    ) -> arb_mat:
        result = linalg.serialized(columns, self.prec)
        for factor in factors:
            result = linalg.serialized_product(factor, result, self.prec, self.threads, transposed)
        return limbs.deserialize_matrix(*result)
