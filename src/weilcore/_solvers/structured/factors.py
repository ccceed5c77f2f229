"""A factorisation of A − shift·I: its inertia, and if it was kept, solves and eigenvectors."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import arb

from ..._native.structured import ApproxEigenpair, IterationPlan, Matrix, Triangle
from ..._native.vectors import BallVector

Vectors = Sequence[Sequence[arb]]

# The working precision has so many bits beyond those of the generators.
SPARE_BITS = 32


@dataclass(frozen=True, eq=False, kw_only=True)
class Factors(ABC):
    """B = A − shift·I + E has that many negative eigenvalues and no zero one, with ‖E‖ ≤ error."""

    shift: arb
    negatives: int
    error: arb
    inverse_trace: arb | None = None  # a ball around the trace of B⁻¹
    prec: int  # of the vectors
    tolerance: int  # log2 of a residual that is mere noise

    @abstractmethod
    def approx_solve(self, right: Sequence[arb], bits: int | None = None) -> BallVector:
        """x with (A − shift·I)·x near `right`: as near as can be, or to that many bits."""

    @abstractmethod
    def _distances(self, others: int) -> tuple[float, float]:
        """Guesses at log2 of the shift's distance from its nearest eigenvalue, and from the
        nearest but for `others` of them."""

    @abstractmethod
    def _most_steps(self, prec: int) -> int:
        """After so many, a new factorisation at a better shift would cost less."""

    @abstractmethod
    def _iterate(
        self, start: Sequence[arb], others: Vectors, plan: IterationPlan
    ) -> ApproxEigenpair: ...

    def approx_eigenpair(
        self, start: Sequence[arb], others: Vectors, rough: bool = False
    ) -> tuple[arb, BallVector, bool]:
        """The eigenpair nearest the shift among those orthogonal to `others`, by Lanczos's method.

        The flag says whether it converged: to a few bits if `rough`, and else until the residual
        is noise. That is the vector's error times its eigenvalue's distance from the shift. So the
        steps need few bits where that distance is small.
        """
        least, distance = self._distances(len(others))
        goal = 4 if rough else max(16, min(self.prec - 32, round(distance) - self.tolerance))
        # What is left of `others` grows by the ratio of the distances.
        prec = min(self.prec, goal + round(distance - least) + 64)
        plan = IterationPlan(self._most_steps(prec), goal, prec, 0 if rough else self.prec)
        vector, offset, converged = self._iterate(start, others, plan)
        return (self.shift + offset).mid(), vector, converged


@dataclass(frozen=True, eq=False, kw_only=True)
class PivotedFactors(Factors):
    """B = LDLᵀ, where L is a permuted triangle."""

    triangle: Triangle

    def approx_solve(self, right: Sequence[arb], bits: int | None = None) -> BallVector:
        return self.triangle.approx_solve(right, self.prec)

    def _distances(self, others: int) -> tuple[float, float]:
        sizes = self.triangle.pivots().log2_sizes(others + 1, greatest=False)
        return sizes[0], sizes[-1]

    def _most_steps(self, prec: int) -> int:
        return min(96, 8 + round(6 * ((self.prec + 300) / (prec + 300)) ** 1.5))

    def _iterate(
        self, start: Sequence[arb], others: Vectors, plan: IterationPlan
    ) -> ApproxEigenpair:
        return self.triangle.approx_eigenpair(start, others, plan)


@dataclass(frozen=True, eq=False, kw_only=True)
class InverseFactors(Factors):
    """What elimination by halves leaves: the generators of B⁻¹, to `inverse_prec` bits."""

    matrix: Matrix
    approx_inverse: Matrix | None
    inverse_prec: int

    @property
    def _inverse(self) -> Matrix:
        if self.approx_inverse is None:
            raise ValueError("these factors were not kept")
        return self.approx_inverse

    def approx_solve(self, right: Sequence[arb], bits: int | None = None) -> BallVector:
        """A product with the inverse loses its norm, so the solution is refined."""
        right, prec = BallVector.of(right), self.inverse_prec
        gain = max(prec - self._cancelled - self._depth, 16)
        x = self._inverse.times(right, arb(0), prec, "solving").mid()
        for _ in range(min(4, (min(bits or self.prec, self.prec) - 1) // gain)):
            rest = (self.matrix.times(x, self.shift, self.prec, "solving") - right).mid()
            x = (x - self._inverse.times(rest, arb(0), prec, "solving")).mid()
        return x

    def missing_bits(self) -> int:
        """What the inverse lacks to give eigenvectors of every bit, and solves in few steps."""
        wanted = self._cancelled + max(self.prec, 3 * self._depth // 2)
        return max(0, wanted - self.inverse_prec)

    @cached_property
    def _sizes(self) -> tuple[int, int, int]:
        """The largest entry on the inverse's diagonal, the last of these, is about its norm."""
        return self._inverse.log2_sizes()

    @property
    def _cancelled(self) -> int:
        """The bits that cancel in its entries: many if the shift is almost an eigenvalue."""
        return max(0, self._sizes[0] + self._sizes[1] - self._sizes[2])

    @cached_property
    def _depth(self) -> int:
        return max(0, self._sizes[2] + self.matrix.log2_sizes()[2])

    def _distances(self, others: int) -> tuple[float, float]:
        return -self._sizes[2], 64 * others - self._sizes[2]

    def _most_steps(self, prec: int) -> int:
        return 36

    def _iterate(
        self, start: Sequence[arb], others: Vectors, plan: IterationPlan
    ) -> ApproxEigenpair:
        guard = max(0, self._cancelled - SPARE_BITS)
        return self._inverse.approx_eigenpair_of_inverse(start, others, plan, guard)
