"""The work of one cell, given the generators of its window. It runs on any worker."""

from dataclasses import dataclass, fields

from .._base.balls import settled
from .._base.precision import working_precision
from .._solvers.generators import Generators
from .._spectra.driver import certified_spectrum
from .._spectra.request import Request
from .._spectra.result import Spectrum


@dataclass(frozen=True)
class _Resumed(Request):
    """A request whose attempts below `start` bits have been made."""

    start: int = 0

    def first_precision(self) -> int:
        return self.start


class _Shortfall(Exception):
    """Carries the precision that the driver wants next."""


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

    def source(prec: int) -> tuple[Generators, int]:
        if prec > generators.prec:
            raise _Shortfall(prec)
        return _rounded(generators.truncated(request.N), prec), prime_powers

    asked = {each.name: getattr(request, each.name) for each in fields(request)}
    try:
        return certified_spectrum(_Resumed(**asked, start=start), source, threads)
    except _Shortfall as shortfall:
        return int(shortfall.args[0])
