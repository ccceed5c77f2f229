"""Certified zeros of L(s) = Σ u(m)·m^(−s), where u is periodic. docs/l-functions.md has the proofs.

The coefficients have |u| ≤ 1, u(1) = 1 and mean 0, and (q/π)^(s/2)·Γ((s + κ)/2)·L(s) is a constant
multiple of its own conjugate at 1 − s̄. A sign change on the critical line shows a zero, the
argument principle counts the zeros, and chords of L narrow each one.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Protocol

from flint import acb, arb

from .._base.balls import largest, log2_magnitude, settled, widened
from .._base.precision import working_precision
from .._native import lfunctions as native
from ._zeros import Zeros

# A value of L costs time in proportion to the period.
MAX_PERIOD = 10**4

_SCAN_BITS, _GUARD = 48, 32
_SCANS = 4  # each on a grid twice as fine
_MOST_HALVINGS = 32


class Periodic(Protocol):
    @property
    def real(self) -> bool: ...
    @property
    def kappa(self) -> int: ...
    def period(self) -> list[acb]:
        """u(0) .. u(q − 1), at the working precision."""


class _Line:
    """L and the bounds on it, at a low precision. It runs inside that working precision."""

    def __init__(self, series: Periodic, threads: int) -> None:
        self._series, self._threads, self._u = series, threads, series.period()
        self._known: dict[tuple[float, float], acb] = {}
        # No run of consecutive u(m) has a larger sum.
        self._swing = 2 * largest(abs(total) for total in accumulate(self._u)).upper()
        # On the critical line the completed function is real but for one constant factor.
        (turned,) = self._turned([1.0])
        self._use_real = abs(turned.real.mid()) >= abs(turned.imag.mid())

    def values(self, points: Sequence[tuple[float, float]]) -> list[acb]:
        if new := sorted(set(points) - self._known.keys()):
            found = native.periodic_series(
                self._u, [acb(*s) for s in new], _SCAN_BITS, self._threads
            )
            self._known.update(zip(new, found, strict=True))
        return [self._known[s] for s in points]

    def _theta(self, t: float) -> arb:
        gamma = (acb(0.5 + self._series.kappa, t) / 2).lgamma()
        return gamma.imag + t * (len(self._u) / arb.pi()).log() / 2

    def _turned(self, heights: Sequence[float]) -> list[acb]:
        values = self.values([(0.5, t) for t in heights])
        return [z * acb(0, self._theta(t)).exp() for t, z in zip(heights, values, strict=True)]

    def signs(self, heights: Sequence[float]) -> list[int]:
        """Of a constant multiple of Hardy's Z; 0 where undecided."""
        parts = [z.real if self._use_real else z.imag for z in self._turned(heights)]
        return [(x > 0) - (x < 0) for x in parts]

    def bend(self, sigma: float, height: float) -> arb:
        """L is within bend·h² of a chord of length h in sigma ≤ Re s ≤ 2, |Im s| ≤ height."""
        r = arb(min(sigma, 1.5)) / 2
        size = (self._swing * (arb(abs(height)) + 3)) ** (1 - r) / (r * (1 - r))
        return (size / (4 * r * r)).upper()

    def phase(self, t: float) -> arb:
        """The argument of the completed function at 1/2 + it, continued from Re s = 2."""
        total, segments = self._theta(t) + self.values([(2.0, t)])[0].arg(), [(0.5, 2.0)]
        for _ in range(_MOST_HALVINGS):
            ends = self.values([(sigma, t) for segment in segments for sigma in segment])
            pending = []
            for (low, high), left, right in zip(segments, ends[::2], ends[1::2], strict=True):
                stray = self.bend(low, t) * (arb(high) - low) ** 2
                if abs(right) > stray and (left * right.conjugate()).real > stray * abs(right):
                    total += (left / right).arg()  # L stays in a half plane that omits 0
                else:
                    pending += [(low, (low + high) / 2), ((low + high) / 2, high)]
            if not (segments := pending):
                return total
        return arb.nan()

    def sign_changes(self, count: int, step: float) -> list[tuple[float, float]]:
        """The first `count` on the grid 0, step, 2·step, …, each as its inner and outer end."""
        decided: list[tuple[float, int]] = []
        found: list[tuple[float, float]] = []
        reached = 0
        while len(found) < count:
            heights = [k * step for k in range(reached, reached + 3 * (count - len(found)) + 1)]
            decided += [each for each in zip(heights, self.signs(heights), strict=True) if each[1]]
            found = [(s, t) for (s, before), (t, after) in pairwise(decided) if before != after]
            reached += len(heights)
        return found[:count]

    def narrowed(self, ends: list[tuple[float, float]]) -> list[arb]:
        """Balls around a zero in each sign change, so short that chords converge from them."""
        ends = [(min(pair), max(pair)) for pair in ends]
        balls = [arb(low).union(arb(high)) for low, high in ends]
        pending = list(range(len(ends)))
        for _ in range(_MOST_HALVINGS):
            # Off the middle, in case a sign there was undecided.
            cuts = [ends[j][0] + (ends[j][1] - ends[j][0]) * 0.4921875 for j in pending]
            signs = zip(self.signs(cuts), self.signs([ends[j][0] for j in pending]), strict=True)
            for j, cut, (sign, first) in zip(pending, cuts, signs, strict=True):
                if sign:
                    ends[j] = (cut, ends[j][1]) if sign == first else (ends[j][0], cut)
            unfinished = []
            for j in pending:
                low, high = ends[j]
                values = self.values([(0.5, low), (0.5, high)])
                ball = _chord_zero([arb(low), arb(high)], values, self.bend(0.5, max(-low, high)))
                if 32 * ball.rad() < high - low:
                    balls[j] = ball
                else:
                    balls[j] = arb(low).union(arb(high))
                    unfinished.append(j)
            pending = unfinished
        return balls


