"""The two least eigenvalues of S and its ground state, from the dense parity blocks."""

from dataclasses import dataclass

from flint import arb

from ..._base.precision import working_precision
from .. import blocks, hypotheses
from ..generators import Generators
from . import linalg


@dataclass(frozen=True, eq=False)
class DenseLevels:
    """`lambda1`, `lambda2`, `overlap` and `ground` are as in Solution."""

    lambda1: arb
    lambda2: arb
    overlap: arb
    ground: list[arb] | None
    even: linalg.Eigensystem
    odd: linalg.Eigensystem

    def require_even_ground(self) -> list[arb]:
        """`ground`, if λ1 is proved simple and even, which makes the shifted G definite.

        For if an even ground vector e had overlap 0, the displacement identity would make De a
        second one.
        """
        if self.odd.values[0] < self.even.values[0]:
            raise hypotheses.odd_ground_state()
        if self.ground is None:
            raise hypotheses.not_proved_simple(self.lambda1, self.lambda2)
        return self.ground


def _even_ground(
    even: linalg.Eigensystem, N: int, prec: int, threads: int
) -> tuple[list[arb], arb] | None:
    """e_0 .. e_N with Σ e_n > 0, and that sum over −N..N."""
    root_two = arb(2).sqrt()
    found = linalg.unit_eigenvector(even, 0, prec, threads, [[arb(1)] + [root_two] * N])
    if found is None:
        return None
    centre, *pairs, total = found
    entries = [centre] + [pair / root_two for pair in pairs]
    # Where the sum may be 0, the sign is a ball around both 1 and −1.
    return [total.sgn() * entry for entry in entries], abs(total).nonnegative_part()


def dense_levels(generators: Generators, threads: int) -> DenseLevels:
    """The levels of any S. This raises no error: λ1 may be multiple, or odd."""
    N, prec = generators.N, generators.prec
    even, odd = (
        linalg.symmetric_eigensystem(block, prec, threads)
        for block in blocks.parity_blocks(generators)
    )
    (even1, even2), odd1 = even.values[:2], odd.values[0]
    with working_precision(prec + linalg.GUARD):
        lambda1, lambda2 = even1.min(odd1), even1.max(odd1).min(even2)
        if N > 1:
            lambda2 = lambda2.min(odd.values[1])
        ground, total = None, arb(0).union(arb(2 * N + 1).sqrt())
        if lambda1 < lambda2:
            if odd1 < even1:
                total = arb(0)
            elif even1 < odd1 and (found := _even_ground(even, N, prec, threads)):
                ground, total = found
        overlap = total / generators.length.ball().sqrt()
    return DenseLevels(lambda1, lambda2, overlap, ground, even, odd)
