"""The zeta ordinates, to compare results with. They never steer a search."""

from flint import arb

from .._base import limits
from .._base.balls import settled
from .._native import _kernel, limbs, native


def zeta_ordinates(count: int, prec: int, threads: int) -> list[arb]:
    """γ_1 .. γ_count, each to about `prec` bits."""
    limits.require_memory(count, prec, f"a list of {count} zeta zeros")
    serialized = native.call("zeta zeros", threads, _kernel.zeta_ordinates, count, prec)
    return [settled(ordinate) for ordinate in limbs.deserialize(serialized)]
