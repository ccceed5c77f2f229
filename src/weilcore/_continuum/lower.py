"""The lower bound on an eigenvalue of a whole sector: docs/continuum-proof.md."""

from flint import arb

from .._base.precision import working_precision
from .._native.continuum import Rows
from . import far
from .core import Core
from .window import PREC, Sector


def minorant(
    sector: Sector, core: Core, rows: Rows, j: int, shift: arb, middle: int
) -> tuple[int, Rows] | None:
    """The negative eigenvalues of the core less `shift`, and a matrix on the modes up to `middle`.

    Q − shift·I has no more negative eigenvalues than the two together. `rows` go from the core to
    some mode beyond `middle`. None means that the far modes are not proved positive.
    """
    below, weights = core.eliminated(j, shift)
    schur, sums = rows.schur(len(rows), middle - core.size, weights, shift, core.prec)
    with working_precision(PREC):
        inverse = far.weights(sector, core.size, middle, core.size + len(rows), shift, sums)
    return None if inverse is None else (below, schur.completed_square(middle - core.size, inverse))


def is_lower_bound(
    sector: Sector, core: Core, rows: Rows, j: int, shift: arb, middle: int, margin: float
) -> bool:
    """Whether eigenvalue j of the sector, from 0, is proved to be at least `shift`.

    `margin` is the room left for rounding errors. It is raised once if they turn out larger.
    """
    if not shift < core.eigenvalue(j):
        return False
    if (found := minorant(sector, core, rows, j, shift, middle)) is None:
        return False
    below, matrix = found
    for _ in range(2):
        negatives, error = matrix.count_negatives(margin, j - below)
        if below + negatives > j or not error < 1:
            return False
        if error <= margin:
            return True
        margin = 2 * error
    return False
