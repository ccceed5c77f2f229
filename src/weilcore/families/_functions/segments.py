"""Sums of polynomials times exponentials on an interval, and bounds on them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import acb, acb_poly, arb, arb_poly

from ..._base.arguments import rational_ball
from .._numerics.points import MIRROR, ORIGIN, Interval, Placement, Point
from .shape import Branch


@dataclass(frozen=True)
class Exponent:
    """growth + iπ·harmonic/period, exactly."""

    growth: Fraction = Fraction(0)
    harmonic: Fraction = Fraction(0)
    period: Point = ORIGIN  # unused when the harmonic is 0

    def __truediv__(self, scale: Fraction) -> "Exponent":
        return Exponent(self.growth / scale, self.harmonic / scale, self.period)

    def ball(self) -> acb:
        turns = rational_ball(self.harmonic) / self.period.ball() if self.harmonic else 0
        return acb(rational_ball(self.growth), arb.pi() * turns)


@dataclass(frozen=True)
class Segment:
    """Σ P_λ(x) e^(λx) on an interval. Where that is unbounded, each λ is real and decays."""

    interval: Interval
    terms: Mapping[Exponent, acb_poly]

    @cached_property
    def waves(self) -> list[tuple[acb, acb_poly]]:
        return [(exponent.ball(), poly) for exponent, poly in self.terms.items()]

    def __call__(self, x: acb, analytic: bool = False) -> acb:
        return sum((poly(x) * (rate * x).exp() for rate, poly in self.waves), acb(0))

    def branch(self) -> Branch:
        return Branch(self.interval, self)

    def degree(self) -> int:
        return max(0, *(poly.degree() for poly in self.terms.values()))

    def derivative(self) -> "Segment":
        polys = (poly.derivative() + rate * poly for rate, poly in self.waves)
        return Segment(self.interval, dict(zip(self.terms, polys, strict=True)))

    def placed(self, placement: Placement) -> "Segment":
        if placement == Placement():
            return self
        scale, shift = placement.scale, placement.shift
        inverse = acb_poly([rational_ball(-shift / scale), rational_ball(1 / scale)])
        terms = {
            exponent / scale: poly(inverse) * (rate * inverse[0]).exp()
            for exponent, (rate, poly) in zip(self.terms, self.waves, strict=True)
        }
        return Segment(placement.image(self.interval), terms)

    def _majorants(self, start: arb, growth: arb) -> Iterator[tuple[arb_poly, arb]]:
        """Pairs (A, β) with |segment(x)| e^(growth·x) ≤ Σ A(y) e^(βy) for y = x − start ≥ 0.

        No A has a negative coefficient.
        """
        for rate, poly in self.waves:
            beta = rate.real + growth
            taylor = poly(acb_poly([start, 1])).coeffs()
            yield arb_poly([c.abs_upper() for c in taylor]) * (beta * start).exp(), beta

    def _cells(self, start: arb, count: int) -> Iterator[tuple[arb, arb | None]]:
        """Starts and widths of cells that cover the segment beyond `start`; None is ∞."""
        start = start.max(self.interval.left().ball())
        if self.interval.end is not None:
            width = (self.interval.end.ball() - start) / count
        else:  # the oscillations of a Laguerre polynomial end before 2·degree/rate
            width = (2 * self.degree() + 2) / rational_ball(-max(e.growth for e in self.terms))
            width /= count
            count -= 1
            yield start + count * width, None
        if not width < 0:
            yield from ((start + k * width, width.nonnegative_part()) for k in range(count))

    def supremum(self, start: arb, growth: arb, cells: int) -> arb:
        """A bound on |segment(x)| e^(growth·x) over x ≥ start, for a segment in x ≥ 0."""
        bound = arb(0)
        for left, width in self._cells(start, cells):
            peaks = (_peak(poly, beta, width) for poly, beta in self._majorants(left, growth))
            bound = bound.max(sum(peaks, arb(0)))
        return bound

    def mass(self, growth: arb, cells: int) -> arb:
        """A bound on ∫ |segment(x)| e^(growth·x) dx, for a segment in x ≥ 0."""
        areas = (
            _area(poly, beta, width)
            for left, width in self._cells(arb(0), cells)
            for poly, beta in self._majorants(left, growth)
        )
        return sum(areas, arb(0))

    @cached_property
    def _strip_mass(self) -> arb:
        return self.mass(arb(0.5), 1)

    def transform_bound(self, height: arb) -> arb:
        """A bound on |∫ segment(x) e^(izx) dx| for |Re z| ≥ height and |Im z| ≤ 1/2, in x ≥ 0.

        From u to ∞, P(x) e^(λx) gives e^(su) Σ_k P^(k)(u)/(−s)^(k+1) with s = λ + iz, so
        |s| ≥ height. Unlike the mass, that does not blow up as λ nears −1/2.
        """
        if self.interval.end is not None:
            return self._strip_mass
        majorants = self._majorants(self.interval.left().ball(), arb(0.5))
        return self._strip_mass.min(sum((_area(A, -height, None) for A, _ in majorants), arb(0)))


def _peak(poly: arb_poly, beta: arb, width: arb | None) -> arb:
    """A bound on the majorant poly(y) e^(βy) for 0 ≤ y ≤ width; β < 0 if the width is infinite."""
    if width is None:
        turn = 1 / (-beta * arb.const_e())
        return sum((c * (k * turn) ** k for k, c in enumerate(poly.coeffs())), arb(0))
    return poly(width.upper()) * (beta * width).max(arb(0)).exp()


def _area(poly: arb_poly, beta: arb, width: arb | None) -> arb:
    """A bound on the integral of that function."""
    if width is None:
        moments = arb_poly([0, *(c * math.factorial(k) for k, c in enumerate(poly.coeffs()))])
        return moments(-1 / beta)
    return _peak(poly.integral(), beta, width)


def positive_parts(segments: Iterable[Segment]) -> list[Segment]:
    """The parts in x ≥ 0 of the segments and of their mirror images."""
    both = (side for segment in segments for side in (segment, segment.placed(MIRROR)))
    return [Segment(part, s.terms) for s in both if (part := s.interval.positive_part())]


def merged(segments: Iterable[Segment]) -> list[Segment]:
    """Segments with the same sum, and no interval twice."""
    sums: dict[Interval, dict[Exponent, acb_poly]] = {}
    for segment in segments:
        terms = sums.setdefault(segment.interval, {})
        for exponent, poly in segment.terms.items():
            terms[exponent] = terms.get(exponent, acb_poly()) + poly
    return [Segment(interval, terms) for interval, terms in sums.items()]
