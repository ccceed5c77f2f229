"""Polynomials times e^(−a|x|): the Laguerre functions, g_a, E_a and K_a."""

from collections.abc import Callable
from fractions import Fraction

from flint import acb, acb_poly, fmpq_poly

from ..._base.arguments import rational_ball
from .._numerics.points import MIRROR, ORIGIN, Interval, Placement
from .gaussian import exact_rational
from .piecewise import Piecewise
from .segments import Exponent, Segment


def exponential(
    poly: fmpq_poly, a: Fraction, parity: int, placement: Placement, *, smooth: bool
) -> Piecewise:
    """poly(ax) e^(−ax) for x > 0, and `parity` (−1, 0 or 1) times its mirror image for x < 0."""
    values = acb_poly(poly(fmpq_poly([0, exact_rational(a)])))
    half_line = Interval(ORIGIN, None)
    segments = [Segment(half_line, {Exponent(-a): values})]
    if parity:
        segments.append(Segment(half_line, {Exponent(-a): parity * values}).placed(MIRROR))
    one_sided = _laplace_transform(poly, a)

    def transform(z: acb) -> acb:
        return one_sided(z) + parity * one_sided(-z) if parity else one_sided(z)

    return Piecewise(segments, transform, placement, smooth=smooth)


def _laplace_transform(poly: fmpq_poly, a: Fraction) -> Callable[[acb], acb]:
    """z ↦ ∫_0^∞ poly(ax) e^(−ax + izx) dx, in which (ax)^k gives k! a^k/(a − iz)^(k+1)."""
    moments, factorial = [], 1
    for k, coefficient in enumerate(poly.coeffs()):
        moments.append(coefficient * factorial)
        factorial *= k + 1
    in_ratio, rate = acb_poly(fmpq_poly(moments)), rational_ball(a)
    return lambda z: in_ratio(rate / (rate - 1j * z)) / (rate - 1j * z)
