"""Riemann's Ξ, and the function Φ of which it is twice the transform: docs/ground-function.md.

Everything here runs inside the caller's working precision.
"""

import math

from flint import acb, arb, ctx

from .._base.balls import widened


def xi(t: arb) -> arb:
    """Ξ(t) = ξ(1/2 + it), for real t."""
    s = acb(0.5, t)
    return ((s - 1) * (s / 2 + 1).gamma() * acb.pi() ** (-s / 2) * s.zeta()).real


def _kept_terms(start: arb) -> tuple[list[arb], arb]:
    """The πm² of the terms of Φ that matter where e^(2x) ≥ start ≥ 1, and a bound for the others.

    With y = πm²·e^(2x), term m is e^(x/2)·(2y² − 3y)·e^(−y). It lies between 0 and 8·e^(−y/2), and
    its integral from y = Y on is below 2·e^(−Y/2). So its L¹ and L² norms are below 4·e^(−Y/2), and
    each such bound is less than half of the one before.
    """
    count = math.floor(math.sqrt(2 * ctx.prec * math.log(2) / (math.pi * float(start))))
    rest = 8 * (-arb.pi() * (count + 1) ** 2 * start / 2).exp()
    return [arb.pi() * m * m for m in range(1, count + 1)], rest


def phi_norm() -> arb:
    """The norm of Φ in L²(R)."""
    kept, rest = _kept_terms(arb(1))
    square = arb(0)
    for u in kept:
        for v in kept:
            total = u + v
            for power, factor in ((4.5, 4 * u * v), (3.5, -6 * total), (2.5, 9)):
                square += factor * u * v * total.gamma_upper(power) / total**power
    return widened(square.sqrt(), 2 * rest)


def phi_coefficient(frequency: arb, cutoff: arb) -> arb:
    """∫ Φ(x)·cos(frequency·x) dx over the window, on which e^(2|x|) ≤ cutoff."""
    kept, rest = _kept_terms(cutoff)
    w, outside = acb(0.25, frequency / 2), acb(0)
    for u in kept:
        y = acb(u * cutoff)
        outside += ((2 * w - 1) * y.gamma_upper(w + 1) + 2 * y ** (w + 1) * (-y).exp()) / acb(
            u
        ) ** w
    return widened(xi(frequency) / 2 - outside.real, 2 * rest)
