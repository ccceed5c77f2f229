"""The terms of another L-function than ζ in a range, gathered once and summed many times."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from flint import arb

from ..._base.precision import working_precision
from ..._native import generators, primes
from ..._native import lfunctions as native
from ...lfunctions._function import LFunction
from ...lfunctions._series import Run, runs_of
from ...lfunctions._weierstrass import prime_factors
from .plan import Plan
from .prime_powers import Interval, joined_intervals

# Below 2^6 a tree would be a leaf or two.
_FIRST_OCTAVE = 6


def _shape(plan: Plan, classes: int, octave: int) -> primes.TreeParameters | None:
    if plan.method == "direct" or not classes or octave < _FIRST_OCTAVE:
        return None
    demand = plan.bits, plan.frequency, plan.modes, plan.uses, classes
    return native.choose_class_tree(*demand, octave, plan.method == "moments")


@dataclass(frozen=True)
class WeightedPowers:
    """As PrimePowers, with a forest of moments for each value of the L-function's character.

    An L-function with no character has no moments: all its terms are listed when they are summed.
    """

    lfunction: LFunction
    first: int
    last: int
    count: int
    direct: tuple[Interval, ...]
    moments: tuple[bytes, ...]
    is_imaginary: bool = False  # whether `sums` takes the imaginary parts of the Λ(m)

    @classmethod
    def between(
        cls, lfunction: LFunction, first: int, last: int, plan: Plan, threads: int
    ) -> "WeightedPowers":
        """The one pass over the primes. The range may be empty."""
        classes = lfunction._series.classes
        direct, stretches = [], []
        for octave in range(max(first, 2).bit_length() - 1, max(last, 0).bit_length()):
            low, high = max(first, 2**octave), min(last, 2 ** (octave + 1) - 1)
            if low > high:
                continue
            if (shape := _shape(plan, classes.order if classes else 0, octave)) is None:
                direct.append((low, high))
            else:
                stretches.append((shape, low, high))
        forests = [b""] * (classes.order if classes else 0)
        if classes and stretches:
            forests = native.gather_class_moments(stretches, *classes, threads)
            # The character vanishes at the primes of its modulus, so they are in no class.
            ramified = prime_factors(classes.q)
            direct += [(p, p) for p in ramified for _, low, high in stretches if low <= p <= high]
        merged = [primes.merged(forest) for forest in forests]
        intervals = joined_intervals(sorted(direct))
        count = sum(size for _, size in merged)
        count += lfunction._series.count(runs_of(first, last, intervals))
        return cls(lfunction, first, last, count, intervals, tuple(each for each, _ in merged))

    @classmethod
    def joined(cls, parts: Sequence["WeightedPowers"]) -> "WeightedPowers":
        """The union of consecutive ranges. Its sums do not depend on where they were cut."""
        if any(left.last + 1 != right.first for left, right in pairwise(parts)):
            raise ValueError("ranges of primes must be consecutive to be joined")
        by_class = zip(*(part.moments for part in parts), strict=True)
        return replace(
            parts[0],
            last=parts[-1].last,
            count=sum(part.count for part in parts),
            direct=joined_intervals(interval for part in parts for interval in part.direct),
            moments=tuple(primes.merged(b"".join(forests))[0] for forests in by_class),
        )

    @property
    def imaginary(self) -> "WeightedPowers | None":
        has_part = not (self.lfunction._series.real or self.is_imaginary)
        return replace(self, is_imaginary=True) if has_part else None

    def guard_bits(self, N: int) -> int:
        """The sums are as large as the degree times √last, and an angle's error grows with n."""
        return self.last.bit_length() // 2 + N.bit_length() + 32

    def sums(
        self,
        step: arb,
        N: int,
        cosine_weight: Sequence[arb],
        sine_weight: Sequence[arb],
        prec: int,
        threads: int,
    ) -> tuple[Sequence[arb], Sequence[arb]]:
        """As `PrimePowers.sums`, with the real or the imaginary part of each Λ(m)."""
        trig = generators.TrigSumParameters(
            step, N, cosine_weight, sine_weight, prec + self.guard_bits(N)
        )
        zeros: Sequence[arb] = [arb(0)] * (N + 1)
        cosine, sine = zeros, zeros
        for (more_cosine, more_sine), bounds in self._shares(trig, threads):
            cosine = generators.added(cosine, more_cosine, trig.prec, error=bounds[0])
            sine = generators.added(sine, more_sine, trig.prec, error=bounds[1])
        return cosine, [arb(0), *sine[1:]]

    def _listed(
        self, runs: list[Run], prec: int, threads: int
    ) -> Iterator[tuple[list[int], Sequence[arb]]]:
        """The terms of the runs. Short batches are joined, since each has a cost for every mode."""
        series, weight = self.lfunction._series, self.lfunction.weight
        integers: list[int] = []
        values: list[arb] = []
        for run in runs:
            for batch in series.terms(run, weight, self.is_imaginary, prec, threads):
                if len(batch[0]) > 1024:
                    yield batch
                else:
                    integers, values = integers + batch[0], [*values, *batch[1]]
        if integers:
            yield integers, values

    def _shares(
        self, trig: generators.TrigSumParameters, threads: int
    ) -> Iterator[tuple[generators.Pair, Sequence[arb]]]:
        """Parts of the sums, each with bounds on what its cosines and its sines leave out."""
        runs = runs_of(self.first, self.last, self.direct)
        # Without an Euler product, the recurrence for Λ(m) loses up to log m bits.
        for integers, values in self._listed(runs, trig.prec + self.last.bit_length(), threads):
            yield generators.listed_sums(integers, values, trig, threads), [arb(0), arb(0)]
        series, order = self.lfunction._series, len(self.moments)
        paired = order // 2 if series.has_opposite_weights else 0
        for exponent in range(order - paired):
            with working_precision(trig.prec):
                value = series.class_weight(exponent)
                part = value.imag if self.is_imaginary else value.real
                scaled = replace(
                    trig,
                    cosine_weight=[part * w for w in trig.cosine_weight],
                    sine_weight=[part * w for w in trig.sine_weight],
                )
            if self.moments[exponent] and not part.is_zero():
                own = self.moments[exponent], self.moments[exponent + paired] if paired else b""
                top, opposite = (primes.finished(forest, threads)[0] for forest in own)
                sums = primes.moment_sums(top, scaled, threads, opposite)
                yield sums, primes.truncation_bounds(top + opposite, scaled)
