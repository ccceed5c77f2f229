"""The work of one cell, given the generators of its window. It runs on any worker."""

from .._base.balls import settled
from .._base.escalation import Shortfall, escalated
from .._base.precision import working_precision
from .._solvers.generators import Generators
from .._spectra import driver
from .._spectra.request import Request
from .._spectra.result import Spectrum


def _rounded(generators: Generators, prec: int) -> Generators:
    """A small cell need not pay for the precision of a large one."""
    if prec == generators.prec:
        return generators
    with working_precision(prec):
        a, b = (tuple(settled(+x) for x in each) for each in (generators.a, generators.b))
    return Generators(a, b, generators.length, prec)


def solve(
    request: Request, start: int, generators: Generators, prime_powers: int, threads: int
) -> Spectrum | int:
    """The spectrum, or else the precision, beyond the generators', at which to try again."""

    def at(prec: int) -> Spectrum | int | Shortfall:
        request.require_memory(prec)
        if prec > generators.prec:
            return prec
        own = _rounded(generators.truncated(request.N), prec)
        return driver.step(request, own, prime_powers, threads)

    return escalated(at, start, request.precision_limit())
