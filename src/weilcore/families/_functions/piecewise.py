"""Piecewise sums of polynomials times exponentials: Laguerre, E_a, splines and every window."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from flint import acb, arb, ctx

from ..._arithmetic.zero_counting import ZERO_FREE_HEIGHT, inverse_power_tail
from ..._base.arguments import rational_ball
from .._numerics.direct_sums import direct_sum
from .._numerics.interpolated_sums import weighted_sum
from .._numerics.jump_tail import jump_tail
from .._numerics.log_derivative import decaying_moments
from .._numerics.points import ORIGIN, Placement, Point
from .._numerics.workspace import Workspace
from . import residues
from .segments import Segment, merged, positive_parts
from .shape import Shape, exponential_steepness

# More cells make the bounds on M_b and J_2 tighter. The segments share them.
_CELLS = 32
# A shorter range of integers is summed directly.
_KERNEL_FROM = 200
# About so many harmonics in one call cost as much as the few waves of one window in turn.
_HARMONICS_TOGETHER = 24
# With a longer Lerch series, the finite part is the quicker form.
_LERCH_TERMS_PER_BIT = 16
# Integrations by parts tried beyond the degree; R, the smoothest window, needs six.
_EXTRA_ORDERS = 8
# No higher order is tried once a bound is this many times the best so far.
_PAST_THE_BEST = 1024


class Piecewise(Shape):
    """Segments on disjoint intervals, with their transform in closed form.

    `smooth` states that the function and its derivative are continuous, and `real` that it is real.
    """

    def __init__(
        self,
        segments: Sequence[Segment],
        transform: Callable[[acb], acb],
        placement: Placement,
        *,
        smooth: bool,
        real: bool = True,
    ) -> None:
        self.real = real
        self.segments = [segment.placed(placement) for segment in segments]
        self.branches = [segment.branch() for segment in self.segments]
        self._closed_form, self._placement, self._smooth = transform, placement, smooth
        self._sides = positive_parts(self.segments)
        self._cells = -(-_CELLS // len(self._sides))
        self._halves = merged(self._sides)
        self._orders: list[tuple[dict[Point, arb], list[Segment]]] = []
        self.folded = [half.branch() for half in self._halves]
        unbounded = (side for side in self._sides if side.interval.end is None)
        self.rate = min((-e.growth for side in unbounded for e in side.terms), default=None)

    def transform(self, z: acb) -> acb:
        scale, shift = map(rational_ball, (self._placement.scale, self._placement.shift))
        return abs(scale) * (1j * z * shift).exp() * self._closed_form(scale * z)

    @cached_property
    def _degree(self) -> int:
        return max(segment.degree() for segment in self.segments)

    def supremum(self, start: arb, rate: Fraction) -> arb:
        bound = arb(0)
        for side in self._sides:
            bound = bound.max(side.supremum(start, rational_ball(rate), self._cells))
        return bound

    def steepness(self, start: float) -> Fraction:
        if self.rate is None:
            return Fraction(1)
        return exponential_steepness(self.rate, self._degree, start)

    def sobolev_norm(self) -> arb | None:
        if not self._smooth:
            return None
        total = arb(0)
        for side in self._sides:
            for _ in range(3):
                total += side.mass(arb(0.5), self._cells)
                side = side.derivative()
        return total

    def _derivatives(self) -> Iterator[tuple[dict[Point, arb], list[Segment]]]:
        """For j = 0, 1, ..., the jumps of G^(j) and the segments of G^(j+1), each found once."""
        halves = self._halves
        for order in range(self._degree + _EXTRA_ORDERS):
            if order == len(self._orders):
                self._orders.append((_jumps(halves), [half.derivative() for half in halves]))
            jumps, halves = self._orders[order]
            yield jumps, halves

    def zero_tail(self, height: arb) -> arb:
        """The zeros come in pairs ±z, so H counts as ∫_0^∞ G(x) cos zx dx. Integrating by parts k
        times gives a term in z^−(j+1) for each jump of each derivative of order j < k, and z^−k
        times a transform of G^(k). At 0 the even orders meet a sine. The best k is taken."""
        height = height.lower().max(arb(ZERO_FREE_HEIGHT))
        from_jumps, best = arb(0), arb.pos_inf()
        for order, (jumps, halves) in enumerate(self._derivatives()):
            if order == 0:
                sizes = (size * jump_tail(u, height) for u, size in jumps.items() if u != ORIGIN)
                from_jumps += sum(sizes, arb(0))
                continue
            zeros = inverse_power_tail(height, order + 1)
            for point, size in jumps.items():
                if point != ORIGIN or order % 2:
                    from_jumps += size * (point.ball() / 2).cosh() * zeros
            remainder = sum((half.transform_bound(height) for half in halves), arb(0))
            if (bound := (from_jumps + remainder * zeros).upper()) < best:
                best = bound
            elif from_jumps > best or bound > _PAST_THE_BEST * best:
                break
        return best

    def digamma_form(self, work: Workspace) -> acb:
        return sum((residues.digamma_form(half, work) for half in self._halves), acb(0))

    def archimedean(self, work: Workspace) -> acb:
        quick = max(map(residues.term_count, self._halves)) <= _LERCH_TERMS_PER_BIT * ctx.prec
        return self.digamma_form(work) if quick else self.finite_part()

    def prime(self, work: Workspace) -> acb:
        return sum((self._segment_sum(half, None, work) for half in self._halves), acb(0))

    def prime_sum(self, last: int, work: Workspace) -> acb:
        return sum((self._segment_sum(half, last, work) for half in self._halves), acb(0))

    def _segment_sum(self, segment: Segment, cutoff: int | None, work: Workspace) -> acb:
        """Σ Λ(q) q^(−1/2) segment(log q) over q ≤ cutoff, for a segment in x ≥ 0."""
        first, last = segment.interval.integers(cutoff)
        total = segment.branch().end_corrections(cutoff)
        if last is None:
            for exponent, poly in segment.terms.items():
                moments = decaying_moments(
                    -exponent.growth, segment.degree(), first, ctx.prec, work
                )
                total += sum((c * moments[k] for k, c in enumerate(poly.coeffs())), acb(0))
        elif last - first < _KERNEL_FROM:
            total += direct_sum(segment, first, last)
        elif any(exponent.growth for exponent in segment.terms):
            total += weighted_sum(segment, first, last, self.tolerance, work)
        else:
            total += _windowed_sum(segment, first, last, work)
        return total


def _jumps(segments: Sequence[Segment]) -> dict[Point, arb]:
    """Bounds on the jumps of the segments' sum, which is 0 outside them."""
    jumps: defaultdict[Point, acb] = defaultdict(acb)
    for segment in segments:
        for point, sign in ((segment.interval.start, 1), (segment.interval.end, -1)):
            if point is not None:
                jumps[point] += sign * segment(acb(point.ball()))
    return {point: jump.abs_upper() for point, jump in jumps.items()}


