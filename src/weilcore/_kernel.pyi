"""The C++ kernel. Balls and vectors cross as packed limbs; csrc/ documents each function."""

from collections.abc import Callable

FLINT_VERSION: str

class Run:
    def __init__(self, threads: int, report: Callable[[float], object], /) -> None: ...

def round_trip(balls: bytes, /) -> bytes: ...

# csrc/special
def zeta_ordinates(run: Run, count: int, prec: int, /) -> bytes: ...
