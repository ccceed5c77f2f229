"""The archimedean term of a segment in its digamma form, by residues.

The transform of a segment is a sum of rational functions times e^(itu), one for each end u.
Closing the contour of ∫ H·μ_∞ round the poles of ψ, at ±iα_j with α_j = 2j + 1/2, leaves the
polygamma values of the end u = 0 and a Lerch series for each other end. Each of those is
−∫_u^∞ x^k e^(−sx) K(x) dx, with K(x) = Σ_j e^(−α_j x).
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial

from flint import acb, acb_poly, arb, ctx

from ..._base.arguments import rational_ball
from .._numerics.points import ORIGIN, Point
from .._numerics.quadrature import disc
from .._numerics.workspace import Workspace
from .segments import Exponent, Segment
from .shape import HALF

_MAX_TERMS = 10**6


def _lerch_terms(end: Point) -> int:
    return 0 if end == ORIGIN else math.ceil(ctx.prec * math.log(2) / max(2 * float(end), 1e-99))


def term_count(segment: Segment) -> int:
    """The length of the longest series that a segment needs."""
    ends = filter(None, (segment.interval.start, segment.interval.end))
    return max(*map(_lerch_terms, ends), *(int(exponent.growth) for exponent in segment.terms))


def _resolvent_sums(exponent: Exponent, end: Point, degree: int) -> list[acb]:
    """Σ_j e^(−2ju)/(s + α_j)^(k+1) for k = 0..degree, where s = −exponent has Re s ≥ 0.

    At u = 0 the first sum diverges, and stands for its finite part, with the term in log 2π.
    """
    pole = 0.5 - exponent.ball()
    if end == ORIGIN:
        higher = (acb(k).zeta(pole / 2) / 2**k for k in range(2, degree + 2))
        return [(arb.pi().log() - (pole / 2).digamma()) / 2, *higher]
    ratio, weight = (-2 * end.ball()).exp(), arb(1)
    sums = [acb(0)] * (degree + 1)
    for j in range(_lerch_terms(end)):
        inverse, term = 1 / (pole + 2 * j), acb(weight)
        for k in range(degree + 1):
            term *= inverse
            sums[k] += term
        weight *= ratio
    # Later terms fall by `ratio` each, and have |s + α_j| ≥ 1.
    return [value + disc(weight / (1 - ratio)) for value in sums]


def _by_parts(poly: acb_poly, rate: acb, end: arb, sums: list[acb]) -> acb:
    """e^(rate·end) Σ_k poly^(k)(end)·sums[k]."""
    taylor = poly(acb_poly([end, 1])).coeffs()
    terms = (math.factorial(k) * c * sums[k] for k, c in enumerate(taylor))
    return (rate * end).exp() * sum(terms, acb(0))


def _elementary(exponent: Exponent, poly: acb_poly, end: Point) -> acb:
    """Minus an antiderivative of poly(x) e^(exponent·x), at `end`."""
    if not (exponent.growth or exponent.harmonic):
        return -poly.integral()(acb(end.ball()))
    rate = exponent.ball()
    return _by_parts(poly, rate, end.ball(), [(-rate) ** (-k - 1) for k in range(len(poly))])


def _beyond(exponent: Exponent, poly: acb_poly, end: Point, work: Workspace) -> acb:
    """Minus an antiderivative of poly(x) e^(exponent·x) K(x), at `end`; it is the integral from
    there to ∞ where that converges."""
    total = acb(0)
    while exponent.growth > 0:  # K(x) = e^(−x/2) + e^(−2x) K(x)
        total += _elementary(replace(exponent, growth=exponent.growth - HALF), poly, end)
        exponent = replace(exponent, growth=exponent.growth - Fraction(2))
    degree = max(poly.degree(), 1)
    sums = work.once((exponent, end, degree), partial(_resolvent_sums, exponent, end, degree))
    return total + _by_parts(poly, exponent.ball() - rational_ball(HALF), end.ball(), sums)


def digamma_form(segment: Segment, work: Workspace) -> acb:
    """The archimedean term of a segment in x ≥ 0."""
    if term_count(segment) > _MAX_TERMS:
        raise ValueError("the digamma form would take too many terms; use the finite part")
    total = acb(0)
    for exponent, poly in segment.terms.items():
        total -= _beyond(exponent, poly, segment.interval.left(), work)
        if segment.interval.end is not None:
            total += _beyond(exponent, poly, segment.interval.end, work)
    return total
