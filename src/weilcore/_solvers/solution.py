"""What every solver is asked, and what it answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import acb, arb


@dataclass(frozen=True)
class Question:
    count: int  # how many μ, from 1 to N; for complex data, on each side and up to 2N
    shifted: bool
    # The relative accuracy in bits that is of use for λ1, λ2 and the overlap, and for μ.
    # A solver may stop refining there. It returns what it has where the precision falls short.
    level_bits: int
    mu_bits: int
    threads: int


@dataclass(frozen=True)
class Solution:
    """Balls that hold the true values. The driver judges whether they are tight enough."""

    mu: list[arb]
    lambda1: arb
    lambda2: arb
    overlap: arb  # all of [0, |δ|] where λ1 is not proved simple, which only unshifted allows
    ground: Sequence[arb] | None  # e_0 .. e_N of the unit ground vector, if even, with Σ e_n > 0
    # The rest is for the cases that ζ never meets.
    whole_ground: list[arb] | None = None  # e_−N .. e_N, if the ground vector is not even
    mu_negative: list[arb] | None = None  # of complex data, descending
    mu_complex: Sequence[acb] = ()  # those above the real axis; of real data, with Re μ ≥ 0

    def with_roots(
        self, mu: list[arb], negative: list[arb] | None, nonreal: Sequence[acb]
    ) -> "Solution":
        return replace(self, mu=mu, mu_negative=negative, mu_complex=nonreal)
