"""The prime and archimedean terms as integrals along a line, for real F with a fast-decaying H.

With E(z) = H(iz) + H(−iz), both are (1/2π) ∫ E(c + it) w(c + it) dt: the prime term for
w(z) = −(ζ′/ζ)(1/2 + z) and c > 1/2, and the archimedean term for
w(z) = (ψ(1/4 + z/2) − log π)/2 and c ≥ 0, which at c = 0 is the integral of H·μ_∞.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from flint import acb, arb

from ..._arithmetic.zero_counting import ZERO_FREE_HEIGHT, inverse_power_tail
from ..._base import progress
from ..._base.arguments import rational_ball
from ..._base.balls import log2_magnitude, widened
from ..._base.precision import working_precision
from .zeta_on_a_line import log_derivative_along

# (y, T) ↦ (A, κ) such that |H(t + iy′)| ≤ A e^(−κ(|t| − T)) whenever |y′| ≤ y and |t| ≥ T ≥ 0.
Envelope = Callable[[arb, arb], tuple[arb, arb]]

_GUARD_BITS = 40
_MAX_NODES = 10**6
_SAMPLES = 16


@dataclass(frozen=True)
class Weight:
    """A function w that is holomorphic, real on the axis and at most size + |z|, for Re z ≥ edge.

    `along(c, demands)` is t ↦ w(c + it). The demands are sample heights with their precisions.
    """

    along: Callable[[arb, list[tuple[float, int]]], Callable[[arb], acb]]
    edge: Fraction
    size: Fraction


def prime_weight(margin: Fraction) -> Weight:
    """|ζ′/ζ(s)| ≤ 1/margin for Re s ≥ 1 + margin."""
    edge = Fraction(1, 2) + margin
    return Weight(lambda c, demands: log_derivative_along(c + 0.5, demands), edge, 1 / margin)


def _digamma_along(c: arb, demands: list[tuple[float, int]]) -> Callable[[arb], acb]:
    log_pi = arb.pi().log()
    return lambda t: ((acb(c, t) / 2 + 0.25).digamma() - log_pi) / 2


# |ψ(s) − log s| ≤ 1/Re s, and |log s| ≤ π/2 + log 4 + |s| for Re s ≥ 1/4.
DIGAMMA_WEIGHT = Weight(_digamma_along, Fraction(0), Fraction(5))


def _mass_beyond(envelope: Envelope, weight: Weight, abscissa: arb, height: arb, step: arb) -> arb:
    """A bound on ∫ |E·w| dt/2π over |t| ≥ height on any line up to `abscissa`, and on the
    trapezoid rule's terms beyond that height: the weight at a node exceeds that in the cell
    before it by at most the step."""
    size, rate = envelope(abscissa, height)
    mean_weight = rational_ball(weight.size) + abscissa + height + step + 1 / rate
    return 2 * size * mean_weight / (arb.pi() * rate)


def line_integral(
    pair: Callable[[acb], acb],
    envelope: Envelope,
    weight: Weight,
    margins: tuple[float, float],
    tolerance: arb,
) -> arb:
    """The integral by the trapezoid rule, in a strip that has these margins to the left and right
    of the line, and that starts at the weight's edge. `pair` is E.

    By Poisson's formula, the rule with step h errs by the integrand's Fourier coefficients at the
    nonzero multiples of 2π/h. Moving the line by d, to where its mass is M, bounds those of one
    sign by M/(e^(2πd/h) − 1) in all (Trefethen and Weideman, SIAM Review 56, Theorem 5.1).
    """
    left, right = map(arb, margins)
    c = (rational_ball(weight.edge) + left).upper()
    sides = [
        (d, _mass_beyond(envelope, weight, abscissa.upper(), arb(0), arb(0)))
        for d, abscissa in ((left, c - left), (right, c + right))
    ]
    step = arb(min(2 * math.pi * float(d / (3 + mass / tolerance).log()) for d, mass in sides))
    count = 8
    while not (tail := _mass_beyond(envelope, weight, c, count * step, step)) < tolerance:
        count += 1 + count // 32
        if count > _MAX_NODES:
            raise ValueError(f"this function needs a line integral of over {_MAX_NODES} points")
    error = tail + sum(mass / (2 * arb.pi() * d / step).expm1() for d, mass in sides)

    # Off the axis the integrand is far larger than its integral.
    floor = log2_magnitude(tolerance / step) - _GUARD_BITS

    def bits(size: arb) -> int:
        return math.ceil(max(_GUARD_BITS, log2_magnitude(size) - floor))

    heights = [float(step) * count * k / _SAMPLES for k in range(_SAMPLES + 1)]
    demands = [(t, bits(envelope(c, arb(t))[0])) for t in heights]
    with working_precision(demands[0][1]), progress.stage("line integral") as report:
        total, w = arb(0), weight.along(c, demands)
        for k in range(count + 1):
            t = k * step
            with working_precision(demands[k * _SAMPLES // count][1] + _GUARD_BITS):
                both = pair(acb(c, t))
            with working_precision(bits(both.abs_upper())):
                value = w(t)
            total += (both * value).real * (2 if k else 1)
            report(k / count)
        return widened(total * step / (2 * arb.pi()), error)


def envelope_zero_tail(envelope: Envelope, height: arb) -> arb:
    """A bound on Σ |H(z_ρ)| over |γ| ≥ height.

    For t ≥ T, e^(−κ(t − T)) ≤ (T/t)^k when k ≤ κT, and is at most (k/κT)^k (T/t)^k otherwise.
    """
    height = height.lower().max(arb(ZERO_FREE_HEIGHT))
    size, rate = envelope(arb(0.5), height)
    power = int(max(2, min(float(rate * height), 10**6)))
    excess = (power / (rate * height)).max(arb(1))
    return size * (excess * height) ** power * inverse_power_tail(height, power)
