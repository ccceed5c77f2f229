"""Turns solutions into spectra, and raises the precision until every digit is certified."""

import math
from collections.abc import Callable
from dataclasses import replace

from flint import arb

from .._base.errors import UndecidedError
from .._base.escalation import Shortfall, escalated
from .._base.precision import bits_for, missing_bits, working_precision
from .._solvers import methods
from .._solvers.cases import select
from .._solvers.generators import Generators
from .._solvers.solution import Question
from .comparison import Comparison, compared
from .request import Request
from .result import Spectrum, levels
from .source import Origin

# The generators at a given precision, and what they were made from.
Source = Callable[[int], tuple[Generators, Origin]]

_GUARD = 16


def attempt(
    request: Request, generators: Generators, origin: Origin | None, threads: int
) -> Spectrum:
    """The spectrum at the generators' precision, however few digits that gives."""
    request.require_memory(generators.prec)
    wanted = bits_for(request.digits) + _GUARD
    # The errors are differences of close numbers, so μ then needs all the bits that it can have.
    mu_bits = wanted if origin is None else generators.prec
    question = Question(request.count, request.shifted, wanted, mu_bits, threads)
    solve = methods.solve if origin is None or origin.lfunction._is_zeta else select.solve
    method, solution = solve(request.method, generators, question)
    comparison = Comparison()
    if origin is not None:
        comparison = compared(solution, origin.lfunction, request.digits, generators.prec, threads)
    with working_precision(generators.prec):
        gap = solution.lambda2 - solution.lambda1
    return Spectrum(
        N=request.N,
        mu=solution.mu,
        mu_negative=solution.mu_negative,
        **comparison._asdict(),
        lambda1=solution.lambda1,
        lambda2=solution.lambda2,
        gap=gap,
        overlap=solution.overlap,
        lfunction=origin.lfunction if origin else None,
        prime_powers=origin.prime_powers if origin else None,
        precision=generators.prec,
        digits=request.digits,
        shifted=request.shifted,
        method=method,
        _length=request.length,
        _ground=solution.ground,
        _whole_ground=solution.whole_ground,
        _complex_parts=[part for mu in solution.mu_complex for part in (mu.real, mu.imag)],
    )


def _named(label: str, balls: list[arb]) -> dict[str, arb]:
    return {label.format(j=j): ball for j, ball in enumerate(balls, start=1)}


def _roots(found: Spectrum) -> dict[str, arb]:
    balls = _named("mu_{j}", found.mu) | _named("mu_-{j}", found.mu_negative or [])
    balls |= _named("the real part of complex mu {j}", found._complex_parts[::2])
    return balls | _named("the imaginary part of complex mu {j}", found._complex_parts[1::2])


def _promised_errors(found: Spectrum) -> dict[str, arb]:
    """Against zeros that the user gave as balls, the errors are as wide as those balls."""
    supplied = found.lfunction and found.lfunction._supplied
    if any(radius for _, radius in supplied or ()):
        return {}
    balls = _named("mu_{j} - gamma_{j}", found.errors or [])
    return balls | _named("mu_-{j} - gamma_-{j}", found.errors_negative or [])


def _shortfall(balls: dict[str, arb], digits: int) -> tuple[str, int | None]:
    """The name of the widest ball, and the bits that it lacks: None if it has no digit."""
    lacking = {name: missing_bits(ball, digits) for name, ball in balls.items()}
    return max(
        lacking.items(), key=lambda item: math.inf if item[1] is None else item[1], default=("", 0)
    )


def step(
    request: Request, generators: Generators, origin: Origin | None, threads: int
) -> Spectrum | Shortfall:
    """The spectrum if these generators give every number its digits, or else the bits to try."""
    try:
        found = attempt(request, generators, origin, threads)
        balls = levels(found) | _roots(found) | _promised_errors(found)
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
    request: Request, generators: Generators, origin: Origin | None, threads: int
) -> Spectrum:
    """The spectrum at the generators' precision, with `digits` digits in each μ."""
    try:
        return _with_digits(request, generators, origin, threads)
    except UndecidedError:
        if not methods.pivoting_may_do_better(request.method, generators):
            raise
    return _with_digits(replace(request, method="structured"), generators, origin, threads)


def _with_digits(
    request: Request, generators: Generators, origin: Origin | None, threads: int
) -> Spectrum:
    found = attempt(request, generators, origin, threads)
    widest, missing = _shortfall(_roots(found), request.digits)
    if missing != 0:
        advice = "more bits" if missing is None else f"about {missing + _GUARD} more bits"
        raise UndecidedError(
            f"{widest} has fewer than {request.digits} certified digits at this matrix's "
            f"{generators.prec} bits: build it with {advice}, or ask for fewer digits"
        )
    return found
