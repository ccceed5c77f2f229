"""Infinite sums over prime powers, from the derivatives of ζ′/ζ."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial

from flint import acb, acb_series, arb, ctx

from ..._base.arguments import rational_ball
from ..._base.balls import widened
from ..._base.precision import working_precision
from .direct_sums import mangoldt_terms
from .interpolated_sums import weighted_sum
from .workspace import Workspace

_GUARD_BITS = 16
# Up to about here, adding the terms is cheaper than one value of ζ.
_SHORT_SUM = 256
# Beyond this many integers, a sum from the moments for each power beats one loop for them all.
_LONG_SUM = 2**18


@contextmanager
def series_length(length: int) -> Iterator[None]:
    """python-flint cuts every series at a global length."""
    cap = ctx.cap
    try:
        ctx.cap = length
        yield
    finally:
        ctx.cap = cap


def mangoldt_series(s: acb, degree: int) -> list[acb]:
    """Σ Λ(q) (log q)^k q^−s = (−d/ds)^k (−ζ′/ζ)(s) for k = 0..degree, where Re s > 1."""
    with series_length(degree + 2):
        logarithm = acb_series([s, -1]).zeta().log()
    return [logarithm[k] * math.factorial(k) for k in range(1, degree + 2)]


def _tail_bound(rate: arb, power: int, last: int) -> arb:
    """A bound on Σ_{n>last} (log n)^power n^(−1/2−rate), or ∞.

    For n ≥ T, log n ≤ log T·(n/T)^(1/log T); the integral test does the rest.
    """
    log = arb(last).log()
    margin = rate - 0.5 - power / log
    return log**power * ((0.5 - rate) * log).exp() / margin if margin > 0 else arb.pos_inf()


def _monomial(rate: arb, power: int, x: acb, analytic: bool) -> acb:
    return x**power * (-rate * x).exp()


def _partial_moments(rate: arb, degree: int, first: int, last: int, work: Workspace) -> list[arb]:
    if last - first > _LONG_SUM:
        tolerance = arb(first) ** -rate * arb((1, -ctx.prec))
        monomials = (partial(_monomial, rate, k) for k in range(degree + 1))
        return [weighted_sum(f, first, last, tolerance, work).real for f in monomials]
    sums = [arb(0)] * (degree + 1)
    for log, weight in mangoldt_terms(first, last):
        term = weight * (-rate * log).exp()
        for k in range(degree + 1):
            sums[k] += term
            term *= log
    return sums


def decaying_moments(
    rate: Fraction, degree: int, first: int, bits: int, work: Workspace
) -> list[arb]:
    """Σ_{q≥first} Λ(q) q^(−1/2) (log q)^k e^(−rate·log q) for k = 0..degree; rate > 1/2.

    Each is good to about `bits` bits of the size of a term at `first`.
    """
    depth = math.ceil(float(rate) * math.log2(first))
    with working_precision(bits + _GUARD_BITS):
        decay, last = rational_ball(rate), max(_SHORT_SUM, 2 * first)
        if _tail_bound(decay, degree + 1, last) < arb((1, -bits - depth)):
            sums = _partial_moments(decay, degree, first, last, work)
            return [widened(m, _tail_bound(decay, k + 1, last)) for k, m in enumerate(sums)]
    with working_precision(bits + depth + 2 * degree + _GUARD_BITS):
        decay = rational_ball(rate)
        whole = mangoldt_series(acb(decay + 0.5), degree)
        head = _partial_moments(decay, degree, 2, first - 1, work)
        return [moment.real - part for moment, part in zip(whole, head, strict=True)]
