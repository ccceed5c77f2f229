"""The Euler products of degree 2: elliptic curves and Ramanujan's Δ."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from .._native import lfunctions as native
from ._series import EulerProduct, Number, Run, newton_sum
from ._weierstrass import Model


@dataclass(frozen=True)
class Curve(EulerProduct):
    model: Model  # minimal
    conductor: int

    def power_sums(self, primes: list[int], k: int, threads: int) -> Sequence[Number]:
        traces = native.frobenius_traces([*self.model, *self.model.c], primes, threads)
        if k == 1:
            return list(map(arb, traces))
        pairs = zip(primes, traces, strict=True)
        return [newton_sum([-a, p if self.conductor % p else 0], k) for p, a in pairs]


@dataclass(frozen=True)
class Delta(EulerProduct):
    listed_at_once = 2**64  # the series of τ starts from 1 each time

    def count(self, runs: list[Run]) -> int:
        # Counting the primes of a range that is far too long would take hours.
        native.require_memory_for_tau(max((last for _, last, _ in runs), default=0))
        return super().count(runs)

    def power_sums(self, primes: list[int], k: int, threads: int) -> Sequence[Number]:
        traces = native.ramanujan_tau(primes)
        if k == 1:
            return traces
        return [newton_sum([-a, p**11], k) for p, a in zip(primes, traces, strict=True)]
