"""The sequences a_n and b_n that generate S (the paper's §3)."""

from collections.abc import Callable

from flint import arb

from .._base import limits
from .._base.balls import settled
from .._base.length import Length
from .._base.precision import working_precision
from .._native import _kernel, limbs, native
from .primes.prime_powers import PrimePowers

Pair = tuple[list[arb], list[arb]]
# Takes ν_n and the two prime sums to the pole's and the primes' share of a_n·L² and of b_n·πL.
_Share = Callable[[arb, arb, arb], tuple[arb, arb]]

# Division by L² costs up to 14 bits.
_GUARD = 24


def require_memory(N: int, prec: int) -> None:
    """Some 20 balls for each n, and Stirling's series, whose length grows with the precision."""
    limits.require_memory(20 * N + 3 * prec, prec, f"N = {N} at {prec} bits")


def prime_terms(primes: PrimePowers, N: int, length: Length, prec: int, threads: int) -> Pair:
    """P^A_n and P^B_n, where `primes` are the prime powers up to e^L."""
    with working_precision(prec + primes.guard_bits(N)):
        step, weight = length.step(), [length.ball(), arb(-1)]
    cosine, sine = primes.sums(step, N, weight, [arb(1)], prec, threads)
    return list(map(settled, cosine)), list(map(settled, sine))


def archimedean_terms(N: int, length: Length, prec: int, threads: int) -> Pair:
    """I^A_n and I^B_n."""
    with working_precision(prec + 64):
        L = limbs.serialize([length.ball()])
    diagonal, odd = native.call("archimedean", threads, _kernel.archimedean_terms, L, N, prec)
    return limbs.deserialize(diagonal), limbs.deserialize(odd)


def _plain_share(L: arb) -> _Share:
    pole = 8 * (L / 4).sinh() ** 2

    def share(nu: arb, cosine: arb, sine: arb) -> tuple[arb, arb]:
        inverse = 1 / (nu * nu + 0.25)
        curve = (0.25 - nu * nu) * inverse * inverse
        return pole * curve - 2 * cosine, pole * nu * inverse / 2 + sine

    return share


def _compensated_share(L: arb) -> _Share:
    """The prime number theorem's main terms M, of size e^(L/2), leave the pole and the primes."""
    growing, decaying = (L / 2).expm1(), (-L / 2).expm1()

    def share(nu: arb, cosine: arb, sine: arb) -> tuple[arb, arb]:
        inverse = 1 / (nu * nu + 0.25)
        curve, slope = (0.25 - nu * nu) * inverse * inverse, nu * inverse
        main_a, main_b = growing * curve - L * inverse / 2, -growing * slope
        rest_a, rest_b = 2 * decaying * curve + L * inverse, decaying * slope
        return rest_a - 2 * (cosine - main_a), rest_b + (sine - main_b)

    return share


def _assemble(
    form: Callable[[arb], _Share],
    primes: PrimePowers,
    N: int,
    length: Length,
    prec: int,
    threads: int,
) -> Pair:
    cosine, sine = prime_terms(primes, N, length, prec + _GUARD, threads)
    diagonal, odd = archimedean_terms(N, length, prec + _GUARD, threads)
    a, b = [], []
    with working_precision(prec + _GUARD + primes.guard_bits(N)):
        L, step = length.ball(), length.step()
        share, constant = form(L), (2 * arb.pi()).log() / L
        scale_a, scale_b = 1 / (L * L), 1 / (arb.pi() * L)
        for n in range(N + 1):
            share_a, share_b = share(n * step, cosine[n], sine[n])
            a.append((share_a - 2 * diagonal[n]) * scale_a - constant)
            b.append((share_b + odd[n]) * scale_b if n else arb(0))
    with working_precision(prec):
        return [settled(+x) for x in a], [settled(+x) for x in b]


def compensated(primes: PrimePowers, N: int, length: Length, prec: int, threads: int) -> Pair:
    """a_n and b_n for n = 0..N, where `primes` are the prime powers up to e^L."""
    return _assemble(_compensated_share, primes, N, length, prec, threads)


def plain(primes: PrimePowers, N: int, length: Length, prec: int, threads: int) -> Pair:
    """The same from the uncompensated formulas, as a cross-check."""
    return _assemble(_plain_share, primes, N, length, prec, threads)


def asymptotic(primes: PrimePowers, N: int, length: Length, prec: int, threads: int) -> Pair:
    """The large-frequency expansions for n = 1..N, less their remainders O(ν^−4) and O(ν^−5)."""
    cosine, sine = prime_terms(primes, N, length, prec, threads)
    with working_precision(prec + _GUARD):
        L, step = length.ball(), length.step()
        pole, r = (L / 4).sinh() ** 2, (-2 * L).exp()
        kernel = (-L / 2).exp() / (1 - r)
        curvature = kernel * (1 + 22 * r + 9 * r * r) / (4 * (1 - r) ** 2)
        kappa_a = 8 * pole + L / 24 + 0.5 - 2 * kernel
        kappa_b1, kappa_b3 = 4 * pole + 0.25 - kernel, curvature - pole + 0.0625
        a, b = [], []
        for n in range(1, N + 1):
            nu = n * step
            a.append((n / L).log() / L - (2 * cosine[n] + kappa_a / nu**2) / L**2)
            b.append((sine[n] + kappa_b1 / nu + kappa_b3 / nu**3) / (arb.pi() * L) + 1 / (4 * L))
    return a, b
