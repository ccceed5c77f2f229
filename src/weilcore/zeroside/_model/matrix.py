"""The Weil matrix of a list of ordinates."""

from typing import Any

from ..._spectra.matrix import WeilMatrix
from . import degeneracy
from .zero_set import ZeroSet


def matrix_of(zeros: ZeroSet) -> WeilMatrix:
    """The matrix, which knows why its pencil is singular if it is."""
    generators, shortage = zeros.generators(), degeneracy.shortage(zeros)
    if shortage and zeros.is_real:
        return WeilMatrix._of(generators, known_defect=shortage)
    # With a quartet λ1 is negative, so the shifted pencil may be regular whatever the rank.
    caveat = f"unshifted, {shortage}" if shortage else degeneracy.near_miss(zeros)
    return WeilMatrix._of(generators, caveat=caveat)


def zero_side_matrix(
    ordinates: Any,
    L: Any = None,
    *,
    cutoff: Any = None,
    N: int | None = None,
    weights: Any = None,
    prec: int = 256,
) -> WeilMatrix:
    """S = 2·Σ m_k·H(γ_k), the matrix of §5, with the multiplicities m_k in `weights`.

    Ordinates are exact, like L, or balls. A complex one, γ + iη, stands for its whole quartet
    (§7). N defaults to the matched dimension: one for each real ordinate, two for each other.
    The matrix's balls contain its true entries, for any ordinates within theirs.

    >>> import weilcore
    >>> S = weilcore.zero_side_matrix([14, "21.5"], 3)
    >>> [mu.str(10, radius=False) for mu in S.spectrum(shifted=False).mu]
    ['14.00000000', '21.50000000']
    """
    return matrix_of(ZeroSet.parse(ordinates, L, cutoff, N, weights, prec))
