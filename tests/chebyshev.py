"""θ(x) and π(x) from the sublinear sums, for comparison with published values."""

import math

from flint import arb, ctx

from weilcore._arithmetic.primes import ways
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.sublinear import Sublinear
from weilcore._native import sublinear


def theta_and_pi(x, prec, threads=1):
    """From ψ(x) and the count, less the proper powers."""
    records = ways.gathered(Sublinear.planned(x, Plan(prec + x.bit_length(), 1, 1)), threads)
    with ctx.workprec(prec + 128):
        theta = sublinear.chebyshev_psi(records.identity, records.records, ctx.prec, threads)
        count, root = records.count, math.isqrt(x)
        composite = bytearray(root + 1)
        for p in (p for p in range(2, root + 1) if not composite[p]):
            composite[p * p :: p] = b"\1" * len(range(p * p, root + 1, p))
            powers = next(r for r in range(1, 64) if p ** (r + 1) > x) - 1
            theta, count = theta - powers * arb(p).log(), count - powers
    return theta, count


def assert_published(x, digits, primes, threads=1):
    theta, count = theta_and_pi(x, 128, threads)
    places = len(digits.partition(".")[2])
    with ctx.workprec(256):
        assert abs(theta - arb(digits)) < arb(10) ** -places / 2
    assert count == primes
