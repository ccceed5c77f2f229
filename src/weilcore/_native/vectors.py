"""Vectors of balls whose arithmetic runs in the kernel."""

from collections.abc import Iterable, Iterator, Sequence
from typing import overload

from flint import arb, ctx

from . import _kernel, limbs
from .calls import call

# Below this many bytes a call is over before a thread could start.
_BRIEF = 2**15


def threads_for(size: int, threads: int) -> int:
    """The threads of a call that takes about as long as reading `size` bytes; see `call`."""
    return 0 if size < _BRIEF else threads


def ball(serialized: bytes) -> arb:
    return limbs.deserialize(serialized)[0]


class BallVector(Sequence[arb]):
    """Its + − * / act entry by entry at the working precision, and a number stands for all."""

    def __init__(self, data: bytes, threads: int = 1) -> None:
        self.data, self._entries, self._threads = data, limbs.BallSequence(data), threads

    @classmethod
    def of(cls, balls: Iterable[arb], threads: int = 1) -> "BallVector":
        return balls if isinstance(balls, BallVector) else cls(limbs.serialize(balls), threads)

    @classmethod
    def approx_random(cls, count: int, seed: int, threads: int = 1) -> "BallVector":
        return cls(_kernel.approx_random(count, seed), threads)

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[arb]:
        return iter(self._entries)

    @overload
    def __getitem__(self, index: int) -> arb: ...
    @overload
    def __getitem__(self, index: slice) -> "BallVector": ...
    def __getitem__(self, index: int | slice) -> "arb | BallVector":
        if isinstance(index, slice):
            return self._like(self._entries[index].data)
        return self._entries[index]

    def _like(self, data: bytes) -> "BallVector":
        return BallVector(data, self._threads)

    def _workers(self) -> int:
        return threads_for(max(len(self.data), ctx.prec), self._threads)

    def _elementwise(self, operation: str, other: "BallVector | arb | int") -> "BallVector":
        right = other.data if isinstance(other, BallVector) else limbs.serialize([arb(other)])
        given = operation, self.data, right, ctx.prec
        return self._like(call("vectors", self._workers(), _kernel.elementwise, *given))

    def __add__(self, other: "BallVector | arb | int") -> "BallVector":
        return self._elementwise("+", other)

    def __sub__(self, other: "BallVector | arb | int") -> "BallVector":
        return self._elementwise("-", other)

    def __mul__(self, other: "BallVector | arb | int") -> "BallVector":
        return self._elementwise("*", other)

    def __truediv__(self, other: "BallVector | arb | int") -> "BallVector":
        return self._elementwise("/", other)

    def less(self, factor: arb, other: "BallVector") -> "BallVector":
        """self − factor·other."""
        given = self.data, limbs.serialize([factor.neg(exact=True)]), other.data, ctx.prec
        return self._like(call("vectors", self._workers(), _kernel.add_multiple, *given))

    def dot(self, other: "BallVector") -> arb:
        return ball(call("vectors", self._workers(), _kernel.dot, self.data, other.data, ctx.prec))

    def norm(self) -> arb:
        return self.dot(self).nonnegative_part().sqrt()

    def mid(self) -> "BallVector":
        return self._like(_kernel.midpoints(self.data))

    def widened(self, error: arb) -> "BallVector":
        return self._like(_kernel.widened(self.data, limbs.serialize([error])))

    def after(self, first: arb) -> "BallVector":
        """The vector that begins with `first`, and goes on as this one."""
        return self._like(limbs.serialize([first]) + self.data)

    def log2_sizes(self, count: int, *, greatest: bool) -> list[float]:
        """Of the `count` least or greatest midpoints that are not 0, in order. For estimates."""
        return _kernel.log2_sizes(self.data, count, greatest)
