"""The three terms of the explicit formula, and their total."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from flint import acb, arb

from .._base import arguments
from .._base.balls import log2_magnitude
from .._base.errors import UndecidedError
from .._base.precision import bits_for, working_precision
from .._base.text import fields_text
from ._functions.function import Combination, Term, TestFunction, terms_of
from ._numerics import inputs
from ._numerics.workspace import Workspace
from ._refinement import GUARD_BITS, Ball, Goal, digits_in, refined

_Value = TypeVar("_Value")

FORMS = ("auto", "finite_part", "digamma")
_FIRST_CUTOFF = 2**8
_LAST_CUTOFF = 2**30  # some seconds of work; each doubling adds only b bits
# A request that is sure to fail is not studied beyond this cutoff.
_HOPELESS_CUTOFF = 2**20


@dataclass(frozen=True, repr=False)
class ExplicitFormula(Generic[_Value]):
    """total = pole + archimedean − prime, which is the sum of H over the zeros.

    Each ball contains its whole term, with every infinite sum and integral.

    >>> import weilcore
    >>> f = weilcore.families.named("hermite_gaussian", n=0)
    >>> terms = weilcore.explicit_formula(f, digits=10)
    >>> terms.total.overlaps(terms.pole + terms.archimedean - terms.prime)
    True
    """

    pole: _Value
    archimedean: _Value
    prime: _Value
    total: _Value
    precision: int  # the bits finally used

    def __repr__(self) -> str:
        return fields_text(self, digits=digits_in(self.precision))


def smooth_terms(f: Combination, work: Workspace, form: str = "auto") -> tuple[Ball, Ball]:
    """The pole and archimedean terms."""
    if form == "finite_part":
        archimedean = f.term(lambda shape: shape.finite_part())
    elif form == "digamma":
        archimedean = f.term(lambda shape: shape.digamma_form(work))
    else:
        archimedean = f.term(lambda shape: shape.archimedean(work))
    return f.pair(acb(0, 0.5)), archimedean


def evaluate(terms: Sequence[Term], work: Workspace, form: str = "auto") -> list[Ball]:
    """Pole, archimedean, prime and total, at the working precision."""
    f = Combination(terms)
    pole, archimedean = smooth_terms(f, work, form)
    prime = f.term(lambda shape: shape.prime(work))
    return [pole, archimedean, prime, pole + archimedean - prime]


def _prime_cutoff(terms: Sequence[Term], goal: Goal, threads: int) -> tuple[int, Goal]:
    """Where to stop the prime sums whose tails only a decay bound controls.

    The tail must be small beside the prime term and the total, so short sums first find those.
    The goal comes back with the precision that they call for.
    """
    with working_precision(goal.prec):
        f = Combination(terms)

        def tail(last: int) -> arb:
            return f.bound(lambda shape: shape.unsummed(last))

        def cutoff_for(error: arb, last: int) -> int:
            while last < _LAST_CUTOFF and not tail(last) <= error:
                last += last // 8
            return min(last, _LAST_CUTOFF)

        last, least_error = _FIRST_CUTOFF, tail(_LAST_CUTOFF)
        if tail(last).is_zero():
            return last, goal
        size, accuracy = f.bound(lambda s: s.magnitude()), arb((1, -bits_for(goal.digits) - 2))
        while True:
            depth = log2_magnitude(size) - log2_magnitude(tail(last).max(goal.zero_radius))
            with working_precision(int(min(max(depth, 0) + GUARD_BITS // 2, inputs.MAX_PREC))):
                balls = evaluate(terms, Workspace(threads, last))[2:]
            if not all(ball.is_finite() for ball in balls):
                return last, goal
            lower = balls[0].abs_lower().min(balls[1].abs_lower())
            upper = balls[0].abs_upper().min(balls[1].abs_upper())
            known = upper < 4 * lower
            if known and least_error <= lower * accuracy:
                prec = math.ceil(log2_magnitude(size / (lower * accuracy))) + GUARD_BITS // 2
                prec = min(max(prec, goal.prec), inputs.MAX_PREC)
                return cutoff_for(lower * accuracy, _FIRST_CUTOFF), replace(goal, prec=prec)
            if tail(last) <= goal.zero_radius / 8 and lower.is_zero():
                return last, goal
            hopeless = least_error > (upper * accuracy).max(goal.zero_radius)
            if known or last == _LAST_CUTOFF or (hopeless and last >= _HOPELESS_CUTOFF):
                raise UndecidedError(_too_slow(goal.digits, lower, upper, least_error, balls[1]))
            enough = cutoff_for(goal.zero_radius / 8, last + 1)
            last = min(16 * last, enough)


def _too_slow(digits: int, lower: arb, upper: arb, error: arb, total: Ball) -> str:
    sure, most = (digits_in(max(0, log2_magnitude(x / error) - 2)) for x in (lower, upper))
    count = f"{sure} can be had" if sure or not most else f"at most {most} can be had"
    return (
        f"the decay is too slow for {digits} digits, and {count}: the prime powers beyond "
        f"{_LAST_CUTOFF} may add {error.str(2, radius=False)} to a total of {total.str(3)}"
    )


def explicit_formula(
    f: TestFunction, digits: int = 30, *, form: str = "auto", threads: int | None = None
) -> ExplicitFormula[Any]:
    """The terms of Weil's explicit formula for the test function `f` (eq:Xi-explicit-compact).

    Each term and the total has `digits` certified digits, however far the terms cancel. The one
    exception is a value that cannot be told from 0, which ends as a ball around 0 with a radius
    of at most 10^−(digits + 50). No zero of ζ is used. The balls are `arb`, or `acb` where they
    are not known to be real.

    `form` picks the archimedean term's form: "finite_part", "digamma", or "auto" for the quicker.
    Raises UndecidedError, naming the digits that can be had, if `digits` cannot.

    >>> import weilcore
    >>> f = weilcore.families.named("hermite_gaussian", n=0)
    >>> weilcore.explicit_formula(f, digits=10).total.str(10, radius=False)
    '7.204965645e-22'
    """
    terms, digits = terms_of(f), inputs.digit_count(digits)
    form, cores = arguments.choice(form, "form", FORMS), arguments.thread_count(threads)
    last, goal = _prime_cutoff(terms, Goal.survey(terms, digits), cores)
    balls, prec = refined(lambda: evaluate(terms, Workspace(cores, last), form), goal)
    pole, archimedean, prime, total = balls
    return ExplicitFormula(pole, archimedean, prime, total, prec)
