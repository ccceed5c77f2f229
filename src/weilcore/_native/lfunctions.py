"""The kernel's coefficients and values of L-functions: csrc/lfunctions documents each."""

from collections.abc import Sequence

from flint import acb, arb

from .._base import limits
from . import _kernel, limbs
from ._kernel import choose_class_tree as choose_class_tree
from .calls import call
from .primes import Stretch

# For each coefficient of FLINT's series for τ, with the transforms of its squarings.
_TAU_BYTES = 400


def split(balls: Sequence[acb]) -> tuple[bytes, bytes]:
    return limbs.serialize(z.real for z in balls), limbs.serialize(z.imag for z in balls)


def joined(parts: tuple[bytes, bytes]) -> list[acb]:
    return [acb(x, y) for x, y in zip(*map(limbs.deserialize, parts), strict=True)]


def character_exponents(q: int, n: int, integers: list[int]) -> list[int]:
    """The e with χ(m) = exp(2πi·e/order) at each integer m, or −1 where χ(m) = 0."""
    return call("character", 1, _kernel.character_exponents, q, n, integers)


def gather_class_moments(
    stretches: list[Stretch], q: int, n: int, order: int, threads: int
) -> list[bytes]:
    """For each e, the forest of the primes at which the character has that e."""
    table = call("character", 1, _kernel.character_table, q, n)
    return call("primes", threads, _kernel.gather_class_moments, stretches, table, order)


def frobenius_traces(model: Sequence[int], primes: list[int], threads: int) -> list[int]:
    """The a_p of the curve with these a1, a2, a3, a4, a6, c4 and c6."""
    serialized = limbs.serialize(map(arb, model))
    return call("counting points", threads, _kernel.frobenius_traces, serialized, primes)


def require_memory_for_tau(last: int) -> None:
    limits.require_bytes(_TAU_BYTES * last, f"Ramanujan's tau up to {last}")


def ramanujan_tau(integers: list[int]) -> list[arb]:
    require_memory_for_tau(max(integers, default=0))
    return limbs.deserialize(call("tau", 1, _kernel.ramanujan_tau, integers))


def euler_coefficients(
    primes: list[int], k: int, sums: Sequence[arb], weight: int, prec: int, threads: int
) -> Sequence[arb]:
    """Λ(p^k) = s·log p/p^(k·weight/2), for each prime p and its s."""
    arguments = primes, k, limbs.serialize(sums), weight, prec
    return limbs.BallSequence(call("coefficients", threads, _kernel.euler_coefficients, *arguments))


def periodic_coefficients(
    period: Sequence[arb], last: int, prec: int, threads: int
) -> Sequence[arb]:
    """Λ(0) .. Λ(last) of the Dirichlet series whose coefficients repeat `period`."""
    limits.require_memory(4 * last, prec, f"a list of {last} coefficients at {prec} bits")
    arguments = limbs.serialize(period), last, prec
    return limbs.BallSequence(
        call("coefficients", threads, _kernel.periodic_coefficients, *arguments)
    )


def periodic_series(
    period: Sequence[acb], points: Sequence[acb], prec: int, threads: int
) -> list[acb]:
    """That series at exact points with Re s ≥ 1/2, to about 2^−prec."""
    height = max(abs(float(s.imag)) for s in points)
    balls = len(period) * (prec / 6 + height / 3 + 8) * (1 + min(threads, len(points)))
    limits.require_memory(balls, prec, f"an L-function of period {len(period)} at {prec} bits")
    arguments = split(period), split(points), prec
    return joined(call("zeros", threads, _kernel.periodic_series, *arguments))


def approx_all_roots(
    weights: Sequence[arb], nodes: list[int], bits: int, prec: int, threads: int
) -> list[acb]:
    """Guesses at the roots of Σ w_n/(s − x_n): csrc/dense/all_roots.hpp."""
    arguments = limbs.serialize(weights), nodes, bits, prec
    return joined(call("roots", threads, _kernel.approx_all_roots, *arguments))


def root_squares(
    weights: Sequence[arb],
    nodes: list[int],
    guesses: list[acb],
    refined: list[int],
    prec: int,
    threads: int,
) -> list[acb]:
    """Squares that hold one root each, if they are finite and disjoint."""
    arguments = limbs.serialize(weights), nodes, split(guesses), refined, prec
    return joined(call("roots", threads, _kernel.root_squares, *arguments))
