"""Carries out one factorisation, and changes the plan where a guess in it proves wrong."""

import math
from dataclasses import dataclass

from flint import arb

from ..._base import limits
from ..._base.balls import log2_magnitude
from ..._native.structured import InversionPlan, Matrix
from . import costs
from .factors import SPARE_BITS, Factors, InverseFactors, PivotedFactors

_MOST_ATTEMPTS = 6


@dataclass(frozen=True, kw_only=True)
class Factoring:
    matrix: Matrix
    rows: int
    shift: arb
    keep: bool
    noise: arb  # the least error that could be had at the tolerance
    tolerance: int  # log2 of the error to aim at
    bits: int  # how far that lies below the norm, and the precision of the vectors

    def run(self, strategy: costs.Strategy) -> Factors:
        plan = strategy.plan(self.rows, self.bits, self.keep)
        return (plan and self._by_halves(self._fitted_to_depth(plan))) or self._with_pivots()

    def _with_pivots(self) -> Factors:
        needed = costs.pivoting_bytes(self.rows, self.bits, self.keep)
        limits.require_bytes(needed, f"factoring {self.rows} rows with pivots")
        found = self.matrix.factor(self.shift, self.tolerance, self.keep)
        return PivotedFactors(
            shift=self.shift,
            negatives=found.negatives,
            error=found.error,
            prec=self.bits,
            tolerance=self.tolerance,
            triangle=found,
        )

    def _fitted_to_depth(self, plan: InversionPlan) -> InversionPlan:
        """With a tail the shift is about λ1, and shows how many bits the plan can spare."""
        if plan.core == self.rows:
            return plan
        if self.shift.is_zero():
            return plan._replace(prec=plan.prec and plan.core_prec)
        depth = max(0, self.tolerance + self.bits - round(log2_magnitude(self.shift)))
        core_prec = min(plan.core_prec, self.bits + depth // 2 + 32)
        prec = plan.prec and min(core_prec, max(plan.prec, 3 * depth // 2 + 32))
        # On the tail an eigenvector is about √λ in size, which makes errors there as much smaller.
        return plan._replace(core_prec=core_prec, prec=prec, spared=min(prec, depth) // 2)

    def _inverted(self, plan: InversionPlan) -> InverseFactors | None:
        needed = costs.halving_bytes(self.rows, plan)
        limits.require_bytes(needed, f"factoring {self.rows} rows with a core of {plan.core}")
        found = self.matrix.invert(self.shift, plan)
        return found and InverseFactors(
            shift=self.shift,
            negatives=found.negatives,
            error=found.error,
            inverse_trace=found.trace if self.keep and found.trace.is_finite() else None,
            prec=self.bits,
            tolerance=self.tolerance,
            matrix=self.matrix,
            approx_inverse=found.approx_inverse,
            inverse_prec=plan.prec,
        )

    def _by_halves(self, plan: InversionPlan) -> Factors | None:
        """It tries again with a larger core or more bits. None leaves the matrix to pivoting."""
        first, most = plan, 4 * self.bits + 256
        for attempt in range(1, _MOST_ATTEMPTS + 1):
            if (found := self._inverted(plan)) is None:
                if plan.core == self.rows:
                    return None
                core = min(4 * plan.core, self.rows) if plan.core == first.core else self.rows
                plan = plan._replace(
                    core=core, core_prec=max(plan.core_prec, costs.halving_bits(self.bits))
                )
                continue
            excess = max(0, math.ceil(max(0, log2_magnitude(found.error / self.noise))) - 4)
            missing = found.missing_bits() if self.keep else 0
            if not excess and missing <= SPARE_BITS:
                return found
            prec = plan.prec and plan.prec + missing + 32
            core_prec = max(plan.core_prec + (excess and excess + 32), prec)
            if core_prec > most or attempt == _MOST_ATTEMPTS:
                return None if costs.pivoting_is_bearable(self.rows, plan, self.bits) else found
            plan, found = plan._replace(core_prec=core_prec, prec=prec), None
        return None
