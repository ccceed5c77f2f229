"""Which elimination suits a structured matrix, by a measured model of time and memory.

The choice affects speed and radii, never truth. The times are nanoseconds of one core, roughly, and
only their ratios matter. benchmarks/test_large_n.py checks the choices.
"""

import math
from dataclasses import dataclass

from ..._base.length import Length
from ..._native.structured import InversionPlan, transform_bytes

# A default call takes about so many solves for each factorisation, counted at full precision.
_SOLVES = 5


def _scalar_time(rows: int, bits: int, keep: bool) -> float:
    places = bits / 22 + 3
    entry = 0.038 * places**2 + 6.4 * places + 120
    return rows**2 / 2 * entry * (1 + _SOLVES * 0.3 * keep) + 4000 * rows


def _level_time(bits: int) -> float:
    """For one row on one level of the halving: its products, and its share of the Cauchy sums."""
    return 2500 + 7 * bits + 0.032 * bits**1.6


def _halving_time(rows: int, plan: InversionPlan) -> float:
    time = plan.core * math.log2(2 * plan.core) * _level_time(plan.core_prec)
    tail = rows - plan.core
    time += tail * (2 * _level_time(plan.core_prec) + math.log2(rows) * _level_time(plan.tail_prec))
    return time + bool(plan.prec) * (rows * _SOLVES + 2 * tail) * _level_time(plan.prec) / 2


@dataclass(frozen=True)
class Strategy:
    """How to eliminate: "structured" pivots row by row, and "superfast" goes by halves."""

    method: str = "auto"
    core: int | None = None  # the leading rows that are expected to hold all the ill-conditioning

    @classmethod
    def for_window(cls, length: Length, method: str = "auto") -> "Strategy":
        """Beyond about 2.5·c·log c modes, where c is the cutoff, ζ's matrix is tame."""
        L = min(float(length), 40)
        return cls(method, math.ceil(2.5 * math.exp(L) * L) + 16)

    def plan(self, rows: int, bits: int, keep: bool) -> InversionPlan | None:
        """The plan for halving to an error of 2^−bits times the norm, or None for pivoting."""
        if self.method == "structured":
            return None
        wide = halving_bits(bits)
        tail_prec = 128 if rows < 2**17 else 192  # Arb holds two limbs without allocating
        plans = [InversionPlan(rows, wide, tail_prec, wide * keep)]
        if self.core is not None and self.core < rows:
            plans.append(InversionPlan(self.core, wide, tail_prec, bits * keep))
        best = min(plans, key=lambda plan: _halving_time(rows, plan))
        if self.method == "superfast" or _halving_time(rows, best) < _scalar_time(rows, bits, keep):
            return best
        return None

    def bytes_needed(self, rows: int, bits: int, keep: bool) -> float:
        """The memory of one factorisation, beyond the matrix itself."""
        plan = self.plan(rows, bits, keep)
        return pivoting_bytes(rows, bits, keep) if plan is None else halving_bytes(rows, plan)


def halving_bits(bits: int) -> int:
    """Halving loses half the depth, and the depth is less than `bits`."""
    return 3 * bits // 2 + 32


def pivoting_bytes(rows: int, bits: int, keep: bool) -> float:
    """The triangle holds 22 bits in every 32."""
    return rows * (rows / 2 * keep + 8) * (bits * 4 / 22 + 20)


def halving_bytes(rows: int, plan: InversionPlan) -> float:
    """The peak is in the core's last step, or in a product with the whole matrix."""
    core = 14 * plan.core * ball_bytes(plan.core_prec)
    core += 6 * transform_bytes((plan.core + 1) // 2, plan.core_prec)
    bits = max(plan.prec, plan.tail_prec)
    return max(core, 16 * rows * ball_bytes(bits) + 3 * transform_bytes(rows, bits))


def ball_bytes(bits: int) -> float:
    return 64 + bits / 8


def pivoting_is_bearable(rows: int, plan: InversionPlan, bits: int) -> bool:
    """Whether to fall back on pivoting, where halving gave a poor error bound."""
    return _scalar_time(rows, bits, False) < max(20 * _halving_time(rows, plan), 1e10)