def _windowed_sum(segment: Segment, first: int, last: int, work: Workspace) -> acb:
    """The sum for a segment of pure waves, from the kernel's moments."""
    frequency = max(abs(float(rate.imag)) for rate, _ in segment.waves)
    powers = work.prime_powers(first, last, frequency, sum(map(len, segment.terms.values())))
    if segment.degree() > 1:
        return sum((work.wave_sum(powers, poly, rate.imag) for rate, poly in segment.waves), acb(0))

    # Harmonics come far cheaper together, and the entries of a matrix share them.
    top = max(abs(exponent.harmonic) for exponent in segment.terms)
    together = top <= _HARMONICS_TOGETHER * work.functions
    total = acb(0)
    for exponent, poly in segment.terms.items():
        harmonic = abs(exponent.harmonic)
        if together and harmonic.denominator == 1 and top:
            period, index, count = exponent.period, int(harmonic), int(top)
        elif harmonic:
            period, index, count = exponent.period * (1 / harmonic), 1, 1
        else:
            period, index, count = Point(Fraction(1)), 0, 0
        for power, coefficient in enumerate(poly.coeffs()):
            wave = work.harmonic_sums(powers, power, period, count)[index]
            total += coefficient * (wave.conjugate() if exponent.harmonic < 0 else wave)
    return total
