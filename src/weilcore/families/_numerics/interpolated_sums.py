"""Long sums over prime powers against any holomorphic weight, from the kernel's moments.

On each octave the weight is replaced by a polynomial in log q. If |f| ≤ M within R of a point, the
polynomial that interpolates f at the K-th roots of unity on the circle of radius h < R errs inside
that circle by at most 2M (h/R)^K/(1 − h/R): each Taylor term from the K-th on is lost once, and
aliased once.
"""

import math

from flint import acb, acb_poly, arb, ctx, fmpq

from ..._base.balls import log2_magnitude
from ..._base.precision import working_precision
from .direct_sums import direct_sum
from .quadrature import Holomorphic, disc
from .workspace import Workspace

# Fewer integers than this are quicker one at a time.
_SHORT_RANGE = 2**14
_GUARD_BITS = 32
_RADIUS_RATIOS = (2, 4, 8, 16, 32, 64)
_MAX_TERMS_PER_BIT = 0.5


def weighted_sum(f: Holomorphic, first: int, last: int, tolerance: arb, work: Workspace) -> acb:
    """Σ Λ(q) q^(−1/2) f(log q) over first ≤ q ≤ last, with an error near `tolerance`."""
    if last - first < _SHORT_RANGE:
        return direct_sum(lambda x: f(x, False), first, last)
    if first.bit_length() < last.bit_length():
        middle = 1 << (last.bit_length() - 1)
    elif (total := _interpolated_sum(f, first, last, tolerance, work)) is not None:
        return total
    else:
        middle = (first + last) // 2
    below = weighted_sum(f, first, middle - 1, tolerance, work)
    return below + weighted_sum(f, middle, last, tolerance, work)


def _interpolated_sum(
    f: Holomorphic, first: int, last: int, tolerance: arb, work: Workspace
) -> acb | None:
    """The sum by one polynomial, or None if the range is too wide for f."""
    low, high = arb(first).log(), arb(last).log()
    centre = ((low + high) / 2).mid()
    radius = (high - centre).max(centre - low).upper()
    mass = (last - first + 1) * high / arb(first).sqrt()  # at least Σ Λ(q)/√q

    if (whole := f(acb(low.union(high)), False).abs_upper() * mass) < tolerance:
        return disc(whole)

    choices = []
    for ratio in _RADIUS_RATIOS:
        if (size := f(centre + disc(ratio * radius), True)).is_finite():
            error = 4 * size.abs_upper() * mass
            bits = max(1, log2_magnitude(error / tolerance))
            if bits <= _MAX_TERMS_PER_BIT * (ctx.prec + _GUARD_BITS) * math.log2(ratio):
                choices.append((math.ceil(bits / math.log2(ratio)), ratio, error))
    if not choices:
        return None
    count, ratio, error = min(choices)

    # In powers of log q, the polynomial is a sum of terms far larger than itself.
    bits = count * log2_magnitude(2 * ratio * high / radius)
    with working_precision(math.ceil(bits) + _GUARD_BITS):
        roots = [acb(fmpq(2 * k, count)).exp_pi_i() for k in range(count)]
        taylor = acb.dft([f(centre + radius * root, False) for root in roots])
        # An exact polynomial, real if it may be, takes its place; the change goes into the error.
        exact = [c.real.mid() if c.imag.contains(0) else c.mid() for c in taylor]
        rounding = sum((abs(c - e) for c, e in zip(taylor, exact, strict=True)), arb(0)) / count
        weight = acb_poly(exact)(acb_poly([-centre / radius, 1 / radius])) * (arb(1) / count)
        total = work.wave_sum(work.prime_powers(first, last, 0, count), weight, arb(0))
    return total + disc(error / arb(ratio) ** count + rounding * mass)
