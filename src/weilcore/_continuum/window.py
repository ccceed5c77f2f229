"""Weil's form on a window, and its two sectors. The scale is that of Q = L·S."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import arb

from .._arithmetic import sequences
from .._arithmetic.primes.terms import Terms
from .._base.length import Length
from .._base.precision import working_precision
from .._native.continuum import Rows
from .._solvers.structured.loewner import Loewner
from ..lfunctions import LFunction
from .prime_norm import prime_norm

# For the constants of the proof, which are wanted to a few digits only.
PREC = 128
_DOUBLE_PREC = 60


@dataclass(frozen=True, eq=False)
class Window:
    """The form of a real L-function of degree 1, whose gamma shift is 0 or 1."""

    length: Length
    lfunction: LFunction
    threads: int

    @cached_property
    def shift(self) -> int:
        """The gamma shift κ."""
        with working_precision(PREC):
            return 0 if self.lfunction._shifts()[0].is_zero() else 1

    def coefficients(self, prec: int) -> tuple[list[int], list[arb]]:
        """The m ≤ e^L with their Λ(m)."""
        found = self.lfunction._coefficients(self.length.last_integer(), prec, self.threads)
        return list(found[0]), [value.real for value in found[1]]

    @cached_property
    def terms(self) -> list[tuple[arb, arb]]:
        """The pairs log(m)/L and Λ(m)/√m. An m equal to the cutoff adds nothing to the form."""
        pairs = zip(*self.coefficients(PREC), strict=True)
        with working_precision(PREC):
            L, cutoff = self.length.ball(), self.length.cutoff
            return [(arb(m).log() / L, x / arb(m).sqrt()) for m, x in pairs if m != cutoff]

    @cached_property
    def prime_norm(self) -> arb:
        with working_precision(PREC):
            return prime_norm(self.terms)


@dataclass(frozen=True, eq=False)
class Sector:
    """Mode i has the frequency 2πk/L, where k is i in the even sector and i + 1/2 in the odd.

    Its node is the square of the integer step·k.
    """

    window: Window
    odd: bool

    @property
    def step(self) -> int:
        return 2 if self.odd else 1

    def root(self, i: int) -> int:
        """The square root of the node of mode i."""
        return 2 * i + 1 if self.odd else i

    def frequency(self, i: int) -> arb:
        return self.window.length.step() * self.root(i) / self.step

    def sequences(self, count: int, prec: int) -> tuple[Sequence[arb], Sequence[arb]]:
        """a and b of the first `count` modes, in the scale of S."""
        window = self.window
        return sequences.general(
            Terms(*window.coefficients(prec + 128)),
            count - 1,
            window.length,
            prec,
            window.threads,
            gamma_shifts=[arb(window.shift)],
            pole_order=window.lfunction.pole_order,
            conductor=window.lfunction.conductor,
            half=self.odd,
        )

    def rows(self, start: int, end: int) -> Rows:
        """The block of Q on the modes from `start` ≥ 1 up to `end`, in doubles."""
        a, b = self.sequences(end, _DOUBLE_PREC)
        L, threads = self.window.length.ball(), self.window.threads
        return Rows.of_weil(self.root(start), self.step, a[start:], b[start:], L, threads)

    def loewner(
        self, start: int, g: Sequence[arb], h: Sequence[arb], d: Sequence[arb], prec: int
    ) -> Loewner:
        """The matrix with these generators on the modes from `start` on."""
        return Loewner(self.root(start), g, h, d, prec, self.window.threads, step=self.step)
