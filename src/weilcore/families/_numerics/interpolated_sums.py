"""Long sums over prime powers against any holomorphic weight, from the kernel's moments.

On each octave the weight is replaced by a polynomial in s = sin θ(log q − centre), which is a sum
of waves, and the kernel sums all of those at once. If the weight is at most M for |s| ≤ R, the
polynomial that interpolates it at the K-th roots of unity on the circle of radius h < R errs inside
that circle by at most 2M (h/R)^K/(1 − h/R): each Taylor term from the K-th on is lost once, and
aliased once. Here R = 1/2, where |asin s| ≤ π/6.
"""

import math
from collections.abc import Sequence
from operator import mul

from flint import acb, acb_poly, arb, ctx, fmpq

from ..._base.balls import log2_magnitude
from ..._base.precision import working_precision
from .direct_sums import direct_sum
from .quadrature import Holomorphic, disc
from .workspace import Workspace

# Fewer integers than this are quicker one at a time.
_SHORT_RANGE = 2**12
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
        if (size := f(centre + disc(ratio * radius * arb.pi() / 3), True)).is_finite():
            error = 4 * size.abs_upper() * mass
            bits = max(1, log2_magnitude(error / tolerance))
            if bits <= _MAX_TERMS_PER_BIT * (ctx.prec + _GUARD_BITS) * math.log2(ratio):
                choices.append((math.ceil(bits / math.log2(ratio)), ratio, error))
    if not choices:
        return None
    count, ratio, error = min(choices)

    # The octave has |s| ≤ h = 1/(2·ratio). The waves of the k-th term cancel by 2^k.
    with working_precision(math.ceil(count * math.log2(2 * ratio)) + _GUARD_BITS):
        step = 1 / (2 * ratio * radius)
        nodes = (acb(fmpq(2 * k, count)).exp_pi_i() / (2 * ratio) for k in range(count))
        taylor = acb.dft([f(centre + s.asin() / step, False) for s in nodes])
        # An exact polynomial, real if it may be, takes its place; the change goes into the error.
        exact = [c.real.mid() if c.imag.contains(0) else c.mid() for c in taylor]
        rounding = sum((abs(c - e) for c, e in zip(taylor, exact, strict=True)), arb(0)) / count
        sums = work.plain_waves(first, last, step, count)
        phase = -step * centre - arb.pi() / 2  # so that s = cos(step·log q + phase)
        cosines = ((acb(0, n * phase).exp() * wave).real for n, wave in enumerate(sums))
        total = sum(map(mul, _cosine_series(exact, 2 * ratio), cosines), acb(0)) / count
    return total + disc(error / arb(ratio) ** count + rounding * mass)


def _cosine_series(coefficients: Sequence[arb | acb], scale: int) -> list[acb]:
    """The b_n with Σ c_k (scale·cos φ)^k = Σ b_n cos nφ, by Horner's rule in z = e^(iφ)."""
    laurent, factor = acb_poly(), acb_poly([fmpq(scale, 2), 0, fmpq(scale, 2)])
    for degree, c in enumerate(reversed(coefficients)):
        laurent = laurent * factor + acb_poly([c]).left_shift(degree)
    middle = len(coefficients) - 1
    return [laurent[middle + n] * (2 if n else 1) for n in range(middle + 1)]
