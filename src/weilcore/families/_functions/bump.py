"""The smooth bump b(y) = exp(−1/(1 − y²)) on |y| < 1.

Its transform is B(w) = ∫ b(y) e^(iwy) dy. For Re w ≥ 0 the path may go from −1 to i to 1. On the
second leg y = 1 − r e^(−iπ/4), and 1/(1 − y²) = (1/(1 − y) + 1/(1 + y))/2 has a real part above
1/(2√2 r). So on both legs, with r the distance to the real end,

    |b(y) e^(iwy)| ≤ exp(|Im w| − 1/(2√2 r) − r Re w/√2) ≤ exp(|Im w| − √Re w).
"""

import math
from fractions import Fraction
from functools import lru_cache

from flint import acb, acb_poly, arb, ctx, fmpq

from ..._arithmetic.zero_counting import ZERO_FREE_HEIGHT, inverse_power_tail
from ..._base.arguments import rational_ball
from ..._base.precision import working_precision
from .._numerics import quadrature
from .._numerics.points import ORIGIN, Interval, Placement, Point
from .._numerics.quadrature import disc
from .._numerics.workspace import Workspace
from .shape import Branch, Shape

# Beyond this |w|, the power series of B cancels so far that the path through i is quicker.
_SERIES_REACH = 2**11
# A ball that may reach an end gets at least this for 1 − y², to keep its exponent short.
_LEAST_GAP = 2.0**-20


def _formula(y: acb) -> acb:
    return (-(1 / (1 - y) + 1 / (1 + y)) / 2).exp()


def _height(y: arb) -> arb:
    """A ball around b(y), for a real ball that may pass the ends."""
    near, far = (1 - x * x for x in (y.abs_lower(), y.abs_upper()))
    if far > 0:
        return (-1 / near).exp().union((-1 / far).exp())
    return arb(0) if near <= 0 else (-1 / near.upper().max(arb(_LEAST_GAP))).exp().union(arb(0))


def _profile(y: acb, analytic: bool) -> acb:
    if not analytic and y.imag.is_zero():
        return acb(_height(y.real))
    return _formula(y) if abs(y.real) < 1 else acb(arb.nan())


@lru_cache(maxsize=16)
def _taylor(count: int, prec: int) -> acb_poly:
    """Σ m_2k u^k/(2k)! over k < count, where m_j = ∫ y^j b(y) dy.

    With v = y²/(1 − y²), m_2k becomes Γ(k + 1/2) U(k + 1/2, 0, 1)/e. Integrating
    (1 − y²)² b′ = −2y b against y^j gives (j + 4) m_(j+3) = (2j + 6) m_(j+1) − j m_(j−1).
    """
    with working_precision(prec + 2 * count + 32):  # a step widens the balls by 1 + √2
        starts = (arb(fmpq(1, 2)), arb(fmpq(3, 2)))
        moments = [a.gamma() * arb(1).hypgeom_u(a, 0) / arb(1).exp() for a in starts]
        for j in range(1, 2 * count - 3, 2):
            moments.append(((2 * j + 6) * moments[-1] - j * moments[-2]) / (j + 4))
        return acb_poly([m / arb.fac_ui(2 * k) for k, m in enumerate(moments)])


