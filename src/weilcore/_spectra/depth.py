"""A guess at how small λ1 is. It saves passes, and cannot affect a result."""

import cmath
import math
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache

from .._base.length import Length
from .._base.precision import bits_for
from ..lfunctions._catalogue import ZETA
from ..lfunctions._function import LFunction

# Beyond this many terms the sum is sampled, ever more thinly, so that any N is quick.
_WHOLE_TERMS = 64


def _lambert_w(x: float) -> float:
    """The principal branch, for x > −1/e."""
    w = math.log1p(x)
    for _ in range(8):
        w -= (w - x * math.exp(-w)) / (w + 1)
    return w


def _zeta_ordinate(j: int) -> float:
    return 2 * math.pi * (j - 11 / 8) / _lambert_w((j - 11 / 8) / math.e)


def _gamma_argument(z: complex) -> float:
    """Im log Γ(z) for Re z > 0, by Stirling's formula at z + 3."""
    w = z + 3
    stirling = (w - 0.5) * cmath.log(w) - w + 1 / (12 * w)
    return stirling.imag - sum(cmath.phase(z + k) for k in range(3))


def _smooth_ordinates(N: int, f: LFunction) -> Callable[[int], float]:
    """For j ≤ N, the largest T with θ(T)/π + r = j − 1/2, or about 0. θ is averaged over ±T."""
    shifts = [complex(shift.real, shift.imag) for shift in f.gamma_shifts]
    slope = (math.log(f.conductor) - len(shifts) * math.log(math.pi)) / 2

    def count(T: float) -> float:
        sides = [(0.5 + k + 1j * T) / 2 for shift in shifts for k in (shift, shift.conjugate())]
        return (T * slope + sum(map(_gamma_argument, sides)) / 2) / math.pi + f.pole_order

    heights = [20.0]
    while (top := count(heights[0])) < N:
        heights[0] *= 2
    counts = [top]  # the least from that height on, so that they can be bisected
    while counts[-1] >= 0.5 and heights[-1] > 1e-3:
        heights.append(0.95 * heights[-1])
        counts.append(min(counts[-1], count(heights[-1])))
    heights, counts = heights[::-1], counts[::-1]

    def ordinate(j: int) -> float:
        if (k := bisect_left(counts, j - 0.5)) == 0:
            return 0
        part = (j - 0.5 - counts[k - 1]) / (counts[k] - counts[k - 1])
        return heights[k - 1] + part * (heights[k] - heights[k - 1])

    return ordinate


def _term(j: int, ordinate: float, L: float) -> float:
    ratio = max(1.0, L * ordinate / (2 * math.pi * j))
    return 4.36 * math.log10(ratio) + 0.45 * (1 - 1 / ratio)


@lru_cache(maxsize=16)
def predicted_depth(N: int, L: float, lfunction: LFunction = ZETA) -> float:
    """An upper estimate of −log10 λ1.

    Each frequency ν_j adds digits according to how far it lies below the j-th zero of the smooth
    counting function. The constants are a fit to 30 cells of depths 17 to 2878, on which the sum
    is within 2.7% plus 3 digits; that margin is added. Other L-functions were up to 7 deeper.
    """
    ordinate, margin = (
        (_zeta_ordinate, 3) if lfunction._is_zeta else (_smooth_ordinates(N, lfunction), 7)
    )
    total, done = 0.0, 0
    while done < N:
        stride = min(1 + done // _WHOLE_TERMS, N - done)
        j = done + (stride + 1) // 2
        total, done = total + stride * _term(j, ordinate(j), L), done + stride
    return 1.027 * total + margin


def arithmetic_precision(N: int, length: Length, digits: int) -> int:
    """The bits at which λ1 of the arithmetic matrix should have `digits` digits."""
    return bits_for(predicted_depth(N, float(length)) + digits) + 6 * N.bit_length() + 64
