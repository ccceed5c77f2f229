"""The zeros of ζ, from Arb."""

from functools import lru_cache

from flint import arb

from .._base import limits, stages
from . import _kernel, limbs
from .calls import call


def ordinates(count: int, prec: int, threads: int) -> list[arb]:
    """Balls around γ_1 .. γ_count."""
    brief = count <= 64 and prec <= 1024
    return limbs.deserialize((_kept if brief else _serialized)(count, prec, threads))


def _serialized(count: int, prec: int, threads: int) -> bytes:
    limits.require_memory(count, prec, f"a list of {count} zeta zeros")
    # Arb isolates several zeros at once, which saves time only while refining them is cheap.
    together = 8 if prec <= 256 and count >= 64 else 1

    def some(run: range) -> list[bytes]:
        given = run.start, run.stop, together, prec
        return [call("zeta zeros", threads, _kernel.zeta_ordinates, *given)]

    found: list[bytes] = []
    stages.in_runs("zeta zeros", (count, prec), count, some, found.extend, grain=together)
    return b"".join(found)


# Every cell begins its comparison with the same few zeros, which can take a tenth of its time.
_kept = lru_cache(maxsize=16)(_serialized)
