"""What every solver takes: the generators of S, at a fixed precision."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import arb

from .._base.length import Length
from .._native import limbs


@dataclass(frozen=True, eq=False)
class Generators:
    """S has a_|n| on its diagonal and (b_m − b_n)/(m − n) off it, where b_−n = −b_n."""

    a: tuple[arb, ...]  # a_0 .. a_N
    b: tuple[arb, ...]  # b_0 = 0 .. b_N
    length: Length
    prec: int

    @property
    def N(self) -> int:
        return len(self.a) - 1

    def truncated(self, N: int) -> "Generators":
        """The generators of the central 2N + 1 rows and columns."""
        return Generators(self.a[: N + 1], self.b[: N + 1], self.length, self.prec)

    def __reduce__(self) -> tuple[Callable[..., "Generators"], tuple[Any, ...]]:
        return _unpacked, (limbs.serialize(self.a), limbs.serialize(self.b), self.length, self.prec)


def _unpacked(a: bytes, b: bytes, length: Length, prec: int) -> Generators:
    return Generators(tuple(limbs.deserialize(a)), tuple(limbs.deserialize(b)), length, prec)
