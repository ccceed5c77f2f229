"""The eigenvalues of one structured matrix, from the least upward.

Lanczos's method proposes an eigenpair; inertia counts and its residual certify it. On a Weil block
that takes one factorisation, or two. Where it goes astray, bisection takes over.
"""

import math
from dataclasses import dataclass, replace

from flint import arb

from ..._base.balls import log2_magnitude
from ..._native.vectors import BallVector
from .brackets import Brackets
from .factors import Factors
from .loewner import Loewner

_MOST_BISECTIONS = 256
_MOST_RAYLEIGH_STEPS = 24
# A residual this many times the noise comes of tiny pivots, which another shift should avoid.
_POOR_RESIDUAL = 2**32
_MOST_POOR_RESIDUALS = 4


@dataclass(frozen=True, eq=False)
class Eigenpair:
    value: arb
    # If the level is proved simple: an exact vector, within `distance` of a unit eigenvector.
    vector: BallVector | None = None
    distance: arb | None = None


class Eigensolver:
    """Runs inside the caller's working precision, as Loewner does."""

    def __init__(self, matrix: Loewner) -> None:
        self.matrix = matrix
        self.brackets = Brackets(matrix)
        self.levels: list[Eigenpair] = []
        self._vectors: list[BallVector] = []  # of the levels so far, proved or not, to deflate
        self._factors: Factors | None = None
        # Where to factor first. Just above λ_0, one count isolates it and serves the iteration.
        self.first_shift: arb | None = None
        self._factored = 0
        # Whether to spend one more count on the whole gap above λ_0, which sharpens its vector.
        self.whole_gap = False
        # Whether λ_0 is wanted without its vector.
        self.value_only = False

    def level(self, j: int) -> Eigenpair:
        while len(self.levels) <= j:
            self.levels.append(self._next_level(len(self.levels)))
        return self.levels[j]

    def factors(self, shift: arb | None = None) -> Factors:
        """Kept factors at `shift`. By default those that found the last level, or the first."""
        if self._factors is None or (shift is not None and shift != self._factors.shift):
            self._factors = None  # two sets may not fit in memory
            shift = self._first() if shift is None else shift
            self._factors = self.matrix.factor(shift, keep=True, tolerance=self._tolerance(shift))
            self._factored += 1
            self.brackets.record(self._factors)
        return self._factors

    def _first(self) -> arb:
        """If there is an easy tail, λ_0 is only a little below the core's."""
        if self.first_shift is None:
            self.first_shift = arb(0)
            if (core := self.matrix.core()) is not None:
                factors = core.factor(arb(0), keep=True)
                value, _, _ = factors.approx_eigenpair(self._start(len(core)), [], rough=True)
                self.first_shift = arb(0) if factors.negatives else 2 * value
        return self.first_shift

    def _tolerance(self, shift: arb) -> int | None:
        """A residual r leaves r²/gap in the value, and the first shift is about that gap."""
        if self._factored or not self.value_only or not shift > 0:
            return None
        gap = round(log2_magnitude(shift))
        return min((self.matrix.tolerance + gap) // 2 - 16, gap - 96)

    def forget_factors(self) -> None:
        self._factors = None

    def _start(self, size: int, seed: int = 0) -> BallVector:
        return BallVector.approx_random(size, len(self._vectors) + seed, self.matrix.threads)

    def _next_level(self, j: int) -> Eigenpair:
        brackets, stalls, streak = self.brackets, 0, 0
        # A residual, its vector, and what it proved.
        found: list[tuple[arb, BallVector, Eigenpair]] = []
        for _ in range(_MOST_BISECTIONS):
            width = brackets.width(j)
            promising = self.factors().negatives <= j + 1 and len(found) < _MOST_POOR_RESIDUALS
            if promising and (vector := self._approx_vector(j)):
                value, residual = self._rayleigh(vector)
                if level := self._certified(j, vector, value, residual):
                    found.append((residual, vector, level))
                    noise = self.matrix.noise.max(arb((1, self.factors().tolerance)))
                    if residual < _POOR_RESIDUAL * noise:
                        break
            if stalls == 3 or brackets.width(j) <= 16 * self.matrix.noise:
                break
            # A shift with tiny pivots tells nothing, so after a stall we try off centre.
            off_centre = brackets.lower(j) + brackets.width(j) * (0.29 + 0.19 * stalls)
            shift = off_centre.mid() if stalls else brackets.split(j, streak)
            streak = (
                max(streak, 0) + 1 if self.factors(shift).negatives <= j else min(streak, 0) - 1
            )
            stalls = 0 if brackets.width(j) < width else stalls + 1
        if not found:
            return Eigenpair(brackets.ball(j))
        _, vector, level = min(found, key=lambda each: each[0])
        self._vectors.append(vector)
        return replace(level, value=brackets.ball(j))

    def _approx_vector(self, j: int) -> BallVector | None:
        """The iteration, with Rayleigh quotients for shifts where it is slow."""
        vector = self._start(len(self.matrix))
        for _ in range(_MOST_RAYLEIGH_STEPS):
            value, vector, converged = self.factors().approx_eigenpair(vector, self._vectors)
            if not self.brackets.admits(j, value) or not vector.log2_sizes(1, greatest=True):
                return None
            if converged or abs(value - self.factors().shift) < 4 * self.matrix.noise:
                return vector
            self.factors(value)
        return None

    def _probe(self, shift: arb, resolution: arb) -> None:
        """An inertia count, with no more bits than its resolution needs unless pivots grow."""
        coarse = math.floor(log2_magnitude(resolution)) - 24
        for tolerance in (coarse, None) if coarse > self.matrix.tolerance else (None,):
            factors = self.matrix.factor(shift.mid(), keep=False, tolerance=tolerance)
            self.brackets.record(factors)
            if 8 * factors.error < resolution:
                return

    def _separate_from_next(self, j: int, value: arb, vector: BallVector, blur: arb) -> None:
        """Count halfway to a guess at λ_(j+1), and then ever nearer to `value`."""
        others = [*self._vectors, vector]
        start = self._start(len(self.matrix), 1)
        guess, _, _ = self.factors().approx_eigenpair(start, others, rough=True)
        reach, shrink = (abs(guess - value) / 2).mid().min(self.matrix.norm_bound), 4
        while reach > blur and not 2 * self.brackets.isolation(j, value)[1] > reach:
            self._probe(value + reach, reach)
            if not 2 * self.brackets.isolation(j, value)[1] > reach:
                reach, shrink = (reach / shrink).mid(), shrink * shrink

    def _rayleigh(self, vector: BallVector) -> tuple[arb, arb]:
        """The Rayleigh quotient, and an exact bound on the residual of the unit vector."""
        image, length = self.matrix.times(vector), vector.norm()
        value = vector.dot(image) / (length * length)
        # The Rayleigh quotient has the least residual of all shifts, its own midpoint included.
        return value, (image.less(value.mid(), vector).norm() / length).upper()

    def _certified(self, j: int, vector: BallVector, value: arb, residual: arb) -> Eigenpair | None:
        """Eigenpair j, if `vector` proves to belong to it."""
        blur = (4 * (residual + value.rad()) + 16 * self.matrix.noise).upper()
        if j == 0:
            self.brackets.record_trace(self.factors(), value)
        enough = abs(value) / 4 + _POOR_RESIDUAL * blur
        first = self._factored == 1 and not self.whole_gap
        isolated = first and self.brackets.isolation(j, value)[1] > enough
        if j + 1 < len(self.matrix) and not isolated:
            self._separate_from_next(j, value, vector, blur)

        below, above = self.brackets.isolation(j, value)
        if below > residual and above > residual:
            # Kato and Temple for the value. Davis and Kahan for the sine of the angle, which
            # times √2 bounds the distance between the unit vectors.
            squared = residual * residual
            self.brackets.record_above(j, value - squared / above)
            self.brackets.record_below(j, value + squared / below)
            distance = arb(2).sqrt() * residual / below.min(above) + abs(vector.norm() - 1)
            return Eigenpair(self.brackets.ball(j), vector, distance.upper())

        # A cluster has no isolated vector, but a count on each side still pins it.
        for side in (-1, 1):
            self._probe(value + side * blur, blur)
        return Eigenpair(self.brackets.ball(j)) if self.brackets.width(j) < 4 * blur else None
