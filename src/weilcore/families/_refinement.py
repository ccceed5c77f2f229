"""Raising the precision until every ball has its digits, or is known to be negligible."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import acb, arb

from .._arithmetic.zero_counting import ZERO_FREE_HEIGHT
from .._base.balls import log2_magnitude, settled
from .._base.errors import UndecidedError
from .._base.escalation import Shortfall, escalated
from .._base.precision import bits_for, missing_bits, working_precision
from ._functions.function import Combination, Term
from ._numerics.inputs import MAX_PREC

Ball = arb | acb

GUARD_BITS = 48
# A ball around 0 is accepted this many digits below the last one asked for.
_ZERO_DIGITS = 50
_SURVEY_BITS = 256


@dataclass(frozen=True)
class Goal:
    digits: int
    prec: int  # where to start
    zero_radius: arb  # a ball that contains 0 is final once it is this small

    @classmethod
    def survey(cls, terms: Sequence[Term], digits: int) -> "Goal":
        """The bound on the whole zero sum tells how far the terms will cancel."""
        with working_precision(_SURVEY_BITS):
            f = Combination(terms)
            size = f.bound(lambda shape: shape.magnitude())
            total = f.known_bound(lambda shape: shape.zero_tail(arb(ZERO_FREE_HEIGHT)))
            if not (size > 0 and size.is_finite()):
                size = arb(1)
            least = size.min(total) if total is not None and total > 0 else size
            depth = math.ceil(log2_magnitude(size / least))
            radius = (least.min(arb(1)) / arb(10) ** (digits + _ZERO_DIGITS)).lower()
        prec = bits_for(digits) + depth + GUARD_BITS
        if prec > MAX_PREC:
            raise UndecidedError(
                f"the terms cancel to at least {depth * math.log10(2):.0f} digits, so {digits} "
                f"digits of the total need more than the {MAX_PREC} bits allowed"
            )
        return cls(digits, prec, radius)

    def shortfall(self, ball: Ball) -> float:
        """The bits that `ball` lacks; ∞ if it is not finite."""
        if not ball.is_finite():
            return math.inf
        if ball.is_exact():
            return 0
        if (missing := missing_bits(ball, self.digits)) is not None:
            return missing
        excess = log2_magnitude(ball.rad()) - log2_magnitude(self.zero_radius)
        return max(0.0, excess + 1) if ball.contains(0) else bits_for(self.digits)


def digits_in(bits: float) -> int:
    """The most digits that a relative accuracy of `bits` certifies."""
    return max(0, math.floor((bits - bits_for(0)) * math.log10(2)))


def refined(compute: Callable[[], Sequence[Ball]], goal: Goal) -> tuple[list[Ball], int]:
    """The balls that `compute` gives at a precision that meets the goal, and that precision."""
    history = [math.inf] * 3

    def at(prec: int) -> tuple[list[Ball], int] | Shortfall:
        with working_precision(prec):
            balls = [settled(ball) for ball in compute()]
            lacking = [ball for ball in balls if goal.shortfall(ball)]
            if not lacking:
                return balls, prec
            worst = max(lacking, key=goal.shortfall)
            history.append(log2_magnitude(worst.rad()) if worst.is_finite() else math.inf)
            stalled = len(history) > 5 and not history[-1] < history[-3] - GUARD_BITS / 2
            if stalled or prec >= MAX_PREC:
                raise UndecidedError(_refusal(worst, goal.digits, prec, stalled))
        return Shortfall(prec + math.ceil(min(goal.shortfall(worst), 2 * prec)) + GUARD_BITS)

    return escalated(at, goal.prec, MAX_PREC)


def _refusal(worst: Ball, digits: int, prec: int, stalled: bool) -> str:
    if not worst.is_finite():
        return (
            f"no finite ball was found at {prec} bits; "
            "each piece must be holomorphic near its whole interval, ends included"
        )
    cause = "more precision does not help" if stalled else f"{prec} bits is the limit"
    had = digits_in(worst.rel_accuracy_bits())
    return f"only {had} of {digits} digits can be had, as in {worst.str(5)}: {cause}"
