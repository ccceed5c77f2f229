"""A listed set of terms Λ(m), for Dirichlet series other than ζ's."""

from collections.abc import Sequence
from typing import Protocol

from flint import acb, arb

from ..._base.balls import log2_magnitude
from ..._native import generators


class Source(Protocol):
    """Coefficients that can be summed against sines and cosines. `sums` takes their real parts."""

    @property
    def imaginary(self) -> "Source | None":
        """The imaginary parts, if there are any."""

    def guard_bits(self, N: int) -> int: ...

    def sums(
        self,
        step: arb,
        N: int,
        cosine_weight: Sequence[arb],
        sine_weight: Sequence[arb],
        prec: int,
        threads: int,
    ) -> tuple[Sequence[arb], Sequence[arb]]: ...


class Terms:
    """Integers m with real or complex balls Λ(m). Each gets a term of its own in the sums."""

    def __init__(self, integers: Sequence[int], coefficients: Sequence[arb | acb]) -> None:
        if len(integers) != len(coefficients):
            raise ValueError(f"{len(integers)} integers have {len(coefficients)} coefficients")
        if not all(1 <= m < 2**64 for m in integers):
            raise ValueError("the integers of a Dirichlet series must be from 1 to 2^64 − 1")
        if not all(value.is_finite() for value in coefficients):
            raise ValueError("the coefficients of a Dirichlet series must be finite")
        self.count = len(integers)
        pairs = list(zip(integers, coefficients, strict=True))
        real = [(m, value.real) for m, value in pairs if not value.real.is_zero()]
        imaginary = [(m, value.imag) for m, value in pairs if not value.imag.is_zero()]
        self._integers, self._values = [m for m, _ in real], [value for _, value in real]
        self.imaginary = Terms(*zip(*imaginary, strict=True)) if imaginary else None
        sizes = [log2_magnitude(x) - m.bit_length() / 2 for m, x in real + imaginary]
        self._size = int(max([0, *sizes])) + self.count.bit_length()

    def guard_bits(self, N: int) -> int:
        """For the size of the sums, and an angle's error, which grows with n."""
        return self._size + N.bit_length() + 24

    def sums(
        self,
        step: arb,
        N: int,
        cosine_weight: Sequence[arb],
        sine_weight: Sequence[arb],
        prec: int,
        threads: int,
    ) -> tuple[Sequence[arb], Sequence[arb]]:
        """Σ Re Λ(m)·m^(−1/2)·w(log m)·cos(n·step·log m), and the same with sin, for n = 0..N."""
        trig = generators.TrigSumParameters(
            step, N, cosine_weight, sine_weight, prec + self.guard_bits(N)
        )
        return generators.listed_sums(self._integers, self._values, trig, threads)
