"""What the shapes of one evaluation share: above all, the passes over the primes."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from flint import acb, acb_poly, arb, ctx

from .._arithmetic.prime_powers import Plan, PrimePowers

_Value = TypeVar("_Value")

# Serving at least this frequency lets the slow modes of one window share a pass.
_LEAST_FREQUENCY = 16.0


@dataclass
class Workspace:
    """Valid at one working precision."""

    threads: int
    last_prime: int = 3  # where a sum stops if only a decay bound is known for its tail
    _memo: dict[Hashable, Any] = field(default_factory=dict)
    _passes: dict[tuple[int, int], tuple[float, PrimePowers]] = field(default_factory=dict)

    def once(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        if key not in self._memo:
            self._memo[key] = compute()
        return self._memo[key]

    def prime_powers(self, first: int, last: int, frequency: float) -> PrimePowers:
        """The moments of first ≤ q ≤ last, fit for frequencies up to the one given."""
        if self._passes.get((first, last), (-1.0,))[0] < frequency:
            top = max(1.01 * frequency, _LEAST_FREQUENCY)
            plan = Plan.serving(ctx.prec, top, 1)
            self._passes[first, last] = top, PrimePowers.between(first, last, plan, self.threads)
        return self._passes[first, last][1]

    def wave_sum(self, powers: PrimePowers, weight: acb_poly, frequency: arb) -> acb:
        """Σ Λ(q) q^(−1/2) weight(log q) e^(i·frequency·log q)."""
        total = acb(0)
        real, imaginary = [c.real for c in weight.coeffs()], [c.imag for c in weight.coeffs()]
        for unit, part in ((1, real), (1j, imaginary)):
            if not all(c.is_zero() for c in part):
                cosines, sines = powers.sums(frequency, 1, part, part, ctx.prec, self.threads)
                total += unit * acb(cosines[1], sines[1])
        return total
