"""Proved counts of the eigenvalues on each side of a shift, in O(N) memory."""

from typing import NamedTuple

from flint import arb

from ..._base.precision import working_precision
from ..generators import Generators
from .loewner import Loewner, wide


class Inertia(NamedTuple):
    """How many eigenvalues are proved below the shift, are undecided, and are proved above it.

    An eigenvalue equal to the shift is undecided at every precision.

    >>> import weilcore
    >>> weilcore.WeilMatrix([-1, 0], [0, 0], L=1).inertia()
    Inertia(negative=1, undecided=2, positive=0)
    """

    negative: int
    undecided: int
    positive: int


def proved_beyond(matrix: Loewner, shift: arb, side: int) -> int:
    """How many eigenvalues are proved above `shift` (side 1), or below it (side −1).

    Factor at a margin beyond the shift. If the backward error is less than the margin, then by
    Weyl's inequality each pivot of that sign stands for an eigenvalue beyond the shift itself.
    """
    edge = (side * shift).upper()
    if edge > matrix.norm_bound:
        return 0
    if edge < -matrix.norm_bound:
        return len(matrix)
    margin = 16 * matrix.noise
    while margin < 4 * matrix.norm_bound:
        factors = matrix.factor((side * (edge + margin)).mid(), keep=False)
        if side * factors.shift - edge > factors.error:
            return factors.negatives if side < 0 else len(matrix) - factors.negatives
        # A tiny pivot gives an error like 1/margin, so the two meet at their geometric mean.
        margin = 4 * (margin * margin.max(factors.error)).sqrt().upper()
    return 0


def weil_inertia(generators: Generators, shift: arb, threads: int) -> Inertia:
    negative = positive = 0
    with working_precision(wide(generators.prec)):
        for block in Loewner.blocks(generators, threads):
            above = proved_beyond(block, shift, 1)
            positive += above
            negative += proved_beyond(block, shift, -1) if above < len(block) else 0
    return Inertia(negative, 2 * generators.N + 1 - negative - positive, positive)
