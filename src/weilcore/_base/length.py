"""The window's length L, held exactly: a rational, or the logarithm of a rational cutoff."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsIndex

from flint import arb, fmpq

from . import arguments, limits
from .escalation import floor_of, sign_of
from .text import rational_text


def _exceeds_exp(value: Fraction, exponent: Fraction | int) -> bool:
    """Whether value > e^exponent. For exponent ≠ 0 they differ, so some precision decides."""
    ball = arguments.rational_ball
    return sign_of(lambda: ball(value) - ball(exponent).exp()) > 0


@dataclass(frozen=True)
class Length:
    """Exactly one of `L` and `cutoff` is set. A cutoff that is an integer is held as an int."""

    L: Fraction | None = None
    cutoff: int | Fraction | None = None

    def __post_init__(self) -> None:
        if self.cutoff is not None and self.cutoff.denominator == 1:
            object.__setattr__(self, "cutoff", self.cutoff.numerator)

    @classmethod
    def parse(cls, L: Any, cutoff: Any, longest: int = limits.MAX_L) -> "Length":
        """The length that a public function's `L` and `cutoff` arguments name."""
        if (L is None) == (cutoff is None):
            raise TypeError("give exactly one of L and cutoff")
        if cutoff is not None:
            value = arguments.exact(cutoff, "cutoff")
            if not _exceeds_exp(value, limits.MIN_L) or _exceeds_exp(value, longest):
                raise ValueError(
                    f"cutoff must be from e^{float(limits.MIN_L)} (about "
                    f"{math.exp(limits.MIN_L):.5f}) to e^{longest}, not {arguments.shown(cutoff)}"
                )
            return cls(cutoff=value)
        value = arguments.exact(L, "L")
        if not limits.MIN_L <= value <= longest:
            raise ValueError(
                f"L must be from {float(limits.MIN_L)} to {longest}, not {arguments.shown(L)}"
            )
        return cls(L=value)

    def ball(self) -> arb:
        """L at the working precision."""
        if isinstance(self.cutoff, Fraction):
            # Rounding c itself would cost log c up to 7 bits when c is near 1.
            return arguments.rational_ball(self.cutoff - 1).log1p()
        return arb(self.cutoff).log() if self.L is None else arguments.rational_ball(self.L)

    def step(self) -> arb:
        """The spacing 2π/L of the frequencies ν_n, at the working precision."""
        return 2 * arb.pi() / self.ball()

    def last_integer(self, multiple: Fraction | int = 1) -> int:
        """The largest integer q with log q ≤ multiple·L, exactly."""
        if self.cutoff is not None:
            # An integer q^s is at most c^r just when it is at most the floor of c^r.
            power = fmpq(self.cutoff.numerator, self.cutoff.denominator) ** multiple.numerator
            return int(power.floor().root(multiple.denominator))
        # e^x is irrational for rational x ≠ 0, so some precision decides its floor.
        return floor_of(lambda: (self.ball() * arguments.rational_ball(multiple)).exp())

    def keyword(self) -> dict[str, Any]:
        """The keyword argument that names this length, fit for JSON.

        A cutoff that is an integer of one word is an int, and any other number is exact text.
        """
        if self.cutoff is None:
            return {"L": rational_text(Fraction(self.L or 0))}
        if isinstance(self.cutoff, int) and self.cutoff < 2**64:
            return {"cutoff": self.cutoff}
        return {"cutoff": rational_text(Fraction(self.cutoff))}

    def __float__(self) -> float:
        if isinstance(self.cutoff, Fraction) and self.cutoff < 2**64:
            return math.log1p(self.cutoff - 1)
        return float(self.L or 0) if self.cutoff is None else math.log(int(self.cutoff))

    def __str__(self) -> str:
        ((name, value),) = self.keyword().items()
        return f"{name} = {value}"

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        """A fractional cutoff goes through `parse`, so a release without them refuses it."""
        if isinstance(self.cutoff, Fraction):
            return Length.parse, (None, self.cutoff, math.ceil(float(self)) + 1)
        return super().__reduce_ex__(protocol)


class HasLength:
    """Shows a private length as the two arguments that can name it."""

    _length: Length

    @property
    def L(self) -> Fraction | None:
        """The exact L, or None if a cutoff was given."""
        return self._length.L

    @property
    def cutoff(self) -> int | Fraction | None:
        """The exact e^L, as an int if it is an integer; or None if L was given."""
        return self._length.cutoff