def _chord_zero(ends: Sequence[arb], values: Sequence[acb], bend: arb) -> arb:
    """A ball around every zero between two ordinates, where L has these two values."""
    (low, high), (left, right) = ends, values
    run = (high - low) / (right - left)
    return widened(low - (left * run).real, bend * (high - low) ** 2 * abs(run))


class LineZeros(Zeros):
    def __init__(self, series: Periodic, above: int, below: int, threads: int) -> None:
        self._series = series
        with working_precision(_SCAN_BITS + _GUARD):
            line, q = _Line(series, threads), len(series.period())
            spacing = 2 * math.pi / math.log(q * (2 + max(above, below) / 3))
            step = 2.0 ** math.floor(math.log2(spacing / 3))
            for _ in range(_SCANS):
                upper = line.sign_changes(max(above, 1), step)
                if series.real:
                    lower, turn = [], line.phase(upper[-1][1])
                else:
                    lower = line.sign_changes(max(below, 1), -step)
                    turn = line.phase(upper[-1][1]) - line.phase(lower[-1][1])
                # Each zero off the line, or missed on it, would add at least a half.
                self.index_proved = bool(abs(turn / arb.pi() - len(upper + lower)) < 0.25)
                if self.index_proved:
                    break
                step /= 2
            self._balls = line.narrowed(upper[:above] + lower[:below])
            self._bend = line.bend(0.5, max(abs(t) for _, t in upper + lower) + 1)

    def ordinates(self, indices: Sequence[int], prec: int, threads: int) -> list[arb]:
        balls = {j: self._balls[j] for j in indices}
        # A chord doubles the bits, less about this many.
        loss, pending = math.ceil(log2_magnitude(self._bend)) + 16, list(balls)
        while pending:
            reach = -2 * max(log2_magnitude(balls[j].rad()) for j in pending) - loss
            goal = prec
            while goal > max(reach, 2 * loss + 64):
                goal = (goal + loss + 1) // 2
            with working_precision(goal + _GUARD):
                ends = [end for j in pending for end in (balls[j].lower(), balls[j].upper())]
                points = [acb(0.5, t) for t in ends]
                values = native.periodic_series(self._series.period(), points, goal + 16, threads)
                improved = []
                for k, j in enumerate(pending):
                    ball = _chord_zero(
                        ends[2 * k : 2 * k + 2], values[2 * k : 2 * k + 2], self._bend
                    )
                    if 2 * ball.rad() < balls[j].rad():
                        balls[j] = settled(ball)
                        improved.append(j)
                    elif balls[j].rad() < arb((1, -goal)):
                        improved.append(j)  # it is ahead of the others
                pending = [j for j in improved if not balls[j].rad() < arb((1, -prec))]
        return [balls[j] for j in indices]


@lru_cache(maxsize=64)
def line_zeros(series: Periodic, above: int, below: int, threads: int) -> LineZeros:
    """A sweep compares many cells with the same zeros."""
    return LineZeros(series, above, below, threads)
