"""Turns solutions into spectra, and raises the precision until every digit is certified."""

import math
from collections.abc import Callable

from flint import arb

from .._arithmetic.zeta import zeta_ordinates
from .._base.errors import UndecidedError
from .._base.escalation import Shortfall, escalated
from .._base.precision import bits_for, missing_bits, working_precision
from .._solvers import methods
from .._solvers.generators import Generators
from .._solvers.solution import Question
from .request import Request
from .result import Spectrum, levels

# The generators at a given precision, and the number of prime powers in them.
Source = Callable[[int], tuple[Generators, int]]

_GUARD = 16


def _errors(mu: list[arb], digits: int, prec: int, threads: int) -> list[arb]:
    """μ_j − γ_j. Zeros are dear at high precision, so each gets the bits that its error needs."""
    errors = list(mu)
    pending, bits = len(mu), bits_for(digits) + 8 * _GUARD
    while pending:
        bits = min(bits, prec + _GUARD)
        ordinates = zeta_ordinates(pending, bits, threads)
        with working_precision(prec):
            errors[:pending] = [x - y for x, y in zip(mu, ordinates, strict=False)]
        short = [j for j in range(pending) if missing_bits(errors[j], digits + 3) != 0]
        improvable = [j for j in short if ordinates[j].rad() > mu[j].rad()]
        pending = improvable[-1] + 1 if improvable and bits < prec else 0
        bits = 4 * bits if 8 * bits < prec else prec
    return errors


def attempt(
    request: Request, generators: Generators, prime_powers: int | None, threads: int
) -> Spectrum:
    """The spectrum at the generators' precision, however few digits that gives."""
    request.require_memory(generators.prec)
    wanted = bits_for(request.digits) + _GUARD
    # The errors are differences of close numbers, so μ then needs all the bits that it can have.
    mu_bits = wanted if prime_powers is None else generators.prec
    question = Question(request.count, request.shifted, wanted, mu_bits, threads)
    method, solution = methods.solve(request.method, generators, question)
    errors = None
    if prime_powers is not None:
        errors = _errors(solution.mu, request.digits, generators.prec, threads)
    with working_precision(generators.prec):
        gap = solution.lambda2 - solution.lambda1
    return Spectrum(
        N=request.N,
        mu=solution.mu,
        errors=errors,
        lambda1=solution.lambda1,
        lambda2=solution.lambda2,
        gap=gap,
        overlap=solution.overlap,
        prime_powers=prime_powers,
        precision=generators.prec,
        digits=request.digits,
        shifted=request.shifted,
        method=method,
        _length=request.length,
        _ground=solution.ground,
    )


def _named(label: str, balls: list[arb]) -> dict[str, arb]:
    return {label.format(j=j): ball for j, ball in enumerate(balls, start=1)}


def _shortfall(balls: dict[str, arb], digits: int) -> tuple[str, int | None]:
    """The name of the widest ball, and the bits that it lacks: None if it has no digit."""
    lacking = {name: missing_bits(ball, digits) for name, ball in balls.items()}
    return max(lacking.items(), key=lambda item: math.inf if item[1] is None else item[1])


def step(
    request: Request, generators: Generators, prime_powers: int | None, threads: int
) -> Spectrum | Shortfall:
    """The spectrum if these generators give every number its digits, or else the bits to try."""
    try:
        found = attempt(request, generators, prime_powers, threads)
        balls = levels(found) | _named("mu_{j}", found.mu)
        balls |= _named("mu_{j} - gamma_{j}", found.errors or [])
        widest, missing = _shortfall(balls, request.digits)
        if missing == 0:
            return found
        reason = f"{widest} has fewer than {request.digits} certified digits"
    except UndecidedError as error:
        reason, missing = str(error), None
    # A ball with some digits shows how many bits are missing. Otherwise we can only guess.
    more = generators.prec // 2 if missing is None else missing + 2 * _GUARD
    return Shortfall(64 * math.ceil((generators.prec + more) / 64), reason)


def certified_spectrum(request: Request, source: Source, threads: int) -> Spectrum:
    """The arithmetic spectrum, with `digits` digits in every number."""

    def at(prec: int) -> Spectrum | Shortfall:
        request.require_memory(prec)
        return step(request, *source(prec), threads)

    return escalated(at, request.first_precision(), request.precision_limit())


def fixed_spectrum(
    request: Request, generators: Generators, prime_powers: int | None, threads: int
) -> Spectrum:
    """The spectrum at the generators' precision, with `digits` digits in each μ."""
    found = attempt(request, generators, prime_powers, threads)
    widest, missing = _shortfall(_named("mu_{j}", found.mu), request.digits)
    if missing != 0:
        advice = "more bits" if missing is None else f"about {missing + _GUARD} more bits"
        raise UndecidedError(
            f"{widest} has fewer than {request.digits} certified digits at this matrix's "
            f"{generators.prec} bits: build it with {advice}, or ask for fewer digits"
        )
    return found
