"""What a pass over the primes must serve. N and L enter the moments only through it."""

import math
from dataclasses import dataclass

from ..._base.length import Length
from ..._native import primes

METHODS = ("auto", "direct", "moments", "sublinear")

# Below 2^6 a tree would be a leaf or two.
_FIRST_OCTAVE = 6
# For the weights, the number of levels and octaves, and division by a short L.
_GUARD = 16


@dataclass(frozen=True)
class Plan:
    """It decides the time taken and the radii. No plan can make a ball wrong."""

    bits: int  # the sums have an absolute error near 2^-bits
    frequency: int  # up to this angular frequency
    modes: int  # to weigh the costs: how many frequencies will be asked for at a time,
    method: str = "auto"
    uses: int = 1  # and how many times

    @classmethod
    def serving(cls, prec: int, frequency: float, modes: int, method: str = "auto") -> "Plan":
        """The frequency is rounded up to a power of two, so that nearby cells share a plan."""
        return cls(prec + _GUARD, 2 ** math.ceil(math.log2(max(frequency, 1))), modes, method)

    @classmethod
    def for_cell(cls, N: int, length: Length, prec: int, method: str = "auto") -> "Plan":
        return cls.serving(prec, 2 * math.pi * N / float(length), N + 1, method)

    def covers(self, other: "Plan") -> bool:
        """Whether moments gathered by this plan are accurate enough for `other`."""
        return self.bits >= other.bits and self.frequency >= other.frequency

    def shape(self, octave: int) -> primes.TreeParameters | None:
        """The tree over [2^octave, 2^(octave + 1)), or None for the direct loop."""
        if self.method == "direct" or octave < _FIRST_OCTAVE:
            return None
        forced = self.method == "moments"
        demand = self.bits, self.frequency, self.modes, self.uses
        return primes.choose_tree(*demand, octave, forced)
