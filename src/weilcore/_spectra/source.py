"""The generators of the arithmetic matrix, where the primes meet the solvers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import arb

from .._arithmetic import sequences
from .._arithmetic.primes import ways
from .._arithmetic.primes.plan import Plan
from .._arithmetic.primes.prime_powers import PrimePowers
from .._arithmetic.primes.weighted import WeightedPowers
from .._base.length import Length
from .._base.precision import working_precision
from .._native.limbs import BallSequence
from .._solvers.generators import Generators
from ..lfunctions._catalogue import ZETA
from ..lfunctions._function import LFunction

Gathered = PrimePowers | WeightedPowers


@dataclass(frozen=True)
class Origin:
    """What an arithmetic matrix was made from."""

    lfunction: LFunction
    prime_powers: int  # how many terms its sums have


def gather(lfunction: LFunction, first: int, last: int, plan: Plan, threads: int) -> Gathered:
    """The terms from `first` to `last`."""
    if lfunction._is_zeta:
        return PrimePowers.between(first, last, plan, threads)
    return WeightedPowers.between(lfunction, first, last, plan, threads)


def joined(parts: Sequence[Any]) -> Gathered:
    """The union of consecutive ranges of one L-function."""
    kind = WeightedPowers if isinstance(parts[0], WeightedPowers) else PrimePowers
    return kind.joined(parts)


def primes_of_cell(
    N: int,
    length: Length,
    prec: int,
    threads: int,
    method: str = "auto",
    lfunction: LFunction = ZETA,
) -> ways.Primes:
    """The terms up to e^L, by the plan that this cell needs."""
    plan, last = Plan.for_cell(N, length, prec, method), length.last_integer()
    sequences.require_memory(N, prec, last)
    if lfunction._is_zeta:
        return ways.gathered(ways.chosen(last, plan), threads)
    return gather(lfunction._up_to(last), 2, last, plan, threads)


def generators_from(
    primes: ways.Primes, N: int, length: Length, prec: int, threads: int
) -> tuple[Generators, Origin]:
    """The generators of `primes`, which are the terms up to e^L."""
    if not isinstance(primes, WeightedPowers):
        a, b = sequences.compensated(primes, N, length, prec, threads)
        return Generators(a, b, length, prec), Origin(ZETA, primes.count)
    f = primes.lfunction
    with working_precision(prec + 128):
        shifts = f._shifts()
    a, b = sequences.general(
        primes,
        N,
        length,
        prec,
        threads,
        gamma_shifts=shifts,
        pole_order=f.pole_order,
        conductor=f.conductor,
        two_sided=not f._real,
    )
    start = 0 if f._real else N
    b = BallSequence.joined([b[:start], [arb(0)], b[start + 1 :]])
    negative = None if f._real else (a[N::-1], b[N::-1])
    return Generators(a[start:], b[start:], length, prec, negative), Origin(f, primes.count)


def arithmetic_generators(
    N: int, length: Length, prec: int, threads: int, lfunction: LFunction = ZETA
) -> tuple[Generators, Origin]:
    """The same, with a pass of its own over the primes."""
    primes = primes_of_cell(N, length, prec, threads, lfunction=lfunction)
    return generators_from(primes, N, length, prec, threads)
