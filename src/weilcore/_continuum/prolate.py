"""The prolate defect, from the prolate operator in Legendre's basis: docs/ground-function.md."""

import math
from typing import Any

from flint import arb

from .._base import arguments, limits, progress
from .._base.balls import dot, norm, widened
from .._base.errors import UndecidedError
from .._base.escalation import by_doubling
from .._base.length import Length
from .._base.precision import bits_for, missing_bits, working_precision

_MAX_INDEX = 10**5
_GUARD = 96


def _entries(degrees: Any, squared: Any, root: Any) -> tuple[Any, Any]:
    """The diagonal at a degree k, and the entry that joins k to k + 2. For floats or for balls."""
    k = degrees
    diagonal = k * (k + 1) + squared * (2 * k * (k + 1) - 1) / ((2 * k + 3) * (2 * k - 1))
    return diagonal, squared * ((k + 1) * (k + 2)) / (2 * k + 3) / root((2 * k + 1) * (2 * k + 5))


def _approx_start(n: int, bandwidth: float, prec: int) -> tuple[float, int, int]:
    """In doubles: the eigenvalue, its vector's largest entry, and the rows for `prec` bits."""
    import numpy as np
    from scipy.linalg import eigh_tridiagonal

    rows = math.ceil(0.6 * (n + bandwidth)) + 40
    diagonal, beside = _entries(n % 2 + 2.0 * np.arange(rows), bandwidth**2, np.sqrt)
    (value,), vector = eigh_tridiagonal(
        diagonal, beside[:-1], select="i", select_range=(n // 2,) * 2
    )
    rows, decay = (peak := int(np.argmax(abs(vector)))) + 1, 0.0
    # The last row must also lie where k·(k + 1) exceeds the eigenvalue and a side entry together.
    while decay < prec * math.log(2) or 4 * rows**2 < value + bandwidth**2:
        entry, side = _entries(n % 2 + 2 * rows, bandwidth**2, math.sqrt)
        rows, decay = rows + 1, decay + math.acosh(max(1, (entry - value) / (2 * side)))
    return float(value), peak, rows + 2


def _approx_newton_step(
    diagonal: list[arb], beside: list[arb], value: arb, peak: int
) -> tuple[arb, list[arb]]:
    """A better eigenvalue, and the vector that is 1 at `peak` and solves every other row."""
    rows, vector, defect = len(diagonal), [arb(1)], diagonal[peak] - value
    # From each end towards the peak, which is the stable direction.
    for indices, offset in ((range(peak), 0), (range(rows - 1, peak, -1), -1)):
        ratios, pull = [], arb(0)
        for i in indices:
            ratios.append((beside[i + offset] / (value - diagonal[i] - pull)).mid())
            pull = beside[i + offset] * ratios[-1]
        entry, defect = arb(1), defect + pull
        vector.reverse()
        vector += [entry := (entry * ratio).mid() for ratio in reversed(ratios)]
    return (value + defect / dot(vector, vector)).mid(), vector


def _count_below(diagonal: list[arb], beside: list[arb], shift: arb, degree: int) -> int | None:
    """The eigenvalues of the whole operator below `shift`. `degree` comes after the rows."""
    count, pivot = 0, diagonal[0] - shift
    for entry, side in zip(diagonal[1:], beside, strict=False):
        if pivot.contains(0):
            return None
        count, pivot = count + (pivot < 0), entry - shift - side * side / pivot
    # The later rows are then positive, and take at most the last side entry from the last pivot.
    return count if pivot > beside[-1] and degree * (degree + 1) > shift + beside[-1] else None


def _root_of_concentration(n: int, length: Length, prec: int) -> arb:
    """√λ_n, at the working precision `prec`."""
    cutoff = length.ball().exp()
    bandwidth = 2 * arb.pi() * cutoff
    start, peak, rows = _approx_start(n, float(bandwidth), prec)
    degrees, squared = range(n % 2, 2 * rows, 2), bandwidth * bandwidth
    entries = (_entries(k, squared, lambda x: arb(x).sqrt()) for k in degrees)
    diagonal, beside = map(list, zip(*entries, strict=True))

    value, steps = arb(start), [prec, prec]
    while steps[-1] > 48:
        steps.append(steps[-1] // 2 + 16)
    with progress.stage("prolate function") as report:
        for done, bits in enumerate(reversed(steps)):
            with working_precision(bits + 32):
                value, vector = _approx_newton_step(diagonal, beside, value, peak)
            report(2.0 ** (done + 1 - len(steps)))

    scale = 1 / norm(vector)
    unit = [x * scale for x in vector]
    image = [(entry - value) * x for entry, x in zip(diagonal, unit, strict=True)] + [arb(0)]
    for i, side in enumerate(beside):
        image[i + 1] += side * unit[i]
        image[i] += side * unit[i + 1] if i + 1 < rows else 0
    residual = norm(image).upper()
    with working_precision(128):
        counts = [_count_below(diagonal, beside, value + x, degrees[-1] + 2) for x in (-1, 1)]
    if counts != [n // 2, n // 2 + 1] or not residual < 0.5:
        raise UndecidedError(f"the prolate function of index {n} was not isolated")

    # The value at 0, or the slope there, of each normalised Legendre polynomial.
    at_centre, legendre = [], arb(1)
    for i, k in enumerate(degrees):
        at_centre.append(legendre * arb(k + 0.5).sqrt() * (k if n % 2 else 1))
        legendre = -legendre * (2 * i + 1) / (2 * i + 2)
    distance = 2 * residual
    weighted = (abs(value) + 1 + squared) * distance + 2 * residual
    centre = widened(dot(unit, at_centre), distance + 2 * weighted)
    moment = bandwidth * (arb(2) / 3).sqrt() if n % 2 else arb(2).sqrt()
    return cutoff.sqrt() * abs(moment * widened(unit[0], distance) / centre)


def prolate_defect(n: int, L: Any = None, *, cutoff: Any = None, digits: int = 30) -> arb:
    """A ball around δ_n = 1 − √λ_n, with `digits` certified digits.

    λ_n is Slepian's concentration of the n-th prolate function on [−1, 1], counted from 0, whose
    bandwidth is 2π times the cutoff. Connes's 1 − χ_2 is δ_4.

    >>> import weilcore
    >>> print(weilcore.prolate_defect(4, cutoff=5).str(15, radius=False))
    1.29838800871836e-18
    """
    n, length = arguments.integer(n, "n", 0, _MAX_INDEX), Length.parse(L, cutoff)
    digits, bandwidth = arguments.digit_count(digits), 2 * math.pi * math.exp(float(length))

    def require_memory(prec: int) -> None:
        rows = n / 2 + bandwidth + prec / 8
        limits.require_memory(8 * rows, prec, f"the prolate function at {length}")

    def attempt(prec: int) -> arb:
        require_memory(prec)
        with working_precision(prec):
            defect = 1 - _root_of_concentration(n, length, prec)
        if missing_bits(defect, digits) != 0:
            raise UndecidedError(f"the prolate defect lacks some of its {digits} digits")
        with working_precision(bits_for(digits) + 32):
            return +defect

    # No defect is much below exp(−2·bandwidth).
    first = math.ceil(2 * bandwidth / math.log(2)) + bits_for(digits) + _GUARD
    require_memory(first)
    return by_doubling(attempt, first, None)
