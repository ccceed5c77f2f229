"""Scoped working precision, and the relation between bits and digits.

python-flint keeps one precision for the whole process. All of our ball arithmetic therefore
runs inside `working_precision`, which holds a process-wide lock, keeps FLINT to one thread and its
default printing, and puts the caller's settings back.
"""

import math

from flint import acb, arb

from .scope import released, working_precision

__all__ = ["bits_for", "missing_bits", "released", "working_precision"]

# Beyond log2(10^digits), so that printing `digits` digits is right to a unit in the last place.
_PRINTING_GUARD = 8


def bits_for(digits: float) -> int:
    """The relative accuracy in bits at which a ball has `digits` certified digits."""
    return math.ceil(digits * math.log2(10)) + _PRINTING_GUARD


def missing_bits(ball: arb | acb, digits: int) -> int | None:
    """The bits that `ball` lacks for `digits` digits: 0 if none, None if it has no digit at all."""
    accuracy = ball.rel_accuracy_bits() if ball.is_finite() else 0
    return max(0, bits_for(digits) - accuracy) if accuracy > 0 else None
