"""The kernel's secular functions. csrc/structured/secular.hpp has the contracts."""

from collections.abc import Callable, Sequence

from flint import arb

from .._base import stages
from . import _kernel, limbs
from .calls import call
from .structured import Nodes
from .vectors import BallVector, ball, threads_for

# The first run of a stage has so many roots or points, which keeps the threads busy.
_GRAIN = 4


class Secular:
    """Σ g_n·e_n/(s − x_n), for an e within `distance` of `vector`."""

    def __init__(
        self, nodes: Nodes, g: Sequence[arb], vector: Sequence[arb], distance: arb, threads: int
    ) -> None:
        given = BallVector.of(g).data, BallVector.of(vector).data, limbs.serialize([distance])
        self._handle = _kernel.Secular(nodes._handle(), *given)
        self._threads, self._size = threads, nodes.size
        self._key = nodes, *given  # for the stages of a checkpoint

    def _workers(self, passes: int, prec: int) -> int:
        return threads_for(passes * self._size * (prec // 4 + 40), self._threads)

    def _in_runs(
        self,
        name: str,
        key: stages.Key,
        total: int,
        compute: Callable[[range], Sequence[bytes]],
        lists: Sequence[list[arb]],
    ) -> None:
        """Extend each of the lists by its part of what `compute` gives on each run."""

        def take(parts: Sequence[bytes]) -> None:
            for balls, part in zip(lists, parts, strict=True):
                balls += limbs.deserialize(part)

        stages.in_runs(name, (*self._key, *key), total, compute, take, grain=_GRAIN)

    def functional(self, s: arb, prec: int) -> BallVector:
        given = self._handle, limbs.serialize([s]), prec
        found = call("sign changes", self._workers(1, prec), _kernel.secular_functional, *given)
        return BallVector(found, self._threads)

    def values(self, points: Sequence[arb], known: Sequence[arb], prec: int) -> list[arb]:
        z, values = BallVector.of(known).data, list[arb]()

        def compute(run: range) -> list[bytes]:
            given = self._handle, z, limbs.serialize(points[run.start : run.stop]), prec
            workers = self._workers(len(run), prec)
            return [call("sign changes", workers, _kernel.secular_values, *given)]

        key = z, limbs.serialize(points), prec
        self._in_runs("signs", key, len(points), compute, [values])
        return values

    def reciprocal_squares(self, s: arb, prec: int) -> arb:
        given = self._handle, limbs.serialize([s]), prec
        return ball(call("indices", self._workers(3, prec), _kernel.reciprocal_squares, *given))

    def approx_roots(
        self, count: int, refined: int, bits: int, prec: int, search_bits: int
    ) -> tuple[list[arb], list[arb]]:
        rough, roots, slopes = list[arb](), list[arb](), list[arb]()

        def search(run: range) -> list[bytes]:
            given = self._handle, limbs.serialize(rough), len(run), prec, search_bits
            if len(rough) < run.start:  # there were no more
                return [b""]
            return [call("roots", self._threads, _kernel.approx_next_roots, *given)]

        def refine(run: range) -> tuple[bytes, bytes]:
            given = self._handle, limbs.serialize(rough[run.start : run.stop]), bits, prec
            return call("roots", self._threads, _kernel.approx_refined_roots, *given, search_bits)

        self._in_runs("roots", (count, prec, search_bits), count, search, [rough])
        refined = min(refined, len(rough))
        self._in_runs(
            "refining", (refined, bits, prec, search_bits), refined, refine, [roots, slopes]
        )
        return roots + rough[refined:], slopes
