"""A second route to the entries of S. The paper's residuals cannot see a wrong a_n or b_n."""

import math

from flint import acb, arb

from .._arithmetic import sequences
from .._arithmetic.primes.plan import Plan
from .._arithmetic.primes.prime_powers import PrimePowers
from .._base.balls import widened
from .._base.length import Length
from .._base.precision import working_precision

# Integers up to e^L, times frequencies, for which the direct loop takes a few seconds.
_MOST_DIRECT_TERMS = 5 * 10**7
# The moments of a second pass are cut at other orders than those of the first.
_OTHER_PLAN_BITS = 64


def second_method(N: int, length: Length) -> str:
    """How the primes are summed for the comparison."""
    return "direct" if length.last_integer() * (N + 1) <= _MOST_DIRECT_TERMS else "moments"


def plain_generators(N: int, length: Length, prec: int, threads: int) -> sequences.Pair:
    """a_n and b_n in the uncompensated form, from a pass of their own over the primes."""
    plan = Plan.for_cell(N, length, prec + _OTHER_PLAN_BITS, second_method(N, length))
    primes = PrimePowers.between(2, length.last_integer(), plan, threads)
    return sequences.plain(primes, N, length, prec, threads)


def closed_archimedean_terms(N: int, length: Length, prec: int) -> sequences.Pair:
    """I^A_n and I^B_n as §3 writes them, from python-flint's polygamma and not from the kernel."""
    terms = math.ceil(prec * math.log(2) / (2 * float(length)))
    diagonal, odd = [], []
    for n in range(N + 1):
        with working_precision(prec):
            L = length.ball()
            ratio, z = (-2 * L).exp(), acb(0.25, n * length.step() / 2)
            first, second, power = acb(0), acb(0), (-L / 2).exp()
            for k in range(terms):
                term = power / (z + k)
                first, second, power = first + term, second + term / (z + k), power * ratio
            # |z + k| ≥ 1 in what is left of both Lerch series, so they are below a geometric one.
            tail, digamma = power / (1 - ratio), z.digamma()
            whole = (second - z.polygamma(1)) / 4 - L * (digamma + arb(2).log()) / 2
            diagonal.append(widened(whole.real, tail))
            odd.append(widened((digamma + first).imag / 2, tail))
    return diagonal, odd
