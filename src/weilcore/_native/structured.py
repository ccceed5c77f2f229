"""The kernel's structured matrices. csrc/structured has the contracts."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb

from .._base import stages
from . import _kernel, limbs
from .calls import call
from .vectors import BallVector, ball, threads_for

transform_bytes = _kernel.cauchy_transform_bytes


class Nodes(NamedTuple):
    """The numbers k², or k unless `squared`, for `size` values k = first, first + step, …"""

    first: int
    size: int
    step: int = 1
    squared: bool = True

    def _handle(self) -> _kernel.Nodes:
        return _kernel.Nodes(self.first, self.step, self.size, self.squared)

    def balls(self, threads: int = 1) -> BallVector:
        return BallVector(self._handle().balls(), threads)


class IterationPlan(NamedTuple):
    steps: int
    goal: int
    prec: int
    final_prec: int


class InversionPlan(NamedTuple):
    core: int
    core_prec: int
    tail_prec: int
    prec: int
    spared: int = 0


# A unit vector, its eigenvalue less the shift, and whether the iteration converged.
ApproxEigenpair = tuple[BallVector, arb, bool]


def _one(x: arb) -> bytes:
    return limbs.serialize([x])


def _data(balls: Sequence[arb]) -> bytes:
    return BallVector.of(balls).data


def _eigenpair(found: tuple[bytes, bytes, bool], threads: int) -> ApproxEigenpair:
    return BallVector(found[0], threads), ball(found[1]), found[2]


class Matrix:
    """A structured matrix whose generators stay in the kernel."""

    def __init__(self, nodes: Nodes, generators: Sequence[bytes], threads: int) -> None:
        self._handle = _kernel.Loewner(nodes._handle(), *generators)
        self._nodes, self._threads = nodes, threads
        self._workers = threads_for(8 * sum(map(len, generators)), threads)

    def generator(self, name: str) -> BallVector:
        return BallVector(getattr(self._handle, name), self._threads)

    def norm_and_uncertainty(self) -> list[arb]:
        return limbs.deserialize(self._handle.norm_and_uncertainty())

    def log2_sizes(self) -> tuple[int, int, int]:
        """Of the largest entries of g, h and d. For estimates only."""
        return self._handle.log2_sizes()

    def times(self, x: Sequence[arb], shift: arb, prec: int, stage: str) -> BallVector:
        given = _one(shift), _data(x), prec

        def compute() -> list[bytes]:
            return [call(stage, self._workers, _kernel.multiply, self._handle, *given)]

        return BallVector(stages.remembered(stage, self._key(*given), compute)[0], self._threads)

    def factor(self, shift: arb, tolerance: int, keep: bool) -> "Triangle":
        given = self._handle, _one(shift), tolerance, keep
        return Triangle(call("factoring", self._threads, _kernel.factor, *given), self._threads)

    def invert(self, shift: arb, plan: InversionPlan) -> "Inversion | None":
        def compute() -> list[bytes]:
            given = self._handle, _one(shift), _kernel.InversionPlan(*plan)
            if (found := call("factoring", self._threads, _kernel.invert, *given)) is None:
                return []
            return [b"%d" % found[0], found[1], found[2], *found[3]]

        if not (parts := stages.remembered("inverse", self._key(_one(shift), plan), compute)):
            return None
        negatives, error, trace, *generators = parts
        inverse = Matrix(self._nodes, generators, self._threads) if generators else None
        return Inversion(int(negatives), ball(error), ball(trace), inverse)

    def approx_eigenpair_of_inverse(
        self, start: Sequence[arb], others: Sequence[Sequence[arb]], plan: IterationPlan, guard: int
    ) -> ApproxEigenpair:
        """Of the matrix whose approximate inverse this is."""
        first, rest = _data(start), [*map(_data, others)]

        def compute() -> list[bytes]:
            given = self._handle, first, rest, _kernel.IterationPlan(*plan), guard
            found = call("iterating", self._threads, _kernel.approx_eigenpair_by_inverse, *given)
            return [found[0], found[1], b"%d" % found[2]]

        parts = stages.remembered("eigenvector", self._key(first, *rest, plan), compute)
        return _eigenpair((parts[0], parts[1], bool(int(parts[2]))), self._threads)

    def _key(self, *more: bytes | int | tuple[int, ...]) -> stages.Key:
        yield self._nodes
        for name in "ghd":
            yield getattr(self._handle, name)
        yield from more


class Inversion(NamedTuple):
    negatives: int
    error: arb
    trace: arb
    approx_inverse: Matrix | None


class Triangle:
    """The factors of a pivoted LDLᵀ."""

    def __init__(self, handle: _kernel.Factors, threads: int) -> None:
        self._handle, self._threads = handle, threads
        self.negatives, self.error = handle.negatives, ball(handle.error)

    def pivots(self) -> BallVector:
        return BallVector(self._handle.pivots)

    def approx_solve(self, right: Sequence[arb], prec: int) -> BallVector:
        given = self._handle, _data(right), prec
        workers = threads_for(len(right) * (len(given[1]) + prec), self._threads)
        return BallVector(call("solving", workers, _kernel.approx_solve, *given), self._threads)

    def approx_eigenpair(
        self, start: Sequence[arb], others: Sequence[Sequence[arb]], plan: IterationPlan
    ) -> ApproxEigenpair:
        given = self._handle, _data(start), [*map(_data, others)], _kernel.IterationPlan(*plan)
        found = call("iterating", self._threads, _kernel.approx_eigenpair_by_factors, *given)
        return _eigenpair(found, self._threads)
