"""Bounds on the far modes, all of them at once: docs/continuum-proof.md, "The far modes".

Everything here runs inside the caller's working precision.
"""

from collections.abc import Sequence

from flint import acb, arb

from .._native.continuum import FarWeights
from .window import Sector

# T is constant on runs of modes, each about this share of its first mode long.
_RUN = 128


def symbol(sector: Sector, i: int) -> arb:
    """ω(ν) = Re ψ(1/4 + κ/2 + iν/2) + log(q/π) at mode i. It increases with i."""
    window = sector.window
    z = acb(0.25 + window.shift / 2, sector.frequency(i) / 2)
    return z.digamma().real + (window.lfunction.conductor / arb.pi()).log()


def _power_sum(sector: Sector, start: int, power: int) -> arb:
    """A bound on Σ root(i)^−power over i ≥ start ≥ 1, by the midpoint rule and convexity."""
    edge = sector.root(start) - arb(sector.step) / 2
    return edge ** (1 - power) / ((power - 1) * sector.step)


def pole_norm(sector: Sector, start: int) -> arb:
    """A bound on the negative part of the pole's term, on the modes from `start` on."""
    if not sector.odd:
        return arb(0)
    length = sector.window.length
    L, unit = length.ball(), length.step() / sector.step
    size = 4 * sector.window.lfunction.pole_order * (L / 4).cosh() ** 2 / L
    return size * _power_sum(sector, start, 4) / unit**4


def generator_norms(sector: Sector, start: int) -> tuple[arb, arb]:
    """Bounds on the Euclidean norms of g/x and of h/x, over the modes from `start` on."""
    window, pi = sector.window, arb.pi()
    L, squares = window.length.ball(), _power_sum(sector, start, 2)
    # L·b_k is a sum of waves of these frequencies and sizes in k, plus at most rest/ν.
    waves = [(arb(0), arb(0.25))]
    waves += [(sign * t, abs(w) / (2 * pi)) for t, w in window.terms for sign in (1, -1)]
    decay = (-(0.5 + window.shift) * L).exp() / -(-2 * L).expm1()
    rest = (1 + decay + 4 * window.lfunction.pole_order * (L / 4).cosh() ** 2) / pi

    total, node = arb(0), sector.root(start) ** 2
    for t, size in waves:
        for other, other_size in waves:
            beat = (t - other).sin_pi().abs_lower()
            inner = squares.min(1 / (node * beat)) if beat > 0 else squares
            total += size * other_size * inner
    b_norm = total.upper().sqrt() + rest / sector.frequency(start) * squares.sqrt()
    return _power_sum(sector, start, 4).sqrt().upper(), (2 * sector.step * b_norm).upper()


def schur_norms(
    sector: Sector, start: int, norms: tuple[arb, arb], sums: Sequence[arb]
) -> tuple[arb, arb]:
    """From those `norms`, the same bounds for G and H. `sums` bound [gp], [gq], [hp] and [hq]."""
    (g, h), (gp, gq, hp, hq), node = norms, sums, sector.root(start) ** 2
    return (g + (h * gp + g * hp) / node).upper(), (h + (h * gq + g * hq) / node).upper()


def core_norm(sector: Sector, start: int, sums: Sequence[arb]) -> arb:
    """A bound on what eliminating the core takes from the block of the modes from `start` on."""
    (g, h), (gp, gq, hp, hq) = (norms := generator_norms(sector, start)), sums
    G, H = schur_norms(sector, start, norms, sums)
    return gp * h * H + gq * h * G + hp * g * H + hq * g * G


def floor(sector: Sector, start: int, shift: arb, sums: Sequence[arb]) -> arb:
    """The Schur complement of Q − shift·I is at least diag(ω) less this, from mode `start` on."""
    primes = sector.window.prime_norm
    return primes + pole_norm(sector, start) + core_norm(sector, start, sums) + shift


def weights(
    sector: Sector, core: int, start: int, end: int, shift: arb, sums: Sequence[arb]
) -> FarWeights | None:
    """Upper bounds on T⁻¹ from `start` on, in runs up to `end`. None unless T ≻ 0 is proved."""
    starts, lost = [start], floor(sector, start, shift, sums)
    while starts[-1] < end:
        starts.append(min(end, starts[-1] + 1 + starts[-1] // _RUN))
    diagonal = [symbol(sector, i) - lost for i in starts]
    if not all(entry > 0 for entry in diagonal):
        return None
    norms = schur_norms(sector, end, generator_norms(sector, end), sums)
    return FarWeights([i - core for i in starts[1:]], [(1 / x).upper() for x in diagonal], *norms)
