"""The sizes that weilcore accepts, and the refusal of a job that would not fit in memory."""

from fractions import Fraction

from . import budget
from .machine import available_memory as available_memory
from .machine import cores as cores

MIN_L = Fraction(1, 100)
MAX_L = 44  # e^44 < 2^64, where primesieve ends
MAX_CUTOFF = 12851600114359308275  # floor(e^44)
MAX_N = 10**6
MIN_PREC = 2
MAX_PREC = 2**22
MAX_DIGITS = 10**5
MAX_THREADS = 1024

_BALL_OVERHEAD = 96  # Arb's struct, the allocator's header and a pointer


def require_memory(balls: float, prec: float, what: str) -> None:
    """Refuse `what` if that many balls of `prec` bits would not fit: FLINT aborts when out."""
    require_bytes(balls * (_BALL_OVERHEAD + prec / 8), what)


def require_bytes(needed: float, what: str) -> None:
    if needed > 2**24 and needed > (available := budget.available(available_memory)):
        raise ValueError(
            f"{what} needs about {needed / 2**30:.3g} GiB of memory, "
            f"and {available / 2**30:.3g} GiB is available"
        )
