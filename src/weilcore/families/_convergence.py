"""How the errors of the two truncated sides fall, beside their bounds."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any

from flint import arb

from .._arithmetic.zero_counting import ZERO_FREE_HEIGHT
from .._base import arguments
from .._base.balls import log2_magnitude
from .._base.precision import working_precision
from ._formula import explicit_formula
from ._functions.function import Combination, TestFunction, terms_of
from ._numerics.workspace import Workspace
from ._refinement import Ball
from ._truncation import checked_cutoff, checked_height, ordinates_below, zero_tail, zero_terms

_BOUND_POINTS = 48


@dataclass(frozen=True)
class Curves:
    """Points (cutoff, log10 of a size). NaN marks a size that is 0, unresolved or unknown."""

    errors: list[tuple[float, float]]
    bounds: list[tuple[float, float]]


def _log10(size: Ball | None) -> float:
    if size is None or not size.is_finite() or size.contains(0):
        return math.nan
    return log2_magnitude(abs(size)) * math.log10(2)


def _grid(start: float, end: float) -> list[float]:
    return [start * (end / start) ** (k / _BOUND_POINTS) for k in range(_BOUND_POINTS + 1)]


def convergence_curves(
    f: TestFunction, T: Any, T1: Any, zeros: Any, digits: int, threads: int | None
) -> tuple[Curves, Curves]:
    """|P − P_T| against T, and |total − Z_T1| against T1."""
    T, height, cores = checked_cutoff(T), checked_height(T1), arguments.thread_count(threads)
    whole = explicit_formula(f, digits, threads=cores)
    ordinates = ordinates_below(height, zeros, whole.precision, cores)
    with working_precision(whole.precision):
        g, work = Combination(terms_of(f)), Workspace(cores)

        def prime_point(last: int) -> tuple[tuple[float, float], tuple[float, float]]:
            error = whole.prime - g.term(lambda shape: shape.prime_sum(last, work))
            bound = g.bound(lambda shape: shape.prime_tail(last))
            return (last, _log10(error)), (last, _log10(bound))

        points = [prime_point(last) for last in sorted({round(x) for x in _grid(3, T)})]
        sums = accumulate(zero_terms(g, ordinates), initial=arb(0))
        errors = [_log10(whole.total - partial) for partial in sums]
        steps = [2.0, *map(float, ordinates), float(height)]
        # Below the first zero the bound is constant.
        heights = [2.0, *_grid(min(ZERO_FREE_HEIGHT, float(height)), float(height))]
        zero_side = Curves(
            list(zip(steps, [*errors, errors[-1]], strict=True)),
            [(t, _log10(zero_tail(g, Fraction(t)))) for t in heights],
        )
    return Curves([error for error, _ in points], [bound for _, bound in points]), zero_side
