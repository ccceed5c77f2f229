"""The prime powers of a range, gathered once and summed at any frequencies."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flint import arb

from ..._native import generators, primes
from ..._native.limbs import BallSequence
from ...lfunctions._series import runs_of
from .plan import Plan

Interval = tuple[int, int]  # both ends included


@dataclass(frozen=True)
class PrimePowers:
    """The prime powers q with first ≤ q ≤ last, as plain data that any process can use.

    Primes are in the exact integer moments, except in the `direct` intervals. Those, and all
    proper powers, are few, and are listed again whenever they are summed.
    """

    first: int
    last: int
    count: int
    direct: tuple[Interval, ...]
    moments: bytes  # a serialized forest: csrc/primes/moments/forest.hpp

    @classmethod
    def between(cls, first: int, last: int, plan: Plan, threads: int) -> "PrimePowers":
        """The one pass over the primes. The range may be empty."""
        direct, stretches = [], []
        for octave in range(max(first, 2).bit_length() - 1, max(last, 0).bit_length()):
            low, high = max(first, 2**octave), min(last, 2 ** (octave + 1) - 1)
            if low > high:
                continue
            if (shape := plan.shape(octave)) is None:
                direct.append((low, high))
            else:
                stretches.append((shape, low, high))
        moments, in_moments = primes.gather_moments(stretches, threads)
        intervals = joined_intervals(direct)
        runs = runs_of(first, last, intervals)
        count = in_moments + primes.count_powers(runs)
        return cls(first, last, count, intervals, moments)

    @classmethod
    def joined(cls, parts: Sequence["PrimePowers"]) -> "PrimePowers":
        """The union of consecutive ranges. Its sums do not depend on where they were cut."""
        if any(left.last + 1 != right.first for left, right in pairwise(parts)):
            raise ValueError("ranges of primes must be consecutive to be joined")
        serialized = b"".join(part.moments for part in parts)
        moments, _ = primes.merged(serialized)
        direct = joined_intervals(interval for part in parts for interval in part.direct)
        count = sum(part.count for part in parts)
        return cls(parts[0].first, parts[-1].last, count, direct, moments)

    def sums(
        self,
        step: arb,
        N: int,
        cosine_weight: Sequence[arb],
        sine_weight: Sequence[arb],
        prec: int,
        threads: int,
    ) -> generators.Pair:
        """Σ Λ(q)·q^(−1/2)·w(log q)·cos(n·step·log q), and the same with sin, for n = 0..N.

        The weights w are polynomials, constant term first. Roundings cost about 2^−prec.
        """
        wide = prec + self.guard_bits(N)
        trig = generators.TrigSumParameters(step, N, cosine_weight, sine_weight, wide)
        runs = runs_of(self.first, self.last, self.direct)
        moments, in_moments = primes.finished(self.moments, threads)
        loose = self.count - in_moments
        direct = primes.direct_sums(runs, loose, trig, threads)
        if not in_moments:
            return direct
        blocks = primes.moment_sums(moments, trig, threads)
        bounds = primes.truncation_bounds(moments, trig)
        cosine, sine = (
            generators.added(x, y, wide, error=bound)
            for x, y, bound in zip(direct, blocks, bounds, strict=True)
        )
        return cosine, BallSequence.joined([[arb(0)], sine[1:]])

    @property
    def imaginary(self) -> None:
        """Λ is real."""

    def guard_bits(self, N: int) -> int:
        return guard_bits(self.last, N)


def guard_bits(last: int, N: int) -> int:
    """The sums are as large as √last, and an angle's error grows with n."""
    return last.bit_length() // 2 + N.bit_length() + 24


def joined_intervals(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    joined: list[Interval] = []
    for low, high in intervals:
        if joined and joined[-1][1] + 1 == low:
            low = joined.pop()[0]
        joined.append((low, high))
    return tuple(joined)
