"""The zeta ordinates, to compare results with. They never steer a search."""

from flint import arb

from .._base.balls import settled
from .._native import zeta


def zeta_ordinates(count: int, prec: int, threads: int) -> list[arb]:
    """γ_1 .. γ_count, each to about `prec` bits."""
    return [settled(ordinate) for ordinate in zeta.ordinates(count, prec, threads)]
