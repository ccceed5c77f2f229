"""What every solver takes: the generators of S, at a fixed precision."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import arb

from .._base.length import Length
from .._native import limbs


@dataclass(frozen=True, eq=False)
class Generators:
    """S has a_|n| on its diagonal and (b_m − b_n)/(m − n) off it, where b_−n = −b_n.

    Complex data have no such symmetry, and give a_−n and b_−n in `negative`.
    """

    a: Sequence[arb]  # a_0 .. a_N
    b: Sequence[arb]  # b_0 = 0 .. b_N
    length: Length
    prec: int
    negative: tuple[Sequence[arb], Sequence[arb]] | None = None  # each for n = 0..N

    @property
    def N(self) -> int:
        return len(self.a) - 1

    def truncated(self, N: int) -> "Generators":
        """The generators of the central 2N + 1 rows and columns."""
        return self.mapped(lambda sequence: sequence[: N + 1], self.prec)

    def mapped(self, change: Callable[[Sequence[arb]], Sequence[arb]], prec: int) -> "Generators":
        negative = self.negative and (change(self.negative[0]), change(self.negative[1]))
        return Generators(change(self.a), change(self.b), self.length, prec, negative)

    def whole(self) -> tuple[list[arb], list[arb]]:
        """a_n and b_n for n = −N..N."""
        a, b = self.negative or (self.a, [x.neg(exact=True) for x in self.b])
        return [*a[:0:-1], *self.a], [*b[:0:-1], *self.b]

    def require_parity(self, what: str) -> None:
        if self.negative is not None:
            raise ValueError(f"{what} needs even and odd blocks, and complex data have no parity")

    def __reduce__(self) -> tuple[Callable[..., "Generators"], tuple[Any, ...]]:
        a, b, *negative = map(limbs.serialize, (self.a, self.b, *(self.negative or ())))
        return _unpacked, (a, b, self.length, self.prec, *negative)


def _unpacked(a: bytes, b: bytes, length: Length, prec: int, *negative: bytes) -> Generators:
    diagonal, odd, *rest = (limbs.BallSequence(each) for each in (a, b, *negative))
    return Generators(diagonal, odd, length, prec, (rest[0], rest[1]) if rest else None)
