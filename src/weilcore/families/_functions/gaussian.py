"""Polynomials times a Gaussian: the Hermite families."""

import math
from fractions import Fraction
from functools import cached_property

from flint import acb, acb_poly, arb, arb_poly, ctx, fmpq, fmpq_poly

from ..._base.arguments import rational_ball
from .._numerics.line_integral import (
    DIGAMMA_WEIGHT,
    Weight,
    envelope_zero_tail,
    line_integral,
    prime_weight,
)
from .._numerics.points import Interval, Placement
from .._numerics.workspace import Workspace
from .shape import HALF, Branch, Shape

# A longer direct sum is slower than the line integral.
_DIRECT_REACH = 8.0
# The transform of a peak this many squared widths from 0 oscillates too long for a line integral.
_NARROW_PEAK = 10**4
_X = fmpq_poly([0, 1])


def exact_rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _envelope(
    poly: fmpq_poly, offset: arb, beta: Fraction, start: arb, least: Fraction = Fraction(0)
) -> tuple[arb, arb]:
    """(A, κ) with κ > least, such that |poly(z)| e^(−βt²) ≤ A e^(−κ(t − start)) whenever
    t ≥ start ≥ 0 and |z| ≤ offset + t.

    Let P have the absolute values of poly's coefficients. From any knee u on, P(offset + t) grows
    at a rate of at most degree/u and the Gaussian falls at 2βu or more, which leaves κ. Before the
    knee, P is at most its value there, and κt − βt² peaks at κ/2β.
    """
    degree, b = max(poly.degree(), 0), rational_ball(beta)
    aim = rational_ball(least) + b.sqrt() / 2
    knee = start.max((aim + (aim * aim + 8 * b * degree).sqrt()) / (4 * b)).upper()
    rate = 2 * b * knee - degree / knee
    peak = start.max(rate / (2 * b))
    size = arb_poly([abs(c) for c in poly.coeffs()])(offset + knee)
    return size * (rate * (peak - start) - b * peak * peak).exp(), rate


class Gaussian(Shape):
    """P(y) e^(−αy²) with y = x − centre and rational P."""

    def __init__(self, poly: fmpq_poly, alpha: Fraction, placement: Placement) -> None:
        self.poly = poly(_X / exact_rational(placement.scale))
        self.alpha = alpha / placement.scale**2
        self.centre = placement.shift
        values, a, centre = acb_poly(self.poly), *map(rational_ball, (self.alpha, self.centre))

        def f(x: acb, analytic: bool) -> acb:
            y = x - centre
            return values(y) * (-a * y * y).exp()

        self.branches = [Branch(Interval(None, None), f)]
        self.cancels = not self.centre and self.poly(-_X) == -self.poly  # G is then 0

    @cached_property
    def _dual(self) -> fmpq_poly:
        """The Q with ∫ P(y) e^(−αy² + zy) dy = √(π/α) Q(z) e^(z²/4α): each y acts as d/dz."""
        dual = fmpq_poly()
        for coefficient in reversed(self.poly.coeffs()):
            dual = dual.derivative() + _X * dual / exact_rational(2 * self.alpha) + coefficient
        return dual

    def transform(self, z: acb) -> acb:
        alpha = rational_ball(self.alpha)
        exponent = 1j * z * rational_ball(self.centre) - z * z / (4 * alpha)
        return (arb.pi() / alpha).sqrt() * acb_poly(self._dual)(1j * z) * exponent.exp()

    def _transform_envelope(self, y: arb, start: arb) -> tuple[arb, arb]:
        alpha = rational_ball(self.alpha)
        size, rate = _envelope(self._dual, y, 1 / (4 * self.alpha), start)
        growth = y * y / (4 * alpha) + y * rational_ball(abs(self.centre))
        return (arb.pi() / alpha).sqrt() * growth.exp() * size, rate

    def _supremum(self, poly: fmpq_poly, start: arb, rate: Fraction) -> arb:
        # |x| ≤ |centre| + |y|, and |y| ≥ start − |centre|.
        distance = rational_ball(abs(self.centre))
        nearest = (start - distance).lower().max(arb(0))
        size, _ = _envelope(poly, arb(0), self.alpha, nearest, rate)
        return size * (rational_ball(rate) * (distance + nearest)).exp()

    def supremum(self, start: arb, rate: Fraction) -> arb:
        return self._supremum(self.poly, start, rate)

    def steepness(self, start: float) -> Fraction:
        return max(Fraction(1), self.alpha * (Fraction(start) - abs(self.centre)))

    def magnitude(self) -> arb:
        width = rational_ball(self.alpha).rsqrt()
        values = arb_poly(self.poly)
        samples = (values(width * k / 7) * (arb(-k * k) / 49).exp() for k in range(8))
        return sum(map(abs, samples), arb(0)).upper()

    def sobolev_norm(self) -> arb:
        poly, total = self.poly, arb(0)
        for _ in range(3):
            size, rate = _envelope(poly, arb(0), self.alpha, arb(0), Fraction(1, 2))
            total += 2 * size / (rate - 0.5)
            poly = poly.derivative() - _X * poly * exact_rational(2 * self.alpha)
        return total * rational_ball(abs(self.centre) / 2).exp()

    def zero_tail(self, height: arb) -> arb:
        return arb(0) if self.cancels else envelope_zero_tail(self._transform_envelope, height)

    def _along_a_line(self, weight: Weight) -> acb:
        # A wider strip allows longer steps, until the growth of H across it costs more. With no
        # shift, the step is longest when the margins are √(α·nats/2) and three times that.
        nats = ctx.prec * math.log(2)
        left = 1 / (1.4 / math.sqrt(self.alpha * nats) + 4 * abs(self.centre) / nats)
        envelope = self._transform_envelope
        return acb(line_integral(self._pair, envelope, weight, (left, 3 * left), self.tolerance))

    def _pair(self, z: acb) -> acb:
        """H(iz) + H(−iz), whose terms share the Gaussian factor."""
        alpha, dual = rational_ball(self.alpha), acb_poly(self._dual)
        shift = (z * rational_ball(self.centre)).exp()
        gaussian = (arb.pi() / alpha).sqrt() * (z * z / (4 * alpha)).exp()
        return gaussian * (dual(z) * shift + dual(-z) / shift)

    def digamma_form(self, work: Workspace) -> acb:
        return acb(0) if self.cancels else self._along_a_line(DIGAMMA_WEIGHT)

    def archimedean(self, work: Workspace) -> acb:
        return self.finite_part() if self.centre else self.digamma_form(work)

    def prime(self, work: Workspace) -> acb:
        if self.cancels:
            return acb(0)
        nats = (ctx.prec + self.poly.degree()) * math.log(2)
        reach = abs(self.centre) + math.sqrt(nats / self.alpha) + 1 / (2 * self.alpha)
        if reach > _DIRECT_REACH and self.alpha * self.centre**2 < _NARROW_PEAK:
            return self._along_a_line(prime_weight(HALF))
        return self.prime_within(reach, work)
