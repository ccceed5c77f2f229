"""ζ′/ζ at many points of a vertical line, from one Taylor series.

D(s) = ζ(s) − 1/(s − 1) is entire, and by the Abel–Plana formula

    D(s) = 1/2 + i ∫_0^∞ ((1 + it)^−s − (1 − it)^−s)/(e^(2πt) − 1) dt.

Let |s| ≤ R and R ≥ 1. Since |log(1 ± it)| ≤ log(1 + 2t), the numerator is at most 4Rt (1 + 2t)^R.
Since t/(e^(2πt) − 1) ≤ (1 + 2t) e^(−2πt)/2, it follows that |D(s)| ≤ 3Γ(R + 3)/π^R.
"""

import math
from collections.abc import Callable

from flint import acb, arb, arb_poly, arb_series, ctx

from ..._base.balls import log2_magnitude
from .log_derivative import mangoldt_series, series_length
from .quadrature import disc

# Ctrl-C cannot stop the series, which takes about a second when terms × bits reaches this.
_MOST_TERMS_TIMES_BITS = 3_000_000
# A longer series costs more at each point than ζ itself.
_MOST_TERMS_PER_BIT = 0.75
_SPARE_BITS = 16


def _size(radius: arb) -> arb:
    """A bound on |D(s)| for |s| ≤ radius."""
    return 3 * (radius + 3).gamma() / arb.pi() ** radius


def _choose_circle(sigma: float, demands: list[tuple[float, int]]) -> tuple[int, float]:
    """The fewest terms that give each height its bits, and the radius for Cauchy's estimate."""

    def terms(radius: float) -> int:
        size = log2_magnitude(_size(arb(sigma + radius))) + _SPARE_BITS
        return max(math.ceil((bits + size) / math.log2(radius / t)) for t, bits in demands if t)

    top = max(t for t, _ in demands)
    return min((terms(radius), radius) for radius in (2.1 * top * 1.25**k for k in range(16)))


def log_derivative_along(sigma: arb, demands: list[tuple[float, int]]) -> Callable[[arb], acb]:
    """t ↦ −(ζ′/ζ)(σ + it) for σ > 1, to about the working precision of each call.

    `demands` samples the heights t that will be asked for, each with its precision.
    """

    def alone(t: arb) -> acb:
        return mangoldt_series(acb(sigma, t), 0)[0]

    count, radius = _choose_circle(float(sigma), demands)
    if count > min(_MOST_TERMS_PER_BIT * ctx.prec, _MOST_TERMS_TIMES_BITS / ctx.prec):
        return alone
    with series_length(count):
        series = arb_series([sigma, 1]).zeta(deflate=True)
        taylor = [series[k] for k in range(count)]
    value, slope = _on_imaginary_axis(taylor), _on_imaginary_axis(arb_poly(taylor).derivative())
    size = _size(sigma + radius)

    def at(t: arb) -> acb:
        # With x = |t|/radius ≤ 1/2, the tail is at most 2·size·x^count, and its derivative is at
        # most 4·size·count·x^(count − 1)/radius.
        if not (x := abs(t) / radius) <= 0.5:
            return alone(t)
        tail, pole = size * x.abs_upper() ** (count - 1), 1 / acb(sigma - 1, t)
        derivative = slope(t) - pole * pole + disc(4 * count * tail / radius)
        result = -derivative / (value(t) + pole + disc(tail))
        return result if result.rad() < arb((1, _SPARE_BITS - ctx.prec)) else alone(t)

    return at


def _on_imaginary_axis(coefficients: list[arb] | arb_poly) -> Callable[[arb], acb]:
    """t ↦ Σ c_k (it)^k, as two real polynomials in −t²."""
    listed = arb_poly(coefficients).coeffs()
    even, odd = arb_poly(listed[::2]), arb_poly(listed[1::2])
    return lambda t: acb(even(-t * t), t * odd(-t * t))
