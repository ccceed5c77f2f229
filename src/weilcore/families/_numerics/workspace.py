"""What the shapes of one evaluation share: above all, the passes over the primes."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from flint import acb, acb_poly, arb, ctx

from ..._arithmetic.primes.prime_powers import Plan, PrimePowers
from .points import Point

_Value = TypeVar("_Value")

# A plan counts its work in the modes of one call, and a call for each term costs several of those.
_MODES_PER_TERM = 8


@dataclass
class Workspace:
    """What `once` keeps is valid at one working precision."""

    threads: int
    last_prime: int = 3  # where a sum stops if only a decay bound is known for its tail
    functions: int = 1  # about how many will use each pass, to weigh the costs
    _memo: dict[Hashable, Any] = field(default_factory=dict)
    _passes: dict[tuple[int, int], tuple[Plan, PrimePowers]] = field(default_factory=dict)
    _harmonics: dict[tuple[int, int, int, Point], list[acb]] = field(default_factory=dict)

    def once(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        if key not in self._memo:
            self._memo[key] = compute()
        return self._memo[key]

    def prime_powers(self, first: int, last: int, frequency: float, terms: int) -> PrimePowers:
        """The moments of first ≤ q ≤ last, fit for that top frequency and so many monomials."""
        wanted = Plan.serving(ctx.prec, frequency, _MODES_PER_TERM * terms * self.functions)
        if (first, last) not in self._passes or not self._passes[first, last][0].covers(wanted):
            gathered = PrimePowers.between(first, last, wanted, self.threads)
            self._passes[first, last] = wanted, gathered
        return self._passes[first, last][1]

    def harmonic_sums(self, powers: PrimePowers, power: int, period: Point, top: int) -> list[acb]:
        """Σ Λ(q) q^(−1/2) (log q)^power e^(iπk·log q/period) for k = 0..top, and maybe more."""
        key = powers.first, powers.last, power, period
        if len(self._harmonics.get(key, ())) <= top:
            weight, step = [arb(0)] * power + [arb(1)], arb.pi() / period.ball()
            sums = powers.sums(step, max(top, 1), weight, weight, ctx.prec, self.threads)
            self._harmonics[key] = list(map(acb, *sums))
        return self._harmonics[key]

    def plain_waves(self, first: int, last: int, step: arb, count: int) -> list[acb]:
        """Σ Λ(q) q^(−1/2) e^(ik·step·log q) over first ≤ q ≤ last, for k = 0..count."""
        powers = self.prime_powers(first, last, float(step) * count, 1 + count // _MODES_PER_TERM)
        return list(map(acb, *powers.sums(step, count, [arb(1)], [arb(1)], ctx.prec, self.threads)))

    def wave_sum(self, powers: PrimePowers, weight: acb_poly, frequency: arb) -> acb:
        """Σ Λ(q) q^(−1/2) weight(log q) e^(i·frequency·log q)."""
        total = acb(0)
        real, imaginary = [c.real for c in weight.coeffs()], [c.imag for c in weight.coeffs()]
        for unit, part in ((1, real), (1j, imaginary)):
            if not all(c.is_zero() for c in part):
                cosines, sines = powers.sums(frequency, 1, part, part, ctx.prec, self.threads)
                total += unit * acb(cosines[1], sines[1])
        return total
