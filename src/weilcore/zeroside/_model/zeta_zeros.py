"""Zeta's own zeros as a zero set. Arb proves each of them simple and on the line."""

from fractions import Fraction

from flint import arb

from ..._arithmetic.zeta import zeta_ordinates
from ..._base.length import Length
from ..._solvers.generators import Generators
from .._input.ordinates import Ordinate
from .zero_set import ZeroSet

# Each takes about 10 ms.
MAX_ZEROS = 10**4
_GUARD = 16


def guarded_ordinates(count: int, prec: int, threads: int) -> list[arb]:
    """γ_1 .. γ_count, fine enough for a matrix of `prec` bits."""
    return zeta_ordinates(count, prec + _GUARD, threads) if count else []


def first_zeros_generators(
    count: int, N: int, length: Length, prec: int, threads: int
) -> Generators:
    """Of the zero-side matrix of γ_1 .. γ_count."""
    points = [Ordinate(gamma) for gamma in guarded_ordinates(count, prec, threads)]
    return ZeroSet(points, [Fraction(1)] * count, length, N, prec).generators()
