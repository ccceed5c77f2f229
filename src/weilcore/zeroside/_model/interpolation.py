"""The rational function R = Q/P of §5 and §7, whose roots are the zeros and poles the nodes.

Everything is in units of ν_1, as in `transforms`, and at the working precision. No formula here
divides by a distance to a root or to the nearest node, so each holds at resonance too.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import Any

from flint import arb

from .transforms import cardinal, nearest_node


def barycentric_weights(N: int) -> list[arb]:
    """1/P′(n) = (−1)^(N−n)/((N + n)!·(N − n)!) for n = −N..N."""
    factorials = list(accumulate(range(1, 2 * N + 1), mul, initial=arb(1)))
    return [(-1 if k % 2 else 1) / (factorials[k] * factorials[-1 - k]) for k in range(2 * N + 1)]


def numerator(u: Any, roots: Sequence[Any]) -> Any:
    """Q(u)."""
    return math.prod((u - root for root in roots), start=arb(1))


def deflated_numerators(u: Any, roots: Sequence[Any]) -> list[Any]:
    """Q(u)/(u − root) for each root."""
    factors = [u - root for root in roots]
    before = accumulate(factors[:-1], mul, initial=arb(1))
    after = list(accumulate(factors[:0:-1], mul, initial=arb(1)))
    return [x * y for x, y in zip(before, reversed(after), strict=True)]


def sine_over_nodes(u: Any, N: int) -> Any:
    """sin(πu)/P(u), which is entire."""
    node = max(-N, min(N, nearest_node(u)))
    others = [n for n in range(-N, N + 1) if n != node]
    return arb.pi() * cardinal(u, node) / numerator(u, others)


def residues(roots: Sequence[Any], N: int) -> list[arb]:
    """c_n = Q(n)/P′(n) for n = −N..N, where the roots are closed under −z and z̄."""
    weights = barycentric_weights(N)[N:]
    half = [weight * numerator(arb(n), roots).real for n, weight in enumerate(weights)]
    return half[:0:-1] + half