def _by_series(w: acb) -> acb:
    """As m_2k < 1, the terms from k on add up to less than 2|w|^2k/(2k)!, once 2k ≥ 2|w|."""
    reach = 2 ** math.ceil(math.log2(max(float(w.abs_upper()), 4)))  # so that calls share a series
    count, prec = reach, ctx.prec + math.ceil(1.5 * reach)
    while not (tail := 2 * arb(reach) ** (2 * count) / arb.fac_ui(2 * count)) < arb((1, -ctx.prec)):
        count += max(count // 8, 1)
    # The cancellation would magnify the radius of w. Instead, |B′(w)| ≤ e^|Im w|.
    drift = w.rad() * w.imag.abs_upper().exp()
    with working_precision(prec):
        return _taylor(count, prec)(-w.mid() * w.mid()) + disc(2 * tail + drift)


def _by_path(w: acb) -> acb:
    """The bound at the top of the file covers the distances r < ε from the ends."""
    w = -w if w.real.mid() < 0 else w
    if not w.real > 0:
        return _on_the_axis(w)
    growth, decay = w.imag.abs_upper().exp(), w.real.lower().sqrt()
    epsilon = (1 / (4 * (ctx.prec + decay))).mid()
    tolerance = (growth * (-decay).exp()).upper() * arb((1, -ctx.prec))

    def leg(side: int) -> acb:
        direction = acb(-side, 1)

        def f(s: acb, analytic: bool) -> acb:
            y = side + s * direction
            exponent = (
                1j * w * s * direction - (1 / (s * -side * direction) + 1 / (1 + side * y)) / 2
            )
            return exponent.exp()

        inner = quadrature.integral(f, epsilon, arb(1), tolerance)
        return -side * direction * (1j * side * w).exp() * inner

    # Here r = √2·s.
    return leg(1) + leg(-1) + disc(3 * epsilon * growth * (-1 / (4 * epsilon)).exp())


def _on_the_axis(w: acb) -> acb:
    def f(y: acb, analytic: bool) -> acb:
        return _profile(y, analytic) * (1j * w * y).exp()

    return quadrature.integral(f, arb(-1), arb(1), arb((1, -ctx.prec)))


class Bump(Shape):
    """b((x − centre)/width)."""

    def __init__(self, half_width: Point, placement: Placement) -> None:
        self._width = (half_width * abs(placement.scale)).ball()
        self._centre = rational_ball(placement.shift)
        self._reach = abs(self._centre) + self._width
        self.branches = [Branch(placement.image(Interval(-half_width, half_width)), self._at)]

    def _at(self, x: acb, analytic: bool) -> acb:
        return _profile((x - self._centre) / self._width, analytic)

    def transform(self, z: acb) -> acb:
        w = z * self._width
        standard = _by_series(w) if abs(w) < _SERIES_REACH else _by_path(w)
        return self._width * (1j * z * self._centre).exp() * standard

    def supremum(self, start: arb, rate: Fraction) -> arb:
        nearest = ((start - abs(self._centre)) / self._width).lower().max(arb(0))
        return _height(nearest).upper() * (rational_ball(rate) * self._reach).exp()

    def steepness(self, start: float) -> Fraction:
        return Fraction(1)

    def sobolev_norm(self) -> arb:
        # ∫ b ≤ 2/e and ∫ |b′| = 2/e. As b″ has the sign of 3y⁴ − 1, ∫ |b″| = 4|b′(3^(−1/4))|.
        y = arb(3).rsqrt().sqrt()
        steepest = 2 * y * _height(y) / (1 - y * y) ** 2
        norm = 2 * (self._width + 1) / arb(1).exp() + 4 * steepest / self._width
        return norm * (self._reach / 2).exp()

    def zero_tail(self, height: arb) -> arb:
        # |H(z_ρ)| ≤ size·e^−√(width·|γ|), and t^k e^−√(width·t) peaks at t = 4k²/width.
        height = height.lower().max(arb(ZERO_FREE_HEIGHT))
        size = arb(8).sqrt() * self._width * (self._reach / 2).exp()
        power = max(2, int(float((self._width * height).sqrt()) / 2))
        peak = height.max(4 * power**2 / self._width)
        largest = peak**power * (-(self._width * peak).sqrt()).exp()
        return size * largest * inverse_power_tail(height, power)

    def prime(self, work: Workspace) -> acb:
        assert self.support is not None
        return self.prime_sum(self.support.last_integer(), work)

    def digamma_form(self, work: Workspace) -> acb:
        raise ValueError("the transform of a bump decays too slowly for the digamma form")

    def finite_part(self) -> acb:
        ends = self.branches[0].interval
        if ORIGIN not in (ends.start, ends.end):
            return super().finite_part()
        # F is not holomorphic at 0. But F(x) ≤ e^(−width/2x) and K(x) ≤ 1/x, so the integral up to
        # width/2n is at most E_1(n) ≤ e^−n.
        (branch,) = self.folded
        start = self._width / (2 * ctx.prec)
        main = quadrature.kernel_integral(branch.f, start, 2 * self._width, self.tolerance)
        return -main + disc(arb(-ctx.prec).exp())
