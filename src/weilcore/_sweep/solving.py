"""The work of one cell, given the generators of its window. It runs on any worker."""

from .._base.balls import settled
from .._base.escalation import Shortfall, escalated
from .._base.precision import working_precision
from .._solvers.generators import Generators
from .._spectra import driver
from .._spectra.request import Request
from .._spectra.result import Spectrum
from .._spectra.source import Origin


def _rounded(generators: Generators, prec: int) -> Generators:
    """A small cell need not pay for the precision of a large one."""
    if prec == generators.prec:
        return generators
    with working_precision(prec):
        return generators.mapped(lambda each: tuple(settled(+x) for x in each), prec)


def solve(
    request: Request, start: int, generators: Generators, origin: Origin, threads: int
) -> Spectrum | int:
    """The spectrum, or else the precision, beyond the generators', at which to try again."""

    def at(prec: int) -> Spectrum | int | Shortfall:
        request.require_memory(prec)
        if prec > generators.prec:
            return prec
        own = _rounded(generators.truncated(request.N), prec)
        return driver.step(request, own, origin, threads)

    return escalated(at, start, request.precision_limit())
