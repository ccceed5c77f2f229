"""The kernel's matrices in doubles, on the modes beyond a core: csrc/continuum."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from . import _kernel, limbs
from .calls import call
from .vectors import BallVector

Balls = Sequence[arb]


def _one(ball: arb) -> bytes:
    return limbs.serialize([ball])


@dataclass(frozen=True)
class FarWeights:
    """See csrc/continuum/square.hpp."""

    ends: list[int]
    values: Balls
    g_norm: arb
    h_norm: arb


@dataclass(frozen=True, eq=False)
class Rows:
    """A matrix on the nodes (first + step·i)², held by balls of doubles around its generators."""

    _native: _kernel.Rows
    threads: int

    @classmethod
    def of_weil(cls, first: int, step: int, a: Balls, b: Balls, L: arb, threads: int) -> "Rows":
        """The rows of L·S at the frequencies k = first/step + i, from their a and b."""
        data = first, step, limbs.serialize(a), limbs.serialize(b), _one(L)
        return cls(call("rounding", threads, _kernel.weil_rows, *data), threads)

    def __len__(self) -> int:
        return len(self._native)

    def generators(self) -> list[BallVector]:
        """g and h of each pair, and then the diagonal."""
        return [BallVector(data, self.threads) for data in self._native.generators()]

    def schur(
        self, count: int, far: int, weights: Sequence[Balls], shift: arb, prec: int
    ) -> tuple["Rows", list[arb]]:
        """`count` rows of the core's Schur complement, and bounds on the sums from row `far` on."""
        data = self._native, count, far, list(map(limbs.serialize, weights)), _one(shift), prec
        rows, bounds = call("eliminating the core", self.threads, _kernel.schur_rows, *data)
        return Rows(rows, self.threads), limbs.deserialize(bounds)

    def coupling(self, count: int, weights: Sequence[Balls], prec: int) -> list[arb]:
        """The products of `count` rows with a vector e on the core, from the weights g·e, h·e."""
        data = self._native, count, list(map(limbs.serialize, weights)), prec
        return limbs.deserialize(call("coupling", self.threads, _kernel.core_coupling, *data))

    def completed_square(self, middle: int, far: FarWeights) -> "Rows":
        """A matrix on the first `middle` rows that lies below their block less C·T⁻¹·Cᵀ."""
        norms = _one(far.g_norm), _one(far.h_norm)
        data = (
            self._native,
            middle,
            _kernel.FarWeights(far.ends, limbs.serialize(far.values), *norms),
        )
        return Rows(call("far modes", self.threads, _kernel.completed_square, *data), self.threads)

    def count_negatives(self, margin: float, allowed: int) -> tuple[int, float]:
        """A count and an error. If error ≤ margin, at most that many eigenvalues are negative."""
        data = self._native, margin, allowed
        return call(f"inertia of {len(self)} modes", self.threads, _kernel.count_negatives, *data)
