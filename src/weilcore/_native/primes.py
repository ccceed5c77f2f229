"""Primes, direct sums and block moments. A forest is bytes: csrc/primes/moments/forest.hpp."""

from collections.abc import Sequence

from flint import arb

from .._base import limits, stages
from . import _kernel, limbs
from ._kernel import TreeParameters as TreeParameters
from ._kernel import choose_tree as choose_tree
from .calls import call
from .generators import Pair, TrigSumParameters, joined_in_runs, summed_in_runs

PowerRun = tuple[int, int, int]  # the least prime, the greatest prime, and the exponent
Stretch = tuple[TreeParameters, int, int]  # a tree, and its first and last integers


def primes_between(first: int, last: int) -> list[int]:
    limits.require_bytes(64 * (last - first) / last.bit_length(), f"listing the primes to {last}")
    threads = 1 if last > 2**20 else 0  # a short list takes less time than starting a thread
    return call("primes", threads, _kernel.primes_between, first, last) if first <= last else []


def count_powers(runs: Sequence[PowerRun]) -> int:
    return call("counting", 1, _kernel.count_powers, list(runs))


def direct_sums(
    runs: Sequence[PowerRun], count: int, trig: TrigSumParameters, threads: int
) -> Pair:
    """One term for each of the `count` prime powers in `runs`."""

    def some(terms: range) -> tuple[bytes, bytes]:
        given = list(runs), terms.start, terms.stop, trig.native()
        return call("prime sums", threads, _kernel.direct_sums, *given)

    return summed_in_runs([tuple(runs)], count, trig, some)


def gather_moments(stretches: Sequence[Stretch], threads: int) -> tuple[bytes, int]:
    """The forest of these stretches, and the number of its primes."""
    return call("primes", threads, _kernel.gather_moments, list(stretches))


def merged(forest: bytes) -> tuple[bytes, int]:
    """The forest with its siblings merged, and the number of its primes. It may be malformed."""
    return call("merging", 1, _kernel.merge_moments, forest, False)


def finished(forest: bytes, threads: int) -> tuple[bytes, int]:
    """The forest's top nodes, and the number of its primes."""
    return call("tree", threads, _kernel.merge_moments, forest, True)


def moment_sums(
    forest: bytes, trig: TrigSumParameters, threads: int, subtracted: bytes = b""
) -> Pair:
    """The sums that a forest stands for, less another's. See `truncation_bounds`."""

    def some(modes: range) -> tuple[bytes, bytes]:
        given = forest, subtracted, trig.native(), modes.start, modes.stop
        return call("moments", threads, _kernel.moment_sums, *given)

    key: stages.Key = [forest, subtracted, *trig.key()]
    return joined_in_runs("moments", key, trig.N + 1, some, grain=32)[0]


def truncation_bounds(forest: bytes, trig: TrigSumParameters) -> list[arb]:
    """One for the cosines, and one for the sines."""
    return limbs.deserialize(call("bounds", 1, _kernel.truncation_bounds, forest, trig.native()))
