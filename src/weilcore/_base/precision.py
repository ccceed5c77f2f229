"""Scoped working precision, and the relation between bits and digits.

python-flint keeps one precision for the whole process. All of our ball arithmetic therefore
runs inside `working_precision`, which holds a process-wide lock and puts the caller's
precision back.
"""

import math
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import acb, arb, ctx

# Beyond log2(10^digits), so that printing `digits` digits is right to a unit in the last place.
_PRINTING_GUARD = 8


class _Holder(threading.local):
    """Whether this thread holds the lock, and the precision that it found on taking it."""

    found: int | None = None


_lock = threading.Lock()
_holder = _Holder()


def _renew_lock() -> None:
    # A forked child inherits a lock that may belong to a thread that it does not have.
    global _lock
    _lock = threading.Lock()
    if _holder.found is not None:
        _lock.acquire()


os.register_at_fork(after_in_child=_renew_lock)


def _take() -> None:
    _lock.acquire()
    _holder.found = ctx.prec


def _give_back() -> None:
    if _holder.found is not None:
        ctx.prec = _holder.found
        _holder.found = None
        _lock.release()


@contextmanager
def working_precision(prec: int) -> Iterator[None]:
    """Run the block at `prec` bits, alone among our threads. Blocks may nest."""
    outer = None if _holder.found is None else ctx.prec
    try:
        if outer is None:
            _take()
        ctx.prec = prec
        yield
    finally:
        if outer is None:
            _give_back()
        elif _holder.found is not None:
            ctx.prec = outer


@contextmanager
def released() -> Iterator[None]:
    """Let other threads do ball arithmetic while this one waits, for the kernel or a file."""
    if _holder.found is None:
        yield
        return
    prec = ctx.prec
    try:
        _give_back()
        yield
    finally:
        _take()
        ctx.prec = prec


def bits_for(digits: float) -> int:
    """The relative accuracy in bits at which a ball has `digits` certified digits."""
    return math.ceil(digits * math.log2(10)) + _PRINTING_GUARD


def missing_bits(ball: arb | acb, digits: int) -> int | None:
    """The bits that `ball` lacks for `digits` digits: 0 if none, None if it has no digit at all."""
    accuracy = ball.rel_accuracy_bits() if ball.is_finite() else 0
    return max(0, bits_for(digits) - accuracy) if accuracy > 0 else None
