"""Trigonometric polynomials on [−L, L], their products and their convolutions.

A window is a map k ↦ w_k of rationals, and stands for (1/L) Σ w_k e^(iπkx/L) on |x| ≤ L.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import partial
from itertools import product

from flint import acb, acb_poly, arb

from ..._base.arguments import rational_ball
from .._numerics.points import ORIGIN, Interval, Placement, Point
from .piecewise import Piecewise
from .segments import Exponent, Segment

Window = Mapping[int, Fraction]


def sharp(n: int) -> Window:
    return {2 * n: Fraction(1)}


def raised_cosine(n: int) -> Window:
    return {2 * n - 1: Fraction(1, 4), 2 * n: Fraction(1, 2), 2 * n + 1: Fraction(1, 4)}


def mean_product(pairs: Iterable[tuple[Window, Window]]) -> Window:
    """L times the mean of the products of the pairs."""
    listed = list(pairs)
    result: defaultdict[int, Fraction] = defaultdict(Fraction)
    for left, right in listed:
        for p, q in product(left, right):
            result[p + q] += left[p] * right[q] / len(listed)
    return result


def _transform(window: Window, length: arb, z: acb) -> acb:
    terms = (rational_ball(2 * w) * (length * z + k * arb.pi()).sinc() for k, w in window.items())
    return sum(terms, acb(0))


def _conjugate(window: Window) -> Window:
    return {-k: w for k, w in window.items()}


def _wave(k: int, L: Point) -> Exponent:
    return Exponent(harmonic=Fraction(k), period=L)


def windowed(window: Window, L: Point, placement: Placement, *, smooth: bool) -> Piecewise:
    length = L.ball()
    terms = {_wave(k, L): acb_poly([rational_ball(w) / length]) for k, w in window.items()}
    segment = Segment(Interval(-L, L), terms)
    transform = partial(_transform, window, length)
    real = window == _conjugate(window)
    return Piecewise([segment], transform, placement, smooth=smooth, real=real)


def convolved(
    pairs: list[tuple[Window, Window]], L: Point, placement: Placement, *, smooth: bool
) -> Piecewise:
    """The mean of the convolutions of the pairs.

    With α = π/L and 0 ≤ ±x ≤ 2L, the convolution of the waves p and q is (2L − |x|) e^(iαpx) if
    p = q, and ±(−1)^(p−q) (e^(iαqx) − e^(iαpx))/(iα(p − q)) otherwise.
    """
    length = L.ball()
    segments = []
    for sign, interval in ((1, Interval(ORIGIN, L * 2)), (-1, Interval(L * -2, ORIGIN))):
        polys: defaultdict[int, acb_poly] = defaultdict(acb_poly)
        for left, right in pairs:
            for p, q in product(left, right):
                weight = rational_ball(left[p] * right[q] / len(pairs)) / length
                if p == q:
                    polys[p] += acb_poly([2 * weight, -sign * weight / length])
                else:
                    parity = -1 if (p - q) % 2 else 1
                    size = acb(0, -sign * parity * weight / (arb.pi() * (p - q)))
                    polys[q] += size
                    polys[p] -= size
        segments.append(Segment(interval, {_wave(k, L): poly for k, poly in polys.items()}))

    def transform(z: acb) -> acb:
        products = (_transform(f, length, z) * _transform(g, length, z) for f, g in pairs)
        return sum(products, acb(0)) / len(pairs)

    real = [(_conjugate(f), _conjugate(g)) for f, g in reversed(pairs)] == pairs
    return Piecewise(segments, transform, placement, smooth=smooth, real=real)
