"""Raising the precision until a question is decided."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from flint import arb

from . import arguments, limits
from .errors import UndecidedError
from .precision import working_precision

_Answer = TypeVar("_Answer")

# The default max_prec, as a multiple of the predicted precision.
_MAX_PREC_FACTOR = 8


@dataclass(frozen=True)
class Shortfall:
    """What an attempt returns in place of an answer: the precision to try next, and why."""

    prec: int
    reason: str = ""


def default_limit(predicted: int) -> int:
    """The max_prec of a caller who gives none."""
    return min(limits.MAX_PREC, _MAX_PREC_FACTOR * predicted)


def escalated(attempt: Callable[[int], _Answer | Shortfall], first: int, limit: int) -> _Answer:
    """The first answer of `attempt`. A shortfall at `limit` bits raises UndecidedError."""
    prec = min(first, limit)
    while isinstance(found := attempt(prec), Shortfall):
        if prec >= limit:
            raise UndecidedError(f"undecided within max_prec = {limit} bits: {found.reason}")
        prec = min(found.prec, limit)
    return found


def by_doubling(attempt: Callable[[int], _Answer], first: int, max_prec: Any) -> _Answer:
    """The same for a user's `max_prec`, doubling the bits whenever `attempt` is undecided."""

    def step(prec: int) -> _Answer | Shortfall:
        try:
            return attempt(prec)
        except UndecidedError as error:
            return Shortfall(2 * prec, str(error))

    if max_prec is not None:
        return escalated(step, first, arguments.precision(max_prec, "max_prec"))
    if first > limits.MAX_PREC:
        raise ValueError(f"this needs about {first} bits, and the limit is {limits.MAX_PREC}")
    return escalated(step, first, default_limit(first))


def _decided(question: Callable[[], _Answer | None]) -> _Answer:
    """The answer to a question that enough precision is known to settle, so with no limit."""
    prec = 128
    while True:
        with working_precision(prec):
            if (answer := question()) is not None:
                return answer
        prec *= 2


def sign_of(nonzero: Callable[[], arb]) -> int:
    """The sign of a number that is known not to be 0, from its balls at any precision."""
    return _decided(lambda: None if (ball := nonzero()).contains(0) else 1 if ball > 0 else -1)


def floor_of(irrational: Callable[[], arb]) -> int:
    """The floor of a number that is known to be no integer, from its balls at any precision."""
    return int(_decided(lambda: irrational().floor().unique_fmpz()))
