"""Cholesky whitening of a positive definite ball matrix."""

from dataclasses import dataclass

from flint import arb_mat

from .. import _kernel
from .._base import limbs, native
from .._base.errors import HypothesisError, UndecidedError
from . import dense


@dataclass(frozen=True, eq=False)
class Whitener:
    """R⁻¹ = rough·correction, where G = RᵀR and R is upper triangular with a positive diagonal.

    Ball Cholesky blows up on a graded G. So `rough` is an exact matrix X found in floating point,
    and `correction` comes from ball Cholesky on XᵀGX ≈ I. Multiplying the two out would cost a
    second factor κ(G) in the radii of whatever is whitened, so they are applied in turn.
    """

    rough: arb_mat
    correction: arb_mat
    prec: int
    threads: int

    @classmethod
    def of(cls, G: arb_mat, name: str, prec: int, threads: int) -> "Whitener":
        """Proves that G is positive definite, or raises an error that calls it `name`."""
        wide = prec + dense.GUARD
        approximate = _kernel.approx_inverse_cholesky
        if found := native.call("whitening", threads, approximate, dense.packed(G, wide), wide):
            rough = limbs.unpack_matrix(*found)
            nearly_one = dense.packed(dense.sandwich(rough, G, rough, wide, threads), wide)
            if found := native.call(
                "whitening", threads, _kernel.inverse_cholesky, nearly_one, wide
            ):
                return cls(rough, limbs.unpack_matrix(*found), wide, threads)
        least = dense.symmetric_eigenvalues(G, prec, threads)[0]
        evidence = f"the least eigenvalue of {name} is {least.str(5)}"
        if least <= 0:
            raise HypothesisError(f"G is not positive definite: {evidence}")
        raise UndecidedError(f"G is not proved positive definite at {prec} bits: {evidence}")

    def whiten(self, matrix: arb_mat, right: "Whitener") -> arb_mat:
        """R⁻ᵀ·matrix·R_right⁻¹."""
        inner = dense.sandwich(self.rough, matrix, right.rough, self.prec, self.threads)
        return dense.sandwich(self.correction, inner, right.correction, self.prec, self.threads)

    def unwhiten(self, columns: arb_mat) -> arb_mat:
        """R⁻¹·columns."""
        return dense.sandwich(
            self.rough.transpose(), self.correction, columns, self.prec, self.threads
        )

    def solve(self, columns: arb_mat) -> arb_mat:
        """G⁻¹·columns."""
        white = dense.sandwich(
            self.correction, self.rough.transpose(), columns, self.prec, self.threads
        )
        return self.unwhiten(white)
