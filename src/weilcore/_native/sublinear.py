"""The sums that list no primes near x. Records are bytes: csrc/primes/sublinear/records.hpp."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

from flint import arb

from . import _kernel, limbs
from .calls import call
from .generators import Pair, TrigSumParameters
from .limbs import BallSequence


@dataclass(frozen=True)
class Identity:
    """See csrc/primes/sublinear/identity.hpp."""

    x: int
    u: int
    v: int
    split: int
    size: int
    accuracy: int

    def native(self) -> _kernel.Identity:
        return _kernel.Identity(*astuple(self))


def type_two(identity: Identity, short_m: bool, cuts: Sequence[int], threads: int) -> bytes:
    """The cells whose short factors lie in (cuts[i], cuts[i + 1]]."""
    return call("primes", threads, _kernel.type_two, identity.native(), short_m, list(cuts))


def end_terms(identity: Identity, q: range, d: range, threads: int) -> bytes:
    return call("primes", threads, _kernel.end_terms, identity.native(), q[0], q[-1], d[0], d[-1])


def logarithm_terms(identity: Identity, threads: int) -> bytes:
    return call("primes", threads, _kernel.logarithm_terms, identity.native())


def check_records(identity: Identity, records: bytes) -> None:
    """Raises ValueError if they are malformed, or belong to another identity."""
    _kernel.check_records(identity.native(), records)


def trig_sums(identity: Identity, records: bytes, trig: TrigSumParameters, threads: int) -> Pair:
    arguments = identity.native(), records, trig.native()
    cosine, sine = call("prime sums", threads, _kernel.sublinear_sums, *arguments)
    return BallSequence(cosine), BallSequence(sine)


def chebyshev_psi(identity: Identity, records: bytes, prec: int, threads: int) -> arb:
    psi = call("prime sums", threads, _kernel.chebyshev_psi, identity.native(), records, prec)
    return limbs.deserialize(psi)[0]


def prime_power_count(identity: Identity, records: bytes, threads: int) -> arb:
    """A ball that holds it."""
    count = call("counting", threads, _kernel.prime_power_count, identity.native(), records)
    return limbs.deserialize(count)[0]
