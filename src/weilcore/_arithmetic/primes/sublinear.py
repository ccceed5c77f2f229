"""The prime powers up to x, summed in about x^(2/3) steps. docs/sublinear.md has the method."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from flint import arb

from ..._base import limits
from ..._base.errors import UndecidedError
from ..._native import generators, sublinear
from ..._native.sublinear import Identity
from .costs import SublinearCosts, prime_count
from .plan import Plan
from .prime_powers import guard_bits

# The kernel's limit on u and v, and the widest cell as a share of its first integer.
_LEAST, _CELLS_IN_AN_E_FOLD = 15, 16
# A kill loses one task. Many workers need many tasks, and the threads of a task need many cells.
_MOST_SECONDS, _LEAST_SECONDS, _TASKS, _CELLS_IN_A_TASK = 50.0, 6.0, 48, 12
# Two tables of leaves, and what a thread needs beside them.
_TABLE_BYTES, _THREAD_BYTES = 2 * 160 * 2**20, 64 * 2**20


@dataclass(frozen=True)
class Task:
    """The terms whose short factor, or for end terms whose q, lies in (cuts[0], cuts[-1]]."""

    identity: Identity
    kind: Literal["logarithm", "ends", "short_q", "short_m"]
    cuts: tuple[int, ...]
    divisors: tuple[int, int] = (0, 1)  # for end terms, d lies in (divisors[0], divisors[1]]

    @property
    def seconds(self) -> float:
        costs = SublinearCosts(self.identity.x, self.identity.accuracy)
        if self.kind == "logarithm":
            return costs.conversions(self.identity.u)
        if self.kind == "ends":
            v = self.cuts[-1] - self.cuts[0] + _LEAST
            return costs.conversions(v) + costs.end_terms(v, *self.divisors)
        return costs.cells(self.kind == "short_m", self.cuts[0], self.cuts[-1])

    def bytes_needed(self, threads: int) -> float:
        identity, width = self.identity, max(high - low for low, high in pairwise(self.cuts))
        if self.kind in ("short_q", "short_m"):
            tables = min(_TABLE_BYTES + threads * _THREAD_BYTES, 4 * identity.x / self.cuts[0])
            return tables + threads * 16 * width
        order = identity.accuracy / math.log2(identity.x / (identity.u * identity.v)) * 1.5
        number = identity.accuracy / 8 + 24
        return number * order * prime_count(width + _LEAST) + threads * 16 * self.divisors[1]

    def require_memory(self, threads: int) -> None:
        limits.require_bytes(self.bytes_needed(threads), f"the prime sums to {self.identity.x}")

    def run(self, threads: int) -> "Part":
        self.require_memory(threads)
        if self.kind == "logarithm":
            return Part(self, sublinear.logarithm_terms(self.identity, threads))
        if self.kind == "ends":
            q, d = (range(ends[0] + 1, ends[-1] + 1) for ends in (self.cuts, self.divisors))
            return Part(self, sublinear.end_terms(self.identity, q, d, threads))
        short_m = self.kind == "short_m"
        return Part(self, sublinear.type_two(self.identity, short_m, self.cuts, threads))


@dataclass(frozen=True)
class Part:
    task: Task
    records: bytes


@dataclass(frozen=True)
class Records:
    """The prime powers up to x, as plain data that any process can use."""

    identity: Identity
    records: bytes

    @cached_property
    def count(self) -> int:
        """From the same records, so a lost term would almost always leave its ball no integer."""
        ball = sublinear.prime_power_count(self.identity, self.records, 1)
        if (count := ball.unique_fmpz()) is None:
            raise UndecidedError(f"the number of prime powers, {ball}, is not one integer")
        return int(count)

    @property
    def imaginary(self) -> None:
        """Λ is real."""

    def guard_bits(self, N: int) -> int:
        return guard_bits(self.identity.x, N)

    def sums(
        self,
        step: arb,
        N: int,
        cosine_weight: Sequence[arb],
        sine_weight: Sequence[arb],
        prec: int,
        threads: int,
    ) -> generators.Pair:
        """As `PrimePowers.sums`, for frequencies that the plan covers."""
        trig = generators.TrigSumParameters(
            step, N, cosine_weight, sine_weight, prec + self.guard_bits(N)
        )
        return sublinear.trig_sums(self.identity, self.records, trig, threads)


@dataclass(frozen=True)
class Sublinear:
    """The way of summing that lists no primes near x."""

    identity: Identity
    modes: int = 1

    @classmethod
    def planned(cls, x: int, plan: Plan) -> "Sublinear | None":
        """With the cheapest u, v and split, or None if x is too small for the plan's precision."""
        # The count of prime powers needs the second of these.
        accuracy = max(plan.bits + x.bit_length() // 2 + 20, 3 * x.bit_length() + 48)
        size = plan.frequency + 2
        # Euler–Maclaurin's series reaches the accuracy only if x/uv is well above its length.
        most_product = x // (4 * (accuracy + size))
        if most_product < _LEAST**2 or accuracy + size > 16000:
            return None
        costs = SublinearCosts(x, accuracy)
        u, v = _balanced(costs)
        shrink = min(1.0, math.sqrt(most_product / (u * v)))
        u = max(_LEAST, int(u * shrink))
        v = max(_LEAST, min(int(v * shrink), most_product // u))
        # A step costs less where the short factor is a prime power.
        split = min(max(v, 5 * math.isqrt(x) // 2), x // (u + 1) - 1)
        return cls(Identity(x, u, v, split, size, accuracy), plan.modes)

    def covers(self, other: "Sublinear") -> bool:
        """Whether this one's records are accurate enough for `other`."""
        mine, theirs = self.identity, other.identity
        return mine.x == theirs.x and mine.accuracy >= theirs.accuracy and mine.size >= theirs.size

    @property
    def _costs(self) -> SublinearCosts:
        return SublinearCosts(self.identity.x, self.identity.accuracy)

    @property
    def seconds(self) -> float:
        evaluation = self._costs.evaluation(self.identity.u, self.identity.v, self.modes)
        return self._gathering_seconds() + evaluation

    def _gathering_seconds(self) -> float:
        costs, (x, u, v, split) = self._costs, self._numbers()
        ends = costs.end_terms(v, 0, u) + costs.conversions(v)
        return ends + costs.cells(False, v, split) + costs.cells(True, u, x // (split + 1))

    def _numbers(self) -> tuple[int, int, int, int]:
        return self.identity.x, self.identity.u, self.identity.v, self.identity.split

    def tasks(self) -> list[Task]:
        """They depend on the identity alone, so any number of workers can take up stored ones."""
        x, u, v, split = self._numbers()
        seconds = min(max(self._gathering_seconds() / _TASKS, _LEAST_SECONDS), _MOST_SECONDS)
        return [
            *self._end_terms(seconds),
            *self._cells("short_m", u, x // (split + 1), seconds),
            *self._cells("short_q", v, split, seconds),
            Task(self.identity, "logarithm", (0, 1), (0, u)),
        ]

    def _end_terms(self, seconds: float) -> Iterator[Task]:
        """Each task pays again for its q, so these are as long as they may be if that matters."""
        costs, (_, u, v, _) = self._costs, self._numbers()
        runs = math.ceil(3 * costs.conversions(v) / _MOST_SECONDS)
        conversions = costs.conversions(v / runs)
        seconds = min(max(seconds, 8 * conversions), _MOST_SECONDS - conversions)
        # The cost up to d is a multiple of (d + q)² − q², where q counts the prime powers.
        pieces, q = math.ceil(costs.end_terms(v / runs, 0, u) / seconds), prime_count(v / runs)
        share = ((u + q) ** 2 - q**2) / pieces
        cuts = {0, u, *(int(math.sqrt(q**2 + i * share) - q) for i in range(1, pieces))}
        for run in pairwise(1 + (v - 1) * i // runs for i in range(runs + 1)):
            for divisors in pairwise(sorted(cuts)):
                yield Task(self.identity, "ends", run, divisors)

    def _cells(
        self, kind: Literal["short_q", "short_m"], low: int, high: int, seconds: float
    ) -> Iterator[Task]:
        costs, short_m, cuts = self._costs, kind == "short_m", [low]
        while low < high:
            width = max(1, (low + 1) // _CELLS_IN_AN_E_FOLD)
            excess = costs.cells(short_m, low, low + width) * _CELLS_IN_A_TASK / seconds
            low = min(high, low + max(1, int(width / max(excess, 1))))
            cuts.append(low)
            if low == high or costs.cells(short_m, cuts[0], low) >= 0.95 * seconds:
                yield Task(self.identity, kind, tuple(cuts))
                cuts = [low]

    def require_memory(self, threads: int) -> None:
        """Of the largest task, and of the records in the forms that they take on the way."""
        tasks, bits = self.tasks(), self.identity.accuracy + self.identity.size
        cells = (cell for task in tasks if "short" in task.kind for cell in pairwise(task.cuts))
        moments = sum(4 * bits / math.log2(2 * high / (high - low)) for low, high in cells)
        records = 5 * moments * (48 + bits / 16)
        largest = max(task.bytes_needed(threads) for task in tasks)
        limits.require_bytes(records + largest, f"the prime sums to {self.identity.x}")

    def combined(self, parts: Sequence[Part]) -> Records:
        """From the parts of all the tasks, in any order."""
        return Records(self.identity, b"".join(part.records for part in parts))


def _balanced(costs: SublinearCosts) -> tuple[float, float]:
    """u and v at which the end terms cost as much more as the long factors cost less."""
    primes, dense = (costs.x * costs.long_factor(short_m) for short_m in (True, False))
    entry = 0.4 * costs.table_entry()
    u = v = max(costs.x ** (1 / 3), _LEAST)
    for _ in range(8):
        u = max(_LEAST, math.sqrt(primes / (entry * (u + 1.3 * prime_count(v)))))
        v = max(
            _LEAST, math.sqrt(dense * v / (1.3 * entry * u * prime_count(v) + costs.conversions(v)))
        )
    return u, v
