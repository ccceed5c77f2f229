"""Proofs that a hypothesis fails by an exact equality, which balls can never decide.

Small matrices with exact generators are rational. Every polynomial here is the characteristic
polynomial of a matrix similar to a symmetric one, so all its roots are real.
"""

from flint import arb, fmpq, fmpq_mat, fmpq_poly

from .._base.errors import HypothesisError
from . import hypotheses
from .blocks import entry
from .generators import Generators

# Within these limits a refutation takes less than a second.
_MOST_N = 24
_MOST_BITS = 2**12  # N times the bits from the highest to the lowest in any generator
_MOST_BISECTIONS = 256


def _rationals(balls: tuple[arb, ...], most_bits: int) -> list[fmpq] | None:
    """The balls as integers, times a common power of two, if they are exact and short."""
    if not all(ball.is_exact() for ball in balls):
        return None
    parts = [ball.man_exp() for ball in balls]
    lowest = min((exponent for mantissa, exponent in parts if mantissa), default=0)
    if any(m and m.bit_length() + exponent - lowest > most_bits for m, exponent in parts):
        return None
    return [fmpq(m << int(exponent - lowest) if m else 0) for m, exponent in parts]


def _roots_exceed(polynomial: fmpq_poly, x: fmpq) -> bool:
    """Whether every root exceeds x: then, and only then, the Taylor coefficients alternate."""
    signs = [(c > 0) - (c < 0) for c in polynomial(fmpq_poly([x, 1])).coeffs()]
    return all(signs[k] * signs[k + 1] < 0 for k in range(len(signs) - 1))


def _shares_least_root(whole: fmpq_poly, other: fmpq_poly, bound: fmpq) -> bool:
    """Whether the least root of `whole`, which is in [−bound, bound], is proved one of `other`."""
    shared, rest = whole.gcd(other), whole
    if shared.degree() == 0:
        return False
    while (common := rest.gcd(shared)).degree() > 0:
        rest //= common
    low, high = -2 * bound - 1, bound + 1
    for _ in range(_MOST_BISECTIONS):
        middle = (low + high) / 2
        shared_above, rest_above = _roots_exceed(shared, middle), _roots_exceed(rest, middle)
        if shared_above != rest_above:
            return rest_above
        low, high = (middle, high) if shared_above else (low, middle)
    return False


def _refute_shifted(even: fmpq_mat, odd: fmpq_mat, odd_allowed: bool = False) -> None:
    whole = even.charpoly() * odd.charpoly()
    bound = even.nrows() * max(map(abs, even.entries() + odd.entries()))
    if _shares_least_root(whole, whole.derivative(), bound):
        raise HypothesisError("lambda1 is not simple, so the shifted G is singular")
    if not odd_allowed and _shares_least_root(whole, odd.charpoly(), bound):
        raise hypotheses.odd_ground_state()


def _refute_unshifted(even: fmpq_mat, odd: fmpq_mat) -> None:
    # Half of G₊ in the vectors q_n + q_−n, whose entries are −2 at 0 and 1 at ±n.
    nodes = range(1, even.nrows())
    plus = fmpq_mat(
        [[even[m, n] - 2 * even[m, 0] - even[0, n] + 2 * even[0, 0] for n in nodes] for m in nodes]
    )
    metric = plus.charpoly() * odd.charpoly()
    if metric(0) == 0:
        raise HypothesisError("G is not positive definite: it is exactly singular")
    if not _roots_exceed(metric, fmpq(0)):
        raise hypotheses.indefinite_metric()


def _rational_blocks(generators: Generators) -> tuple[fmpq_mat, fmpq_mat] | None:
    N = generators.N
    if N > _MOST_N or not (values := _rationals((*generators.a, *generators.b), _MOST_BITS // N)):
        return None
    a, b = values[: N + 1], values[N + 1 :]

    # S acts on the entries x_0..x_N of an even vector, and on x_1..x_N of an odd one.
    def folded(sign: int, nodes: range) -> fmpq_mat:
        def at(m: int, n: int) -> fmpq:
            return entry(a, b, m, n) + sign * entry(a, b, m, -n) if n else entry(a, b, m, 0)

        return fmpq_mat([[at(m, n) for n in nodes] for m in nodes])

    return folded(1, range(N + 1)), folded(-1, range(1, N + 1))


def refute(generators: Generators, shifted: bool) -> None:
    """Raise HypothesisError if exact arithmetic shows that the pencil is not definite."""
    if blocks := _rational_blocks(generators):
        (_refute_shifted if shifted else _refute_unshifted)(*blocks)


def refute_simplicity(generators: Generators) -> None:
    """Raise HypothesisError if exact arithmetic shows that λ1 is multiple."""
    if blocks := _rational_blocks(generators):
        _refute_shifted(*blocks, odd_allowed=True)
