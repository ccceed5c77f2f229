"""The series that come from Dirichlet characters."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import acb, arb, fmpq

from .._base.precision import working_precision
from .._native import lfunctions as native
from ._critical_line import MAX_PERIOD, line_zeros
from ._series import Classes, EulerProduct, Number, Run, Series
from ._zeros import ProductZeros, Zeros, ZetaZeros

# The moments sort the primes by a table with a byte for each residue.
_MAX_TABLE, _MAX_CLASSES = 2**24, 254
_BATCH = 2**14


@dataclass(frozen=True)
class Character(EulerProduct):
    """The primitive character of Conrey label (q, n)."""

    q: int
    n: int
    order: int
    kappa: int  # 0 if it is even, and 1 if it is odd

    @property
    def real(self) -> bool:
        return self.order <= 2

    @property
    def classes(self) -> Classes | None:
        fits = self.q <= _MAX_TABLE and self.order <= _MAX_CLASSES
        return Classes(self.q, self.n, self.order) if fits else None

    @property
    def has_opposite_weights(self) -> bool:
        return self.order % 2 == 0

    def class_weight(self, exponent: int) -> acb:
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(2 * exponent, self.order))
        return acb(cosine, sine)

    def _powers(self, integers: list[int], k: int) -> list[acb]:
        exponents = native.character_exponents(self.q, self.n, integers)
        values = {e: self.class_weight(e * k) if e >= 0 else acb(0) for e in set(exponents)}
        return [values[e] for e in exponents]

    def power_sums(self, primes: list[int], k: int, threads: int) -> Sequence[Number]:
        return self._powers(primes, k)

    def period(self) -> list[acb]:
        return self._powers(list(range(self.q)), 1)

    def zeros(self, above: int, below: int, threads: int) -> Zeros | None:
        if self.q == 1:
            return ZetaZeros()
        return line_zeros(self, above, below, threads) if self.q <= MAX_PERIOD else None


@dataclass(frozen=True)
class QuadraticField(EulerProduct):
    """ζ times the L-function of a real character."""

    character: Character

    @property
    def classes(self) -> Classes | None:
        return self.character.classes

    def class_weight(self, exponent: int) -> Number:
        return 1 + self.character.class_weight(exponent)

    def power_sums(self, primes: list[int], k: int, threads: int) -> Sequence[Number]:
        return [1 + value for value in self.character.power_sums(primes, k, threads)]

    def zeros(self, above: int, below: int, threads: int) -> Zeros | None:
        own = self.character.zeros(above, below, threads)
        return own and ProductZeros([ZetaZeros(), own], above, threads)


@dataclass(frozen=True)
class DavenportHeilbronn(Series):
    """It has no Euler product, so every integer from 2 on has a term."""

    kappa = 1
    term_name = "integers"

    def period(self) -> list[acb]:
        root = arb(5).sqrt()
        xi = ((10 - 2 * root).sqrt() - 2) / (root - 1)
        return [acb(u) for u in (0, 1, xi, -xi, -1)]

    def zeros(self, above: int, below: int, threads: int) -> Zeros:
        return line_zeros(self, above, below, threads)

    def count(self, runs: list[Run]) -> int:
        return sum(last - first + 1 for first, last, k in runs if k == 1)

    def terms(
        self, run: Run, weight: int, imaginary: bool, prec: int, threads: int
    ) -> Iterator[tuple[list[int], Sequence[arb]]]:
        first, last, k = run
        if k > 1 or imaginary:
            return
        with working_precision(prec):
            period = [u.real for u in self.period()]
        values = native.periodic_coefficients(period, last, prec, threads)
        for low in range(first, last + 1, _BATCH):
            high = min(last + 1, low + _BATCH)
            yield list(range(low, high)), values[low:high]
