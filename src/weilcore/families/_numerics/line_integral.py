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
from .log_derivative import mangoldt_series

# (y, T) ↦ (A, κ) such that |H(t + iy′)| ≤ A e^(−κ(|t| − T)) whenever |y′| ≤ y and |t| ≥ T ≥ 0.
Envelope = Callable[[arb, arb], tuple[arb, arb]]

_GUARD_BITS = 40
_MAX_NODES = 10**6


@dataclass(frozen=True)
class Weight:
    """A function that is holomorphic, real on the axis and at most size + |z|, for Re z ≥ edge."""

    w: Callable[[acb], acb]
    edge: Fraction
    size: Fraction


def prime_weight(margin: Fraction) -> Weight:
    """|ζ′/ζ(s)| ≤ 1/margin for Re s ≥ 1 + margin."""
    return Weight(lambda z: mangoldt_series(z + 0.5, 0)[0], Fraction(1, 2) + margin, 1 / margin)


# |ψ(s) − log s| ≤ 1/Re s, and |log s| ≤ π/2 + log 4 + |s| for Re s ≥ 1/4.
DIGAMMA_WEIGHT = Weight(
    lambda z: ((z / 2 + 0.25).digamma() - arb.pi().log()) / 2, Fraction(0), Fraction(5)
)


def _mass_beyond(envelope: Envelope, weight: Weight, abscissa: arb, height: arb, step: arb) -> arb:
    """A bound on ∫ |E·w| dt/2π over |t| ≥ height on any line up to `abscissa`, and on the
    trapezoid rule's terms beyond that height: the weight at a node exceeds that in the cell
    before it by at most the step."""
    size, rate = envelope(abscissa, height)
    mean_weight = rational_ball(weight.size) + abscissa + height + step + 1 / rate
    return 2 * size * mean_weight / (arb.pi() * rate)


def line_integral(
    transform: Callable[[acb], acb], envelope: Envelope, weight: Weight, d: float, tolerance: arb
) -> arb:
    """The integral by the trapezoid rule, along the middle of edge ≤ Re z ≤ edge + 2d.

    If every line of that strip carries a mass of at most M, the rule with step h errs by at most
    2M/(e^(2πd/h) − 1) (Trefethen and Weideman, SIAM Review 56, Theorem 5.1).
    """
    half_width = arb(d)
    c = (rational_ball(weight.edge) + half_width).upper()
    mass = _mass_beyond(envelope, weight, (c + half_width).upper(), arb(0), arb(0))
    step = arb(2 * math.pi * d / float((3 + mass / tolerance).log()))
    count = 8
    while not (tail := _mass_beyond(envelope, weight, c, count * step, step)) < tolerance:
        count += count // 8
        if count > _MAX_NODES:
            raise ValueError(f"this function needs a line integral of over {_MAX_NODES} points")
    error = tail + 2 * mass / (2 * arb.pi() * half_width / step).expm1()

    # Off the axis the integrand is far larger than its integral.
    floor = log2_magnitude(tolerance / step) - _GUARD_BITS
    largest = max(_GUARD_BITS, math.ceil(log2_magnitude(envelope(c, arb(0))[0]) - floor))
    with working_precision(largest), progress.stage("line integral") as report:
        total = arb(0)
        for k in range(count + 1):
            z = acb(c, k * step)
            both = transform(1j * z) + transform(-1j * z)
            with working_precision(int(max(_GUARD_BITS, log2_magnitude(both.abs_upper()) - floor))):
                w = weight.w(z)
            total += (both * w).real * (2 if k else 1)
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
