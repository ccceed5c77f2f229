"""The generators of the arithmetic matrix, where the primes meet the solvers."""

from .._arithmetic import sequences
from .._arithmetic.primes.plan import Plan
from .._arithmetic.primes.prime_powers import PrimePowers
from .._base.length import Length
from .._solvers.generators import Generators


def primes_of_cell(
    N: int, length: Length, prec: int, threads: int, method: str = "auto"
) -> PrimePowers:
    """The prime powers up to e^L, by the plan that this cell needs."""
    sequences.require_memory(N, prec)
    plan = Plan.for_cell(N, length, prec, method)
    return PrimePowers.between(2, length.last_integer(), plan, threads)


def generators_from(
    primes: PrimePowers, N: int, length: Length, prec: int, threads: int
) -> tuple[Generators, int]:
    """The generators and the count of `primes`, which are the prime powers up to e^L."""
    a, b = sequences.compensated(primes, N, length, prec, threads)
    return Generators(tuple(a), tuple(b), length, prec), primes.count


def arithmetic_generators(
    N: int, length: Length, prec: int, threads: int
) -> tuple[Generators, int]:
    """The same, with a pass of its own over the primes."""
    return generators_from(primes_of_cell(N, length, prec, threads), N, length, prec, threads)
