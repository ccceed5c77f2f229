"""What every kind of Dirichlet series offers, and how Euler factors give the Λ(m) of −L′/L."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import acb, arb, fmpz

from .._base.precision import working_precision
from .._native import lfunctions as native
from .._native.primes import count_powers, primes_between
from ._zeros import Zeros

Run = tuple[int, int, int]  # the powers p^k of the primes first ≤ p ≤ last, as (first, last, k)
Number = arb | acb

# The primes are listed this many integers at a time, and made into balls this many at a time.
_LISTED, _BATCH = 2**24, 2**14


def runs_of(first: int, last: int, direct: Sequence[tuple[int, int]]) -> list[Run]:
    """The primes in the intervals `direct`, and all the proper powers from `first` to `last`."""
    runs = [(low, high, 1) for low, high in direct]
    for k in range(2, max(last, 0).bit_length()):
        runs.append((int(fmpz(max(first, 2) - 1).root(k)) + 1, int(fmpz(last).root(k)), k))
    return [run for run in runs if run[0] <= run[1]]


class Classes(NamedTuple):
    """Λ(p)/log p depends only on the value of the character (q, n), which has this order."""

    q: int
    n: int
    order: int


class Series(ABC):
    """The coefficients of an L-function. It is plain data, which can go to another process."""

    term_name = "prime powers"

    @property
    def real(self) -> bool:
        return True

    @property
    def classes(self) -> Classes | None:
        """None unless block moments can sum the primes."""
        return None

    @property
    def has_opposite_weights(self) -> bool:
        """Whether the second half of the classes has the negatives of the first half's weights."""
        return False

    def class_weight(self, exponent: int) -> Number:
        """Λ(p)/log p where the character of `classes` is exp(2πi·exponent/order)."""
        raise NotImplementedError

    def up_to(self, last: int) -> "Series":
        """The same series as far as the integer `last`, with all of it known and checked."""
        return self

    def zeros(self, above: int, below: int, threads: int) -> Zeros | None:
        """That many zeros on each side of the centre, if they can be certified."""
        return None

    def count(self, runs: list[Run]) -> int:
        """The number of terms, whether their Λ(m) is 0 or not."""
        return count_powers(runs)

    @abstractmethod
    def terms(
        self, run: Run, weight: int, imaginary: bool, prec: int, threads: int
    ) -> Iterator[tuple[list[int], Sequence[arb]]]:
        """Batches of integers m, with the real or the imaginary part of each Λ(m)."""


class EulerProduct(Series):
    listed_at_once = _LISTED

    @abstractmethod
    def power_sums(self, primes: list[int], k: int, threads: int) -> Sequence[Number]:
        """Σ α^k for each prime, where 1/L_p = ∏(1 − αT), at the working precision."""

    def terms(
        self, run: Run, weight: int, imaginary: bool, prec: int, threads: int
    ) -> Iterator[tuple[list[int], Sequence[arb]]]:
        first, last, k = run
        for low in range(first, last + 1, self.listed_at_once):
            primes = primes_between(low, min(last, low + self.listed_at_once - 1))
            with working_precision(prec):
                sums = [
                    s.imag if imaginary else s.real for s in self.power_sums(primes, k, threads)
                ]
            pairs = [(p, s) for p, s in zip(primes, sums, strict=True) if not s.is_zero()]
            for start in range(0, len(pairs), _BATCH):
                bases, parts = map(list, zip(*pairs[start : start + _BATCH], strict=True))
                values = native.euler_coefficients(bases, k, parts, weight, prec, threads)
                yield [p**k for p in bases], values


def newton_sum(factor: Sequence[Number | int], k: int) -> Number:
    """Σ α^k, where ∏(1 − αT) = 1 + factor[0]·T + factor[1]·T² + …, by Newton's identities."""
    sums: list[Number] = []
    for j in range(1, k + 1):
        own = arb(0) - (j * factor[j - 1] if j <= len(factor) else 0)
        sums.append(own - sum(c * s for c, s in zip(factor, reversed(sums), strict=False)))
    return sums[-1]
