"""Doubling the precision until a question is decided."""

from collections.abc import Callable
from typing import Any, TypeVar

from .._spectra.depth import predicted_depth
from . import arguments, limits
from .errors import UndecidedError
from .length import Length
from .precision import bits_for

_Answer = TypeVar("_Answer")

# The default max_prec, as a multiple of the first precision.
_MAX_PREC_FACTOR = 8
_GUARD = 64


def arithmetic_precision(N: int, length: Length, digits: int) -> int:
    """The bits at which λ1 of the arithmetic matrix should have `digits` digits."""
    return bits_for(predicted_depth(N, float(length)) + digits) + 6 * N.bit_length() + _GUARD


def escalated(attempt: Callable[[int], _Answer], first: int, max_prec: Any) -> _Answer:
    """What `attempt` gives at the first precision where it raises no UndecidedError."""
    if max_prec is not None:
        limit = arguments.precision(max_prec, "max_prec")
    elif first > limits.MAX_PREC:
        raise ValueError(f"this needs about {first} bits, and the limit is {limits.MAX_PREC}")
    else:
        limit = min(limits.MAX_PREC, _MAX_PREC_FACTOR * first)
    prec = min(first, limit)
    while True:
        try:
            return attempt(prec)
        except UndecidedError as error:
            if prec >= limit:
                raise UndecidedError(f"undecided within max_prec = {limit} bits: {error}") from None
        prec = min(2 * prec, limit)
