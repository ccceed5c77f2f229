"""The hyperbolic secant, and its autocorrelation u/sinh u."""

import math
from fractions import Fraction

from flint import acb, arb, ctx

from ..._base.arguments import rational_ball
from ..._base.balls import widened
from .._numerics.direct_sums import direct_sum
from .._numerics.line_integral import (
    DIGAMMA_WEIGHT,
    Weight,
    envelope_zero_tail,
    line_integral,
    prime_weight,
)
from .._numerics.log_derivative import decaying_moments
from .._numerics.points import Interval, Placement
from .._numerics.workspace import Workspace
from .shape import HALF, Branch, Shape, exponential_steepness

# Prime powers below this are added directly, so that the series in e^(−2u) converges quickly.
_FIRST_EXPANDED = 64
# Each term of that series passes over the primes before the peak, which is slow beyond this.
_FARTHEST_EXPANDED = 7
# A direct sum then beats the line integral if it ends within this reach, or if the peak is narrow.
_DIRECT_REACH = 16
_NARROW_PEAK = 50


def _over_sinh(u: acb) -> acb:
    if u.real < 0:
        u = -u
    if u.real > 0.5:  # sinh of a wide ball contains 0
        return 2 * u * (-u).exp() / (1 - (-2 * u).exp())
    return 1 / (1j * u).sinc()


class Hyperbolic(Shape):
    """sech u (degree 0) or u/sinh u (degree 1), with u = a(x − centre).

    For u > 0 it is 2 u^degree Σ_j (∓1)^j e^(−(2j+1)u), with alternating signs for sech.
    """

    def __init__(self, degree: int, a: Fraction, placement: Placement) -> None:
        self.degree, self.centre = degree, placement.shift
        self.a = self.rate = a / abs(placement.scale)
        self._profile = _over_sinh if degree else acb.sech
        slope, centre = rational_ball(self.a), rational_ball(self.centre)
        whole = Interval(None, None)
        self.branches = [Branch(whole, lambda x, analytic: self._profile(slope * (x - centre)))]

    def _peak(self) -> arb:
        return arb.pi() * (arb.pi() / 2) ** self.degree / rational_ball(self.a)

    def transform(self, z: acb) -> acb:
        secant = (arb.pi() * z / rational_ball(2 * self.a)).sech()
        phase = (1j * z * rational_ball(self.centre)).exp()
        return self._peak() * secant ** (self.degree + 1) * phase

    def _transform_envelope(self, y: arb, start: arb) -> tuple[arb, arb]:
        # |cosh(t + iy)| ≥ cos y·cosh t for |y| < π/2.
        rate = arb.pi() / rational_ball(2 * self.a)
        secant = 2 * (-rate * start).exp() / (rate * y).cos()
        growth = (y * rational_ball(abs(self.centre))).exp()
        return self._peak() * secant ** (self.degree + 1) * growth, rate * (self.degree + 1)

    def supremum(self, start: arb, rate: Fraction) -> arb:
        # The profile is at most (2 + 2·degree·|u|) e^−|u|, and v e^(−mv) peaks at v = 1/m.
        distance = rational_ball(abs(self.centre))
        nearest = (start - distance).lower().max(arb(0))
        margin = rational_ball(self.a - rate)
        peak = nearest.max(1 / margin)
        linear = self.degree * rational_ball(self.a) * peak * (-margin * peak).exp()
        return 2 * ((-margin * nearest).exp() + linear) * (rational_ball(rate) * distance).exp()

    def steepness(self, start: float) -> Fraction:
        return exponential_steepness(self.a, self.degree, start)

    def magnitude(self) -> arb:
        return arb(1)

    def sobolev_norm(self) -> arb:
        # F > 0, |F′| ≤ aF and |F″| ≤ a²F, and e^(|x|/2) ≤ e^(x/2) + e^(−x/2).
        mass = self.transform(acb(0, 0.5)) + self.transform(acb(0, -0.5))
        return rational_ball(1 + self.a + self.a**2) * mass.real

    def zero_tail(self, height: arb) -> arb:
        return envelope_zero_tail(self._transform_envelope, height)

    def _along_a_line(self, weight: Weight) -> acb:
        # H has poles at ±ia, and a shift makes it grow across the strip.
        half_width = 0.45 * float(self.a - weight.edge)
        if self.centre:
            half_width = min(half_width, ctx.prec / float(6 * abs(self.centre)))
        envelope, margins = self._transform_envelope, (half_width, half_width)
        return acb(line_integral(self._pair, envelope, weight, margins, self.tolerance))

    def _pair(self, z: acb) -> acb:
        return self.transform(1j * z) + self.transform(-1j * z)

    def digamma_form(self, work: Workspace) -> acb:
        return self._along_a_line(DIGAMMA_WEIGHT)

    def prime(self, work: Workspace) -> acb:
        if not self.centre:
            return 2 * self._one_sided_prime(self.centre, work)
        if abs(self.centre) <= _FARTHEST_EXPANDED:
            return sum((self._one_sided_prime(s * self.centre, work) for s in (1, -1)), acb(0))
        reach = abs(self.centre) + Fraction(ctx.prec * math.log(2)) / (self.a - HALF)
        if reach < _DIRECT_REACH or self.a > _NARROW_PEAK:
            return self.prime_within(float(reach), work)
        return self._along_a_line(prime_weight((self.a - HALF) / 64))

    def _one_sided_prime(self, centre: Fraction, work: Workspace) -> acb:
        """Σ Λ(q) q^(−1/2) profile(a(log q − centre))."""
        first = max(_FIRST_EXPANDED, math.ceil(math.exp(centre + 1)))
        a, shift = rational_ball(self.a), rational_ball(centre)
        head = direct_sum(lambda x: self._profile(a * (x - shift)), 2, first - 1)
        ratio = (-2 * a * (arb(first).log() - shift)).exp()
        gain = 2 * float(self.a) * (math.log(first) - centre) / math.log(2)

        def term(j: int) -> arb:
            rate = (2 * j + 1) * self.a
            bits = max(0, math.ceil(ctx.prec - j * gain))
            moments = decaying_moments(rate, self.degree, first, bits, work)
            weighted = a * (moments[1] - shift * moments[0]) if self.degree else moments[0]
            return 2 * weighted * rational_ball(rate * centre).exp()

        count = math.ceil(ctx.prec / gain)
        sign = 1 if self.degree else -1
        series = sum((sign**j * term(j) for j in range(count)), arb(0))
        # The terms are positive, and each is at most `ratio` times the one before.
        return head + widened(series, term(count) / (1 - ratio))
