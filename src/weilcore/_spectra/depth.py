"""A guess at how small λ1 is. It saves passes, and cannot affect a result."""

import math

from .._base.length import Length
from .._base.precision import bits_for

# Beyond this many terms the sum is sampled, so that a hopeless N is refused at once.
_MOST_TERMS = 4096


def _lambert_w(x: float) -> float:
    """The principal branch, for x > −1/e."""
    w = math.log1p(x)
    for _ in range(8):
        w -= (w - x * math.exp(-w)) / (w + 1)
    return w


def _term(j: float, L: float) -> float:
    ordinate = 2 * math.pi * (j - 11 / 8) / _lambert_w((j - 11 / 8) / math.e)
    ratio = max(1.0, L * ordinate / (2 * math.pi * j))
    return 4.36 * math.log10(ratio) + 0.45 * (1 - 1 / ratio)


def predicted_depth(N: int, L: float) -> float:
    """An upper estimate of −log10 λ1.

    Each frequency ν_j adds digits according to how far it lies below the j-th zero of the smooth
    counting function. The constants are a fit to 30 cells of depths 17 to 2878, on which the sum
    is within 2.7% plus 3 digits; that margin is added.
    """
    stride = -(-N // _MOST_TERMS)
    return 1.027 * stride * sum(_term(j, L) for j in range(1, N + 1, stride)) + 3


def arithmetic_precision(N: int, length: Length, digits: int) -> int:
    """The bits at which λ1 of the arithmetic matrix should have `digits` digits."""
    return bits_for(predicted_depth(N, float(length)) + digits) + 6 * N.bit_length() + 64
