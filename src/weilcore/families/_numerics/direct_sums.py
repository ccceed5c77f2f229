"""Sums over prime powers taken one at a time, for weights that the kernel cannot take."""

import math
from collections.abc import Callable, Iterator

from flint import acb, arb, fmpz

from ..._base import progress
from ..._native.primes import primes_between

# Sieving costs about this much less, for each integer, than testing does.
_SIEVE_ADVANTAGE = 64


def _prime_base(q: int) -> int | None:
    """The prime of which q is a power, if there is one."""
    number = fmpz(q)
    if number.is_prime():
        return q
    factors = number.factor() if q > 1 and number.is_perfect_power() else []
    return int(factors[0][0]) if len(factors) == 1 else None


def _prime_powers(first: int, last: int) -> list[tuple[int, int]]:
    """The pairs (q, p) with q a power of the prime p, and first ≤ q ≤ last."""
    if last - first < last // _SIEVE_ADVANTAGE:
        return [(q, p) for q in range(first, last + 1) if (p := _prime_base(q))]
    higher = [
        (p**m, p)
        for p in primes_between(2, math.isqrt(last))
        for m in range(2, last.bit_length() // (p.bit_length() - 1) + 1)
        if first <= p**m <= last
    ]
    return [(p, p) for p in primes_between(first, last)] + higher


def mangoldt_terms(first: int, last: int) -> Iterator[tuple[arb, arb]]:
    """The pairs (log q, Λ(q)/√q) for the prime powers first ≤ q ≤ last."""
    pairs = _prime_powers(first, last)
    with progress.stage("prime powers") as report:
        for index, (q, p) in enumerate(pairs):
            if index % 4096 == 0:
                report(index / len(pairs))
            log = arb(q).log()
            yield log, (log if q == p else arb(p).log()) * arb(q).rsqrt()


def direct_sum(f: Callable[[acb], acb], first: int, last: int) -> acb:
    """Σ Λ(q) q^(−1/2) f(log q) over first ≤ q ≤ last."""
    return sum((weight * f(acb(log)) for log, weight in mangoldt_terms(first, last)), acb(0))


def mangoldt_weight(q: int) -> arb:
    """Λ(q)/√q."""
    return arb(_prime_base(q) or 1).log() * arb(q).rsqrt()
