"""The zeta ordinates, to compare results with. They never steer a search."""

from flint import arb

from .. import _kernel
from .._base import limbs, limits, native
from .._base.balls import settled


def zeta_ordinates(count: int, prec: int, threads: int) -> list[arb]:
    """γ_1 .. γ_count, each to about `prec` bits."""
    limits.require_memory(count, prec, f"a list of {count} zeta zeros")
    packed = native.call("zeta zeros", threads, _kernel.zeta_ordinates, count, prec)
    return [settled(ordinate) for ordinate in limbs.unpack(packed)]
