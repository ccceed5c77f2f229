"""The window's length L, held exactly: a rational, or the logarithm of an integer cutoff."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb, fmpz

from . import arguments, limits
from .precision import working_precision
from .text import rational_text


@dataclass(frozen=True)
class Length:
    """Exactly one of `L` and `cutoff` is set."""

    L: Fraction | None = None
    cutoff: int | None = None

    @classmethod
    def parse(cls, L: Any, cutoff: Any, longest: int = limits.MAX_L) -> "Length":
        """The length that a public function's `L` and `cutoff` arguments name."""
        if (L is None) == (cutoff is None):
            raise TypeError("give exactly one of L and cutoff")
        if cutoff is not None:
            return cls(cutoff=arguments.integer(cutoff, "cutoff", 2, limits.MAX_CUTOFF))
        value = arguments.exact(L, "L")
        if not limits.MIN_L <= value <= longest:
            raise ValueError(
                f"L must be from {float(limits.MIN_L)} to {longest}, not {arguments.shown(L)}"
            )
        return cls(L=value)

    def ball(self) -> arb:
        """L at the working precision."""
        return arb(self.cutoff).log() if self.L is None else arguments.rational_ball(self.L)

    def step(self) -> arb:
        """The spacing 2π/L of the frequencies ν_n, at the working precision."""
        return 2 * arb.pi() / self.ball()

    def last_integer(self, multiple: Fraction | int = 1) -> int:
        """The largest integer q with log q ≤ multiple·L, exactly."""
        if self.cutoff is not None:
            return int((fmpz(self.cutoff) ** multiple.numerator).root(multiple.denominator))
        # e^x is irrational for rational x ≠ 0, so some precision decides its floor.
        prec = 128
        while True:
            with working_precision(prec):
                floor = (self.ball() * arguments.rational_ball(multiple)).exp().floor()
                if (found := floor.unique_fmpz()) is not None:
                    return int(found)
            prec *= 2

    def keyword(self) -> dict[str, Any]:
        """The keyword argument that names this length, fit for JSON."""
        return {"cutoff": self.cutoff} if self.L is None else {"L": rational_text(self.L)}

    def __float__(self) -> float:
        return math.log(self.cutoff) if self.cutoff is not None else float(self.L or 0)

    def __str__(self) -> str:
        return f"cutoff = {self.cutoff}" if self.L is None else f"L = {rational_text(self.L)}"


class HasLength:
    """Shows a private length as the two arguments that can name it."""

    _length: Length

    @property
    def L(self) -> Fraction | None:
        """The exact L, or None if a cutoff was given."""
        return self._length.L

    @property
    def cutoff(self) -> int | None:
        """The integer e^L, or None if L was given."""
        return self._length.cutoff
