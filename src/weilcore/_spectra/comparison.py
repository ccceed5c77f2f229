"""The errors μ_j − γ_j. The zeros enter here, after the μ are certified."""

from typing import NamedTuple

from flint import arb

from .._base.precision import bits_for, missing_bits, working_precision
from .._solvers.solution import Solution
from ..lfunctions._function import LFunction
from ..lfunctions._zeros import Zeros

_GUARD = 16


class Comparison(NamedTuple):
    errors: list[arb] | None = None
    errors_negative: list[arb] | None = None
    index_proved: bool | None = None


def _errors(mu: list[arb], zeros: Zeros, digits: int, prec: int, threads: int) -> list[arb]:
    """Zeros are dear at high precision, so each gets the bits that its error needs."""
    errors = list(mu)
    pending, bits = list(range(len(mu))), bits_for(digits) + 8 * _GUARD
    while pending:
        bits = min(bits, prec + _GUARD)
        ordinates = dict(zip(pending, zeros.ordinates(pending, bits, threads), strict=True))
        with working_precision(prec):
            for j in pending:
                errors[j] = mu[j] - ordinates[j]
        short = [j for j in pending if missing_bits(errors[j], digits + 3) != 0]
        pending = [j for j in short if ordinates[j].rad() > mu[j].rad() and bits < prec]
        bits = 4 * bits if 8 * bits < prec else prec
    return errors


def compared(
    solution: Solution, lfunction: LFunction, digits: int, prec: int, threads: int
) -> Comparison:
    """Each μ is set against the zero that has the same index on its side of the centre."""
    positive, negative = solution.mu, solution.mu_negative or []
    zeros = lfunction._zeros(len(positive), len(negative), threads)
    if zeros is None:
        return Comparison()
    errors = _errors(positive + negative, zeros, digits, prec, threads)
    below = None if solution.mu_negative is None else errors[len(positive) :]
    return Comparison(errors[: len(positive)], below, zeros.index_proved)
