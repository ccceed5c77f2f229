"""Weighted ordinates in a window, and the generators of their matrix."""

from dataclasses import dataclass
from typing import Any

from flint import arb

from ..._base import arguments, limits, progress
from ..._base.balls import settled
from ..._base.length import Length
from ..._base.precision import working_precision
from ..._solvers.generators import Generators
from .._input.ordinates import Ordinate, Real, as_ball, parse_ordinates, parse_weights
from .transforms import atom_generators, guarded

# No prime is summed here, so L may be far longer than on the arithmetic side.
LONGEST = 10**4
# Ordinates times frequencies. A term takes some microseconds.
_MAX_TERMS = 10**9


@dataclass(frozen=True, eq=False)
class ZeroSet:
    ordinates: list[Ordinate]
    weights: list[Real]
    length: Length
    N: int
    prec: int

    @classmethod
    def parse(
        cls, ordinates: Any, L: Any, cutoff: Any, N: Any, weights: Any, prec: Any
    ) -> "ZeroSet":
        length, bits = Length.parse(L, cutoff, LONGEST), arguments.precision(prec)
        points = parse_ordinates(ordinates)
        size = arguments.size(sum(point.dimension for point in points) if N is None else N)
        return cls(points, parse_weights(weights, len(points)), length, size, bits)

    @classmethod
    def matched(cls, points: list[Ordinate], length: Length, prec: int) -> "ZeroSet":
        N = sum(point.dimension for point in points)
        return cls(points, parse_weights(None, len(points)), length, N, prec)

    @property
    def is_real(self) -> bool:
        return all(point.is_real for point in self.ordinates)

    def generators(self) -> Generators:
        """Of 2·Σ m·H(γ) over the real ordinates, plus 2·Σ m·(H(z) + H(z̄)) over the others."""
        N, count = self.N, len(self.ordinates)
        if count * N > _MAX_TERMS:
            raise ValueError(f"{count} ordinates at N = {N} make more than {_MAX_TERMS:.0e} terms")
        limits.require_memory(16 * N, self.prec, f"N = {N} at {self.prec} bits")
        a = b = [arb(0)] * (N + 1)
        with progress.stage("zero side") as report:
            for k, (point, weight) in enumerate(zip(self.ordinates, self.weights, strict=True)):
                with working_precision(guarded(self.prec, point, self.length)):
                    factor = 2 * point.dimension * as_ball(weight)
                    diagonal, odd = atom_generators(point.ball() / self.length.step(), N)
                    a = [total + factor * x.real for total, x in zip(a, diagonal, strict=True)]
                    b = [total + factor * x.real for total, x in zip(b, odd, strict=True)]
                report((k + 1) / count)
        with working_precision(self.prec):
            a, b = ([settled(+x) for x in sums] for sums in (a, b))
        if not all(x.is_finite() for x in a + b):
            raise ValueError("the ordinates' balls are too wide to give a finite matrix")
        return Generators(tuple(a), tuple(b), self.length, self.prec)


def combined(left: Generators, right: Generators, sign: int) -> Generators:
    """The generators of left + sign·right."""
    with working_precision(left.prec):
        a, b = (
            tuple(x + sign * y for x, y in zip(ours, theirs, strict=True))
            for ours, theirs in ((left.a, right.a), (left.b, right.b))
        )
    return Generators(a, b, left.length, left.prec)
