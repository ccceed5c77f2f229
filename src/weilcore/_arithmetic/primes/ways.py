"""The ways of summing over the prime powers up to x, and the choice between them.

A way has a cost, and tasks that can run anywhere. It combines their parts into `Primes`, which
are then evaluated at any frequencies that its plan covers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from ..._base import progress
from ..._native.generators import direct_seconds
from . import costs
from .plan import Plan
from .prime_powers import PrimePowers
from .sublinear import Sublinear
from .terms import Source

# Below this the sieve always wins, and no time is spent on the comparison.
_LEAST_SUBLINEAR = 2**29


class Primes(Source, Protocol):
    @property
    def count(self) -> int:
        """The exact number of prime powers."""


class Task(Protocol):
    @property
    def seconds(self) -> float:
        """Of one thread, by the cost model."""

    def run(self, threads: int) -> Any:
        """A part, as plain data."""


class Way(Protocol):
    @property
    def seconds(self) -> float:
        """Of one thread, for the tasks and one evaluation."""

    def require_memory(self, threads: int) -> None: ...

    def tasks(self) -> Sequence[Task]: ...

    def combined(self, parts: Sequence[Any]) -> Primes: ...


@dataclass(frozen=True)
class Sieving:
    """The way that lists the primes from `first` to `last`. Any piece of it is a task."""

    first: int
    last: int
    plan: Plan

    @property
    def seconds(self) -> float:
        gathering = costs.sieve_seconds(self.first, self.last, self.plan)
        if self.first > 2:
            return gathering
        by_moments = gathering + costs.forest_seconds(self.last, self.plan)
        if not 16 <= self.last < _LEAST_SUBLINEAR:
            return by_moments
        # At thousands of bits the direct loop takes every prime, and is far quicker than that.
        terms = round(costs.prime_count(self.last))
        return min(by_moments, direct_seconds(terms, self.plan.modes, self.plan.bits))

    def run(self, threads: int) -> PrimePowers:
        return PrimePowers.between(self.first, self.last, self.plan, threads)

    def require_memory(self, threads: int) -> None:
        """Its tables are of a fixed, modest size."""

    def tasks(self) -> Sequence["Sieving"]:
        return [self]

    def combined(self, parts: Sequence[PrimePowers]) -> PrimePowers:
        return PrimePowers.joined(parts) if parts[1:] else parts[0]


def sublinear_way(last: int, plan: Plan) -> Sublinear | None:
    """If the plan's method allows it, and it can reach the plan's precision."""
    allowed = plan.method == "sublinear" or (plan.method == "auto" and last >= _LEAST_SUBLINEAR)
    return Sublinear.planned(last, plan) if allowed else None


def chosen(last: int, plan: Plan) -> Way:
    """The way that the plan names, or the cheapest."""
    sieving, sublinear = Sieving(2, last, plan), sublinear_way(last, plan)
    if sublinear and (plan.method == "sublinear" or sublinear.seconds < sieving.seconds):
        return sublinear
    return sieving


def gathered(way: Way, threads: int) -> Primes:
    """Runs the tasks here, one after another."""
    way.require_memory(threads)
    progress.forecast(way.seconds, threads)
    tasks, parts, done = way.tasks(), [], 0.0
    total = sum(task.seconds for task in tasks) or 1
    with progress.stage("primes") as report:
        for task in tasks:
            with progress.part(report, done / total, (done + task.seconds) / total):
                parts.append(task.run(threads))
            done += task.seconds
    return way.combined(parts)
