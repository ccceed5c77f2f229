"""Centred cardinal B-splines, carrying a wave."""

import math
from fractions import Fraction

from flint import acb, acb_poly, fmpq, fmpq_poly

from .._numerics.points import Interval, Placement, Point
from .piecewise import Piecewise
from .segments import Exponent, Segment


def spline(order: int, delta: Point, wave: Exponent, placement: Placement) -> Piecewise:
    """e^(wave·x) B_{order,δ}(x), from the truncated powers of u = x/δ + order/2:

    B = Σ_j (−1)^j C(order, j) (u − j)_+^(order−1)/(δ·(order − 1)!).
    """
    width, frequency = delta.ball(), wave.ball().imag
    piece, segments = fmpq_poly(), []
    for j in range(order):
        weight = fmpq((-1) ** j * math.comb(order, j), math.factorial(order - 1))
        piece += weight * fmpq_poly([fmpq(order - 2 * j, 2), 1]) ** (order - 1)
        poly = acb_poly([acb(c) / width ** (k + 1) for k, c in enumerate(piece.coeffs())])
        start = Fraction(2 * j - order, 2)
        segments.append(Segment(Interval(delta * start, delta * (start + 1)), {wave: poly}))

    def transform(z: acb) -> acb:
        return (width * (z + frequency) / 2).sinc() ** order

    return Piecewise(segments, transform, placement, smooth=order >= 3, real=not wave.harmonic)
