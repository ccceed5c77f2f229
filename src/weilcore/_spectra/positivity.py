"""The inertia of the arithmetic matrix, at whatever precision decides it."""

import math
from fractions import Fraction
from typing import Any

from .._base.arguments import rational_ball
from .._base.escalation import Shortfall, escalated
from .._base.length import Length
from .._base.precision import working_precision
from .._solvers.structured.inertia import Inertia, weil_inertia
from .request import Request
from .source import arithmetic_generators


def decided_inertia(
    N: Any, length: Length, shift: Fraction, max_prec: Any, threads: int, lfunction: Any = None
) -> tuple[Inertia, int]:
    """The inertia of S − shift·I and the bits used. It is undecided only at the limit."""
    request = Request.parse(N, length, 1, 1, True, "structured", max_prec, lfunction)
    first, limit = request.first_precision(), request.precision_limit()
    if shift:  # the eigenvalues far below the shift need not be resolved
        depth = shift.denominator.bit_length() - abs(shift.numerator).bit_length()
        first = min(first, 64 * math.ceil(max(depth, 0) / 64) + 128)

    def at(prec: int) -> tuple[Inertia, int] | Shortfall:
        generators, _ = arithmetic_generators(request.N, length, prec, threads, request.lfunction)
        with working_precision(prec):
            ball = rational_ball(shift)
        inertia = weil_inertia(generators, ball, threads)
        return Shortfall(2 * prec) if inertia.undecided and prec < limit else (inertia, prec)

    return escalated(at, first, limit)
