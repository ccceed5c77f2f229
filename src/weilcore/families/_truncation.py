"""Both sides of the formula cut short, and bounds on what that leaves out (§2.3 to §2.5)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import acb, arb

from .._arithmetic.zero_counting import ZERO_FREE_HEIGHT, inverse_power_tail
from .._arithmetic.zeta import zeta_ordinates
from .._base import arguments, progress
from .._base.balls import widened
from .._base.precision import working_precision
from .._base.text import fields_text
from ._formula import smooth_terms
from ._functions.function import Combination, TestFunction, terms_of
from ._functions.shape import HALF, prime_tail_factor
from ._numerics import inputs
from ._numerics.workspace import Workspace
from ._refinement import Ball, Goal, refined

MAX_HEIGHT = 10**6
_MAX_ORDINATES = 10**7
_COUNTING_BITS = 64


@dataclass(frozen=True, repr=False)
class Truncation:
    """The explicit formula with the prime powers q ≤ T and the zeros with |γ| < T1.

    The balls contain the finite sums and their discrepancy.

    The bounds are exact numbers, and do not assume the Riemann hypothesis. Those that need J_2 are
    None for a custom function that did not state it.

    >>> from weilcore import families
    >>> f = families.named("hermite_gaussian", n=0)
    >>> families.truncation(f, 100, 30, digits=10).zero_count
    3
    """

    zero_count: int  # of positive ordinates
    zero_sum: Ball
    prime_sum: Ball
    discrepancy: Ball  # zero_sum − (pole + archimedean − prime_sum)
    prime_tail: arb
    zero_tail: arb | None
    bound: arb | None  # prime_tail + zero_tail, which |discrepancy| cannot exceed
    theorem_bound: arb | None  # the same from M_b and J_2 alone; None outside W^{2,1}
    b: Fraction
    M_b: arb
    J_2: arb | None

    def __repr__(self) -> str:
        return fields_text(self, digits=30)


def checked_cutoff(T: Any) -> int:
    return arguments.integer(T, "T", 3, inputs.MAX_CUTOFF)


def checked_height(T1: Any) -> Fraction:
    return inputs.rational(T1, "T1", 2, MAX_HEIGHT)


def zeros_below(height: Fraction) -> int:
    """N(height), proved by Turing's method."""
    if height <= ZERO_FREE_HEIGHT:
        return 0
    prec = _COUNTING_BITS
    while True:
        with working_precision(prec):
            if (count := arguments.rational_ball(height).zeta_nzeros().unique_fmpz()) is not None:
                return int(count)
        prec *= 2


def _enclosure(ordinate: Any) -> arb:
    """No ordinate is known to be rational, so a number stands for a unit in its last place."""
    value = inputs.real_argument(ordinate, "an ordinate")
    if isinstance(value, arb):
        return value
    unit = arb(1) / value.denominator + (math.ulp(ordinate) if isinstance(ordinate, float) else 0)
    return widened(arguments.rational_ball(value), unit)


def ordinates_below(height: Fraction, zeros: Any, prec: int, threads: int) -> list[arb]:
    """All the ordinates 0 < γ < height: computed, or the user's if there are just as many."""
    count = zeros_below(height)
    if zeros is None:
        return zeta_ordinates(count, prec, threads) if count else []
    with working_precision(prec):
        listed = arguments.sequence(zeros, "zeros", _MAX_ORDINATES)
        given = map(_enclosure, listed)
        top = arguments.rational_ball(height)
        below = [ordinate for ordinate in given if ordinate.mid() < top]
    if len(below) != count or not all(ordinate > 0 for ordinate in below):
        raise ValueError(
            f"zeros must hold the {count} positive ordinates below T1 = {float(height):g}, "
            f"and has {len(below)} numbers below it"
        )
    return below


def zero_terms(f: Combination, ordinates: Sequence[arb]) -> Iterable[Ball]:
    """H(γ) + H(−γ) for each ordinate."""
    with progress.stage("zero sum") as report:
        for index, ordinate in enumerate(ordinates):
            report(index / len(ordinates))
            yield f.pair(acb(ordinate))


def zero_tail(f: Combination, height: Fraction) -> arb | None:
    return f.known_bound(lambda shape: shape.zero_tail(arguments.rational_ball(height)))


def truncation(
    f: TestFunction,
    T: int,
    T1: Any,
    *,
    zeros: Any = None,
    digits: int = 30,
    threads: int | None = None,
) -> Truncation:
    """The discrepancy of the formula cut at the prime power T and the height T1, and its bound.

    `zeros` may give the positive ordinates, as balls or as numbers that are right to a unit in
    their last place. Their count below T1 is checked, and their values are trusted. The prime sum
    has `digits` digits, and the rest is computed at the same precision.

    >>> from weilcore import families
    >>> f = families.named("hermite_gaussian", n=0)
    >>> cut = families.truncation(f, 100, 30, digits=10)
    >>> abs(cut.discrepancy) < cut.bound
    True
    """
    terms, T = terms_of(f), checked_cutoff(T)
    height, cores = checked_height(T1), arguments.thread_count(threads)

    def arithmetic_side() -> list[Ball]:
        g, work = Combination(terms), Workspace(cores)
        return [g.term(lambda shape: shape.prime_sum(T, work)), *smooth_terms(g, work)]

    goal = Goal.survey(terms, inputs.digit_count(digits))
    (prime_sum, pole, archimedean), prec = refined(arithmetic_side, goal)
    ordinates = ordinates_below(height, zeros, prec, cores)
    with working_precision(prec):
        g = Combination(terms)
        zero_sum = sum(zero_terms(g, ordinates), arb(0))
        rate = min(shape.steepness(int(math.log(T))) for _, shape in g.parts)
        M_b = g.bound(lambda shape: shape.supremum(arb(0), rate))
        J_2 = g.known_bound(lambda shape: shape.sobolev_norm())
        # The two halves of eq:uniform-truncation-bound, with Σ γ^−2 in place of its C_0 term.
        from_M_b = (M_b * prime_tail_factor(T, rate - HALF)).upper()
        primes_left = from_M_b.min(g.bound(lambda shape: shape.prime_tail(T)))
        zeros_left, theorem_bound = zero_tail(g, height), None
        if J_2 is not None:
            from_J_2 = (J_2 * inverse_power_tail(arguments.rational_ball(height), 2)).upper()
            zeros_left = from_J_2 if zeros_left is None else from_J_2.min(zeros_left)
            theorem_bound = (from_M_b + from_J_2).upper()
        return Truncation(
            zero_count=len(ordinates),
            zero_sum=zero_sum,
            prime_sum=prime_sum,
            discrepancy=zero_sum - (pole + archimedean - prime_sum),
            prime_tail=primes_left,
            zero_tail=zeros_left,
            bound=None if zeros_left is None else (primes_left + zeros_left).upper(),
            theorem_bound=theorem_bound,
            b=rate - HALF,
            M_b=M_b,
            J_2=J_2,
        )
