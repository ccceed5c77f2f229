"""The kernel's steps towards the generators a and b. Vectors stay serialized between them."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, arb

from . import _kernel, limbs
from .calls import call
from .limbs import Packed

Pair = tuple[Packed, Packed]


def _pair(vectors: Sequence[bytes]) -> Pair:
    return Packed(vectors[0]), Packed(vectors[1])


def _one(ball: arb) -> bytes:
    return limbs.serialize([ball])


@dataclass(frozen=True)
class Waves:
    """The frequencies n·step for n = 0..N, and the polynomial weights of cosines and sines."""

    step: arb
    N: int
    cosine_weight: Sequence[arb]
    sine_weight: Sequence[arb]
    prec: int

    def native(self) -> _kernel.TrigSumParameters:
        weights = limbs.serialize(self.cosine_weight), limbs.serialize(self.sine_weight)
        return _kernel.TrigSumParameters(_one(self.step), self.N, *weights, self.prec)


def listed_sums(integers: list[int], values: Sequence[arb], waves: Waves, threads: int) -> Pair:
    """The sums of csrc/primes/sums.hpp, with these values for Λ."""
    arguments = integers, limbs.serialize(values), waves.native()
    return _pair(call("prime sums", threads, _kernel.listed_sums, *arguments))


def gamma_terms(
    L: arb, shift: acb, constant: arb, modes: range, half: bool, prec: int, threads: int
) -> Pair:
    """I^A and I^B of one gamma factor: csrc/special/archimedean.hpp."""
    factor = _one(L), _one(shift.real), _one(shift.imag), _one(constant)
    run = _kernel.Modes(modes.start, modes.stop, half)
    return _pair(call("archimedean", threads, _kernel.gamma_terms, *factor, run, prec))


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
) -> Packed:
    """x + sign·y, widened by `error`. An empty vector stands for zeros."""
    vectors, bound = (limbs.serialize(x), limbs.serialize(y)), arb(0) if error is None else error
    return Packed(call("adding", 1, _kernel.add_vectors, *vectors, sign, _one(bound), prec))


def settled(balls: Sequence[arb]) -> Packed:
    """`_base.balls.settled` of each."""
    return Packed(_kernel.settled(limbs.serialize(balls)))
