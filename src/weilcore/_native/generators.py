"""The kernel's steps towards the generators a and b. Vectors stay serialized between them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import acb, arb

from .._base import limits, stages
from . import _kernel, limbs
from .calls import call
from .limbs import BallSequence
from .vectors import threads_for

Pair = tuple[BallSequence, BallSequence]

# The time of one run of the direct loop, by the kernel's estimate.
RUN_SECONDS = 25.0


def _pair(vectors: Sequence[bytes]) -> Pair:
    return BallSequence(vectors[0]), BallSequence(vectors[1])


def _one(ball: arb) -> bytes:
    return limbs.serialize([ball])


@dataclass(frozen=True)
class TrigSumParameters:
    """The frequencies n·step for n = 0..N, and the polynomial weights of cosines and sines."""

    step: arb
    N: int
    cosine_weight: Sequence[arb]
    sine_weight: Sequence[arb]
    prec: int

    def key(self) -> tuple[bytes, int, bytes, bytes, int]:
        weights = limbs.serialize(self.cosine_weight), limbs.serialize(self.sine_weight)
        return _one(self.step), self.N, *weights, self.prec

    def native(self) -> _kernel.TrigSumParameters:
        return _kernel.TrigSumParameters(*self.key())


def joined_in_runs(
    name: str,
    key: stages.Key,
    count: int,
    compute: Callable[[range], stages.Parts],
    *,
    grain: int,
    pairs: int = 1,
    longest: int | None = None,
) -> list[Pair]:
    """That many pairs of vectors of `count` entries, which `compute` gives a run at a time."""
    parts: list[bytes] = []
    stages.in_runs(name, key, count, compute, parts.extend, grain=grain, longest=longest)
    vectors = [BallSequence(b"".join(parts[k :: 2 * pairs])) for k in range(2 * pairs)]
    return list(zip(vectors[::2], vectors[1::2], strict=True))


def direct_seconds(terms: int, N: int, prec: int) -> float:
    """The time of the direct loop on one thread, by the kernel's model."""
    return _kernel.direct_cost(terms, N, prec)[0]


def direct_workspace(terms: int, N: int, prec: int) -> float:
    """The bytes that the direct loop takes beside its result."""
    return _kernel.direct_cost(terms, N, prec)[1]


def summed_in_runs(
    key: stages.Key, count: int, trig: TrigSumParameters, compute: Callable[[range], stages.Parts]
) -> Pair:
    """The direct sums over `count` terms. The runs decide the roundings, so no clock sets them."""
    if not count:
        return _pair(compute(range(0)))
    seconds = direct_seconds(count, trig.N, trig.prec)
    size = math.ceil(count / math.ceil(seconds / RUN_SECONDS))
    workspace = direct_workspace(size, trig.N, trig.prec)
    limits.require_bytes(workspace, f"summing the primes for N = {trig.N} at {trig.prec} bits")
    total: list[BallSequence] = []

    def add(parts: stages.Parts) -> None:
        sums = _pair(parts)
        total[:] = [added(x, y, trig.prec) for x, y in zip(total, sums, strict=False)] or sums

    stages.in_runs(
        "prime sums", [*key, *trig.key(), size], count, compute, add, grain=size, longest=size
    )
    return total[0], total[1]


def listed_sums(
    integers: list[int], values: Sequence[arb], trig: TrigSumParameters, threads: int
) -> Pair:
    """The sums of csrc/primes/sums.hpp, with these values for Λ."""
    serialized = BallSequence.joined([values])

    def some(run: range) -> tuple[bytes, bytes]:
        terms = integers[run.start : run.stop], serialized[run.start : run.stop].data
        return call("prime sums", threads, _kernel.listed_sums, *terms, trig.native())

    return summed_in_runs([tuple(integers), serialized.data], len(integers), trig, some)


def gamma_terms(
    L: arb, shift: acb, constant: arb, modes: range, N: int, half: bool, prec: int, threads: int
) -> Pair:
    """I^A and I^B of one gamma factor: csrc/special/archimedean.hpp."""
    factor = _kernel.GammaFactor(_one(L), _one(shift.real), _one(shift.imag), _one(constant))
    run = _kernel.Modes(modes.start, modes.stop, half)
    return _pair(call("archimedean", threads, _kernel.gamma_terms, factor, run, N, prec))


@dataclass(frozen=True)
class Assembly:
    """See csrc/special/assembly.hpp."""

    L: arb
    log_conductor: arb
    origin: arb
    pole_order: int
    compensated: bool
    wide: int
    prec: int

    def generators(self, modes: range, half: bool, terms: Sequence[Pair], threads: int) -> Pair:
        balls = _one(self.L), _one(self.log_conductor), _one(self.origin)
        plan = _kernel.Assembly(*balls, self.pole_order, self.compensated, self.wide, self.prec)
        run = _kernel.Modes(modes.start, modes.stop, half)
        data = [(diagonal.data, odd.data) for diagonal, odd in terms]
        return _pair(call("assembly", threads, _kernel.assemble_generators, plan, run, data))


def added(
    x: Sequence[arb], y: Sequence[arb], prec: int, sign: int = 1, error: arb | None = None
) -> BallSequence:
    """x + sign·y, widened by `error`. An empty vector stands for zeros."""
    vectors, bound = (limbs.serialize(x), limbs.serialize(y)), arb(0) if error is None else error
    threads = threads_for(len(vectors[1]), 1)
    return BallSequence(
        call("adding", threads, _kernel.add_vectors, *vectors, sign, _one(bound), prec)
    )


def settled(balls: Sequence[arb]) -> BallSequence:
    """`_base.balls.settled` of each."""
    return BallSequence(_kernel.settled(limbs.serialize(balls)))
