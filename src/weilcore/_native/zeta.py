"""The zeros of ζ, from Arb."""

from flint import arb

from .._base import limits
from . import _kernel, limbs
from .calls import call


def ordinates(count: int, prec: int, threads: int) -> list[arb]:
    """Balls around γ_1 .. γ_count."""
    limits.require_memory(count, prec, f"a list of {count} zeta zeros")
    return limbs.deserialize(call("zeta zeros", threads, _kernel.zeta_ordinates, count, prec))
