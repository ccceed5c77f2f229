"""How long the ways of summing over primes take, in seconds of one thread.

The constants are fitted to the machine of docs/performance.md. They are fixed, so that every
machine makes the same choices. They decide the time taken, and never what a ball holds.
"""

import math
from dataclasses import dataclass

from .plan import Plan


def sieve_seconds(first: int, last: int, plan: Plan) -> float:
    """Gathering the block moments of a range."""
    L = math.log(max(last, 2**20))
    moments = 1.5e-9 * ((plan.bits + plan.frequency) / 700) ** 1.7 * (25 / L) ** 3.5
    return (last - first + 1) * (2.5e-10 + moments)


def forest_seconds(last: int, plan: Plan) -> float:
    """Evaluating the block moments up to `last` once."""
    return 2e-4 * last**0.25 * (plan.modes + 16) ** 0.7 * (plan.bits / 700) ** 2


@dataclass(frozen=True)
class SublinearCosts:
    """Of the parts of the identity in docs/sublinear.md, at x and that accuracy."""

    x: int
    accuracy: int

    def _scale(self, bits_power: float, length_power: float) -> float:
        """1 at the cell N = L = 35. A longer window has shorter series."""
        bits = (self.accuracy + 100) / 1175
        return float(bits**bits_power * (35 / math.log(self.x)) ** length_power)

    def long_factor(self, short_m: bool) -> float:
        """For each integer in the range of the long factor."""
        sieve, table = (3e-10, 2.6e-9) if short_m else (1.5e-9, 8e-9)
        return sieve + table * self._scale(2, 2.5)

    def cells(self, short_m: bool, low: float, high: float) -> float:
        """The cells whose short factors lie between `low` and `high`."""
        # A short factor w costs more the further it is from √x, about as (√x/w)^(1/2).
        steps = 2 * math.sqrt(math.sqrt(self.x)) * (math.sqrt(high) - math.sqrt(low))
        step = (9.5e-6 if short_m else 3.4e-6) * self._scale(2.6, 2)
        upper_levels = 0.8 * math.log(high / low) * self._scale(2.6, 0)
        long_factors = (self.x / low - self.x / high) * self.long_factor(short_m)
        return steps * step + upper_levels + long_factors

    def table_entry(self) -> float:
        """Making or reading one row of the table of end terms."""
        return 5e-7 * self._scale(1.5, 1)

    def conversions(self, v: float) -> float:
        """What every task of end terms pays for the q up to v."""
        return prime_count(v) * 5e-4 * self._scale(2.8, 2)

    def end_terms(self, v: float, low: float, high: float) -> float:
        """Two fifths of the d between `low` and `high` are odd and squarefree."""
        return 0.4 * (high - low) * ((high + low) / 2 + prime_count(v)) * self.table_entry()

    def evaluation(self, u: int, v: int, modes: int) -> float:
        """With the count of prime powers."""
        terms = 0.4 * u + prime_count(v)
        return 0.2 + (modes + 2) * (0.01 + (0.1 + 2e-6 * terms) * self._scale(2.5, 0))


def prime_count(limit: float) -> float:
    """Roughly."""
    return limit / (math.log(limit) - 1)
